//! Whether a line says anything that the last on its subject did not.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use super::activity::Kind;
use crate::messages::Line;

const MOST_SUBJECTS: usize = 4096;
/// A poll whose answer keeps changing, such as that of a clock, gets a line only this often.
const POLL_SECONDS: f64 = 1.0;
/// Once it has had this many.
const LINES_BEFORE_FOLDING: u8 = 3;

/// What a line is about, on its bus and at its address.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Subject {
    Activity(Kind),
    /// A direction, and the first bytes written, which choose a register.
    Register(Option<&'static str>, Vec<u8>),
    Control(u8),
}

/// The last line on a subject.
#[derive(Clone, Copy, Default)]
struct Said {
    hash: Option<u64>,
    seconds: f64,
    /// How many lines it has had with no pause between.
    in_a_row: u8,
}

#[derive(Default)]
pub(super) struct News(BTreeMap<(usize, Option<u8>, Subject), Said>);

impl News {
    /// If `content` is news, it is taken to have been said.
    pub(super) fn is_news(&mut self, line: &Line, subject: Subject, content: impl Hash) -> bool {
        if self.0.len() == MOST_SUBJECTS {
            self.0.clear();
        }
        let mut hasher = DefaultHasher::new();
        content.hash(&mut hasher);
        let is_poll = matches!(subject, Subject::Register(Some("read"), _));
        let said = self.0.entry((line.bus, line.address, subject)).or_default();
        let (hash, since) = (Some(hasher.finish()), line.seconds - said.seconds);
        let is_too_soon = is_poll && since < POLL_SECONDS && said.in_a_row >= LINES_BEFORE_FOLDING;
        if said.hash == hash || is_too_soon {
            return false;
        }
        let earlier = if since > 2.0 * POLL_SECONDS {
            0
        } else {
            said.in_a_row
        };
        *said = Said {
            hash,
            seconds: line.seconds,
            in_a_row: earlier.saturating_add(1),
        };
        true
    }

    /// For a chip that has been reset, where an old value is a change again.
    pub(super) fn forget(&mut self, bus: usize) {
        self.0.retain(|subject, _| subject.0 != bus);
    }
}
