//! EDID files: binary, dumps in text, and specs. With the feature `report`, also edits and differences.
//!
//! ```
//! use mtv_files::{ErrorKind, edid};
//!
//! let bytes = edid::spec::parse(br#"
//!     manufacturer = "MTV"
//!     product_code = 1
//!     name = "My monitor"
//!     year = 1999
//!     range_limits = { min_vertical_hz = 50, max_vertical_hz = 90, min_horizontal_khz = 30, max_horizontal_khz = 50, max_pixel_clock_mhz = 70 }
//!     detailed_timings = [{ pixel_clock_khz = 25180, h_active = 640, h_front_porch = 16, h_sync_width = 96, h_back_porch = 48, v_active = 480, v_front_porch = 10, v_sync_width = 2, v_back_porch = 33 }]
//! "#)?;
//! let dump = edid::contents_for("monitor.hex".as_ref(), &bytes);
//! assert_eq!(edid::parse(&dump, None)?, bytes);
//!
//! let error = edid::parse(b"no EDID here\n", None).unwrap_err();
//! assert_eq!(error.kind(), ErrorKind::WrongFormat);
//! # Ok::<(), mtv_files::Error>(())
//! ```

#[cfg(feature = "report")]
mod diff;
mod dump;
#[cfg(feature = "report")]
pub mod edit;
mod mode;
mod output;
#[cfg(feature = "report")]
mod report;
pub mod spec;
mod words;

use std::path::Path;

use ddc_edid::Edid;

#[cfg(feature = "report")]
pub use diff::{Difference, differences};
pub use dump::{Wanted, is_intact, right_header_bytes};
pub use mode::VideoMode;
pub use output::contents_for;
#[cfg(feature = "report")]
pub use report::Report;

use crate::ErrorKind::WrongFormat;
use crate::file::{self, SizeLimit};
use crate::{Error, Result, printable};

const LIMIT: SizeLimit = SizeLimit::new(1, "an EDID");

/// The EDID in the bytes of a binary file, or of any text that has it: hex, a C array, a log, a
/// Windows or macOS override, or a tool's output. It may be damaged: [`Edid::check`] tells.
///
/// `pick` chooses one of several displays, by its number, its name or its xrandr output.
///
/// # Errors
/// There is no EDID, there are several, or the dump has a typing mistake.
pub fn parse(contents: &[u8], pick: Option<&str>) -> Result<Vec<u8>> {
    let bytes = parse_unchecked(contents, Wanted::Display(pick))?;
    Edid::new(&bytes).map_err(|why| Error::new(WrongFormat, why))?;
    Ok(bytes)
}

/// The same as [`parse`], from the file at `path`. On Unix, `-` is standard input.
///
/// # Errors
/// As for [`parse`], or the file cannot be read.
pub fn read(path: &Path, pick: Option<&str>) -> Result<Vec<u8>> {
    let bytes = read_unchecked(path, Wanted::Display(pick))?;
    if let Err(why) = Edid::new(&bytes) {
        let message = format!("{} is not an EDID: {why}", printable::path(path));
        return Err(Error::new(WrongFormat, message).about(path));
    }
    Ok(bytes)
}

/// Like [`parse`], but a binary file may hold anything, as the backup of a blank chip does.
///
/// # Errors
/// The file is empty, or is a text for which [`parse`] fails.
pub fn parse_unchecked(contents: &[u8], wanted: Wanted<'_>) -> Result<Vec<u8>> {
    dump::decode(contents, wanted)
}

/// The same as [`parse_unchecked`], from the file at `path`. On Unix, `-` is standard input.
///
/// # Errors
/// As for [`parse_unchecked`], or the file cannot be read.
pub fn read_unchecked(path: &Path, wanted: Wanted<'_>) -> Result<Vec<u8>> {
    let path = match path.to_str() {
        Some("-") if cfg!(unix) => Path::new("/dev/stdin"),
        _ => path,
    };
    parse_unchecked(&file::read(path, LIMIT)?, wanted).map_err(|error| error.in_file(path))
}
