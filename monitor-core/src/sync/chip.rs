//! Sync from an MTV003.

use core::time::Duration;

use embedded_hal::delay::DelayNs;
use mtv003::{Clock, Dac, Error, HBlankTime, Interface, Mtv003, SelfTest, SyncConfig};
use mtv003::{VBlankWidth, Watch, WatchReport};

use super::{SyncError, SyncSource};

/// An MTV003 as the [`SyncSource`]. Its HBLANK and VBLANK are the deflection's syncs, and it must
/// be powered in every state.
#[derive(Debug)]
pub struct ChipSync<B, D, C> {
    chip: Mtv003<B, D>,
    clock: C,
    watch: Watch,
    last_status_was_zeros: bool,
}

impl<B: Interface, D: DelayNs, C: Clock> ChipSync<B, D, C> {
    /// Takes the driver, with its options set to suit the board, and does no I/O. `clock` must run
    /// from a crystal.
    pub const fn new(chip: Mtv003<B, D>, clock: C) -> Self {
        Self {
            chip,
            clock,
            watch: Watch::new(),
            last_status_was_zeros: false,
        }
    }

    fn require_chip(&mut self) -> Result<(), SyncError> {
        let link = self.chip.check_link()?;
        link.has_chip().then_some(()).ok_or(SyncError::NoAnswer)
    }
}

impl<B, D, C: Clock> Clock for ChipSync<B, D, C> {
    fn now_micros(&mut self) -> u64 {
        self.clock.now_micros()
    }
}

impl<B: Interface, D: DelayNs, C: Clock> SyncSource for ChipSync<B, D, C> {
    /// The chip's 200 ms, or twice that with a 4 MHz crystal.
    fn start_up_time(&self) -> Duration {
        Duration::from_millis(400)
    }

    /// The reset centres every DAC. HBLANK and VBLANK then follow the input, always with the same
    /// polarity.
    fn start(&mut self, config: SyncConfig) -> Result<(), SyncError> {
        self.watch = Watch::new();
        self.require_chip()?;
        self.chip.reset()?;
        self.chip.set_sync_config(config)?;
        self.chip.set_hblank_delay(HBlankTime::BYPASS)?;
        self.chip.set_hblank_width(HBlankTime::BYPASS)?;
        Ok(self.chip.set_vblank_width(VBlankWidth::BYPASS)?)
    }

    fn watch(&mut self) -> Result<WatchReport, SyncError> {
        let report = self.chip.watch(&mut self.watch, &mut self.clock)?;
        let is_zeros = report.status.is_all_zeros();
        // The proof forces polarities, so it waits one poll, in which the input leaves the deflection.
        // It is then made in every poll, because DIO can stick at any time and nothing else would show it.
        if core::mem::replace(&mut self.last_status_was_zeros, is_zeros) && is_zeros {
            self.require_chip()?;
        }
        Ok(report)
    }

    fn has_outputs(&self) -> bool {
        true
    }

    fn set_dac(&mut self, dac: Dac, level: u8) -> Result<(), SyncError> {
        Ok(self.chip.set_dac(dac, level)?)
    }

    fn set_self_test(&mut self, test: SelfTest) -> Result<(), SyncError> {
        Ok(self.chip.set_self_test(test)?)
    }
}

impl<E> From<Error<E>> for SyncError {
    fn from(error: Error<E>) -> Self {
        match error {
            Error::Bus(_) => Self::Bus,
            _ => Self::NoAnswer,
        }
    }
}
