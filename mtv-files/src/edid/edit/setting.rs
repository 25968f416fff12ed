//! One `KEY=VALUE`.

use std::str::FromStr;

use super::keys::KEYS;
use super::timing_keys::TIMING_KEYS;
use super::{Draft, values};
use crate::ErrorKind::Invalid;
use crate::{Error, Result};

const TIMINGS: &str = "detailed_timings";

/// A key of a spec with its new value, parsed from text such as `range_limits.max_vertical_hz=120`.
/// The value is checked when it is applied.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Setting {
    key: Key,
    /// The key as messages spell it.
    name: String,
    value: String,
}

/// A row of one of the two tables of keys.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Key {
    Field { row: usize },
    OfTiming { index: usize, row: usize },
}

impl FromStr for Setting {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let Some((key, value)) = text.split_once('=') else {
            bail!(Invalid, "write KEY=VALUE, such as name=Arcade");
        };
        let name = key.trim().to_lowercase().replace('-', "_");
        let key = find(&name).ok_or_else(|| unknown(&name))?;
        let value = values::unquoted(value).to_owned();
        Ok(Self { key, name, value })
    }
}

impl Setting {
    /// Whether it frees a slot, decides how other keys are stored, or counts the timings as they
    /// were before any edit.
    pub(super) fn comes_first(&self) -> bool {
        self.value.is_empty()
            || matches!(self.key, Key::OfTiming { .. })
            || matches!(self.name.as_str(), "edid_version" | "input.kind")
    }
}

impl Draft<'_> {
    pub(super) fn set(&mut self, Setting { key, name, value }: &Setting) -> Result<()> {
        self.attempt(name, |draft| match *key {
            Key::Field { row } => KEYS[row].1(draft, value),
            Key::OfTiming { index, row } => {
                let timings = Vec::from_iter(draft.editor.view().detailed_timings());
                let Some(mut timing) = timings.get(index).copied() else {
                    let message = format!(
                        "they count from 0, and the base block has {}",
                        timings.len()
                    );
                    return Err(Error::new(Invalid, message).into());
                };
                TIMING_KEYS[row].1(&mut timing, value)?;
                Ok(draft.editor.set_timing(index, timing)?)
            }
        })
    }
}

/// A timing's key is `detailed_timings[0].h_active`, or `detailed_timings.0.h_active`.
fn find(name: &str) -> Option<Key> {
    let Some(rest) = name.strip_prefix(TIMINGS) else {
        return Some(Key::Field {
            row: KEYS.iter().position(|(key, _)| *key == name)?,
        });
    };
    let (index, figure) = rest.rsplit_once('.')?;
    Some(Key::OfTiming {
        index: index.trim_matches(['.', '[', ']']).parse().ok()?,
        row: TIMING_KEYS.iter().position(|(key, _)| *key == figure)?,
    })
}

fn unknown(name: &str) -> Error {
    let message = match name {
        "modes" | TIMINGS => {
            format!("{name} is changed with --add-mode, --remove-mode and --prefer")
        }
        "version" => "version is a spec format's; the EDID's own is edid_version".to_owned(),
        _ => format!("there is no key {name:?}; the nearest is {}", nearest(name)),
    };
    Error::new(Invalid, message)
}

/// People leave out a key's table, so its last part counts as much as the whole.
fn nearest(name: &str) -> String {
    let of_timing = TIMING_KEYS
        .iter()
        .map(|(key, _)| format!("{TIMINGS}[0].{key}"));
    let keys = KEYS
        .iter()
        .map(|(key, _)| (*key).to_owned())
        .chain(of_timing);
    let last_part = |key: &str| key.rsplit('.').next().unwrap_or(key).to_owned();
    let likeness = |key: &String| {
        let whole = strsim::normalized_damerau_levenshtein(key, name);
        strsim::jaro_winkler(&last_part(key), &last_part(name)) + whole / 4.0
    };
    keys.max_by(|a, b| likeness(a).total_cmp(&likeness(b)))
        .unwrap_or_default()
}
