//! Firmware files: Intel HEX, S-records and raw binary.
//!
//! ```
//! let image = mtv_files::image::parse(b":0200100002FEEE\n:00000001FF\n")?;
//! assert_eq!(image.bytes().collect::<Vec<_>>(), [(0x10, 0x02), (0x11, 0xFE)]);
//! # Ok::<(), mtv_files::Error>(())
//! ```

mod detect;
mod intel_hex;
mod srecord;

use std::path::Path;
use std::{fmt, iter};

use isp_client::FLASH_SIZE;

use crate::ErrorKind::{Checksum, Damaged, Empty, Invalid, Overlap, PastFlash};
use crate::file::{self, SizeLimit};
use crate::{Error, Result, text};

pub use intel_hex::to_intel_hex;

/// The largest firmware file that is read.
pub const SIZE_LIMIT: SizeLimit = SizeLimit::new(16, "firmware for a 64 KiB flash");

/// The firmware in a file's bytes. Their content decides the format, and raw binary starts at
/// address 0. [`Image::parse`] takes options.
///
/// # Errors
/// A record is damaged, or the image does not fit in 64 KiB.
pub fn parse(contents: &[u8]) -> Result<Image> {
    Image::parse(contents, Path::new(""), ReadOptions::default()).map(|(image, _)| image)
}

/// How a firmware file is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, derive_more::Display)]
#[non_exhaustive]
pub enum Format {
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
    #[must_use]
    pub fn promised_by(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_lowercase().as_str() {
            "hex" | "ihx" | "ihex" | "h86" | "mcs" => Some(Self::Hex),
            "srec" | "s19" | "s28" | "s37" | "mot" => Some(Self::Srec),
            _ => None,
        }
    }
}

/// How to read a firmware file. The default goes by its content.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The file's format, if its content should not decide.
    pub format: Option<Format>,
    /// Where a raw binary file starts in the flash, if not at 0.
    pub offset: Option<u16>,
}

/// The bytes that a file names, each at its address in the flash.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Image(Vec<Option<u8>>);

impl Image {
    /// No byte is named.
    #[must_use]
    pub fn empty() -> Self {
        Self(vec![None; FLASH_SIZE])
    }

    /// `bytes` from address 0, as far as they fit.
    #[must_use]
    pub fn of(bytes: &[u8]) -> Self {
        let named = bytes.iter().copied().map(Some).chain(iter::repeat(None));
        Self(named.take(FLASH_SIZE).collect())
    }

    /// Reads and checks a whole file.
    ///
    /// # Errors
    /// As for [`parse`](Self::parse), or the file cannot be read.
    pub fn read(path: &Path, options: ReadOptions) -> Result<(Self, Format)> {
        let bytes = file::read(path, SIZE_LIMIT)?;
        Self::parse(&bytes, path, options).map_err(|error| error.in_file(path))
    }

    /// Checks the contents of the file `name`, whose extension may promise a format.
    ///
    /// # Errors
    /// It is not firmware, a record is damaged, or the image does not fit in 64 KiB.
    pub fn parse(bytes: &[u8], name: &Path, options: ReadOptions) -> Result<(Self, Format)> {
        ensure!(!bytes.is_empty(), Empty, "the file is empty");
        let text = text::decode_lossy(bytes);
        let format = match options.format {
            Some(format) => format,
            None => detect::format(bytes, &text, name)?,
        };
        let mut image = Self::empty();
        match (format, options.offset) {
            (Format::Binary, offset) => image.insert(offset.unwrap_or(0).into(), bytes)?,
            (_, Some(_)) => bail!(
                Invalid,
                "--offset is for raw binary; {format} has its own addresses"
            ),
            (Format::Hex, None) => read_records(&text, intel_hex::Reader::default(), &mut image)?,
            (Format::Srec, None) => read_records(&text, srecord::Reader::default(), &mut image)?,
        }
        ensure!(!image.is_empty(), Empty, "the file holds no data");
        Ok((image, format))
    }

    /// Each named byte with its address, from the lowest up.
    pub fn bytes(&self) -> impl Iterator<Item = (usize, u8)> {
        let named = |(address, byte): (usize, &Option<u8>)| Some((address, (*byte)?));
        self.0.iter().enumerate().filter_map(named)
    }

    /// Replaces each named byte with what `change` gives for its address and value.
    #[must_use]
    pub fn map(self, change: impl Fn(usize, u8) -> u8) -> Self {
        let cells = self.0.into_iter().enumerate();
        Self(
            cells
                .map(|(address, cell)| cell.map(|byte| change(address, byte)))
                .collect(),
        )
    }

    /// How many bytes are named.
    #[must_use]
    pub fn len(&self) -> usize {
        self.bytes().count()
    }

    /// Whether no byte is named.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.bytes().next().is_none()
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
                    PastFlash { address: last },
                    "data reaches {last:#06x}, past the end of the 64 KiB flash; check that the \
                     file is for this chip"
                );
            };
            if let Some(earlier) = slot.replace(byte).filter(|&earlier| earlier != byte) {
                bail!(
                    Overlap { address },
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
        if reader.has_ended() {
            let why = "there is more after the end record; if two files were joined, remove the \
                       first one's end record";
            return Err(Error::new(Damaged, why).at_line(number));
        }
        (reader.read_line(line, image)).map_err(|error| error.at_line(number))?;
    }
    if !reader.is_complete() {
        let why =
            "the file stops with no end record, so it may be cut short; copy or build it again";
        return Err(Error::new(Damaged, why).at_line(last));
    }
    Ok(())
}

const IF_DAMAGED: &str = "the file is damaged, so copy or build it again";

/// The error for a record that cannot be read.
fn damaged(problem: impl fmt::Display) -> Error {
    Error::new(Damaged, format_args!("{problem}; {IF_DAMAGED}"))
}

fn bad_checksum(given: u8, computed: u8) -> Error {
    let problem = format!("the checksum is {given:#04x} and should be {computed:#04x}");
    Error::new(
        Checksum { given, computed },
        format_args!("{problem}; {IF_DAMAGED}"),
    )
}
