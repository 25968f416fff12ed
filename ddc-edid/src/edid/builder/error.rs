//! Why an EDID cannot be built.

use core::fmt;

/// A value that would make the EDID break the standard. `Display` names the field and the rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct BuildError {
    field: &'static str,
    message: &'static str,
    entry: Option<usize>,
}

impl BuildError {
    pub(in crate::edid) const fn new(field: &'static str, message: &'static str) -> Self {
        Self {
            field,
            message,
            entry: None,
        }
    }

    pub(super) const fn at(mut self, entry: usize) -> Self {
        self.entry = Some(entry);
        self
    }

    /// The field: the name of its [`Builder`](super::Builder) method without `with_`, or
    /// `manufacturer`.
    pub const fn field(&self) -> &'static str {
        self.field
    }

    /// The entry at fault, counted from 0, if the field is a list.
    pub const fn entry(&self) -> Option<usize> {
        self.entry
    }

    /// The field and the rule that it breaks, as one text that `const` code can use.
    pub const fn message(&self) -> &'static str {
        self.message
    }
}

impl fmt::Display for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message)?;
        match self.entry {
            Some(entry) => write!(f, " (entry {entry}, counting from 0)"),
            None => Ok(()),
        }
    }
}

impl core::error::Error for BuildError {}

macro_rules! invalid {
    ($field:literal, $rule:literal) => {
        $crate::edid::BuildError::new($field, concat!($field, ": ", $rule))
    };
}

macro_rules! require {
    ($condition:expr, $field:literal, $rule:literal) => {
        if !$condition {
            return Err(invalid!($field, $rule));
        }
    };
}

/// The `?` operator, which `const fn` does not have. A second argument is the list entry.
macro_rules! attempt {
    ($result:expr $(, $entry:expr)?) => {
        match $result {
            Ok(value) => value,
            Err(error) => return Err(error$(.at($entry))?),
        }
    };
}

pub(in crate::edid) use {attempt, invalid, require};
