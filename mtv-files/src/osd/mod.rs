//! Screen files and character maps for the MTV121.
//!
//! A [`Panel`] is a screen file with its live values and its menu. Its [`Design`] is what to show.
//!
//! ```
//! use mtv_files::osd::Panel;
//! use mtv121::Position;
//!
//! let file = br#"text = [{ id = "greeting", row = 2, col = 4, text = "Hi" }]"#;
//! let mut panel = Panel::parse(file, None)?;
//! assert_eq!(panel.design().screen().cell(Position::at::<2, 4>()).glyph, b'H');
//! panel.feed("greeting=Bye");
//! assert_eq!(panel.design().screen().cell(Position::at::<2, 4>()).glyph, b'B');
//! # Ok::<(), mtv_files::Error>(())
//! ```

mod design;
mod lines;
mod map;
mod mode;
mod panel;
#[cfg(feature = "preview")]
pub mod preview;
mod screen_file;
mod sources;
mod values;

pub use design::{Design, Overrides};
pub use map::{characters, drawable};
pub use mode::Mode;
pub use panel::{Panel, Response};
pub use screen_file::{Key, ScreenFile};
pub use sources::Sources;
pub use values::{Background, style};
