//! The TOML description that `mtvctl edid build` turns into an EDID.

mod sections;
mod timings;

use std::path::Path;

use ddc_edid::Edid;
use ddc_edid::edid::{Block, BuildError, Builder, Date, Mode, ScreenSize, Version, with_checksum};
use serde::Deserialize;
use toml::de::DeTable;

use super::words::PowerState;
use crate::ErrorKind::{Invalid, NewerVersion};
use crate::file::{self, SizeLimit};
use crate::toml_text::parse_toml;
use crate::words::Word;
use crate::{Error, Result, text};
use sections::{Colors, ExtensionBlock, Input, Limits};
#[cfg(feature = "report")]
pub(super) use sections::{coordinate, with_sync};
pub(super) use sections::{gamma_hundredths, power_states};
use timings::{ModeEntry, Timing};

const FORMAT_VERSION: i64 = 1;

const LIMIT: SizeLimit = SizeLimit::new(1, "an EDID spec");

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Spec {
    #[serde(rename = "version")]
    _version: Option<i64>,
    edid_version: Option<Word<Version>>,
    manufacturer: String,
    product_code: u16,
    name: String,
    #[serde(default)]
    serial_number: u32,
    serial_text: Option<String>,
    text: Option<String>,
    year: Option<u16>,
    week: Option<u8>,
    model_year: Option<u16>,
    input: Option<Input>,
    screen_cm: Option<[u8; 2]>,
    gamma: Option<f64>,
    #[serde(default)]
    power_states: Vec<Word<PowerState>>,
    chromaticity: Option<Colors>,
    #[serde(default)]
    modes: Vec<ModeEntry>,
    #[serde(default)]
    detailed_timings: Vec<Timing>,
    range_limits: Option<Limits>,
    #[serde(default)]
    extensions: Vec<ExtensionBlock>,
}

/// An EDID made from a spec.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Built {
    /// Its blocks.
    pub bytes: Vec<u8>,
    /// A sentence for each timing that could not be stored as it was given.
    pub warnings: Vec<String>,
}

/// The EDID that the spec at `path` describes.
///
/// # Errors
/// The file cannot be read, or has a mistake.
pub fn read(path: &Path) -> Result<Vec<u8>> {
    Ok(read_with_warnings(path)?.bytes)
}

/// The same as [`read`], with what the user should be told.
///
/// # Errors
/// As for [`read`].
pub fn read_with_warnings(path: &Path) -> Result<Built> {
    build(&file::read(path, LIMIT)?).map_err(|error| error.in_file(path))
}

/// The EDID that the bytes of a spec describe.
///
/// # Errors
/// The spec has a mistake.
pub fn parse(contents: &[u8]) -> Result<Vec<u8>> {
    Ok(build(contents)?.bytes)
}

fn build(contents: &[u8]) -> Result<Built> {
    let text = &text::decode(contents)?;
    check_version(text)?;
    let spec: Spec = parse_toml(text)?;
    let extensions = u8::try_from(spec.extensions.len())
        .map_err(|_| mistake(text, "extensions", None, "there can be at most 255"))?;
    let date = spec
        .date()
        .map_err(|rule| mistake(text, "model_year", None, rule))?;
    let base = (spec.base_block(date, extensions)).map_err(|error| spec.explain(text, error))?;
    let blocks = spec.extensions.iter().map(|block| with_checksum(block.0));
    let bytes: Vec<_> = [base].into_iter().chain(blocks).flatten().collect();
    let edid = Edid::new(&bytes).map_err(|why| Error::new(Invalid, why))?;
    let declared = edid.declared_blocks() - 1;
    if declared != spec.extensions.len() {
        let rule = format!(
            "this block's HDMI Forum override (its byte 6) gives a count of {declared}, and the \
             list has {extensions}; make them agree"
        );
        return Err(mistake(text, "extensions", Some(0), &rule));
    }
    let warnings = spec
        .timings()
        .flat_map(|(.., entry)| entry.remarks.clone())
        .collect();
    Ok(Built { bytes, warnings })
}

/// Comes first, because a newer format may have keys that this one does not know.
fn check_version(text: &str) -> Result<()> {
    match parse_toml::<toml::Table>(text)?.get("version") {
        None | Some(toml::Value::Integer(FORMAT_VERSION)) => Ok(()),
        Some(toml::Value::Integer(newer)) if *newer > FORMAT_VERSION => {
            bail!(
                NewerVersion(*newer),
                "this spec is in version {newer} of the format; it needs a newer mtvctl"
            )
        }
        Some(_) => {
            let rule = "this is the spec format's and must be 1; the EDID's own is `edid_version`";
            Err(mistake(text, "version", None, rule))
        }
    }
}

/// An error that names `key` and, if the spec has that key, its line or the line of its `entry`.
fn mistake(text: &str, key: &str, entry: Option<usize>, rule: &str) -> Error {
    let offset = DeTable::parse(text).ok().and_then(|table| {
        let value = table.get_ref().get(key)?;
        let entry = entry.and_then(|entry| value.get_ref().as_array()?.get(entry));
        Some(entry.unwrap_or(value).span().start)
    });
    let error = Error::new(Invalid, format_args!("{key}: {rule}"));
    match offset {
        Some(offset) => error.at_line(text::line_at(text, offset)),
        None => error,
    }
}

impl Spec {
    fn date(&self) -> Result<Option<Date>, &'static str> {
        match (self.model_year, self.year, self.week) {
            (None, year, week) => Ok(year.map(|year| Date::Manufactured { year, week })),
            (Some(year), None, None) => Ok(Some(Date::ModelYear(year))),
            _ => Err("an EDID has this, or a year and week, but not both"),
        }
    }

    /// The established and standard timings, each with its place in `modes`.
    fn coded_modes(&self) -> impl Iterator<Item = (usize, Mode)> {
        self.modes
            .iter()
            .enumerate()
            .filter_map(|(index, entry)| match entry {
                ModeEntry::Coded(mode) => Some((index, *mode)),
                ModeEntry::Modeline(_) => None,
            })
    }

    /// The detailed timings, each with its key and its place in that list.
    fn timings(&self) -> impl Iterator<Item = (&'static str, usize, &Timing)> {
        let modelines = self
            .modes
            .iter()
            .enumerate()
            .filter_map(|(index, entry)| match entry {
                ModeEntry::Modeline(timing) => Some(("modes", index, timing)),
                ModeEntry::Coded(_) => None,
            });
        let listed = self.detailed_timings.iter().enumerate();
        (listed.map(|(index, timing)| ("detailed_timings", index, timing))).chain(modelines)
    }

    fn base_block(&self, date: Option<Date>, extensions: u8) -> Result<Block, BuildError> {
        let modes: Vec<_> = self.coded_modes().map(|(_, mode)| mode).collect();
        let timings: Vec<_> = self.timings().map(|(.., entry)| entry.timing).collect();
        let states: Vec<_> = self.power_states.iter().map(|word| word.0).collect();
        let mut builder = Builder::new(&self.manufacturer, self.product_code)
            .with_version(self.edid_version.unwrap_or_default().0)
            .with_name(&self.name)
            .with_serial_number(self.serial_number)
            .with_power_states(power_states(&states))
            .with_modes(&modes)
            .with_timings(&timings)
            .with_extension_count(extensions);
        let size = self
            .screen_cm
            .map(|[width_cm, height_cm]| ScreenSize::Size {
                width_cm,
                height_cm,
            });
        let gamma = self.gamma.map(gamma_hundredths);
        let input = self.input.as_ref().map(Input::to_edid);
        let colors = self.chromaticity.as_ref().map(Colors::to_edid);
        let limits = self.range_limits.as_ref().map(Limits::to_edid);
        set(&mut builder, date, Builder::with_date);
        set(&mut builder, size, Builder::with_screen_size);
        set(&mut builder, gamma, Builder::with_gamma_hundredths);
        set(&mut builder, input, Builder::with_input);
        set(&mut builder, colors, Builder::with_chromaticity);
        set(&mut builder, limits, Builder::with_range_limits);
        set(
            &mut builder,
            self.serial_text.as_deref(),
            Builder::with_serial_text,
        );
        set(&mut builder, self.text.as_deref(), Builder::with_text);
        builder.build()
    }

    /// Rewords the builder's error with the spec's key and line.
    fn explain(&self, text: &str, error: BuildError) -> Error {
        let rule = rule_of(error);
        match (error.field(), error.entry()) {
            ("modes", Some(entry)) => {
                if let Some((index, mode)) = self.coded_modes().nth(entry) {
                    return mistake(text, "modes", Some(index), &format!("{mode}: {rule}"));
                }
            }
            ("timings", Some(entry)) => {
                if let Some((key, index, _)) = self.timings().nth(entry) {
                    return mistake(text, key, Some(index), rule);
                }
            }
            _ => {}
        }
        let key = match error.field() {
            "date" if self.model_year.is_some() => "model_year",
            "date" if rule.contains("week") => "week",
            "date" => "year",
            "gamma_hundredths" => "gamma",
            "screen_size" => "screen_cm",
            "timings" => "detailed_timings",
            same => same,
        };
        mistake(text, key, None, rule)
    }
}

/// The builder's message without its own name for the field.
pub(super) fn rule_of(error: BuildError) -> &'static str {
    let message = error.message();
    message.split_once(": ").map_or(message, |(_, rule)| rule)
}

fn set<'a, T>(
    builder: &mut Builder<'a>,
    value: Option<T>,
    with: fn(Builder<'a>, T) -> Builder<'a>,
) {
    if let Some(value) = value {
        *builder = with(*builder, value);
    }
}
