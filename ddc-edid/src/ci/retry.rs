//! Deciding how to retry a DDC/CI request, and when to accept a reply.

use super::{ReplyFault, ReplyWarning};
use crate::Error;

/// The wait for a reply after each failure, in halves of the standard wait. The last is over 1 s.
const WAIT_STEPS: [u32; 6] = [2, 3, 4, 10, 20, 55];

/// The limit on attempts, including those made only to confirm a reply.
const MOST_ATTEMPTS: u8 = 16;

/// How many replies with a [`ReplyWarning`] must match in a row. If noise flips one bit in every
/// reply, four have the same one flipped about once in a million times.
const MATCHES_NEEDED: u8 = 4;

/// How many matches a valid reply counts as, once replies need confirming.
const VALID_REPLY_WEIGHT: u8 = 2;

/// After this many unreadable replies, every other attempt reads a byte at a time.
const UNREADABLE_BEFORE_BYTEWISE: u8 = 2;

/// How long to wait for a reply. It grows when the monitor is slow, for the rest of one call.
pub(crate) struct ReplyWait {
    standard_ms: u32,
    /// The highest index into [`WAIT_STEPS`] that the monitor has needed.
    step: usize,
}

impl ReplyWait {
    pub(crate) const fn standard(standard_ms: u32) -> Self {
        Self {
            standard_ms,
            step: 0,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ReadMode {
    AtOnce,
    /// For a monitor whose longer reads return wrong bytes.
    Bytewise,
}

pub(crate) struct Attempt {
    pub(crate) wait_ms: u32,
    pub(crate) read_mode: ReadMode,
    /// What the buffer is filled with before the read. It is not ASCII, and differs at each
    /// attempt, so that bytes which the adapter did not deliver never match.
    pub(crate) filler: u8,
}

/// The state of the retries of one request.
pub(crate) struct Retries<'p, T, E> {
    wait: &'p mut ReplyWait,
    attempts: u8,
    failures: usize,
    failure: Error<E>,
    unreadable: u8,
    read_mode: ReadMode,
    last: Option<T>,
    /// How many replies in a row matched `last`. A valid one counts as [`VALID_REPLY_WEIGHT`].
    weight: u8,
    /// The `weight` at which a reply is accepted. It is zero until a bad reply is seen. After that
    /// even a right checksum needs confirming, since noise may have flipped a wrong one.
    needed: u8,
}

impl<'p, T: Copy + PartialEq, E> Retries<'p, T, E> {
    pub(crate) fn new(wait: &'p mut ReplyWait, earlier: Option<ReplyWarning>) -> Self {
        Self {
            wait,
            attempts: 0,
            failures: 0,
            failure: Error::Reply(ReplyFault::Checksum),
            unreadable: 0,
            read_mode: ReadMode::AtOnce,
            last: None,
            weight: 0,
            needed: earlier.map_or(0, |_| MATCHES_NEEDED),
        }
    }

    pub(crate) fn next_attempt(&mut self) -> Option<Attempt> {
        let halves = WAIT_STEPS.get(self.wait.step.max(self.failures))?;
        self.attempts += 1;
        (self.attempts <= MOST_ATTEMPTS).then_some(Attempt {
            wait_ms: self.wait.standard_ms * halves / 2,
            read_mode: self.read_mode,
            filler: 0xFF - self.attempts,
        })
    }

    /// Records a parsed reply, and returns whether enough replies match to accept it.
    pub(crate) fn accepts(&mut self, answer: T, warning: Option<ReplyWarning>) -> bool {
        self.failure = Error::Reply(ReplyFault::Checksum);
        if warning.is_some() {
            self.needed = self.needed.max(MATCHES_NEEDED);
            // Try reading a byte at a time once, in case that gives valid replies.
            if self.unreadable < UNREADABLE_BEFORE_BYTEWISE {
                self.note_unreadable();
            }
        }
        if self.last.replace(answer).is_some_and(|last| last != answer) {
            // Replies differ, so the bus is noisy. Require one more match, to rule out chance.
            (self.weight, self.needed) = (0, self.needed + 1);
        }
        self.weight += warning.map_or(VALID_REPLY_WEIGHT, |_| 1);
        self.weight >= self.needed
    }

    pub(crate) fn fail(&mut self, error: Error<E>) {
        self.failures += 1;
        match (&error, self.read_mode) {
            // Many monitors cannot be read bytewise, so keep the earlier error and wait.
            (Error::Reply(ReplyFault::Garbled | ReplyFault::Zeros), ReadMode::Bytewise) => {
                return self.note_unreadable();
            }
            (Error::Reply(ReplyFault::Garbled | ReplyFault::Zeros), ReadMode::AtOnce) => {
                self.needed = self.needed.max(MATCHES_NEEDED);
                self.note_unreadable();
            }
            _ => self.wait.step = self.wait.step.max(self.failures),
        }
        self.failure = error;
    }

    pub(crate) fn into_failure(self) -> Error<E> {
        self.failure
    }

    fn note_unreadable(&mut self) {
        self.unreadable += 1;
        self.read_mode = match self.read_mode {
            ReadMode::AtOnce if self.unreadable >= UNREADABLE_BEFORE_BYTEWISE => ReadMode::Bytewise,
            _ => ReadMode::AtOnce,
        };
    }
}
