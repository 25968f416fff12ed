//! Firmware files: Intel HEX, S-records and raw binary.

mod detect;
mod intel_hex;
mod srecord;
#[cfg(test)]
mod tests;

use std::path::Path;
use std::{fmt, iter};

use anyhow::{Context, Result, bail, ensure};
use isp_client::FLASH_SIZE;

use crate::files::{self, SizeLimit};

pub(crate) use intel_hex::to_intel_hex;

pub(crate) const SIZE_LIMIT: SizeLimit = SizeLimit {
    mebibytes: 16,
    kind: "firmware for a 64 KiB flash",
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, derive_more::Display)]
pub(crate) enum Format {
    /// Intel HEX
    #[display("Intel HEX")]
    Hex,
    /// Motorola S-records
    #[display("S-records")]
    Srec,
    /// Raw bytes
    #[display("raw binary")]
    Binary,
}

impl Format {
    /// The text format that a file's name promises.
    pub(crate) fn promised_by(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_lowercase().as_str() {
            "hex" | "ihx" | "ihex" | "h86" | "mcs" => Some(Self::Hex),
            "srec" | "s19" | "s28" | "s37" | "mot" => Some(Self::Srec),
            _ => None,
        }
    }
}

/// How to read a firmware file. The default goes by its content.
#[derive(Clone, Copy, Debug, Default, clap::Args)]
pub(crate) struct ReadOptions {
    /// The file's format, if its content should not decide
    #[arg(long)]
    pub(crate) format: Option<Format>,

    /// Where a raw binary file starts in the flash [default: 0]
    #[arg(long, value_name = "ADDRESS", value_parser = crate::args::number::<u16>)]
    pub(crate) offset: Option<u16>,
}

/// The bytes that a file names, each at its address in the flash.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Image(Vec<Option<u8>>);

impl Image {
    pub(crate) fn empty() -> Self {
        Self(vec![None; FLASH_SIZE])
    }

    /// `bytes` from address 0, as far as they fit.
    pub(crate) fn of(bytes: &[u8]) -> Self {
        let named = bytes.iter().copied().map(Some).chain(iter::repeat(None));
        Self(named.take(FLASH_SIZE).collect())
    }

    /// Reads and checks a whole file.
    pub(crate) fn read(path: &Path, options: ReadOptions) -> Result<(Self, Format)> {
        let bytes = files::read_bytes(path, SIZE_LIMIT)?;
        Self::parse(&bytes, path, options).with_context(|| path.display().to_string())
    }

    /// Checks the contents of the file `name`.
    pub(crate) fn parse(bytes: &[u8], name: &Path, options: ReadOptions) -> Result<(Self, Format)> {
        ensure!(!bytes.is_empty(), "the file is empty");
        let text = files::decode_text_lossy(bytes);
        let format = match options.format {
            Some(format) => format,
            None => detect::format(bytes, &text, name)?,
        };
        let mut image = Self::empty();
        match (format, options.offset) {
            (Format::Binary, offset) => image.insert(offset.unwrap_or(0).into(), bytes)?,
            (_, Some(_)) => bail!("--offset is for raw binary; {format} has its own addresses"),
            (Format::Hex, None) => read_records(&text, intel_hex::Reader::default(), &mut image)?,
            (Format::Srec, None) => read_records(&text, srecord::Reader::default(), &mut image)?,
        }
        ensure!(image.len() > 0, "the file holds no data");
        Ok((image, format))
    }

    /// Each named byte with its address, from the lowest up.
    pub fn bytes(&self) -> impl Iterator<Item = (usize, u8)> {
        let named = |(address, byte): (usize, &Option<u8>)| Some((address, (*byte)?));
        self.0.iter().enumerate().filter_map(named)
    }

    pub(crate) fn map(self, change: impl Fn(usize, u8) -> u8) -> Self {
        let cells = self.0.into_iter().enumerate();
        Self(
            cells
                .map(|(address, cell)| cell.map(|byte| change(address, byte)))
                .collect(),
        )
    }

    /// How many bytes are named.
    pub(crate) fn len(&self) -> usize {
        self.bytes().count()
    }

    /// A whole flash: these bytes, and those of `base` wherever none is named.
    #[must_use]
    pub fn over(&self, base: &[u8]) -> Vec<u8> {
        let base = base.iter().chain(iter::repeat(&isp_client::ERASED));
        (self.0.iter().zip(base))
            .map(|(named, &kept)| named.unwrap_or(kept))
            .collect()
    }

    fn insert(&mut self, start: u64, bytes: &[u8]) -> Result<()> {
        for (address, &byte) in (start..).zip(bytes) {
            let slot = usize::try_from(address).ok();
            let Some(slot) = slot.and_then(|index| self.0.get_mut(index)) else {
                let last = start + bytes.len() as u64 - 1;
                bail!(
                    "data reaches {last:#06x}, past the end of the 64 KiB flash; check that the \
                     file is for this chip"
                );
            };
            if let Some(earlier) = slot.replace(byte).filter(|&earlier| earlier != byte) {
                bail!(
                    "{address:#06x} is given as {byte:#04x}, which conflicts with {earlier:#04x} \
                     on an earlier line; look for sections that overlap"
                );
            }
        }
        Ok(())
    }
}

/// A text format with one record a line.
trait RecordReader {
    fn read_line(&mut self, line: &str, image: &mut Image) -> Result<()>;

    /// Whether the file may stop here.
    fn is_complete(&self) -> bool;

    /// Whether the file must stop here.
    fn has_ended(&self) -> bool;
}

fn read_records(text: &str, mut reader: impl RecordReader, image: &mut Image) -> Result<()> {
    let mut last = 1;
    for (number, line) in (1..).zip(text.lines()) {
        let line = detect::trim(line);
        if line.is_empty() || detect::is_comment(line) {
            continue;
        }
        last = number;
        ensure!(
            !reader.has_ended(),
            "line {number}: there is more after the end record; if two files were joined, remove \
             the first one's end record"
        );
        (reader.read_line(line, image)).with_context(|| format!("line {number}"))?;
    }
    ensure!(
        reader.is_complete(),
        "line {last}: the file stops with no end record, so it may be cut short; copy or build it \
         again"
    );
    Ok(())
}

/// The error for a record that cannot be read.
fn damaged(problem: impl fmt::Display) -> anyhow::Error {
    anyhow::anyhow!("{problem}; the file is damaged, so copy or build it again")
}

fn bad_checksum(given: u8, computed: u8) -> anyhow::Error {
    damaged(format_args!(
        "the checksum is {given:#04x} and should be {computed:#04x}"
    ))
}
