//! Booting an image to learn whether, and how, it enters ISP.
//!
//! ```
//! use chip_models::mtv312m::Part;
//! use chip_models::mtv312m::rehearsal::{Rehearsal, Verdict};
//!
//! let report = Rehearsal::new(Part::Mtv312m, &[0x80, 0xFE]).run(); // sjmp $
//! assert_eq!(report.verdict, Verdict::DoesNotEnter);
//! assert_eq!(report.sightings[0].wait.addresses, 0..=0);
//! ```

mod part_hint;
mod report;
mod search;
mod trial;

use std::cell::Cell;
use std::time::Duration;

pub use report::{Caution, Entry, Report, Sighting, Surroundings, Verdict, Wait, Way};

use super::{FLASH_SIZE, Inputs, Part};
use crate::ddc::padded;
use trial::Trial;

/// How long the firmware gets to start and to enter ISP.
pub const TIME_LIMIT: Duration = Duration::from_secs(20);
pub use TIME_LIMIT as HORIZON;

/// How much of the chip's time a rehearsal may use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Effort {
    /// All that it needs, and the search lists every way in that it finds.
    #[default]
    Thorough,
    /// A minute, and the search stops at the first way in.
    Quick,
}

/// What a rehearsal is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Task {
    /// Sending the given message.
    Sending,
    /// Searching for a way in.
    Searching,
}

/// How far a rehearsal has got. Its steps take unequal times, and some may be left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Progress {
    /// What it is doing.
    pub task: Task,
    /// How many steps of that task are done.
    pub done: usize,
    /// How many the task has at most.
    pub total: usize,
}

/// A firmware image, and the settings for booting it.
#[derive(Clone, Debug)]
pub struct Rehearsal {
    part: Part,
    flash: Vec<u8>,
    inputs: Inputs,
    message: Option<(u8, Vec<u8>)>,
    effort: Effort,
}

impl Rehearsal {
    /// Takes the flash from address 0. The rest is erased.
    ///
    /// # Panics
    ///
    /// Panics if `image` is over 64 KiB.
    #[must_use]
    pub fn new(part: Part, image: &[u8]) -> Self {
        Self {
            part,
            flash: padded(image, FLASH_SIZE),
            inputs: Inputs::default(),
            message: None,
            effort: Effort::Thorough,
        }
    }

    /// Holds pins and ADC inputs from power-on. The rehearsal itself varies the sync and the other
    /// chips.
    #[must_use]
    pub fn with_inputs(self, inputs: Inputs) -> Self {
        Self { inputs, ..self }
    }

    /// Sends `bytes` to the 7-bit `address` at intervals. With no message, or if this one fails, the
    /// rehearsal searches the one-byte messages, the pins and the ADC readings. A thorough one also
    /// tries these bytes at other addresses, and with one byte changed, added or left out.
    #[must_use]
    pub fn with_message(self, address: u8, bytes: &[u8]) -> Self {
        let message = Some((address, bytes.to_vec()));
        Self { message, ..self }
    }

    /// Limits the work.
    #[must_use]
    pub fn with_effort(self, effort: Effort) -> Self {
        Self { effort, ..self }
    }

    /// Boots the image in each of the [`Surroundings`], unless it never looks at them.
    #[must_use]
    pub fn run(&self) -> Report {
        self.run_with_progress(|_| {})
    }

    /// Like [`run`](Self::run), and calls `progress` before each step.
    #[must_use]
    pub fn run_with_progress(&self, mut progress: impl FnMut(Progress)) -> Report {
        let context = Context {
            rehearsal: self,
            time_left: Cell::new(match self.effort {
                Effort::Thorough => Duration::MAX,
                Effort::Quick => Duration::from_secs(60),
            }),
            reads_board: Cell::new(false),
            likelier_part: Cell::default(),
        };
        let (mut entries, mut sightings) = (Vec::new(), Vec::new());
        if let Some((address, bytes)) = &self.message {
            for (done, around) in context.surroundings().enumerate() {
                let (task, total) = (Task::Sending, Surroundings::ALL.len());
                progress(Progress { task, done, total });
                match context.send_at_intervals(around, *address, bytes) {
                    Ok(entry) => entries.push(entry),
                    Err(sighting) => sightings.push(*sighting),
                }
            }
            entries.truncate(1);
        }
        let as_asked = !entries.is_empty();
        if !as_asked {
            let searched;
            (entries, searched) = context.search(&mut progress);
            if self.message.is_none() {
                sightings = searched;
            }
        }
        let is_settled = sightings.iter().any(|sighting| sighting.is_conclusive);
        let verdict = match (entries.is_empty(), &self.message) {
            _ if as_asked => Verdict::Enters,
            (false, None) => Verdict::Enters,
            (false, Some(_)) => Verdict::DoesNotEnter,
            (true, None) if context.is_out_of_time() => Verdict::CouldNotTell,
            (true, _) if is_settled => Verdict::DoesNotEnter,
            (true, _) => Verdict::CouldNotTell,
        };
        Report {
            verdict,
            entries,
            sightings,
            ran_out_of_time: context.is_out_of_time(),
            likelier_part: context.likelier_part.get().1,
        }
    }
}

/// A rehearsal under way.
struct Context<'a> {
    rehearsal: &'a Rehearsal,
    time_left: Cell<Duration>,
    /// Whether the firmware has addressed another chip or read the syncs in any trial.
    reads_board: Cell<bool>,
    /// From the trial that has run longest, with that trial's age.
    likelier_part: Cell<(Duration, Option<Part>)>,
}

impl Context<'_> {
    fn is_out_of_time(&self) -> bool {
        self.time_left.get().is_zero()
    }

    /// The first surroundings, and the others only if the firmware reads the board and time is left.
    fn surroundings(&self) -> impl Iterator<Item = Surroundings> {
        let matters = |around: &Surroundings| {
            *around == Surroundings::ALL[0] || self.reads_board.get() && !self.is_out_of_time()
        };
        Surroundings::ALL.into_iter().filter(matters)
    }

    fn send_at_intervals(
        &self,
        around: Surroundings,
        address: u8,
        bytes: &[u8],
    ) -> Result<Entry, Box<Sighting>> {
        let mut trial = Trial::new(self, around, self.rehearsal.inputs);
        let mut was_sent = false;
        while trial.is_running() && trial.age() < TIME_LIMIT {
            // Often at first, for firmware that listens only briefly. Then with pauses that are
            // long enough for firmware that waits for the bus to fall silent.
            trial.wait(Duration::from_millis(if trial.age().as_secs() < 1 {
                10
            } else {
                500
            }));
            was_sent |= trial.is_running() && trial.send(address, bytes);
        }
        let entered_at = trial.age();
        let way = match was_sent {
            true => Way::Message(address, bytes.to_vec()),
            false => Way::ByItself,
        };
        let Some(mut entry) = trial.entry(way) else {
            return Err(Box::new(trial.sighting(Some((address, bytes)))));
        };
        // Also try what a user would do: send it once, well after the firmware has started.
        let mut later = Trial::new(self, around, self.rehearsal.inputs);
        later.wait(entered_at + Duration::from_secs(2));
        if later.is_running() {
            later.send(address, bytes);
            later.wait(entered_at + Duration::from_secs(2));
            if later.entry(Way::ByItself).is_none() && !self.is_out_of_time() {
                entry.cautions.push(Caution::OnlyEarlyOrRepeated);
            }
        }
        Ok(entry)
    }
}
