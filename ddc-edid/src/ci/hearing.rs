//! Deciding how to repeat a request, and when its replies can be believed.

use super::{Doubt, ReplyFault};
use crate::Error;

/// The wait for a reply after each failure, in halves of the standard's. The last is over a second.
const PATIENCE: [u32; 6] = [2, 3, 4, 10, 20, 55];

/// Attempts in all, counting those whose reply only lacks others that agree.
const MOST_ATTEMPTS: u8 = 16;

/// How many doubtful replies in a row must be the same. If noise flips one bit in every reply, four
/// have the same one flipped about once in a million times.
const AGREEMENT: u8 = 4;

/// What a sound reply counts for, where it is not enough by itself.
const SOUND_WEIGHT: u8 = 2;

/// After this many unreadable replies, every other attempt reads a byte at a time.
const UNREADABLE_BEFORE_BYTEWISE: u8 = 2;

/// How long the monitor takes over a reply, as far as one call has found out.
pub(crate) struct Pace {
    standard_ms: u32,
    /// The step of [`PATIENCE`] that it has needed.
    step: usize,
}

impl Pace {
    pub(crate) const fn standard(standard_ms: u32) -> Self {
        Self {
            standard_ms,
            step: 0,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reading {
    AtOnce,
    /// For a monitor whose longer reads return rubbish.
    Bytewise,
}

pub(crate) struct Attempt {
    pub(crate) wait_ms: u32,
    pub(crate) reading: Reading,
    /// Never text, and never the same twice, so that bytes which the adapter did not deliver cannot
    /// seem to agree.
    pub(crate) filler: u8,
}

/// The attempts at one request so far.
pub(crate) struct Hearing<'p, T, E> {
    pace: &'p mut Pace,
    attempts: u8,
    failures: usize,
    failure: Error<E>,
    unreadable: u8,
    reading: Reading,
    last: Option<T>,
    /// What the replies that agree with `last` count for.
    weight: u8,
    /// Zero while nothing has given cause for doubt. After that, even a right checksum may be a
    /// wrong one that noise has put right.
    needed: u8,
}

impl<'p, T: Copy + PartialEq, E> Hearing<'p, T, E> {
    pub(crate) fn new(pace: &'p mut Pace, earlier: Option<Doubt>) -> Self {
        Self {
            pace,
            attempts: 0,
            failures: 0,
            failure: Error::Reply(ReplyFault::Checksum),
            unreadable: 0,
            reading: Reading::AtOnce,
            last: None,
            weight: 0,
            needed: earlier.map_or(0, |_| AGREEMENT),
        }
    }

    pub(crate) fn next_attempt(&mut self) -> Option<Attempt> {
        let patience = PATIENCE.get(self.pace.step.max(self.failures))?;
        self.attempts += 1;
        (self.attempts <= MOST_ATTEMPTS).then_some(Attempt {
            wait_ms: self.pace.standard_ms * patience / 2,
            reading: self.reading,
            filler: 0xFF - self.attempts,
        })
    }

    /// Takes what a reply says, and returns whether to believe it.
    pub(crate) fn believes(&mut self, answer: T, doubt: Option<Doubt>) -> bool {
        self.failure = Error::Reply(ReplyFault::Checksum);
        if doubt.is_some() {
            self.needed = self.needed.max(AGREEMENT);
            // One try shows whether single bytes do better.
            if self.unreadable < UNREADABLE_BEFORE_BYTEWISE {
                self.note_unreadable();
            }
        }
        if self.last.replace(answer).is_some_and(|last| last != answer) {
            // There is noise, so it takes more to rule out a coincidence.
            (self.weight, self.needed) = (0, self.needed + 1);
        }
        self.weight += doubt.map_or(SOUND_WEIGHT, |_| 1);
        self.weight >= self.needed
    }

    pub(crate) fn fail(&mut self, error: Error<E>) {
        self.failures += 1;
        match (&error, self.reading) {
            // Many monitors cannot be read bytewise, and their failing at it says nothing new.
            (Error::Reply(ReplyFault::Garbled | ReplyFault::Zeros), Reading::Bytewise) => {
                return self.note_unreadable();
            }
            (Error::Reply(ReplyFault::Garbled | ReplyFault::Zeros), Reading::AtOnce) => {
                self.needed = self.needed.max(AGREEMENT);
                self.note_unreadable();
            }
            _ => self.pace.step = self.pace.step.max(self.failures),
        }
        self.failure = error;
    }

    pub(crate) fn into_failure(self) -> Error<E> {
        self.failure
    }

    fn note_unreadable(&mut self) {
        self.unreadable += 1;
        self.reading = match self.reading {
            Reading::AtOnce if self.unreadable >= UNREADABLE_BEFORE_BYTEWISE => Reading::Bytewise,
            _ => Reading::AtOnce,
        };
    }
}
