//! The MTV121: writing only while it has a clock, and a little at a time.

use mtv121::{Budget, Buffered, CharHeight, Error, Geometry, Interface, Mtv121, Progress};
use mtv121::{ROWS, Screen, VideoTiming};

use crate::settings::Settings;
use crate::timer::{Elapsed, Timer};
use crate::{Fault, Output};

/// How long deflection and the PLL that makes XIN are given to lock to a new sync.
const LOCK_TIME: Timer = Timer::millis(100);
/// The chip cannot be read, so it is written afresh this often, in case it has lost its power.
const REFRESH_TIME: Timer = Timer::millis(3500);
/// How much one poll may send: about 0.5 ms on SPI.
const BUDGET: Budget = Budget::of::<60>();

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

#[derive(Debug)]
pub(crate) struct Display<I> {
    lock: Timer,
    refresh: Timer,
    screen_is_stale: bool,
    outputs_are_stale: bool,
    chip: Mtv121<I, Buffered>,
    screen: Screen<'static>,
}

impl<I: Interface> Display<I> {
    pub(crate) fn new(
        mut chip: Mtv121<I, Buffered>,
        screen: Screen<'static>,
        settings: &Settings,
    ) -> Self {
        // The first paint would otherwise take them through 0, which may not be a safe level.
        for (output, level) in settings.levels() {
            if let Output::Pwm(channel) = output {
                chip = chip.with_pwm(channel, level);
            }
        }
        Self {
            lock: LOCK_TIME,
            refresh: REFRESH_TIME,
            screen_is_stale: true,
            outputs_are_stale: true,
            chip,
            screen,
        }
    }

    /// The screen, to draw on. Later polls send it, and the PWM outputs.
    pub(crate) const fn edit(&mut self) -> &mut Screen<'static> {
        (self.screen_is_stale, self.outputs_are_stale) = (true, true);
        &mut self.screen
    }

    /// Call at each poll in which XIN may be absent. The chip's contents are then unknown.
    pub(crate) fn lose_clock(&mut self) {
        (self.lock, self.refresh) = (LOCK_TIME, REFRESH_TIME);
        self.chip.invalidate();
        self.edit();
    }

    pub(crate) const fn is_locked(&self) -> bool {
        !self.lock.is_running()
    }

    /// Call at each poll in which deflection scans a steady raster of this many lines.
    pub(crate) fn poll(
        &mut self,
        lines: Lines,
        settings: &Settings,
        elapsed: Elapsed,
    ) -> Result<Progress, Fault> {
        self.lock.tick(elapsed);
        if self.lock.is_running() {
            return Ok(Progress::Pending);
        }
        if self.refresh.tick(elapsed) {
            self.chip.refresh();
            (self.refresh, self.screen_is_stale) = (REFRESH_TIME, true);
        }
        self.send(lines, settings).map_err(|_| Fault::Osd)
    }

    fn send(&mut self, lines: Lines, settings: &Settings) -> Result<Progress, Error<I::Error>> {
        // The screen goes first, because a repaint starts by putting the chip in a known state.
        let mut progress = Progress::Done;
        if self.screen_is_stale {
            progress = self.chip.show_within(&self.screen, BUDGET)?;
            self.screen_is_stale = progress == Progress::Pending;
        }
        if self.outputs_are_stale {
            self.chip.set_geometry(geometry(lines))?;
            for (output, level) in settings.levels() {
                if let Output::Pwm(channel) = output {
                    self.chip.set_pwm(channel, level)?;
                }
            }
            self.outputs_are_stale = false;
        }
        Ok(progress)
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
