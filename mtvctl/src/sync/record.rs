//! What mtvctl has told one chip, kept between runs because the chip cannot be asked.

use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use mtv003::SyncConfig;
use serde::{Deserialize, Serialize};

use super::words::{Crystal, InputPolarity, LineRate, OutputPolarity, Source, SpiMode};
use crate::files::{self, SizeLimit};

const VERSION: u64 = 1;

const LIMIT: SizeLimit = SizeLimit {
    mebibytes: 1,
    kind: "a record of an MTV003's settings",
};

/// `None` is a setting that mtvctl has never been given.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Settings {
    pub(super) crystal: Option<Crystal>,
    pub(super) spi_mode: Option<SpiMode>,
    pub(super) line_rate: Option<LineRate>,
    pub(super) sync: Option<SyncSettings>,
}

/// The five settings that share a register.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct SyncSettings {
    pub(super) h_polarity: OutputPolarity,
    pub(super) v_polarity: OutputPolarity,
    pub(super) v_source: Source,
    pub(super) hs_polarity: InputPolarity,
    pub(super) vs_polarity: InputPolarity,
}

impl From<SyncSettings> for SyncConfig {
    fn from(settings: SyncSettings) -> Self {
        Self::new()
            .with_hblank_polarity(settings.h_polarity.into())
            .with_vblank_polarity(settings.v_polarity.into())
            .with_vblank_source(settings.v_source.into())
            .with_forced_h_polarity(settings.hs_polarity.forced())
            .with_forced_v_polarity(settings.vs_polarity.forced())
    }
}

#[derive(Serialize, Deserialize)]
struct RecordFile {
    version: u64,
    #[serde(default)]
    settings: serde_json::Value,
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
        let shown = path.display();
        let damaged = || format!("{shown} is damaged (delete it, and give the settings again)");
        let text = files::read_text(path, LIMIT)?;
        let RecordFile { version, settings } = serde_json::from_str(&text).with_context(damaged)?;
        if version > VERSION {
            bail!("{shown} is in version {version} of the format; it needs a newer mtvctl");
        }
        self.settings = serde_json::from_value(settings).with_context(damaged)?;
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
            settings: serde_json::to_value(self.settings)?,
        };
        files::write_whole(
            path,
            (serde_json::to_string_pretty(&file)? + "\n").as_bytes(),
        )
    }
}
