//! A report as a page of labelled rows.

use std::fmt::Display;

use super::Report;
use super::basics::Input;
use super::extension::{Cta, Extension};
use super::timing::{Limits, Mode, Timing};

const LABEL_WIDTH: usize = 20;
const PAGE_WIDTH: usize = 100;

#[derive(Default)]
struct Page(Vec<String>);

impl Page {
    fn heading(&mut self, title: impl Display) {
        self.0.push(format!("\n{title}"));
    }

    fn row(&mut self, label: &str, value: impl Display) {
        self.0.push(format!("  {label:LABEL_WIDTH$}{value}"));
    }

    /// No row at all if there is nothing to list, and more than one if it would not fit.
    fn list(&mut self, label: &str, items: impl IntoIterator<Item = impl Display>) {
        let mut items = items.into_iter().map(|item| item.to_string());
        let Some(first) = items.next() else { return };
        self.row(label, first);
        for item in items {
            let Some(line) = self.0.last_mut() else {
                return;
            };
            line.push(',');
            if line.len() + item.len() + 2 > PAGE_WIDTH {
                self.row("", item);
            } else {
                line.extend([" ", &item]);
            }
        }
    }

    fn modes(&mut self, label: &str, modes: &[Mode]) {
        let names = modes.iter().map(|mode| {
            let scan = if mode.interlaced { "i" } else { "" };
            let rate = mode
                .refresh_hz
                .map(|hz| format!("@{}", (hz * 100.0).round() / 100.0));
            let blanking = if mode.reduced_blanking { " RB" } else { "" };
            format!(
                "{}x{}{scan}{}{blanking}",
                mode.width,
                mode.height,
                rate.unwrap_or_default()
            )
        });
        self.list(label, names);
    }

    fn timing(&mut self, t: &Timing) {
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

    fn limits(&mut self, limits: &Limits) {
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

    fn extension(&mut self, extension: &Extension) {
        let state = if extension.intact { "" } else { " (damaged)" };
        self.heading(format!(
            "Block {}: {}{state}",
            extension.block, extension.kind
        ));
        let rows_before = self.0.len();
        extension
            .detailed_timings
            .iter()
            .for_each(|timing| self.timing(timing));
        self.modes("Modes", &extension.modes);
        if let Some(cta) = &extension.cta {
            self.cta(cta);
        }
        if self.0.len() == rows_before {
            for (index, row) in extension.data.as_bytes().chunks(64).enumerate() {
                self.row(if index == 0 { "Data" } else { "" }, row.escape_ascii());
            }
        }
    }

    fn cta(&mut self, cta: &Cta) {
        self.list("Features", &cta.features);
        for audio in &cta.audio {
            let rates = audio
                .sample_rates_hz
                .iter()
                .map(|&hz| f64::from(hz) / 1000.0);
            let rates: Vec<_> = rates.map(|khz| khz.to_string()).collect();
            let (format, channels, rates) = (audio.format, audio.channels, rates.join("/"));
            self.row(
                "Audio",
                format!("{format}, {channels} channels, {rates} kHz"),
            );
        }
        self.list("Speakers", &cta.speakers);
        self.list("Colorimetry", &cta.colorimetry);
        self.list("Transfer functions", &cta.hdr_transfer_functions);
        self.list(
            "Peak luminance",
            cta.max_luminance.map(|nits| format!("{nits} cd/m2")),
        );
        let hdmi = [
            cta.hdmi_address
                .as_ref()
                .map(|address| format!("address {address}")),
            cta.max_tmds_mhz.map(|mhz| format!("TMDS up to {mhz} MHz")),
            cta.variable_refresh_hz
                .map(|[min, max]| format!("variable refresh {min}-{max} Hz")),
        ];
        self.list("HDMI", hdmi.iter().flatten());
        self.list("Data blocks", &cta.data_blocks);
    }
}

impl Report {
    pub(in crate::edid) fn to_text(&self) -> String {
        let mut page = Page::default();
        self.identify(&mut page);
        self.describe_picture(&mut page);
        page.heading("Timings");
        self.detailed_timings
            .iter()
            .for_each(|timing| page.timing(timing));
        page.modes("Established", &self.established_timings);
        page.modes("Standard", &self.standard_timings);
        page.modes("CVT codes", &self.cvt_timings);
        if self.manufacturer_timings != 0 {
            page.row("Maker's own", format!("{:#04x}", self.manufacturer_timings));
        }
        self.range_limits
            .iter()
            .for_each(|limits| page.limits(limits));
        if self.features.continuous_frequency {
            page.row("Other modes", "accepted within the range limits");
        }
        self.extensions
            .iter()
            .for_each(|block| page.extension(block));
        page.0.join("\n")
    }

    fn identify(&self, page: &mut Page) {
        let name = self.name.as_deref().unwrap_or("Unnamed display");
        page.0.push(format!(
            "{name} (EDID {}, {} bytes)",
            self.version, self.length
        ));
        page.row("Manufacturer", &self.manufacturer);
        page.row("Product code", format!("{0} ({0:#06x})", self.product_code));
        let number = self.serial_number.map(|number| number.to_string());
        page.list("Serial number", self.serial_text.iter().chain(&number));
        let week = self
            .week
            .map(|week| format!("week {week} of "))
            .unwrap_or_default();
        page.list("Made", self.year.map(|year| format!("{week}{year}")));
        page.list("Model year", self.model_year);
        self.texts.iter().for_each(|text| page.row("Text", text));
        for other in &self.other_descriptors {
            page.row(&format!("Descriptor {:#04x}", other.tag), &other.data);
        }
    }

    fn describe_picture(&self, page: &mut Page) {
        page.heading("Picture");
        match &self.input {
            Input::Analog {
                level,
                sync,
                blank_to_black_setup,
            } => {
                let setup = if *blank_to_black_setup {
                    ", black above blanking"
                } else {
                    ""
                };
                page.row("Input", format!("analog, {level} V{setup}"));
                page.list("Sync", sync);
            }
            Input::Digital {
                bits_per_color,
                interface,
                dfp_compatible,
            } => {
                let depth = bits_per_color.map(|bits| format!("{bits} bits a colour"));
                let dfp = dfp_compatible.then_some("DFP 1.x");
                let parts = [Some("digital"), *interface, depth.as_deref(), dfp];
                page.list("Input", parts.iter().flatten());
            }
        }
        if let Some([width, height]) = self.screen.screen_cm {
            let inches = f64::from(width).hypot(height.into()) / 2.54;
            page.row("Screen", format!("{width} x {height} cm ({inches:.1} in)"));
        }
        page.list(
            "Aspect ratio",
            self.screen.aspect_ratio.map(|ratio| format!("{ratio:.2}")),
        );
        page.list("Power saving", &self.features.power_states);
        let srgb = self.features.srgb.then_some(&"sRGB by default");
        page.list("Colour", self.features.color_formats.iter().chain(srgb));
        page.list("Gamma", self.gamma.map(|gamma| format!("{gamma:.2}")));
        let point = |name: &str, [x, y]: [f64; 2]| format!("{name} {x:.3} {y:.3}");
        let colors = &self.chromaticity;
        let primaries = [
            ("red", colors.red),
            ("green", colors.green),
            ("blue", colors.blue),
            ("white", colors.white),
        ];
        page.list("Chromaticity", primaries.map(|(name, xy)| point(name, xy)));
        for extra in &self.white_points {
            let gamma = extra.gamma.map(|gamma| format!("gamma {gamma:.2}"));
            let label = format!("White point {}", extra.index);
            page.list(
                &label,
                [point("white", extra.white)].into_iter().chain(gamma),
            );
        }
        if let Some(data) = &self.color_management {
            page.row(
                "Colour management",
                format!("a3 {:?}, a2 {:?}", data.a3, data.a2),
            );
        }
    }
}
