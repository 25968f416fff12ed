//! The MTV121: writing only while it has a clock, and a little at a time.

use mtv121::{Budget, Buffered, CharHeight, Error, Geometry, Interface, Mtv121, Progress};
use mtv121::{ROWS, Screen, VideoTiming};

use crate::Fault;
use crate::adjustment::{PWMS, pulse_width};
use crate::settings::Settings;
use crate::timer::{Elapsed, Timer};

/// How long deflection and the PLL that makes XIN are given to lock to a new sync.
const LOCK_TIME: Timer = Timer::millis(100);
/// How much one poll may send: about 0.5 ms on SPI.
const BUDGET: Budget = Budget::of::<60>();

/// The scan lines from one vertical sync to the next.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lines {
    pub(crate) total: u16,
    pub(crate) visible: u16,
}

#[derive(Debug)]
#[repr(C)] // The large fields last, so that the rest is within reach of Thumb's short offsets.
pub(crate) struct Display<I> {
    lock: Timer,
    screen_is_stale: bool,
    outputs_are_stale: bool,
    chip: Mtv121<I, Buffered>,
    screen: Screen<'static>,
}

impl<I: Interface> Display<I> {
    pub(crate) const fn new(chip: Mtv121<I, Buffered>, screen: Screen<'static>) -> Self {
        Self {
            lock: LOCK_TIME,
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
        self.lock = LOCK_TIME;
        self.chip.invalidate();
        self.edit();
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
            for &(adjustment, channel) in &PWMS {
                self.chip
                    .set_pwm(channel, pulse_width(settings.get(adjustment)))?;
            }
            self.outputs_are_stale = false;
        }
        Ok(progress)
    }
}

/// Centres the display. XIN is 800 times the line rate, so across a line every mode looks like
/// VGA. Down the frame, about three quarters of the blanking comes before the picture.
fn geometry(lines: Lines) -> Geometry {
    let blanking = lines.total.saturating_sub(lines.visible);
    let mode = VideoTiming {
        v_start: blanking - blanking / 4,
        v_active: lines.visible,
        ..VideoTiming::VGA
    };
    let mut geometry = Geometry::centered(mode).unwrap_or_default();
    let old = u16::from(geometry.char_height.lines());
    // The 15 rows cover about 70% of the picture, or more if even the smallest glyphs need it.
    let taller = CharHeight::new((lines.visible * 3 / 64) as u8);
    geometry.char_height = taller.unwrap_or(geometry.char_height);
    // Move up by half of what that and the double-height title add, in steps of four lines.
    let new = u16::from(geometry.char_height.lines());
    let added = (u16::from(ROWS + 1) * new).saturating_sub(u16::from(ROWS) * old);
    geometry.vertical_delay = geometry.vertical_delay.saturating_sub((added / 8) as u8);
    geometry
}
