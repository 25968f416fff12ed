//! Video modes as people write them, by name or as a modeline, for screen files and EDIDs alike.

mod modeline;
mod name;
mod named;

pub(crate) use modeline::{Modeline, Scan};
pub(crate) use name::ModeName;
pub(crate) use named::{alias, candidates};
