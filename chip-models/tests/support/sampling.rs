//! Runs a long sweep twice: a seeded sample of it in `cargo test`, and all of it in `.ci/run`.
//!
//! The tests of several crates include this file with `#[macro_use] #[path = "…"] mod sampling;`.

#![allow(dead_code, reason = "each crate's tests use only some of the methods")]

use std::cell::Cell;

/// Makes two tests of `fn NAME(cases: &Cases)`: `NAME::sample`, and the ignored `NAME::full`.
macro_rules! sampled {
    ($name:ident, 1 in $ratio:literal) => {
        mod $name {
            #[test]
            fn sample() {
                $crate::sampling::Cases::run($ratio, super::$name);
            }

            #[test]
            #[ignore = "slow"]
            fn full() {
                $crate::sampling::Cases::run(1, super::$name);
            }
        }
    };
}

/// Says which cases of a sweep to run. It gives the same answers on every run.
pub(crate) struct Cases {
    /// One case in this many is run.
    ratio: u64,
    offered: Cell<u64>,
    has_run_any: Cell<bool>,
}

impl Cases {
    pub(crate) fn run(ratio: u64, sweep: fn(&Self)) {
        let cases = Self {
            ratio,
            offered: Cell::new(0),
            has_run_any: Cell::new(false),
        };
        sweep(&cases);
        assert!(cases.has_run_any.get(), "the sample is empty");
    }

    /// Whether to run the next case.
    ///
    /// One of every `ratio` consecutive cases is taken, so that the sample covers the whole sweep.
    /// Its place in each group is pseudo-random, so that it does not follow an inner loop's period.
    pub(crate) fn takes_next(&self) -> bool {
        let nth = self.offered.replace(self.offered.get() + 1);
        let is_taken = nth % self.ratio == hash(nth / self.ratio) % self.ratio;
        self.has_run_any.set(self.has_run_any.get() || is_taken);
        is_taken
    }

    /// The items of `all` that are to be run.
    pub(crate) fn of<I: IntoIterator>(&self, all: I) -> impl Iterator<Item = I::Item> {
        all.into_iter().filter(|_| self.takes_next())
    }

    /// How many runs to make of a sweep whose cases are already random, and which has `all` in full.
    pub(crate) fn count(&self, all: u32) -> u32 {
        self.has_run_any.set(true);
        all.div_ceil(self.ratio as u32)
    }
}

/// Output number `nth` of the `SplitMix64` generator, from a seed of 0.
fn hash(nth: u64) -> u64 {
    let mut bits = (nth + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    bits ^ (bits >> 31)
}
