//! Keeping the MTV003's outputs as they should be.

use embedded_hal::delay::DelayNs;
use mtv003::{Error, HBlankTime, Interface, Mtv003, SelfTest, VBlankWidth};

use crate::adjustment::{DACS, pulse_width};
use crate::settings::Settings;

/// Writes every output. That takes about 0.1 ms, so there is no need to track which have changed.
pub(crate) fn write_outputs<B: Interface, D: DelayNs>(
    chip: &mut Mtv003<B, D>,
    settings: &Settings,
    generator: SelfTest,
) -> Result<(), Error<B::Error>> {
    // HBLANK and VBLANK are the deflection's syncs: the input's, always with the same polarity.
    chip.set_hblank_delay(HBlankTime::BYPASS)?;
    chip.set_hblank_width(HBlankTime::BYPASS)?;
    chip.set_vblank_width(VBlankWidth::BYPASS)?;
    chip.set_self_test(generator)?;
    for &(adjustment, dac) in &DACS {
        chip.set_dac(dac, pulse_width(settings.get(adjustment)))?;
    }
    Ok(())
}
