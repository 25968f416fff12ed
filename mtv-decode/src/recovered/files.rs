//! The files that a capture gives.

use std::collections::BTreeMap;

use chip_models::mtv121::Registers;
use mtv_files::image::to_intel_hex;

use super::memory::Memory;
use super::presets::presets;
use super::{BusContents, MeasuredMode, screen_file};

/// A file that a capture gave.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RecoveredFile(Contents);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Contents {
    Bytes(Vec<u8>),
    /// Drawing takes longer than decoding most captures, so it is left to [`RecoveredFile::bytes`].
    Picture(Box<Registers>),
}

impl RecoveredFile {
    /// What to save.
    ///
    /// # Errors
    ///
    /// Fails if a picture cannot be drawn.
    pub fn bytes(&self) -> Result<Vec<u8>, mtv_files::Error> {
        match &self.0 {
            Contents::Bytes(bytes) => Ok(bytes.clone()),
            Contents::Picture(registers) => screen_file::picture(registers),
        }
    }
}

/// The files so far, by name.
#[derive(Default)]
pub(crate) struct RecoveredFiles(pub(crate) BTreeMap<String, RecoveredFile>);

impl RecoveredFiles {
    /// Adds the files of one bus, and returns what is doubtful or missing in them.
    pub(crate) fn add_bus(&mut self, contents: &mut BusContents<'_>) -> Vec<String> {
        let mut warnings = Vec::new();
        if let Some((edid, warning)) = contents.edid.as_ref().map(|it| it.edid()) {
            (edid.into_iter()).for_each(|bytes| self.add_bytes("edid", "bin", bytes));
            warnings.extend(warning);
        }
        if let Some((registers, unwritten)) = contents.screen.as_mut().map(|it| it.last_shown()) {
            self.add_bytes("screen", "toml", screen_file::text(&registers));
            self.add("osd", "png", Contents::Picture(Box::new(registers)));
            if unwritten > 0 {
                warnings.push(format!(
                    "the capture never writes {unwritten} of the screen's cells, which are left \
                     blank; capture from power-on to get them all"
                ));
            }
        }
        if let Some(flash) = &contents.flash {
            if flash.is_font_ambiguous() {
                let warning = "no echo shows the form of the font's low address, so font.hex \
                               assumes that it goes up by 2 for each word";
                warnings.push(warning.to_owned());
            }
            self.add_flash("flash", &flash.code);
            self.add_flash("font", flash.font());
        }
        warnings
    }

    pub(crate) fn add_presets(&mut self, modes: &[MeasuredMode]) {
        if modes.iter().any(|mode| !mode.dacs.is_empty()) {
            self.add_bytes("presets", "rs", presets(modes));
        }
    }

    fn add_flash(&mut self, stem: &str, memory: &Memory) {
        let mut pairs = memory.original.iter().zip(&memory.latest);
        if pairs.any(|(old, new)| old.is_some() && old != new) {
            self.add_hex(&format!("{stem}-before"), &memory.original);
        }
        self.add_hex(stem, &memory.latest);
    }

    fn add_hex(&mut self, stem: &str, bytes: &[Option<u8>]) {
        let placed = (0..=u16::MAX).zip(bytes);
        let known = Vec::from_iter(placed.filter_map(|(place, &byte)| Some((place, byte?))));
        if !known.is_empty() {
            self.add_bytes(stem, "hex", to_intel_hex(known));
        }
    }

    fn add_bytes(&mut self, stem: &str, extension: &str, bytes: impl Into<Vec<u8>>) {
        self.add(stem, extension, Contents::Bytes(bytes.into()));
    }

    /// A second file of a kind gets a number, unless it is the same as the first.
    fn add(&mut self, stem: &str, extension: &str, contents: Contents) {
        let file = RecoveredFile(contents);
        let numbered = (2..).map(|nth| format!("{stem}-{nth}.{extension}"));
        let mut names = std::iter::once(format!("{stem}.{extension}")).chain(numbered);
        let name = names.find(|name| self.0.get(name).is_none_or(|same| *same == file));
        self.0.extend(name.map(|name| (name, file)));
    }
}
