//! EDID 1.0 to 1.4 without any I/O: a zero-copy view, [`Edid`], a `const` [`Builder`], and an
//! [`Editor`] that changes one in place.
//!
//! The types that you fill in for the builder, such as [`DetailedTiming`] and [`RangeLimits`], each
//! hold a whole field of the standard. They will not grow, so write them as literals and match them
//! in full. Whatever has codes to spare, or may be decoded further, is `non_exhaustive`.

pub(crate) mod block;
mod builder;
mod color;
mod descriptor;
mod detailed;
mod display;
mod editor;
mod extension;
mod identity;
mod mode;
mod range;
mod rates;
mod view;
mod warning;

pub use block::{BLOCK_LEN, Block, HEADER, MAX_LEN, with_checksum};
pub use builder::{BuildError, Builder};
pub use color::{Chromaticity, ColorManagement, ColorPoint, WhitePoint};
pub use descriptor::{Descriptor, Text};
pub use detailed::{Axis, DetailedTiming, Polarity, Stereo, SyncSignal};
pub use display::{
    AnalogInput, ColorType, DigitalInput, Features, Interface, PowerStates, ScreenSize,
    SignalLevel, VideoInput,
};
pub use editor::{EditError, Editor, TextField};
pub use extension::{DataBlock, Extension, ExtensionKind};
pub use identity::{Date, Manufacturer, Version};
pub use mode::{CvtCode, Mode, ModeList};
pub use range::{CvtSupport, RangeLimits, SecondaryGtf, TimingFormula};
pub use rates::ScanRates;
pub use view::{Edid, NotEdid};
pub use warning::Warning;
