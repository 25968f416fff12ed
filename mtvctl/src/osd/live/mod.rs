//! Commands that keep running: threads change a shared state, and the main one redraws it.

mod input;
mod keys;
pub(super) mod show;
mod timed;

use std::sync::mpsc::{self, Receiver, SyncSender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::Result;
use mtv_files::osd::Design;

use super::output::Output;
use crate::ui;
pub(super) use input::read_pieces;

/// How soon a command that is fed by a script tries again after a bus error.
const RETRY_TIME: Duration = Duration::from_secs(1);

#[derive(Debug, clap::Args)]
pub(super) struct Refresh {
    /// Keep repainting this often, with no flicker, for a chip that may lose its clock or power
    #[arg(long = "refresh", value_name = "SECONDS", value_parser = seconds)]
    period: Option<Duration>,
}

fn seconds(text: &str) -> Result<Duration, String> {
    match text.parse() {
        Ok(seconds @ 0.05..=86_400.0) => Ok(Duration::from_secs_f64(seconds)),
        _ => Err("give a number of seconds from 0.05 to 86400".to_owned()),
    }
}

enum Event {
    Changed,
    /// A screen, map or font file was saved, and has been read again.
    Saved,
    Ended(Result<()>),
}

/// The state of a command that keeps running.
pub(super) trait Showing: Send + 'static {
    /// What to show now.
    fn design(&mut self) -> &Design;

    /// When that changes by itself, if it does.
    fn next_change(&self) -> Option<Instant> {
        None
    }
}

impl Showing for Design {
    fn design(&mut self) -> &Design {
        self
    }
}

/// What is being shown, as the threads that change it share it.
pub(super) struct Shared<S> {
    state: Arc<Mutex<S>>,
    events: SyncSender<Event>,
}

impl<S: Showing> Shared<S> {
    fn lock(&self) -> MutexGuard<'_, S> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Never waits for the bus, so a fast writer is not held up and nothing queues.
    pub(super) fn change<T>(&self, change: impl FnOnce(&mut S) -> T) -> T {
        let result = change(&mut self.lock());
        // If an event is waiting already, that will show this change too.
        _ = self.events.try_send(Event::Changed);
        result
    }

    /// Runs `work` on a thread. Whatever it returns ends the command.
    pub(super) fn spawn(&self, work: impl FnOnce(&Self) -> Result<()> + Send + 'static) {
        let (state, events) = (Arc::clone(&self.state), self.events.clone());
        let shared = Self { state, events };
        thread::spawn(move || _ = shared.events.send(Event::Ended(work(&shared))));
    }
}

/// Who reads the command's standard output.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum OutputFor {
    /// It says what each save has done.
    Person,
    /// It has only the events.
    Script,
}

pub(super) struct RedrawLoop<S> {
    pub(super) shared: Shared<S>,
    events: Receiver<Event>,
}

impl<S: Showing> RedrawLoop<S> {
    pub(super) fn new(state: S) -> Self {
        let (sender, events) = mpsc::sync_channel(1);
        let shared = Shared {
            state: Arc::new(Mutex::new(state)),
            events: sender,
        };
        Self { shared, events }
    }

    /// Shows the state until a thread ends, or nobody reads the output.
    pub(super) fn run(
        &self,
        output: &mut Output<'_>,
        refresh: &Refresh,
        output_for: OutputFor,
    ) -> Result<()> {
        let after_period = || refresh.period.map(|period| Instant::now() + period);
        let (mut event, mut next_refresh) = (Some(Event::Saved), after_period());
        let (mut shown, mut is_failing) = (None, false);
        while !ui::stdout_is_closed() {
            let design = self.shared.lock().design().clone();
            let is_saved = matches!(event, Some(Event::Saved));
            // Saving with no change is one way to repaint a chip that lost XIN or power.
            if is_saved && shown.as_ref() == Some(&design) {
                output.forget();
            } else if next_refresh.is_some_and(|due| due <= Instant::now()) {
                output.refresh();
                next_refresh = after_period();
            }
            let outcome = output.show(&design);
            if let Some(Event::Ended(ending)) = event {
                return ending.and(outcome.map(drop));
            }
            let was_failing = std::mem::replace(&mut is_failing, outcome.is_err());
            match (outcome, output_for) {
                (Ok(done), OutputFor::Person) if is_saved && !done.is_empty() => say!("{done}"),
                (Ok(_), _) => {}
                // An error on the first draw means a wrong bus or path, so there is no point in retrying.
                (Err(error), _) if shown.is_none() => return Err(error),
                (Err(error), OutputFor::Person) if is_saved => {
                    note!("error: {}; save again to retry", ui::describe(&error));
                }
                (Err(error), _) if !was_failing => {
                    note!("error: {}; still trying", ui::describe(&error))
                }
                (Err(_), _) => {}
            }
            shown = Some(design);
            if is_failing {
                output.forget();
            }
            let retry = (is_failing && output_for == OutputFor::Script).then_some(RETRY_TIME);
            let due = next_refresh
                .into_iter()
                .chain(self.shared.lock().next_change());
            let waits = due.map(|due| due.saturating_duration_since(Instant::now()));
            event = match waits.chain(retry).min() {
                Some(wait) => self.events.recv_timeout(wait).ok(),
                None => self.events.recv().ok(),
            };
        }
        Ok(())
    }
}
