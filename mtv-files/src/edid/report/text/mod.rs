//! A report as a page of labelled rows.

mod extension;
mod page;
mod timing;

use std::fmt;

use super::Report;
use super::basics::Input;
use page::Page;

impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.name.as_deref().filter(|name| !name.is_empty());
        let name = name.unwrap_or("Unnamed display");
        let (version, length) = (&self.version, self.length);
        let mut page = Page::new(format!("{name} (EDID {version}, {length} bytes)"));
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
        f.write_str(&page.lines().join("\n"))
    }
}

impl Report {
    fn identify(&self, page: &mut Page) {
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
