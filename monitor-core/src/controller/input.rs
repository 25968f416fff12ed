//! Following the video input, and getting over a sync source that fails.

use mtv003::SelfTest;
use mtv121::ui::PageId;

use super::Controller;
use crate::description::Access;
use crate::osd::pages;
use crate::selector::Selector;
use crate::sync::Tracker;
use crate::timer::{Elapsed, Timer};
use crate::{Board, Fault, Input, SyncError};

/// How long the monitor stays warm with no picture to show, before it saves power.
pub(super) const NOTICE_TIME: Timer = Timer::millis(10_000);

#[derive(Debug)]
pub(super) enum SyncState {
    /// The source is left alone for this long, and is then started.
    Starting(Timer),
    Running,
}

impl<B: Board> Controller<B> {
    pub(super) fn poll_sync(&mut self, elapsed: Elapsed) -> Result<(), Fault> {
        self.search.tick(elapsed);
        if *self.tracker.input() != Input::Unknown {
            self.search = NOTICE_TIME;
        }
        let has_news = match &mut self.sync_state {
            SyncState::Running => {
                let seen = self.board.sync().watch();
                seen.map(|seen| self.tracker.update(seen, &self.scan, elapsed))
            }
            SyncState::Starting(wait) => {
                wait.tick(elapsed);
                if wait.is_running() || self.keeper.is_loading() || !self.switches.is_stopped() {
                    return Ok(());
                }
                self.sync_state = SyncState::Running;
                self.board.sync().start(self.parts.sync).map(|()| true)
            }
        };
        if has_news.map_err(|error| self.fail_sync(error))? {
            self.follow_input();
        }
        Ok(())
    }

    /// The input can no longer be checked, so the deflection stops. An MTV003 may have lost its
    /// power, so the source is started again.
    pub(super) fn fail_sync(&mut self, error: SyncError) -> Fault {
        // A failure is reported by the next `lower`, which sets the pins again.
        _ = self.switches.cut(&mut self.board);
        self.sync_state = SyncState::Starting(match error {
            SyncError::Bus => Timer::STOPPED,
            _ => Timer::of(self.board.sync().start_up_time()),
        });
        (self.tracker, self.generator) = (Tracker::new(), SelfTest::OFF);
        self.follow_input();
        match error {
            SyncError::NoSamples => Fault::SyncTimer,
            _ => Fault::SyncProcessor,
        }
    }

    pub(super) fn follow_input(&mut self) {
        let picture = match self.tracker.input() {
            Input::Picture(signal) => Some(signal),
            _ => None,
        };
        let generator = self.scan.generator().map(|generator| generator.rates);
        self.settings.select(picture, generator);
        self.menu.open(match self.tracker.input() {
            Input::Picture(_) if self.settings.access == Access::Service => pages::MENU,
            Input::NoSignal => pages::NO_SIGNAL,
            Input::OutOfRange(_) => pages::OUT_OF_RANGE,
            _ => PageId::FIRST,
        });
        (self.selector, self.screen_is_stale) = (Selector::NONE, true);
        self.renew_notice();
        self.levels.forget();
        self.display.lose_clock();
    }

    pub(super) const fn renew_notice(&mut self) {
        self.notice = match self.tracker.input() {
            Input::NoSignal | Input::OutOfRange(_) => NOTICE_TIME,
            _ => Timer::STOPPED,
        };
    }
}
