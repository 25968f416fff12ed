//! Modes, detailed timings and range limits.

use ddc_edid::edid::{
    self, DetailedTiming, Polarity, RangeLimits, Stereo, SyncSignal, TimingFormula,
};
use serde::Serialize;

use super::flagged;
use crate::video::ModeName;
use crate::words::Named;

#[derive(PartialEq, Serialize)]
pub(super) struct Mode {
    pub(super) width: u16,
    pub(super) height: u16,
    pub(super) refresh_hz: Option<f64>,
    pub(super) interlaced: bool,
    pub(super) reduced_blanking: bool,
}

impl Mode {
    pub(super) fn name(&self) -> ModeName {
        ModeName {
            width: self.width,
            height: self.height,
            hz: self
                .refresh_hz
                .map(|hz| ((hz * 100.0).round() / 100.0) as f32),
            is_interlaced: self.interlaced,
            is_reduced: self.reduced_blanking,
        }
    }
}

impl From<edid::Mode> for Mode {
    fn from(mode: edid::Mode) -> Self {
        Self {
            width: mode.width,
            height: mode.height,
            refresh_hz: Some(mode.refresh_hz.into()),
            interlaced: mode.interlaced,
            reduced_blanking: mode.reduced_blanking,
        }
    }
}

#[derive(Serialize)]
pub(super) struct Timing {
    pub(super) pixel_clock_khz: u32,
    pub(super) h_active: u16,
    pub(super) h_front_porch: u16,
    pub(super) h_sync_width: u16,
    pub(super) h_back_porch: i32,
    pub(super) h_border: u8,
    pub(super) h_polarity: Option<&'static str>,
    /// Lines in a frame. The other vertical figures are of one field.
    pub(super) v_active: u16,
    pub(super) v_front_porch: u16,
    pub(super) v_sync_width: u16,
    pub(super) v_back_porch: i32,
    pub(super) v_border: u8,
    pub(super) v_polarity: Option<&'static str>,
    pub(super) interlaced: bool,
    pub(super) refresh_hz: f64,
    pub(super) line_rate_hz: u32,
    pub(super) image_mm: [u16; 2],
    pub(super) sync: Vec<&'static str>,
    pub(super) stereo: Option<&'static str>,
    pub(super) preferred: bool,
}

impl Timing {
    pub(super) fn name(&self) -> ModeName {
        ModeName {
            width: self.h_active,
            height: self.v_active,
            hz: Some(self.refresh_hz as f32),
            is_interlaced: self.interlaced,
            is_reduced: false,
        }
    }
}

impl From<DetailedTiming> for Timing {
    fn from(timing: DetailedTiming) -> Self {
        let (h, v) = (timing.horizontal, timing.vertical);
        let (sync, polarities) = describe_sync(timing.sync);
        let [h_polarity, v_polarity] = polarities.map(|polarity| polarity.map(Named::word));
        Self {
            pixel_clock_khz: timing.pixel_clock_khz,
            h_active: h.active,
            h_front_porch: h.front_porch,
            h_sync_width: h.sync_width,
            h_back_porch: h.back_porch(),
            h_border: h.border,
            h_polarity,
            v_active: v.active * (1 + u16::from(timing.interlaced)),
            v_front_porch: v.front_porch,
            v_sync_width: v.sync_width,
            v_back_porch: v.back_porch(),
            v_border: v.border,
            v_polarity,
            interlaced: timing.interlaced,
            refresh_hz: f64::from(timing.refresh_millihertz()) / 1000.0,
            line_rate_hz: timing.line_rate_hz(),
            image_mm: [h.image_mm, v.image_mm],
            sync,
            stereo: timing.stereo.map(|stereo| match stereo {
                Stereo::SequentialRight => "sequential-right",
                Stereo::SequentialLeft => "sequential-left",
                Stereo::InterleavedRight => "interleaved-right",
                Stereo::InterleavedLeft => "interleaved-left",
                Stereo::InterleavedFourWay => "interleaved-four-way",
                Stereo::SideBySide => "side-by-side",
            }),
            preferred: false,
        }
    }
}

/// Some makers fill an unused descriptor with 0x01, which decodes as a picture of one dot.
pub(super) fn without_filler(
    block: usize,
    timings: impl IntoIterator<Item = Timing>,
    warnings: &mut Vec<String>,
) -> Vec<Timing> {
    let (real, filler): (Vec<_>, Vec<_>) =
        (timings.into_iter()).partition(|timing| timing.h_active.min(timing.v_active) > 1);
    warnings.extend(filler.iter().map(|timing| {
        let (width, height) = (timing.h_active, timing.v_active);
        format!(
            "block {block}: a detailed timing of {width}x{height} is no picture, and is left out"
        )
    }));
    real
}

fn describe_sync(sync: SyncSignal) -> (Vec<&'static str>, [Option<Polarity>; 2]) {
    match sync {
        SyncSignal::Separate {
            horizontal,
            vertical,
        } => (vec!["separate"], [Some(horizontal), Some(vertical)]),
        SyncSignal::DigitalComposite { serrated, polarity } => (
            flagged([(true, "digital-composite"), (serrated, "serrated")]),
            [Some(polarity), None],
        ),
        SyncSignal::AnalogComposite {
            bipolar,
            serrated,
            on_all_colors,
        } => {
            let words = flagged([
                (true, "analog-composite"),
                (bipolar, "bipolar"),
                (serrated, "serrated"),
                (!on_all_colors, "on-green"),
            ]);
            (words, [None, None])
        }
    }
}

#[derive(Serialize)]
pub(super) struct Limits {
    pub(super) min_vertical_hz: u16,
    pub(super) max_vertical_hz: u16,
    pub(super) min_horizontal_khz: u16,
    pub(super) max_horizontal_khz: u16,
    pub(super) max_pixel_clock_mhz: u16,
    pub(super) formula: &'static str,
    pub(super) secondary_gtf: Option<SecondaryGtf>,
    pub(super) cvt: Option<Cvt>,
}

#[derive(Serialize)]
pub(super) struct SecondaryGtf {
    pub(super) start_khz: u16,
    pub(super) c: f64,
    pub(super) m: u16,
    pub(super) k: u8,
    pub(super) j: f64,
}

#[derive(Serialize)]
pub(super) struct Cvt {
    pub(super) version: String,
    pub(super) max_pixel_clock_khz: u32,
    pub(super) max_width: Option<u16>,
    pub(super) aspect_ratios: Vec<String>,
    pub(super) preferred_aspect_ratio: Option<String>,
    pub(super) preferred_refresh_hz: u8,
    pub(super) blanking: Vec<&'static str>,
    pub(super) scaling: Vec<&'static str>,
}

impl From<RangeLimits> for Limits {
    fn from(limits: RangeLimits) -> Self {
        let (formula, secondary_gtf, cvt) = match limits.formula {
            TimingFormula::SecondaryGtf(curve) => ("secondary-gtf", Some(curve.into()), None),
            TimingFormula::Cvt(support) => ("cvt", None, Some(support.into())),
            other => (other.word(), None, None),
        };
        Self {
            min_vertical_hz: limits.min_vertical_hz,
            max_vertical_hz: limits.max_vertical_hz,
            min_horizontal_khz: limits.min_horizontal_khz,
            max_horizontal_khz: limits.max_horizontal_khz,
            max_pixel_clock_mhz: limits.max_pixel_clock_mhz,
            formula,
            secondary_gtf,
            cvt,
        }
    }
}

impl From<edid::SecondaryGtf> for SecondaryGtf {
    fn from(curve: edid::SecondaryGtf) -> Self {
        Self {
            start_khz: curve.start_khz,
            c: f64::from(curve.c_half_percent) / 2.0,
            m: curve.m,
            k: curve.k,
            j: f64::from(curve.j_half_percent) / 2.0,
        }
    }
}

impl From<edid::CvtSupport> for Cvt {
    fn from(cvt: edid::CvtSupport) -> Self {
        let ratio = |(width, height)| format!("{width}:{height}");
        Self {
            version: cvt.version.to_string(),
            max_pixel_clock_khz: cvt.max_pixel_clock_khz,
            max_width: cvt.max_width,
            aspect_ratios: cvt.aspect_ratios().map(ratio).collect(),
            preferred_aspect_ratio: cvt.preferred_aspect_ratio.map(ratio),
            preferred_refresh_hz: cvt.preferred_refresh_hz,
            blanking: flagged([
                (cvt.standard_blanking, "standard"),
                (cvt.reduced_blanking, "reduced"),
            ]),
            scaling: flagged([
                (cvt.horizontal_shrink, "horizontal-shrink"),
                (cvt.horizontal_stretch, "horizontal-stretch"),
                (cvt.vertical_shrink, "vertical-shrink"),
                (cvt.vertical_stretch, "vertical-stretch"),
            ]),
        }
    }
}
