//! The readers of users' files, under the names that earlier releases gave them.
//!
//! New code should depend on [`mtv_files`], which builds without the command line and the models.

use std::path::Path;

pub use mtv_files::edid::Report as EdidReport;
pub use mtv_files::image::Image;
pub use mtv_files::osd::{Design, Panel, Response};

pub use crate::vcp::Capabilities;

use crate::Error;
use crate::osd::with_warnings_printed;

/// The EDID in a binary file or a dump. `pick` chooses one of several displays.
///
/// # Errors
/// There is no EDID, there are several, or the dump has a typing mistake.
pub fn edid(contents: &[u8], pick: Option<&str>) -> Result<Vec<u8>, Error> {
    mtv_files::edid::parse(contents, pick)
}

/// The EDID that a spec describes.
///
/// # Errors
/// The spec has a mistake.
pub fn edid_spec(contents: &[u8]) -> Result<Vec<u8>, Error> {
    mtv_files::edid::spec::parse(contents)
}

/// A firmware image in Intel HEX or S-records, or raw binary from address 0.
///
/// # Errors
/// A record is damaged, or the image does not fit in 64 KiB.
pub fn firmware(contents: &[u8]) -> Result<Image, Error> {
    mtv_files::image::parse(contents)
}

/// A screen file, drawn with the character map in the file `map` or else in ASCII. Its warnings
/// are printed on stderr.
///
/// # Errors
/// Either file has a mistake.
pub fn screen(contents: &[u8], map: Option<&[u8]>) -> Result<Design, Error> {
    let mut panel = with_warnings_printed(Panel::parse(contents, map)?);
    Ok(panel.design().clone())
}

/// The same as [`screen`], ready for live values and the menu's keys.
///
/// # Errors
/// Either file has a mistake.
pub fn panel(contents: &[u8], map: Option<&[u8]>) -> Result<Panel, Error> {
    Panel::parse(contents, map).map(with_warnings_printed)
}

/// The screen file at `path`, drawn with the character map that it names. Its warnings are printed
/// on stderr.
///
/// # Errors
/// Either file cannot be read, or has a mistake.
pub fn screen_file(path: impl AsRef<Path>) -> Result<Design, Error> {
    Ok(with_warnings_printed(Panel::open(path)?).design().clone())
}
