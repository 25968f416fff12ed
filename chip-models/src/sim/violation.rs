//! The record of broken rules.

use std::fmt;
use std::time::Duration;

/// A rule of a datasheet or of the bus that the host broke.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Violation {
    /// When it first happened.
    pub time: Duration,
    /// The chip whose rule it is, such as `"MTV003"`.
    pub source: &'static str,
    /// What kind of rule it is.
    pub kind: ViolationKind,
    /// What happened, where `kind` does not say it all.
    pub detail: String,
    /// How often it has happened.
    pub count: u64,
}

/// The kinds of rule that the models enforce.
#[derive(Clone, Copy, Debug, PartialEq, Eq, derive_more::Display)]
#[non_exhaustive]
pub enum ViolationKind {
    /// A pulse, set-up or hold time was under its limit.
    #[display("{parameter} was {actual:?}, under its minimum of {minimum:?}")]
    TooShort {
        /// The limit's name, as in the datasheet where it has one.
        parameter: &'static str,
        /// The limit.
        minimum: Duration,
        /// The time measured on the first occasion.
        actual: Duration,
    },
    /// Two outputs drove one wire to opposite levels.
    #[display("contention")]
    Contention,
    /// A reserved register, bit or value was used.
    #[display("reserved register or value")]
    Reserved,
    /// A factory test register or bit was written.
    #[display("test mode")]
    TestMode,
    /// The chip was accessed while the datasheet forbids it.
    #[display("access while busy")]
    AccessWhileBusy,
    /// The chip was written while it had no clock.
    #[display("write with no clock")]
    NoClock,
    /// A transfer did not have any shape that the datasheet allows.
    #[display("malformed transfer")]
    MalformedTransfer,
    /// A well-formed request that the chip is not specified for in its present state.
    #[display("misuse")]
    Misuse,
}

impl ViolationKind {
    fn is_same_rule(self, other: Self) -> bool {
        match (self, other) {
            (Self::TooShort { parameter: a, .. }, Self::TooShort { parameter: b, .. }) => a == b,
            _ => self == other,
        }
    }
}

impl Violation {
    /// Adds it to a list, or adds its count to that of an earlier one of the same rule.
    pub fn merge_into(self, violations: &mut Vec<Self>) {
        let earlier = violations.iter_mut().find(|old| {
            old.kind.is_same_rule(self.kind)
                && old.source == self.source
                && old.detail == self.detail
        });
        match earlier {
            Some(earlier) => earlier.count += self.count,
            None => violations.push(self),
        }
    }
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at {:?}: {}", self.source, self.time, self.kind)?;
        if !self.detail.is_empty() {
            write!(f, ": {}", self.detail)?;
        }
        if self.count > 1 {
            write!(f, " ({} times)", self.count)?;
        }
        Ok(())
    }
}

/// A clock that is too fast breaks one rule a million times, so repeats only raise a count.
pub(super) fn record(
    violations: &mut Vec<Violation>,
    time: Duration,
    source: &'static str,
    kind: ViolationKind,
    detail: String,
) {
    let violation = Violation {
        time,
        source,
        kind,
        detail,
        count: 1,
    };
    violation.merge_into(violations);
}

#[track_caller]
pub(super) fn assert_none(violations: &[Violation]) {
    let lines: Vec<String> = violations.iter().map(Violation::to_string).collect();
    assert!(
        lines.is_empty(),
        "the models recorded violations:\n  {}",
        lines.join("\n  ")
    );
}
