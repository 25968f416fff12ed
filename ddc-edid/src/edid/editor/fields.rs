//! Editing the fields that have a fixed place in the base block.

use super::{EditError, Editor};
use crate::edid::builder::fields::encode_chromaticity;
use crate::edid::display::FeatureFlags;
use crate::edid::{Builder, Chromaticity, Date, PowerStates, ScreenSize, Version, VideoInput};

const FEATURES: usize = 24;

/// Every version can have this year.
const ANY_VALID_YEAR: u16 = 2006;

impl Editor<'_> {
    /// Sets the maker's code.
    ///
    /// # Errors
    /// [`EditError::Invalid`] unless it is three capital letters.
    pub fn set_manufacturer(&mut self, letters: &str) -> Result<(), EditError> {
        self.write(8, &Builder::new(letters, 0).encode_manufacturer()?);
        Ok(())
    }

    /// Sets the maker's number for the model.
    pub fn set_product_code(&mut self, code: u16) {
        self.write(10, &code.to_le_bytes());
    }

    /// Sets the numeric serial number. Zero means none.
    pub fn set_serial_number(&mut self, number: u32) {
        self.write(12, &number.to_le_bytes());
    }

    /// Sets the date of manufacture or the model year.
    ///
    /// # Errors
    /// [`EditError::Invalid`] for a new week or year that this version cannot have.
    pub fn set_date(&mut self, date: Date) -> Result<(), EditError> {
        let in_year = |date, year| match date {
            Date::Manufactured { week, .. } => Date::Manufactured { year, week },
            Date::ModelYear(_) => Date::ModelYear(year),
        };
        let encode = |date| self.encoder().with_date(date).encode_date();
        let (old, [mut week_byte, mut year_byte]) = (self.view().date(), self.read(16));
        let (Date::Manufactured { year, .. } | Date::ModelYear(year)) = date;
        // The two are checked apart, so that an odd week does not stand in the way of a new year.
        if in_year(old, year) != date {
            [week_byte, _] = encode(in_year(date, ANY_VALID_YEAR))?;
        }
        if in_year(old, year) != old {
            [_, year_byte] = encode(Date::Manufactured { year, week: None })?;
        }
        self.write(16, &[week_byte, year_byte]);
        Ok(())
    }

    /// Sets the version. No other byte is converted, and version 1.4 gives the input, the screen
    /// size, the features and the range limits other meanings in places.
    ///
    /// # Errors
    /// [`EditError::Invalid`] unless it is 1.3 or 1.4.
    pub fn set_version(&mut self, version: Version) -> Result<(), EditError> {
        if version != self.view().version() {
            self.encoder().with_version(version).check_version()?;
            self.write(18, &[version.major, version.minor]);
        }
        Ok(())
    }

    /// Sets the video input.
    ///
    /// # Errors
    /// [`EditError::Invalid`] for an input that this version cannot describe.
    pub fn set_input(&mut self, input: VideoInput) -> Result<(), EditError> {
        let bits = self.encoder().with_input(input).encode_input()?;
        let mask = match (self.view().input(), input) {
            // A digital input may have reserved codes, which do not survive decoding.
            (VideoInput::Digital(old), VideoInput::Digital(new)) => {
                (0x70 * u8::from(old.bits_per_color != new.bits_per_color))
                    | (0x0F * u8::from(old.interface != new.interface))
                    | u8::from(old.dfp_compatible != new.dfp_compatible)
            }
            _ => 0xFF,
        };
        self.write_bits(20, mask, bits);
        Ok(())
    }

    /// Sets the screen size. Each detailed timing keeps its own image size.
    ///
    /// # Errors
    /// [`EditError::Invalid`] for a size or a shape that this version cannot have.
    pub fn set_screen_size(&mut self, size: ScreenSize) -> Result<(), EditError> {
        if size != self.view().screen_size() {
            self.write(
                21,
                &self.encoder().with_screen_size(size).encode_screen_size()?,
            );
        }
        Ok(())
    }

    /// Sets gamma times 100.
    ///
    /// # Errors
    /// [`EditError::Invalid`] unless it is 100 to 354.
    pub fn set_gamma_hundredths(&mut self, gamma: u16) -> Result<(), EditError> {
        self.write(
            23,
            &[self.encoder().with_gamma_hundredths(gamma).encode_gamma()?],
        );
        Ok(())
    }

    /// Sets the supported DPMS states.
    pub fn set_power_states(&mut self, states: PowerStates) {
        self.set_feature(FeatureFlags::STANDBY, states.standby);
        self.set_feature(FeatureFlags::SUSPEND, states.suspend);
        self.set_feature(FeatureFlags::OFF, states.off);
    }

    /// Says whether a host may make up modes within the range limits.
    pub fn set_continuous_frequency(&mut self, is_continuous: bool) {
        self.set_feature(FeatureFlags::CONTINUOUS, is_continuous);
    }

    /// Sets the primaries and the white point. The sRGB flag stays as it is.
    ///
    /// # Errors
    /// [`EditError::Invalid`] for a coordinate of 1 or more.
    pub fn set_chromaticity(&mut self, colors: Chromaticity) -> Result<(), EditError> {
        self.write(25, &encode_chromaticity(&colors)?);
        Ok(())
    }

    /// Declares no extension blocks. Their bytes stay, after the EDID's end.
    pub fn remove_extensions(&mut self) {
        self.write(126, &[0]);
    }

    pub(super) fn set_feature(&mut self, flag: FeatureFlags, is_set: bool) {
        self.write_bits(FEATURES, flag.bits(), flag.bits() * u8::from(is_set));
    }
}
