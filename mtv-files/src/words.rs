//! Numbers, and values that are written as one of a few words, alike in files and in flags.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::ErrorKind::Invalid;
use crate::{Error, Result};

/// A type whose values have names, such as a colour or a polarity.
pub trait Named: Copy + PartialEq + Send + Sync + 'static {
    /// The default comes first. A chip's own values come in the order of their codes.
    const NAMES: &[(&str, Self)];

    /// Why a word that looks right is not among the names.
    fn objection(_word: &str) -> Option<&'static str> {
        None
    }

    /// This value's first name.
    fn word(self) -> &'static str {
        let found = Self::NAMES.iter().find(|&&(_, value)| value == self);
        found.map_or("unknown", |(name, _)| name)
    }
}

/// Gives types their words.
macro_rules! named {
    ($($type:ty { $($word:literal => $value:expr),* $(,)? })*) => {$(
        impl $crate::words::Named for $type {
            const NAMES: &[(&str, Self)] = &[$(($word, $value)),*];
        }
    )*};
}
pub(crate) use named;

/// The value that `text` names, in any letter case and with `-`, `_` or spaces between words.
///
/// # Errors
/// It is not one of the names, which the message lists.
pub fn parse<T: Named>(text: &str) -> Result<T> {
    let word = text.trim().to_lowercase().replace(['_', ' '], "-");
    let word = word.replace("centre", "center");
    if let Some(&(_, value)) = T::NAMES.iter().find(|(name, _)| *name == word) {
        return Ok(value);
    }
    let names: Vec<_> = T::NAMES.iter().map(|(name, _)| *name).collect();
    let choices = || format!("{text:?} is not one of: {}", names.join(", "));
    let message = T::objection(&word).map_or_else(choices, str::to_owned);
    Err(Error::new(Invalid, message))
}

/// A whole number in decimal, or in hex after `0x`, as an unsigned type.
///
/// # Errors
/// It is no number, or is too large for `T`.
pub fn number<T: TryFrom<u64>>(text: &str) -> Result<T> {
    let hex = text.strip_prefix("0x").or_else(|| text.strip_prefix("0X"));
    let Ok(value) = hex.map_or_else(|| text.parse(), |digits| u64::from_str_radix(digits, 16))
    else {
        bail!(
            Invalid,
            "'{text}' is not a number; write it like 42 or 0x2a"
        );
    };
    T::try_from(value).or_else(|_| {
        let largest = u64::MAX >> (64 - 8 * size_of::<T>());
        bail!(
            Invalid,
            "{text} is too large; the most is {largest} ({largest:#x})"
        )
    })
}

/// A [`Named`] value that displays and serializes as its name.
#[derive(Clone, Copy, Debug, PartialEq, derive_more::Display)]
#[display("{}", _0.word())]
pub struct Word<T: Named>(pub T);

impl<T: Named> Default for Word<T> {
    fn default() -> Self {
        Self(T::NAMES[0].1)
    }
}

impl<T: Named> Serialize for Word<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de, T: Named> Deserialize<'de> for Word<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        parse(&text).map(Self).map_err(de::Error::custom)
    }
}
