//! Values that are written as one of a few words, alike in flags, in files and in what is printed.

use clap::builder::{PossibleValuesParser, TypedValueParser, ValueParser, ValueParserFactory};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

pub(crate) trait Named: Copy + PartialEq + Send + Sync + 'static {
    /// The default comes first. A chip's own values come in the order of their codes.
    const NAMES: &[(&str, Self)];

    /// Why a word that looks right is not among the names.
    fn objection(_word: &str) -> Option<&'static str> {
        None
    }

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

pub(crate) fn parse<T: Named>(text: &str) -> Result<T, String> {
    let word = text.trim().to_lowercase().replace(['_', ' '], "-");
    let word = word.replace("centre", "center");
    if let Some(&(_, value)) = T::NAMES.iter().find(|(name, _)| *name == word) {
        return Ok(value);
    }
    let names: Vec<_> = T::NAMES.iter().map(|(name, _)| *name).collect();
    let choices = || format!("{text:?} is not one of: {}", names.join(", "));
    Err(T::objection(&word).map_or_else(choices, str::to_owned))
}

/// A [`Named`] value in a flag or a file.
#[derive(Clone, Copy, Debug, PartialEq, derive_more::Display)]
#[display("{}", _0.word())]
pub(crate) struct Word<T: Named>(pub(crate) T);

impl<T: Named> Default for Word<T> {
    fn default() -> Self {
        Self(T::NAMES[0].1)
    }
}

impl<T: Named> ValueParserFactory for Word<T> {
    type Parser = ValueParser;

    fn value_parser() -> ValueParser {
        let names = PossibleValuesParser::new(T::NAMES.iter().map(|&(name, _)| name));
        names.try_map(|word| parse::<T>(&word).map(Self)).into()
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
