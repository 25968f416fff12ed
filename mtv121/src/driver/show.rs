//! Bringing the chip in line with a screen.

use super::{Buffered, Mtv121};
use crate::flags::Switches;
use crate::location::Location;
use crate::plan::{LONGEST_TRANSFER, Plan};
use crate::shadow::Target;
use crate::wire::Message;
use crate::{Budget, Error, Frame, Interface, PwmChannel, Screen, WindowId};
#[cfg(feature = "async")]
use crate::{InterfaceAsync, Mtv121Async};

/// How far a call with a budget got.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Progress {
    /// The chip holds the screen.
    Done,
    /// The budget ran out. Call again to go on.
    Pending,
}

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async", idents(Interface)))]
impl<I: Interface> Mtv121<I, Buffered> {
    /// Makes the chip's cells, row sizes and windows those of `screen`, sending only what differs.
    ///
    /// No series of transfers that writes the differing bytes, and starts each burst with a row
    /// byte, is shorter, I²C addresses included.
    /// A message limit adds at most a row byte, a column byte and an address for each transfer
    /// that it splits off.
    ///
    /// If the chip's contents are unknown, as they are at first, every register is written with
    /// the display off, so `init` is not needed. The call takes about 1.5 KiB of stack, or of its
    /// future, because an I²C transfer must be one buffer.
    ///
    /// # Errors
    /// [`Error::Bus`]. The next call makes good a failed or cancelled one.
    pub async fn show(&mut self, screen: &Screen<'_>) -> Result<(), Error<I::Error>> {
        // With no budget to share fairly, old and new changes are cheapest planned together.
        self.mode.0.drop_backlog();
        self.send_changes(screen, usize::MAX).await.map(drop)
    }

    /// Like [`show`](Self::show), but stops before it would exceed `budget`.
    ///
    /// The screen may change between calls. Changes left over from an earlier call go first, with
    /// their newest values, so no part of the screen waits for ever.
    ///
    /// The budget counts bytes only. The call first compares the whole screen with the chip, so
    /// leave your processor time for that too.
    ///
    /// # Errors
    /// [`Error::Bus`]. Later calls make good a failed or cancelled one.
    pub async fn show_within(
        &mut self,
        screen: &Screen<'_>,
        budget: Budget,
    ) -> Result<Progress, Error<I::Error>> {
        self.send_changes(screen, budget.bytes()).await
    }

    /// Changes the frame settings and sends nothing. The next `show` sends only those that differ,
    /// in the same transfers as the cells.
    pub const fn stage_frame(&mut self, frame: Frame) {
        self.control.set_config(frame.config);
        self.control.set_switch(Switches::BLANK, frame.blank_video);
    }

    /// Changes a PWM output's duty in the same way.
    pub fn stage_pwm(&mut self, channel: PwmChannel, duty: u8) {
        self.control.set_pwm(channel, duty);
    }

    /// Writes every register again, settings and PWM duties included, with the display off
    /// meanwhile. Call it after XIN or power was lost.
    ///
    /// # Errors
    /// [`Error::Bus`]. The next `show` finishes a failed or cancelled call.
    pub async fn repaint(&mut self, screen: &Screen<'_>) -> Result<(), Error<I::Error>> {
        self.invalidate();
        self.show(screen).await
    }

    /// Forgets what the chip holds and sends nothing, so that [`show_within`](Self::show_within)
    /// can spread a repaint over several calls.
    pub fn invalidate(&mut self) {
        self.mode.0.forget();
        self.control.held_dark = true;
    }

    /// Has the next `show` write every register again, with the display left on, so that nothing
    /// flickers. Call it every few seconds to restore a chip that lost its power or XIN unnoticed.
    ///
    /// If losing XIN left RAMCLR or WENCLR set, the first refresh clears that bit and the second
    /// restores the rest.
    pub fn refresh(&mut self) {
        self.mode.0.begin_refresh();
    }

    async fn send_changes(
        &mut self,
        screen: &Screen<'_>,
        mut budget: usize,
    ) -> Result<Progress, Error<I::Error>> {
        for (id, window) in WindowId::ALL.iter().zip(&screen.windows) {
            self.control.set_window(*id, *window);
        }
        let mut buffer = [0; LONGEST_TRANSFER];
        // Every pass sends all it took on. There are at most four: the urgent registers, an older
        // backlog, everything else, and the switches that turn the display on.
        while self.start_pass(screen) {
            let mut plan = Plan::EMPTY;
            let backlog = self.mode.0.backlog();
            // Each write costs a byte or more, so planning beyond these lines would only take time.
            let lines = backlog.lines_holding(budget);
            let burstable =
                |line| self.control.writable(line) & !self.mode.0.deferred_columns(line);
            plan.cover(backlog, lines, burstable, I::OVERHEAD, &mut buffer);
            loop {
                let room = budget.saturating_sub(I::OVERHEAD).min(self.limit.bytes());
                let mut message = Message::new(&mut buffer, room);
                let target = Target {
                    screen,
                    control: &self.control,
                };
                plan.fill(&mut message, self.mode.0.backlog(), &target);
                if message.is_empty() {
                    break;
                }
                budget = budget.saturating_sub(I::OVERHEAD + message.len());
                self.send(message.bytes()).await?;
            }
            if self.mode.0.backlog().first_from(Location::FIRST).is_some() {
                return Ok(Progress::Pending);
            }
        }
        Ok(Progress::Done)
    }

    /// Chooses what to send next, and says whether there is anything.
    fn start_pass(&mut self, screen: &Screen<'_>) -> bool {
        if self.mode.0.knows_all(&Target {
            screen,
            control: &self.control,
        }) {
            self.control.held_dark = false;
            self.mode.0.finish_refresh();
        }
        self.mode.0.refill_backlog(&Target {
            screen,
            control: &self.control,
        })
    }
}
