//! Screen files and character maps for the MTV121.
//!
//! A [`Panel`] is a screen file with its pages, live values and menus. Its [`Design`] is what to show
//! now. [`export`] turns the same file into Rust, for firmware.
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
mod export;
mod input;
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
pub use export::{Export, export};
pub use input::Response;
pub use map::{characters, drawable};
pub use mode::Mode;
pub use mtv121::ui::Key;
pub use panel::Panel;
pub use screen_file::ScreenFile;
pub use sources::Sources;
pub use values::{Background, style};
