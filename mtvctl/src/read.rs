//! The readers of users' files, for your own program or `build.rs`.
//!
//! Each takes a file's bytes as they were saved, in any of the encodings that the command line takes.
//!
//! ```
//! let image = mtvctl::read::firmware(b":0200100002FEEE\n:00000001FF\n")?;
//! assert_eq!(image.bytes().collect::<Vec<_>>(), [(0x10, 0x02), (0x11, 0xFE)]);
//!
//! let file = br#"text = [{ row = 2, col = 4, text = "Hi" }]"#;
//! let design = mtvctl::read::screen(file, None)?;
//! assert_eq!(design.screen().cell(mtv121::Position::at::<2, 4>()).glyph, b'H');
//! # Ok::<(), mtvctl::Error>(())
//! ```

use std::path::Path;

use ddc_edid::Edid;

pub use crate::edid::Report as EdidReport;
pub use crate::image::Image;
pub use crate::osd::{Design, Panel, Response};
pub use crate::vcp::Capabilities;

use crate::edid::file::{self, Wanted};
use crate::image::ReadOptions;
use crate::{Error, edid, files};

/// The EDID in a binary file or in any dump that `mtvctl edid show` reads. It may be damaged:
/// [`Edid::check`] tells. `pick` chooses one of several displays, by its number or its name.
///
/// # Errors
/// There is no EDID, there are several, or the dump has a slip in it.
pub fn edid(contents: &[u8], pick: Option<&str>) -> Result<Vec<u8>, Error> {
    let bytes = file::decode(contents, Wanted::Display(pick)).map_err(Error::of)?;
    Edid::new(&bytes).map_err(|error| Error::of(error.into()))?;
    Ok(bytes)
}

/// The EDID that a spec describes, as `mtvctl edid build` makes it.
///
/// # Errors
/// The spec has a mistake.
pub fn edid_spec(contents: &[u8]) -> Result<Vec<u8>, Error> {
    (files::decode_text(contents).and_then(|text| edid::spec::from_text(&text))).map_err(Error::of)
}

/// A firmware image in Intel HEX or S-records, or raw binary from address 0.
///
/// # Errors
/// A record is damaged, or the image does not fit in 64 KiB.
pub fn firmware(contents: &[u8]) -> Result<Image, Error> {
    let parsed = Image::parse(contents, Path::new(""), ReadOptions::default());
    parsed.map(|(image, _)| image).map_err(Error::of)
}

/// A screen file, drawn with the character map in the file `map` or else in ASCII. It opens no file:
/// [`screen_file`] follows the screen's own `map` key.
///
/// # Errors
/// Either file has a mistake.
pub fn screen(contents: &[u8], map: Option<&[u8]>) -> Result<Design, Error> {
    Ok(panel(contents, map)?.design().clone())
}

/// The same as [`screen`], ready for live values and the menu's keys.
///
/// # Errors
/// Either file has a mistake.
pub fn panel(contents: &[u8], map: Option<&[u8]>) -> Result<Panel, Error> {
    Panel::parse(contents, map).map_err(Error::of)
}

/// The screen file at `path`, drawn with the character map that it names.
///
/// # Errors
/// Either file cannot be read, or has a mistake.
pub fn screen_file(path: impl AsRef<Path>) -> Result<Design, Error> {
    let mut panel = Panel::open(path.as_ref()).map_err(Error::of)?;
    Ok(panel.design().clone())
}
