//! Users' files, as the crate's callers meet them. `mtvctl`'s tests cover screens and specs in full.

#[macro_use]
#[path = "../../../chip-models/tests/support/sampling.rs"]
mod sampling;

mod dumps;
mod errors;
mod export;
mod images;
mod notations;
mod pages;
mod pasted;
