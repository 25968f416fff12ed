//! The files that a capture gives.

use std::collections::BTreeMap;
use std::time::Duration;

use chip_models::mtv121::Registers;
use mtv_files::image::to_intel_hex;

use super::flash::doubts;
use super::memory::{Image, Memory};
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
    /// Adds the files of one bus, and returns what is doubtful or missing in them. `end` is the
    /// capture's.
    pub(crate) fn add_bus(&mut self, contents: &mut BusContents<'_>, end: Duration) -> Vec<String> {
        let mut warnings = Vec::new();
        if let Some(edid) = &contents.edid {
            warnings.extend(edid.warnings());
            for (bytes, fault) in edid.edids() {
                let name = self.add_bytes("edid", "bin", bytes);
                warnings.extend(fault.map(|why| format!("the EDID in {name} is not sound: {why}")));
            }
        }
        if let Some(screen) = &mut contents.screen {
            let (registers, doubts) = screen.last_shown(end);
            self.add_bytes("screen", "toml", screen_file::text(&registers));
            self.add("osd", "png", Contents::Picture(Box::new(registers)));
            warnings.extend(doubts);
        }
        if let Some(flash) = &contents.flash {
            warnings.extend(flash.warnings(end));
            warnings.extend(self.add_flash("flash", &flash.code));
            warnings.extend(self.add_flash("font", flash.font()));
        }
        warnings
    }

    pub(crate) fn add_presets(&mut self, modes: &[MeasuredMode]) {
        if modes.iter().any(|mode| !mode.dacs.is_empty()) {
            self.add_bytes("presets", "rs", presets(modes));
        }
    }

    fn add_flash(&mut self, stem: &str, memory: &Memory) -> Vec<String> {
        let (original, latest) = (memory.original(), memory.latest());
        let mut warnings = self.add_hex(stem, &latest);
        let mut pairs = original.bytes.iter().zip(&latest.bytes);
        if pairs.any(|(old, new)| old.is_some() && old != new) {
            warnings.extend(self.add_hex(&format!("{stem}-before"), &original));
        }
        warnings
    }

    fn add_hex(&mut self, stem: &str, image: &Image) -> Vec<String> {
        let placed = (0..=u16::MAX).zip(&image.bytes);
        let known = Vec::from_iter(placed.filter_map(|(place, &byte)| Some((place, byte?))));
        let name = match known.is_empty() {
            true => format!("there is no {stem}.hex"),
            false => self.add_bytes(stem, "hex", to_intel_hex(known)),
        };
        doubts(&name, image).collect()
    }

    fn add_bytes(&mut self, stem: &str, extension: &str, bytes: impl Into<Vec<u8>>) -> String {
        self.add(stem, extension, Contents::Bytes(bytes.into()))
    }

    /// Returns its name. A second file of a kind gets a number, unless it is the same as the first.
    fn add(&mut self, stem: &str, extension: &str, contents: Contents) -> String {
        let (file, mut name, mut nth) = (RecoveredFile(contents), format!("{stem}.{extension}"), 1);
        while self.0.get(&name).is_some_and(|other| *other != file) {
            nth += 1;
            name = format!("{stem}-{nth}.{extension}");
        }
        self.0.insert(name.clone(), file);
        name
    }
}
