//! Values as a spec writes them, or without the quotes and brackets that a shell makes awkward.

use ddc_edid::edid::ColorPoint;

use crate::ErrorKind::Invalid;
use crate::edid::spec::coordinate;
use crate::words::{self, Named};
use crate::{Error, Result};

pub(super) fn unquoted(text: &str) -> &str {
    let text = text.trim();
    let within = |quote| text.strip_prefix(quote)?.strip_suffix(quote);
    within('"').or_else(|| within('\'')).unwrap_or(text)
}

/// The items of `["a", "b"]` or of `a,b`.
pub(super) fn items(text: &str) -> impl Iterator<Item = &str> {
    let items = text.trim_matches(['[', ']']).split(',').map(unquoted);
    items.filter(|item| !item.is_empty())
}

pub(super) fn list<T: Named>(text: &str) -> Result<Vec<T>> {
    items(text).map(words::parse).collect()
}

/// `[32, 24]`, `32,24` or `32x24`.
pub(super) fn pair<T>(text: &str, parse: fn(&str) -> Result<T>) -> Result<[T; 2]> {
    let parts = match Vec::from_iter(items(text))[..] {
        [first, second] => Some((first, second)),
        [only] => only.split_once(['x', '×']),
        _ => None,
    };
    let (first, second) =
        parts.ok_or_else(|| Error::new(Invalid, "give two numbers, with a comma between"))?;
    Ok([parse(first.trim())?, parse(second.trim())?])
}

/// An empty value stands for none.
pub(super) fn optional<T>(text: &str, parse: fn(&str) -> Result<T>) -> Result<Option<T>> {
    (!text.is_empty()).then(|| parse(text)).transpose()
}

pub(super) fn decimal(text: &str) -> Result<f64> {
    text.parse()
        .or_else(|_| bail!(Invalid, "{text:?} is not a number; write it like 2.2"))
}

pub(super) fn flag(text: &str) -> Result<bool> {
    (text.to_lowercase().parse()).or_else(|_| bail!(Invalid, "{text:?} is neither true nor false"))
}

pub(super) fn point(text: &str) -> Result<ColorPoint> {
    let [x, y] = pair(text, |text| coordinate(decimal(text)?))?;
    Ok(ColorPoint { x, y })
}
