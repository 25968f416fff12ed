//! The rows for an extension block.

use super::Page;
use crate::edid::report::cta::Cta;
use crate::edid::report::extension::Extension;

impl Page {
    pub(super) fn extension(&mut self, extension: &Extension) {
        let state = if extension.intact { "" } else { " (damaged)" };
        self.heading(format!(
            "Block {}: {}{state}",
            extension.block, extension.kind
        ));
        let rows_before = self.lines().len();
        extension
            .detailed_timings
            .iter()
            .for_each(|timing| self.timing(timing));
        self.modes("Modes", &extension.modes);
        if let Some(cta) = &extension.cta {
            self.cta(cta);
        }
        self.list("Data blocks", &extension.data_blocks);
        if self.lines().len() == rows_before {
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
    }
}
