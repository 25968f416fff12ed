//! Keeping the MTV003's outputs as they should be.

use embedded_hal::delay::DelayNs;
use mtv003::{Error, HBlankTime, Interface, Mtv003, SyncConfig, VBlankWidth};

use crate::Output;
use crate::settings::Settings;

/// Resets the chip, and makes HBLANK and VBLANK the deflection's syncs: the input's, always with the
/// same polarity. The reset centres every DAC, so the deflection must be off.
pub(crate) fn start<B: Interface, D: DelayNs>(
    chip: &mut Mtv003<B, D>,
    sync: SyncConfig,
) -> Result<(), Error<B::Error>> {
    chip.reset()?;
    chip.set_sync_config(sync)?;
    chip.set_hblank_delay(HBlankTime::BYPASS)?;
    chip.set_hblank_width(HBlankTime::BYPASS)?;
    chip.set_vblank_width(VBlankWidth::BYPASS)
}

/// Writes every DAC. That takes under 0.1 ms, so there is no need to track which have changed.
pub(crate) fn write_dacs<B: Interface, D: DelayNs>(
    chip: &mut Mtv003<B, D>,
    settings: &Settings,
) -> Result<(), Error<B::Error>> {
    settings
        .levels()
        .try_for_each(|(output, level)| match output {
            Output::Dac(dac) => chip.set_dac(dac, level),
            _ => Ok(()),
        })
}
