//! What `edid show` says. These structures are its JSON, and its text is made from them.

mod basics;
mod cta;
mod display_id;
mod extension;
mod text;
mod timing;

use ddc_edid::Edid;
use ddc_edid::edid::{Block, Date, Descriptor, HEADER, Text};
use serde::Serialize;
use serde_json::Value;

use crate::printable;
use crate::video::ModeName;
use basics::{ColorManagement, Colors, Features, Input, Screen, WhitePoint};
use extension::Extension;
use timing::{Limits, Mode, Timing};

/// A description of an EDID. It displays as `mtvctl edid show` prints it, and serializes as with
/// `--json`.
#[derive(Serialize)]
pub struct Report {
    manufacturer: String,
    product_code: u16,
    name: Option<String>,
    serial_number: Option<u32>,
    serial_text: Option<String>,
    /// Free text, and any name or serial number after the first.
    texts: Vec<String>,
    version: String,
    year: Option<u16>,
    week: Option<u8>,
    model_year: Option<u16>,
    input: Input,
    #[serde(flatten)]
    screen: Screen,
    gamma: Option<f64>,
    #[serde(flatten)]
    features: Features,
    chromaticity: Colors,
    white_points: Vec<WhitePoint>,
    color_management: Option<ColorManagement>,
    established_timings: Vec<Mode>,
    manufacturer_timings: u8,
    standard_timings: Vec<Mode>,
    cvt_timings: Vec<Mode>,
    detailed_timings: Vec<Timing>,
    range_limits: Option<Limits>,
    other_descriptors: Vec<RawDescriptor>,
    length: usize,
    declared_blocks: usize,
    extensions: Vec<Extension>,
    warnings: Vec<String>,
}

#[derive(Serialize)]
struct RawDescriptor {
    tag: u8,
    data: String,
}

impl Report {
    /// Sentences about damage and oddities.
    #[must_use]
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Adds a warning of the caller's, such as why a read stopped early.
    pub fn add_warning(&mut self, warning: String) {
        self.warnings.push(warning);
    }

    /// Describes `edid`, however damaged it is.
    #[must_use]
    pub fn new(edid: Edid<'_>) -> Self {
        let (year, week, model_year) = match edid.date() {
            Date::Manufactured { year, week } => (Some(year), week, None),
            Date::ModelYear(year) => (None, None, Some(year)),
        };
        let mut warnings: Vec<_> = edid.warnings().map(|found| found.to_string()).collect();
        let has_preferred = edid.preferred_timing().is_some();
        let mut timings: Vec<_> = edid.detailed_timings().map(Timing::from).collect();
        if let Some(first) = timings.first_mut() {
            first.preferred = has_preferred;
        }
        let detailed_timings = timing::without_filler(0, timings, &mut warnings);
        let extensions = (edid.extensions().zip(1..))
            .map(|(block, number)| Extension::new(number, block, &mut warnings))
            .collect();
        let mut report = Self {
            manufacturer: edid.manufacturer().to_string(),
            product_code: edid.product_code(),
            name: None,
            serial_number: edid.serial_number(),
            serial_text: None,
            texts: Vec::new(),
            version: edid.version().to_string(),
            year,
            week,
            model_year,
            input: Input::new(edid.input()),
            screen: edid.screen_size().into(),
            gamma: edid.gamma_hundredths().map(basics::from_hundredths),
            features: edid.features().into(),
            chromaticity: edid.chromaticity().into(),
            white_points: Vec::new(),
            color_management: None,
            established_timings: edid.established_timings().map(Mode::from).collect(),
            manufacturer_timings: edid.manufacturer_timings(),
            standard_timings: edid.standard_timings().map(Mode::from).collect(),
            cvt_timings: Vec::new(),
            detailed_timings,
            range_limits: edid.range_limits().map(Limits::from),
            other_descriptors: Vec::new(),
            length: edid.as_bytes().len(),
            declared_blocks: edid.declared_blocks(),
            extensions,
            warnings,
        };
        edid.descriptors().for_each(|found| report.add(found));
        report
    }

    /// Where a mode of this name is still listed, once the editor has removed it where it can.
    pub(super) fn place_beyond_editing(&self, name: ModeName) -> Option<String> {
        if self.cvt_timings.iter().any(|mode| name.covers(mode.name())) {
            return Some("a CVT descriptor".to_owned());
        }
        let block = self.extensions.iter().find(|block| {
            let timings = block.detailed_timings.iter().map(Timing::name);
            (block.modes.iter().map(Mode::name).chain(timings)).any(|listed| name.covers(listed))
        })?;
        Some(format!("block {} ({})", block.block, block.kind))
    }

    fn add(&mut self, descriptor: Descriptor<'_>) {
        let escaped = |text: Text<'_>| printable::bytes(text.as_bytes());
        match descriptor {
            Descriptor::Name(text) if self.name.is_none() => self.name = Some(escaped(text)),
            Descriptor::Serial(text) if self.serial_text.is_none() => {
                self.serial_text = Some(escaped(text));
            }
            Descriptor::Name(text) | Descriptor::Serial(text) | Descriptor::Text(text) => {
                (self.texts).extend(Some(escaped(text)).filter(|text| !text.is_empty()));
            }
            Descriptor::WhitePoints(points) => {
                (self.white_points).extend(points.into_iter().flatten().map(WhitePoint::from));
            }
            Descriptor::ColorManagement(data) => self.color_management = Some(data.into()),
            Descriptor::StandardTimings(modes) => {
                self.standard_timings.extend(modes.map(Mode::from))
            }
            Descriptor::EstablishedTimings(modes) => {
                self.established_timings.extend(modes.map(Mode::from));
            }
            Descriptor::CvtCodes(codes) => {
                let modes = codes.into_iter().flatten().flat_map(|code| code.modes());
                self.cvt_timings.extend(modes.map(Mode::from));
            }
            _ if descriptor.is_free() => {}
            Descriptor::Manufacturer { tag, data } | Descriptor::Unknown { tag, data } => {
                let data = hex::encode(data);
                self.other_descriptors.push(RawDescriptor { tag, data });
            }
            _ => {}
        }
    }
}

/// What block `number` says by itself, without its raw bytes and its warnings.
pub(super) fn block_as_json(number: usize, block: &Block) -> Value {
    // An extension can be viewed only behind a base block, which may be an empty one.
    let mut bytes = [&[0; 126][..], &[1, 0], block]
        .concat()
        .split_off(if number == 0 { 128 } else { 0 });
    bytes[..HEADER.len()].copy_from_slice(&HEADER);
    let Ok(edid) = Edid::new(&bytes) else {
        return Value::Null;
    };
    let json = match edid.extensions().next() {
        Some(view) => serde_json::to_value(Extension::new(number, view, &mut Vec::new())),
        None => serde_json::to_value(Report::new(edid)),
    };
    let Ok(Value::Object(mut keys)) = json else {
        return Value::Null;
    };
    keys.retain(|key, _| !["warnings", "intact", "data"].contains(&key.as_str()));
    if let Some(version) = keys.remove("version") {
        keys.insert("edid_version".to_owned(), version);
    }
    Value::Object(keys)
}

/// The names whose flag is set.
fn flagged<const N: usize>(names: [(bool, &'static str); N]) -> Vec<&'static str> {
    let set = names.into_iter().filter(|(flag, _)| *flag);
    set.map(|(_, name)| name).collect()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(4),
            failure_persistence: None,
            cases: 500,
            ..ProptestConfig::default()
        })]

        #[test]
        fn any_edid_is_shown_in_printable_text(
            mut bytes in prop::collection::vec(prop_oneof![any::<u8>(), 0..0x30_u8], 256),
            start in prop::sample::select(&[[0x02, 3], [0x70, 0x12], [0x70, 0x20], [0x10, 1]][..]),
            descriptor in 0xF6..=0xFF_u8,
        ) {
            bytes[..8].copy_from_slice(&[0, 255, 255, 255, 255, 255, 255, 0]);
            bytes[72..76].copy_from_slice(&[0, 0, 0, descriptor]);
            bytes[126] = 1;
            bytes[128..130].copy_from_slice(&start);
            let report = Report::new(Edid::new(&bytes).unwrap());
            let shown = report.to_string() + &serde_json::to_string(&report).unwrap();
            prop_assert!(!shown.contains(|c: char| c.is_control() && c != '\n'));
        }
    }
}
