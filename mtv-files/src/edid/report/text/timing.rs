//! The rows for modes, detailed timings and range limits.

use super::Page;
use crate::edid::report::timing::{Limits, Mode, Timing};

impl Page {
    pub(super) fn modes(&mut self, label: &str, modes: &[Mode]) {
        self.list(label, modes.iter().map(Mode::name));
    }

    pub(super) fn timing(&mut self, t: &Timing) {
        let scan = if t.interlaced { "i" } else { "" };
        let parts = [
            Some(format!(
                "{}x{}{scan} at {:.2} Hz",
                t.h_active, t.v_active, t.refresh_hz
            )),
            Some(format!("{:.2} kHz", f64::from(t.line_rate_hz) / 1000.0)),
            Some(format!("{:.2} MHz", f64::from(t.pixel_clock_khz) / 1000.0)),
            (t.image_mm != [0, 0]).then(|| format!("{} x {} mm", t.image_mm[0], t.image_mm[1])),
            (t.sync != ["separate"]).then(|| format!("{} sync", t.sync.join(" "))),
            t.stereo.map(|stereo| format!("{stereo} stereo")),
        ];
        self.list(
            if t.preferred { "Preferred" } else { "Detailed" },
            parts.iter().flatten(),
        );
        for (axis, front, sync, back, border, polarity) in [
            (
                'H',
                t.h_front_porch,
                t.h_sync_width,
                t.h_back_porch,
                t.h_border,
                t.h_polarity,
            ),
            (
                'V',
                t.v_front_porch,
                t.v_sync_width,
                t.v_back_porch,
                t.v_border,
                t.v_polarity,
            ),
        ] {
            let parts = [
                Some(format!("  {axis} front {front}, sync {sync}, back {back}")),
                (border > 0).then(|| format!("border {border}")),
                polarity.map(str::to_owned),
            ];
            self.list("", parts.iter().flatten());
        }
    }

    pub(super) fn limits(&mut self, limits: &Limits) {
        let mhz = limits.max_pixel_clock_mhz;
        let parts = [
            Some(format!(
                "{}-{} Hz",
                limits.min_vertical_hz, limits.max_vertical_hz
            )),
            Some(format!(
                "{}-{} kHz",
                limits.min_horizontal_khz, limits.max_horizontal_khz
            )),
            (mhz > 0).then(|| format!("up to {mhz} MHz")),
        ];
        self.list("Range limits", parts.iter().flatten());
        if let Some(gtf) = &limits.secondary_gtf {
            let curve = format!("C {}, M {}, K {}, J {}", gtf.c, gtf.m, gtf.k, gtf.j);
            self.row(
                "Secondary GTF",
                format!("from {} kHz: {curve}", gtf.start_khz),
            );
        }
        if let Some(cvt) = &limits.cvt {
            let parts = [
                Some(format!("version {}", cvt.version)),
                Some(format!(
                    "up to {} MHz",
                    f64::from(cvt.max_pixel_clock_khz) / 1000.0
                )),
                cvt.max_width
                    .map(|width| format!("up to {width} pixels wide")),
                (cvt.preferred_aspect_ratio.as_ref()).map(|ratio| format!("prefers {ratio}")),
                (cvt.preferred_refresh_hz > 0)
                    .then(|| format!("prefers {} Hz", cvt.preferred_refresh_hz)),
            ];
            self.list("CVT", parts.iter().flatten());
            self.list("CVT shapes", &cvt.aspect_ratios);
            self.list("CVT blanking", &cvt.blanking);
            self.list("CVT scaling", &cvt.scaling);
        }
    }
}
