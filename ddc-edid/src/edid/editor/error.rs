//! Why an edit cannot be made.

use core::fmt;

use crate::edid::{BuildError, NotEdid, Warning};

/// Why an [`Editor`](super::Editor) has changed nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum EditError {
    /// The bytes are no EDID.
    NotEdid(NotEdid),
    /// The EDID is damaged or incomplete.
    Damaged(Warning),
    /// The new value breaks a rule of the standard.
    Invalid(BuildError),
    /// Every 18-byte slot that could take the descriptor is in use.
    NoFreeSlot,
    /// Every standard timing is in use.
    NoFreeStandardTiming,
    /// The EDID does not list that mode or timing in any place that can be edited.
    NotListed,
}

impl From<NotEdid> for EditError {
    fn from(why: NotEdid) -> Self {
        Self::NotEdid(why)
    }
}

impl From<BuildError> for EditError {
    fn from(why: BuildError) -> Self {
        Self::Invalid(why)
    }
}

impl fmt::Display for EditError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotEdid(why) => why.fmt(f),
            Self::Damaged(damage) => write!(f, "the EDID is damaged: {damage}"),
            Self::Invalid(why) => why.fmt(f),
            Self::NoFreeSlot => f.write_str("no slot is free; remove a timing or a text"),
            Self::NoFreeStandardTiming => f.write_str("no standard timing is free; remove one"),
            Self::NotListed => f.write_str("the EDID does not list that mode"),
        }
    }
}

impl core::error::Error for EditError {}
