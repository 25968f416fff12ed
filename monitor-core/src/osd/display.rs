//! The MTV121: writing only while it has a clock, and a little at a time.

use mtv121::{Budget, CharHeight, Geometry, Progress, ROWS, Screen, VideoTiming};

use super::Osd;
use crate::timer::{Elapsed, Timer};
use crate::{BoardError, Fault};

/// How long deflection and the PLL that makes XIN are given to lock to a new sync.
const LOCK_TIME: Timer = Timer::millis(100);
/// The chip cannot be read, so it is written afresh this often, in case it has lost its power.
const REFRESH_TIME: Timer = Timer::millis(3500);
/// What one poll sends on a slow bus: 1.1 ms on I²C at 100 kHz.
const SMALLEST_BUDGET: Budget = Budget::of::<12>();
/// The most that it sends on a fast one: 0.5 ms on SPI at 1 MHz.
const LARGEST_BUDGET: Budget = Budget::of::<60>();
/// The budget is set so that a poll's sending takes about this long.
const SENDING_MICROS: u32 = 1000;

/// The scan lines from one vertical sync to the next.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lines {
    pub(crate) total: u16,
    pub(crate) visible: u16,
}

impl Lines {
    /// How many rows fit, with a title of double height and an eighth left for overscan.
    pub(crate) fn rows(self) -> u8 {
        let rows = (self.visible - self.visible / 8) / u16::from(CharHeight::MIN.lines());
        rows.saturating_sub(1).clamp(4, ROWS.into()) as u8
    }
}

/// What the chip needs before it holds the screen, from the least to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Need {
    Nothing,
    Changes,
    Refresh,
    Repaint,
}

#[derive(Debug)]
pub(crate) struct Display {
    lock: Timer,
    refresh: Timer,
    need: Need,
    budget: Budget,
    screen: Screen<'static>,
}

impl Display {
    pub(crate) const fn new(screen: Screen<'static>) -> Self {
        Self {
            lock: LOCK_TIME,
            refresh: REFRESH_TIME,
            need: Need::Repaint,
            budget: SMALLEST_BUDGET,
            screen,
        }
    }

    /// The screen, to draw on. Later polls send it, and the PWM outputs that have been staged.
    pub(crate) fn edit(&mut self) -> &mut Screen<'static> {
        self.need = self.need.max(Need::Changes);
        &mut self.screen
    }

    /// Call at each poll in which XIN may be absent. The chip's contents are then unknown.
    pub(crate) const fn lose_clock(&mut self) {
        (self.lock, self.refresh, self.need) = (LOCK_TIME, REFRESH_TIME, Need::Repaint);
    }

    pub(crate) const fn is_locked(&self) -> bool {
        !self.lock.is_running()
    }

    pub(crate) fn is_up_to_date(&self) -> bool {
        self.need == Need::Nothing
    }

    /// Call at each poll in which deflection scans a steady raster.
    pub(crate) fn tick(&mut self, elapsed: Elapsed) {
        self.lock.tick(elapsed);
        if self.is_locked() && self.refresh.tick(elapsed) {
            (self.refresh, self.need) = (REFRESH_TIME, self.need.max(Need::Refresh));
        }
    }

    /// Sends the next piece.
    pub(crate) fn send(
        &mut self,
        chip: &mut dyn Osd,
        lines: Lines,
    ) -> Result<Progress, BoardError> {
        match core::mem::replace(&mut self.need, Need::Changes) {
            Need::Repaint => chip.invalidate(),
            Need::Refresh => chip.refresh(),
            Need::Changes | Need::Nothing => {}
        }
        chip.stage_geometry(geometry(lines));
        let progress = chip.show_within(&self.screen, self.budget)?;
        if progress == Progress::Done {
            self.need = Need::Nothing;
        }
        Ok(progress)
    }

    /// Nothing says how fast the bus is, so that is learnt from each piece that used its whole budget.
    pub(crate) fn fit_budget(&mut self, sent: Result<Progress, Fault>, took: Elapsed) {
        if sent == Ok(Progress::Pending) {
            let bytes = self.budget.bytes() as u32 * SENDING_MICROS / took.micros.max(1);
            let fitting = Budget::new(bytes as usize).unwrap_or(SMALLEST_BUDGET);
            self.budget = fitting.clamp(SMALLEST_BUDGET, LARGEST_BUDGET);
        }
    }
}

/// Centres the display. XIN is 800 times the line rate, so across a line every mode looks like
/// VGA. Down the frame, about three quarters of the blanking comes before the picture.
fn geometry(lines: Lines) -> Geometry {
    let mut geometry = Geometry::centered(VideoTiming::VGA).unwrap_or_default();
    // The 15 rows cover about 70% of the picture, or more if even the smallest glyphs need it.
    let taller = CharHeight::new((lines.visible * 3 / 64).min(71) as u8);
    geometry.char_height = taller.unwrap_or(CharHeight::MIN);
    let height = u16::from(lines.rows() + 1) * u16::from(geometry.char_height.lines());
    let blanking = lines.total.saturating_sub(lines.visible);
    let top = blanking - blanking / 4 + lines.visible.saturating_sub(height) / 2;
    // The delay is in steps of four lines.
    geometry.vertical_delay = (top / 4).min(255) as u8;
    geometry
}
