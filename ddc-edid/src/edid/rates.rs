//! The scan rates of a mode, to hold against the range limits.

use super::{DetailedTiming, Mode, RangeLimits};

/// How fast a mode scans, rounded to the units of [`RangeLimits`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct ScanRates {
    /// Frames a second, or fields if interlaced.
    pub refresh_hz: u32,
    /// The line rate.
    pub line_khz: u32,
    /// The pixel clock.
    pub pixel_clock_khz: u32,
}

/// Width, height, refresh in Hz, line rate in kHz and pixel clock in kHz of the established
/// timings and of the VESA DMT modes that have a standard timing code. Any other code means GTF.
const FIXED_MODES: &[(u16, u16, u8, u8, u32)] = &[
    (640, 400, 85, 38, 31_500),
    (640, 480, 60, 31, 25_175),
    (640, 480, 67, 35, 30_240),
    (640, 480, 72, 38, 31_500),
    (640, 480, 75, 38, 31_500),
    (640, 480, 85, 43, 36_000),
    (720, 400, 70, 31, 28_320),
    (720, 400, 88, 39, 35_500),
    (800, 600, 56, 35, 36_000),
    (800, 600, 60, 38, 40_000),
    (800, 600, 72, 48, 50_000),
    (800, 600, 75, 47, 49_500),
    (800, 600, 85, 54, 56_250),
    (832, 624, 75, 50, 57_284),
    (1024, 768, 60, 48, 65_000),
    (1024, 768, 70, 56, 75_000),
    (1024, 768, 75, 60, 78_750),
    (1024, 768, 85, 69, 94_500),
    (1024, 768, 87, 36, 44_900),
    (1152, 864, 75, 68, 108_000),
    (1152, 870, 75, 69, 100_000),
    (1280, 720, 60, 45, 74_250),
    (1280, 800, 60, 50, 83_500),
    (1280, 800, 75, 63, 106_500),
    (1280, 800, 85, 72, 122_500),
    (1280, 960, 60, 60, 108_000),
    (1280, 960, 85, 86, 148_500),
    (1280, 1024, 60, 64, 108_000),
    (1280, 1024, 75, 80, 135_000),
    (1280, 1024, 85, 91, 157_500),
    (1400, 1050, 60, 65, 121_750),
    (1400, 1050, 75, 82, 156_000),
    (1400, 1050, 85, 94, 179_500),
    (1440, 900, 60, 56, 106_500),
    (1440, 900, 75, 71, 136_750),
    (1440, 900, 85, 80, 157_000),
    (1600, 900, 60, 60, 108_000),
    (1600, 1200, 60, 75, 162_000),
    (1600, 1200, 65, 81, 175_500),
    (1600, 1200, 70, 88, 189_000),
    (1600, 1200, 75, 94, 202_500),
    (1600, 1200, 85, 106, 229_500),
    (1680, 1050, 60, 65, 146_250),
    (1680, 1050, 75, 82, 187_000),
    (1680, 1050, 85, 94, 214_750),
    (1792, 1344, 60, 84, 204_750),
    (1792, 1344, 75, 106, 261_000),
    (1856, 1392, 60, 86, 218_250),
    (1856, 1392, 75, 113, 288_000),
    (1920, 1080, 60, 68, 148_500),
    (1920, 1200, 60, 75, 193_250),
    (1920, 1200, 75, 94, 245_250),
    (1920, 1200, 85, 107, 281_250),
    (1920, 1440, 60, 90, 234_000),
    (1920, 1440, 75, 113, 297_000),
    (2048, 1152, 60, 72, 162_000),
];

impl ScanRates {
    pub(super) const fn of_timing(timing: &DetailedTiming) -> Self {
        Self {
            refresh_hz: timing.refresh_millihertz().saturating_add(500) / 1000,
            line_khz: timing.line_rate_hz().saturating_add(500) / 1000,
            pixel_clock_khz: timing.pixel_clock_khz,
        }
    }

    /// What a host sends for an established or standard timing: VESA's own timing if it has that
    /// code, and otherwise GTF's. Gives `None` if GTF leaves it no front porch.
    pub const fn of_mode(mode: &Mode) -> Option<Self> {
        let mut table = FIXED_MODES;
        while let [(width, height, refresh_hz, line_khz, clock), rest @ ..] = table {
            let same_size = *width == mode.width && *height == mode.height;
            // 1024x768 at 87 Hz is established only when interlaced.
            let same_scan = mode.interlaced == (*refresh_hz == 87);
            if same_size && same_scan && *refresh_hz == mode.refresh_hz {
                return Some(Self {
                    refresh_hz: match (*width, *refresh_hz) {
                        (640, 72) => 73, // really 72.8 Hz
                        (_, nominal) => nominal as u32,
                    },
                    line_khz: *line_khz as u32,
                    pixel_clock_khz: *clock,
                });
            }
            table = rest;
        }
        Self::of_gtf_mode(mode)
    }

    /// The default curve of the VESA Generalized Timing Formula.
    const fn of_gtf_mode(mode: &Mode) -> Option<Self> {
        const SYNC_AND_BACK_PORCH_US: u64 = 550;
        let (width, hz) = (mode.width as u64, mode.refresh_hz as u64);
        let lines_with_front_porch = mode.height as u64 + 1;
        let retrace_us = SYNC_AND_BACK_PORCH_US * hz;
        let retrace_lines = rounded(lines_with_front_porch * retrace_us, 1_000_000 - retrace_us);
        let line_hz = (lines_with_front_porch + retrace_lines) * hz;
        // Blanking takes 30% of a line, less 0.3% for each microsecond that the line lasts.
        let blank_share = (3 * line_hz).saturating_sub(30_000);
        let (blank, step) = (width * blank_share, 16 * (10 * line_hz - blank_share));
        let blanking = 16 * rounded(blank, step);
        // A host that computes in floating point may round a tie down.
        let least_blanking = 16 * rounded(blank.saturating_sub(1), step);
        // The sync pulse takes 8% of a line, in cells of 8 pixels, and ends in mid-blanking.
        if 8 * rounded(width + least_blanking, 100) >= least_blanking / 2 {
            return None;
        }
        Some(Self {
            refresh_hz: hz as u32,
            line_khz: rounded(line_hz, 1000) as u32,
            pixel_clock_khz: rounded((width + blanking) * line_hz, 1000) as u32,
        })
    }

    pub(super) const fn are_within(&self, limits: Option<RangeLimits>) -> bool {
        let Some(limits) = limits else {
            return true;
        };
        limits.min_vertical_hz as u32 <= self.refresh_hz
            && self.refresh_hz <= limits.max_vertical_hz as u32
            && limits.min_horizontal_khz as u32 <= self.line_khz
            && self.line_khz <= limits.max_horizontal_khz as u32
            && self.pixel_clock_khz <= limits.max_pixel_clock_mhz as u32 * 1000
    }
}

const fn rounded(dividend: u64, divisor: u64) -> u64 {
    match (dividend + divisor / 2).checked_div(divisor) {
        Some(quotient) => quotient,
        None => 0,
    }
}
