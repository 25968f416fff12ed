//! What sigrok's and DSView's files share: each is a zip archive of settings and of every sample.

use std::collections::HashMap;
use std::io::{Read, Seek};

use zip::ZipArchive;

use super::{Header, dsview, hertz, sigrok};
use crate::Error;
use crate::spool::Recorder;

/// Three minutes of eight channels at 24 MHz.
pub(crate) const MOST_UNPACKED_BYTES: u64 = 4 << 30;
const MOST_SETTINGS_BYTES: u64 = 1 << 16;

pub(super) fn damaged(why: impl std::fmt::Display) -> Error {
    Error::format(format_args!("the archive is damaged or cut short: {why}"))
}

pub(super) fn read(file: impl Read + Seek, recorder: &mut Recorder) -> Result<Header, Error> {
    let mut archive = ZipArchive::new(file).map_err(damaged)?;
    if let Some(settings) = Settings::read(&mut archive, "metadata")? {
        sigrok::read(&mut archive, &settings, recorder)
    } else if let Some(settings) = Settings::read(&mut archive, "header")? {
        dsview::read(&mut archive, &settings, recorder)
    } else {
        Err(Error::format(
            "it is a zip archive, but not sigrok's or DSView's; from Saleae Logic, export raw data \
             as CSV",
        ))
    }
}

/// The `key = value` lines of one entry.
pub(super) struct Settings(HashMap<String, String>);

impl Settings {
    fn read(archive: &mut ZipArchive<impl Read + Seek>, name: &str) -> Result<Option<Self>, Error> {
        let (Ok(entry), mut text) = (archive.by_name(name), Vec::new()) else {
            return Ok(None);
        };
        (entry.take(MOST_SETTINGS_BYTES).read_to_end(&mut text)).map_err(damaged)?;
        let text = String::from_utf8_lossy(&text);
        // In reverse, so that the first of two devices is the one that is kept.
        let pairs = text.lines().filter_map(|line| line.split_once('=')).rev();
        let pairs = pairs.map(|(key, value)| (key.trim().to_owned(), value.trim().to_owned()));
        Ok(Some(Self(pairs.collect())))
    }

    pub(super) fn get(&self, key: &str) -> Option<&str> {
        self.0.get(key).map(String::as_str)
    }

    pub(super) fn sample_hz(&self) -> Result<f64, Error> {
        let hz = self.get("samplerate").and_then(hertz);
        hz.ok_or_else(|| Error::format("the archive has no sample rate"))
    }
}
