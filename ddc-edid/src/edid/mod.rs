//! EDID 1.0 to 1.4 without any I/O: a zero-copy view, [`Edid`], and a `const` [`Builder`].

pub(crate) mod block;
mod builder;
mod color;
mod descriptor;
mod detailed;
mod display;
mod extension;
mod identity;
mod mode;
mod range;
mod view;
mod warning;

pub use block::{BLOCK_LEN, Block, MAX_LEN, with_checksum};
pub use builder::{BuildError, Builder};
pub use color::{Chromaticity, ColorManagement, ColorPoint, WhitePoint};
pub use descriptor::{Descriptor, Text};
pub use detailed::{Axis, DetailedTiming, Polarity, Stereo, SyncSignal};
pub use display::{
    AnalogInput, ColorType, DigitalInput, Features, Interface, PowerStates, ScreenSize,
    SignalLevel, VideoInput,
};
pub use extension::{DataBlock, Extension, ExtensionKind};
pub use identity::{Date, Manufacturer, Version};
pub use mode::{CvtCode, Mode, ModeList};
pub use range::{CvtSupport, RangeLimits, SecondaryGtf, TimingFormula};
pub use view::{Edid, NotEdid};
pub use warning::Warning;
