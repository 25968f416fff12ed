#![doc = include_str!("../README.md")]
#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]
#![forbid(unsafe_code)]
#![cfg_attr(
    not(test),
    deny(
        clippy::expect_used,
        clippy::float_arithmetic,
        clippy::indexing_slicing,
        clippy::panic,
        clippy::unreachable,
        clippy::unwrap_used
    )
)]

mod bus_options;
mod char_map;
mod config;
mod config_choices;
mod control;
pub mod control_column;
mod convert;
mod draw;
mod driver;
mod error;
mod flags;
mod geometry;
mod interface;
mod location;
mod plan;
mod position;
mod pwm;
mod screen;
mod shadow;
mod style;
pub mod ui;
mod video_timing;
mod window;
mod wire;

pub use bus_options::{Address, Budget, ControlPlane, MessageLimit};
pub use char_map::{CharMap, GlyphRun};
pub use config::{Config, Frame};
pub use config_choices::{Edge, FastBlanking, IdleOutputs, Polarity, SharedPin};
pub use draw::{Align, Console, ConsoleWriter, Field, Fit, Item, Level, Menu, Value, Writer};
#[cfg(feature = "async")]
pub use driver::Mtv121Async;
pub use driver::{Buffered, Direct, Mode, Mtv121, Progress, PwmOutput, SharedPwmOutput};
pub use error::{DrawError, Error, RangeError};
pub use geometry::{CharHeight, Geometry, RowSpacing};
#[cfg(feature = "async")]
pub use interface::InterfaceAsync;
pub use interface::{I2cInterface, Interface, SpiInterface};
pub use position::{Area, COLUMNS, Position, ROWS, Row};
pub use pwm::{PwmChannel, PwmClock};
pub use screen::Screen;
pub use style::{Cell, Color, RowSize, Style};
pub use video_timing::VideoTiming;
pub use window::{ShadowSize, Window, WindowId};
