//! The video source, and the raster that it makes on the screen.

use chip_models::mtv003::{Polarity, SyncInput, SyncSource};
use chip_models::mtv121::{Axis, Raster};
use mtv003::VideoMode;

/// The sync of a standard mode.
#[must_use]
pub fn source_for(mode: VideoMode) -> SyncSource {
    let polarity = |polarity| match polarity {
        mtv003::Polarity::Positive => Polarity::Positive,
        mtv003::Polarity::Negative => Polarity::Negative,
    };
    SyncSource::separate(
        mode.h_hz(),
        polarity(mode.h_polarity()),
        mode.v_millihertz(),
        polarity(mode.v_polarity()),
    )
}

pub(super) fn millihertz(input: SyncInput) -> Option<u32> {
    match input {
        SyncInput::Pulses { millihertz, .. } => Some(millihertz),
        SyncInput::Static(_) => None,
    }
}

/// The source's raster, with 800 clocks a line. An unknown mode has VGA's share of blanking.
pub(super) fn raster(source: SyncSource) -> Option<Raster> {
    let frames = millihertz(source.vs()).or(source.composite_millihertz())?;
    let lines = (millihertz(source.hs())?.saturating_add(frames / 2) / frames) as usize;
    let mut modes = VideoMode::all().iter();
    let active = match modes.find(|&&mode| source_for(mode) == source) {
        Some(mode) => usize::from(mode.height() >> u8::from(mode.is_interlaced())),
        None => lines * 480 / 525,
    };
    let vertical = Axis {
        back_porch: (lines - active) * 33 / 45,
        active,
        ..Raster::VGA.vertical
    };
    Some(Raster {
        vertical,
        ..Raster::VGA
    })
}
