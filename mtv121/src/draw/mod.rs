//! Text, bars and menus on a [`Screen`](crate::Screen).
//!
//! Only [`Writer`]'s formatting methods use `core::fmt`, so firmware that avoids `write!` does not
//! link it.

mod bar;
mod console;
mod field;
mod menu;
mod text;
mod writer;

pub use bar::Level;
pub use console::{Console, ConsoleWriter};
pub use field::{Align, Field, Fit};
pub(crate) use menu::MenuRow;
pub use menu::{Item, Menu, Value};
pub use writer::Writer;
