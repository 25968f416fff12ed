//! Making a base block, at compile time or at run time.

pub(super) mod descriptors;
pub(super) mod error;
pub(super) mod fields;
pub(super) mod modes;
pub(super) mod timing;

pub use error::BuildError;
use error::attempt;
use fields::encode_chromaticity;

use super::block::{BLOCK_LEN, Block, HEADER, with_checksum};
use super::{
    AnalogInput, Chromaticity, Date, DetailedTiming, Mode, PowerStates, RangeLimits, ScreenSize,
    Version, VideoInput,
};

/// Makes a conforming EDID 1.3 or 1.4 base block.
///
/// The setters cannot fail: [`build`](Self::build) checks everything, also that each mode lies
/// within the range limits. [`const_edid!`](crate::const_edid) does so while compiling.
///
/// It needs a date, a timing and a name, and for EDID 1.3 range limits. The timings, name, range
/// limits, serial text and free text share four descriptors.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct Builder<'a> {
    manufacturer: &'a str,
    product_code: u16,
    serial_number: u32,
    date: Option<Date>,
    version: Version,
    input: VideoInput,
    screen_size: ScreenSize,
    gamma_hundredths: u16,
    power_states: PowerStates,
    chromaticity: Chromaticity,
    modes: &'a [Mode],
    timings: &'a [DetailedTiming],
    range_limits: Option<RangeLimits>,
    name: Option<&'a str>,
    serial_text: Option<&'a str>,
    text: Option<&'a str>,
    extension_count: u8,
}

impl<'a> Builder<'a> {
    /// Starts an EDID 1.3 for an RGB display with a VGA input, sRGB colours and gamma 2.2.
    /// `manufacturer` is three capital letters.
    pub const fn new(manufacturer: &'a str, product_code: u16) -> Self {
        Self {
            manufacturer,
            product_code,
            serial_number: 0,
            date: None,
            version: Version::V1_3,
            input: VideoInput::Analog(AnalogInput::VGA),
            screen_size: ScreenSize::Unknown,
            gamma_hundredths: 220,
            power_states: PowerStates {
                standby: false,
                suspend: false,
                off: false,
            },
            chromaticity: Chromaticity::SRGB,
            modes: &[],
            timings: &[],
            range_limits: None,
            name: None,
            serial_text: None,
            text: None,
            extension_count: 0,
        }
    }

    /// Sets the version: 1.3 or 1.4.
    pub const fn with_version(mut self, version: Version) -> Self {
        self.version = version;
        self
    }

    /// Sets the numeric serial number.
    pub const fn with_serial_number(mut self, serial_number: u32) -> Self {
        self.serial_number = serial_number;
        self
    }

    /// Sets the date of manufacture or the model year.
    pub const fn with_date(mut self, date: Date) -> Self {
        self.date = Some(date);
        self
    }

    /// Sets the video input.
    pub const fn with_input(mut self, input: VideoInput) -> Self {
        self.input = input;
        self
    }

    /// Sets the screen size, which is also the image size of each timing that gives none.
    pub const fn with_screen_size(mut self, screen_size: ScreenSize) -> Self {
        self.screen_size = screen_size;
        self
    }

    /// Sets gamma times 100, from 100 to 354. With a gamma other than 2.2, also give the display's
    /// own [chromaticity](Self::with_chromaticity): the default one is flagged as sRGB.
    pub const fn with_gamma_hundredths(mut self, gamma_hundredths: u16) -> Self {
        self.gamma_hundredths = gamma_hundredths;
        self
    }

    /// Sets the supported DPMS states.
    pub const fn with_power_states(mut self, power_states: PowerStates) -> Self {
        self.power_states = power_states;
        self
    }

    /// Sets the primaries and white point. The sRGB flag follows from them.
    pub const fn with_chromaticity(mut self, chromaticity: Chromaticity) -> Self {
        self.chromaticity = chromaticity;
        self
    }

    /// Lists modes. Each becomes an established timing if it is one, and otherwise one of the eight
    /// standard timings.
    pub const fn with_modes(mut self, modes: &'a [Mode]) -> Self {
        self.modes = modes;
        self
    }

    /// Sets the detailed timings, the preferred one first. Pixel clocks are rounded to 10 kHz.
    pub const fn with_timings(mut self, timings: &'a [DetailedTiming]) -> Self {
        self.timings = timings;
        self
    }

    /// Sets the range limits, whose formula must be default GTF or limits only. The pixel clock is
    /// rounded up to 10 MHz.
    pub const fn with_range_limits(mut self, range_limits: RangeLimits) -> Self {
        self.range_limits = Some(range_limits);
        self
    }

    /// Sets the product name, of up to 13 ASCII characters.
    pub const fn with_name(mut self, name: &'a str) -> Self {
        self.name = Some(name);
        self
    }

    /// Sets the serial number as text, of up to 13 ASCII characters.
    pub const fn with_serial_text(mut self, serial_text: &'a str) -> Self {
        self.serial_text = Some(serial_text);
        self
    }

    /// Adds free text, of up to 13 ASCII characters.
    pub const fn with_text(mut self, text: &'a str) -> Self {
        self.text = Some(text);
        self
    }

    /// Declares extension blocks, which you append; see [`with_checksum`].
    pub const fn with_extension_count(mut self, extension_count: u8) -> Self {
        self.extension_count = extension_count;
        self
    }

    /// The range limits, if they have been set.
    pub const fn range_limits(&self) -> Option<RangeLimits> {
        self.range_limits
    }

    /// The product name, if it has been set.
    pub const fn name(&self) -> Option<&'a str> {
        self.name
    }

    /// Checks every field and encodes the base block.
    ///
    /// # Errors
    /// A [`BuildError`] that names the first field to break a rule.
    pub const fn build(&self) -> Result<Block, BuildError> {
        attempt!(self.check_version());
        let mut out = Writer {
            block: [0; BLOCK_LEN],
            length: 0,
        };
        out.push(&HEADER);
        out.push(&attempt!(self.encode_manufacturer()));
        out.push(&self.product_code.to_le_bytes());
        out.push(&self.serial_number.to_le_bytes());
        out.push(&attempt!(self.encode_date()));
        out.push(&[self.version.major, self.version.minor]);
        out.push(&[attempt!(self.encode_input())]);
        out.push(&attempt!(self.encode_screen_size()));
        out.push(&[attempt!(self.encode_gamma())]);
        let chromaticity = attempt!(encode_chromaticity(&self.chromaticity));
        out.push(&[self.encode_features(&chromaticity)]);
        out.push(&chromaticity);
        // The limits come first, so that bad ones are not blamed on the modes held against them.
        let limits = attempt!(self.encode_range_limits());
        attempt!(self.push_modes(&mut out));
        attempt!(self.push_descriptors(&mut out, limits));
        out.push(&[self.extension_count]);
        Ok(with_checksum(out.block))
    }

    const fn is_v1_4(&self) -> bool {
        self.version.minor == 4
    }
}

/// Fills a block from its start.
struct Writer {
    block: Block,
    length: usize,
}

impl Writer {
    const fn push(&mut self, bytes: &[u8]) {
        if let Some((_, free)) = self.block.split_at_mut_checked(self.length) {
            copy_prefix(free, bytes);
        }
        self.length += bytes.len();
    }
}

/// Copies as many bytes as fit.
pub(super) const fn copy_prefix(mut to: &mut [u8], mut from: &[u8]) {
    while let ([slot, slots @ ..], [byte, bytes @ ..]) = (to, from) {
        *slot = *byte;
        (to, from) = (slots, bytes);
    }
}

/// Builds an EDID while compiling. A [`BuildError`] becomes a compile error that names the field.
///
/// ```compile_fail,E0080
/// // error: manufacturer: must be three capital letters, A to Z
/// static EDID: [u8; 128] = ddc_edid::const_edid!(ddc_edid::edid::Builder::new("x", 1));
/// ```
#[macro_export]
macro_rules! const_edid {
    ($builder:expr $(,)?) => {
        const {
            match $crate::edid::Builder::build(&$builder) {
                ::core::result::Result::Ok(block) => block,
                ::core::result::Result::Err(error) => ::core::panic!("{}", error.message()),
            }
        }
    };
}
