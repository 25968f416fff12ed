//! What mtvctl has told one chip, kept between runs because the chip cannot be asked.

use std::path::PathBuf;

use anyhow::Result;
use embedded_hal::spi::Mode;
use mtv_files::file::{self, SizeLimit};
use mtv_files::words::Word;
use mtv003::{Crystal, LineRate, Polarity, SyncConfig, VBlankSource};
use serde::{Deserialize, Serialize};

use crate::files::json;

const VERSION: u64 = 1;

const LIMIT: SizeLimit = SizeLimit::new(1, "a record of an MTV003's settings");

/// `None` is a setting that mtvctl has never been given.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Settings {
    pub(super) crystal: Option<Word<Crystal>>,
    pub(super) spi_mode: Option<Word<Mode>>,
    pub(super) line_rate: Option<Word<LineRate>>,
    pub(super) sync: Option<SyncSettings>,
}

/// The five settings that share a register.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct SyncSettings {
    pub(super) h_polarity: Word<Polarity>,
    pub(super) v_polarity: Word<Polarity>,
    pub(super) v_source: Word<VBlankSource>,
    pub(super) hs_polarity: Word<Option<Polarity>>,
    pub(super) vs_polarity: Word<Option<Polarity>>,
}

impl From<SyncSettings> for SyncConfig {
    fn from(settings: SyncSettings) -> Self {
        Self::new()
            .with_hblank_polarity(settings.h_polarity.0)
            .with_vblank_polarity(settings.v_polarity.0)
            .with_vblank_source(settings.v_source.0)
            .with_forced_h_polarity(settings.hs_polarity.0)
            .with_forced_v_polarity(settings.vs_polarity.0)
    }
}

#[derive(Serialize, Deserialize)]
struct RecordFile {
    version: u64,
    settings: Settings,
}

pub(super) struct Record {
    /// `None` for a simulated chip that ends with the run.
    path: Option<PathBuf>,
    settings: Settings,
}

impl Record {
    pub(super) fn open(path: Option<PathBuf>) -> Result<Self> {
        let mut record = Self {
            path,
            settings: Settings::default(),
        };
        record.reload()?;
        Ok(record)
    }

    pub(super) fn settings(&self) -> Settings {
        self.settings
    }

    /// Takes in what other runs have changed.
    pub(super) fn reload(&mut self) -> Result<()> {
        let Some(path) = self.path.as_ref().filter(|path| path.exists()) else {
            return Ok(());
        };
        let file: RecordFile = json::read(
            path,
            VERSION,
            LIMIT,
            "delete it, and give the settings again",
        )?;
        self.settings = file.settings;
        Ok(())
    }

    /// Changes the settings, on disk too.
    pub(super) fn update(&mut self, change: impl FnOnce(&mut Settings)) -> Result<()> {
        self.reload()?;
        let before = self.settings;
        change(&mut self.settings);
        let Some(path) = self.path.as_ref().filter(|_| self.settings != before) else {
            return Ok(());
        };
        let file = RecordFile {
            version: VERSION,
            settings: self.settings,
        };
        let text = serde_json::to_string_pretty(&file)? + "\n";
        Ok(file::write_whole(path, text.as_bytes())?)
    }
}
