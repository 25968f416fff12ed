//! Encoding bytes 8 to 34.

use super::Builder;
use super::error::{BuildError, invalid, require};
use crate::edid::display::{AnalogFlags, FeatureFlags};
use crate::edid::{
    Chromaticity, ColorPoint, Date, DigitalInput, RangeLimits, ScreenSize, TimingFormula,
    VideoInput,
};

/// The bits of each flag whose condition holds. `bitflags` has no `const` way to set one.
macro_rules! bits {
    ($($flag:expr => $condition:expr),* $(,)?) => {
        0 $(+ $flag.bits() * $condition as u8)*
    };
}

impl Builder<'_> {
    pub(in crate::edid) const fn check_version(&self) -> Result<(), BuildError> {
        let known = matches!((self.version.major, self.version.minor), (1, 3 | 4));
        require!(known, "version", "must be 1.3 or 1.4");
        Ok(())
    }

    pub(in crate::edid) const fn encode_manufacturer(&self) -> Result<[u8; 2], BuildError> {
        let &[a @ b'A'..=b'Z', b @ b'A'..=b'Z', c @ b'A'..=b'Z'] = self.manufacturer.as_bytes()
        else {
            return Err(invalid!(
                "manufacturer",
                "must be three capital letters, A to Z"
            ));
        };
        let [a, b, c] = [(a - b'@') as u16, (b - b'@') as u16, (c - b'@') as u16];
        Ok((a * 1024 + b * 32 + c).to_be_bytes())
    }

    pub(in crate::edid) const fn encode_date(&self) -> Result<[u8; 2], BuildError> {
        let (year, week) = match self.date {
            None => return Err(invalid!("date", "give the year of manufacture")),
            Some(Date::ModelYear(year)) => {
                require!(self.is_v1_4(), "date", "a model year needs version 1.4");
                (year, Date::MODEL_YEAR_FLAG)
            }
            Some(Date::Manufactured { year, week: None }) => (year, 0),
            Some(Date::Manufactured {
                year,
                week: Some(week),
            }) => {
                let valid = matches!((week, self.is_v1_4()), (1..=53, _) | (54, true));
                require!(
                    valid,
                    "date",
                    "the week must be 1 to 53, or 54 in version 1.4"
                );
                (year, week)
            }
        };
        let valid = matches!(
            (year, self.is_v1_4()),
            (2006..=2245, _) | (1990..2006, false)
        );
        require!(
            valid,
            "date",
            "the year must be 1990 to 2245, and from 2006 in version 1.4"
        );
        Ok([week, (year - Date::FIRST_YEAR) as u8])
    }

    pub(in crate::edid) const fn encode_input(&self) -> Result<u8, BuildError> {
        match self.input {
            VideoInput::Analog(input) => Ok(input.level as u8 * 32
                + bits! {
                    AnalogFlags::SETUP => input.blank_to_black_setup,
                    AnalogFlags::SEPARATE_SYNC => input.separate_sync,
                    AnalogFlags::COMPOSITE_SYNC => input.composite_sync,
                    AnalogFlags::SYNC_ON_GREEN => input.sync_on_green,
                    AnalogFlags::SERRATED => input.serrated_vsync,
                }),
            VideoInput::Digital(input) => self.encode_digital_input(input),
        }
    }

    const fn encode_digital_input(&self, input: DigitalInput) -> Result<u8, BuildError> {
        const DIGITAL: u8 = 0x80;
        if !self.is_v1_4() {
            let plain = input.bits_per_color.is_none() && input.interface.is_none();
            require!(
                plain,
                "input",
                "a colour depth or an interface needs version 1.4"
            );
            return Ok(DIGITAL + input.dfp_compatible as u8);
        }
        require!(
            !input.dfp_compatible,
            "input",
            "the DFP flag needs version 1.3"
        );
        let depth = match input.bits_per_color {
            None => 0,
            Some(bits @ (6 | 8 | 10 | 12 | 14 | 16)) => (bits - 4) / 2,
            Some(_) => {
                return Err(invalid!(
                    "input",
                    "bits per colour must be 6, 8, 10, 12, 14 or 16"
                ));
            }
        };
        let interface = match input.interface {
            Some(interface) => interface as u8,
            None => 0,
        };
        Ok(DIGITAL + depth * 16 + interface)
    }

    pub(in crate::edid) const fn encode_screen_size(&self) -> Result<[u8; 2], BuildError> {
        match (self.screen_size, self.is_v1_4()) {
            (ScreenSize::Unknown, _) => Ok([0, 0]),
            (
                ScreenSize::Size {
                    width_cm,
                    height_cm,
                },
                _,
            ) => {
                let given = width_cm > 0 && height_cm > 0;
                require!(given, "screen_size", "width and height must be 1 to 255 cm");
                Ok([width_cm, height_cm])
            }
            (ScreenSize::Landscape(ratio @ 100..=354), true) => Ok([(ratio - 99) as u8, 0]),
            (ScreenSize::Portrait(ratio @ 100..=354), true) => Ok([0, (ratio - 99) as u8]),
            _ => Err(invalid!(
                "screen_size",
                "an aspect ratio must be 1.00 to 3.54, and needs version 1.4"
            )),
        }
    }

    pub(in crate::edid) const fn encode_gamma(&self) -> Result<u8, BuildError> {
        let valid = matches!(self.gamma_hundredths, 100..=354);
        require!(valid, "gamma_hundredths", "gamma must be 1.00 to 3.54");
        Ok((self.gamma_hundredths - 100) as u8)
    }

    pub(super) const fn encode_features(&self, chromaticity: &[u8; 10]) -> u8 {
        // Gamma has no say: edid-decode only warns about the flag with another gamma than 2.2, but
        // fails these coordinates without the flag.
        let is_srgb = matches!(
            chromaticity,
            [0xEE, 0x91, 0xA3, 0x54, 0x4C, 0x99, 0x26, 0x0F, 0x50, 0x54]
        );
        let is_continuous = matches!(
            self.range_limits,
            Some(RangeLimits {
                formula: TimingFormula::DefaultGtf,
                ..
            })
        );
        // For a digital 1.4 input, the bit that otherwise says "RGB" would claim YCbCr.
        let has_encodings = self.is_v1_4() && matches!(self.input, VideoInput::Digital(_));
        bits! {
            FeatureFlags::STANDBY => self.power_states.standby,
            FeatureFlags::SUSPEND => self.power_states.suspend,
            FeatureFlags::OFF => self.power_states.off,
            FeatureFlags::RGB => !has_encodings,
            FeatureFlags::SRGB => is_srgb,
            FeatureFlags::PREFERRED_TIMING => true,
            FeatureFlags::CONTINUOUS => is_continuous,
        }
    }
}

pub(in crate::edid) const fn encode_chromaticity(
    colors: &Chromaticity,
) -> Result<[u8; 10], BuildError> {
    const fn split(point: ColorPoint) -> Option<[u8; 3]> {
        let ColorPoint {
            x: x @ ..1024,
            y: y @ ..1024,
        } = point
        else {
            return None;
        };
        Some([(x / 4) as u8, (y / 4) as u8, (x % 4 * 4 + y % 4) as u8])
    }
    let (Some([rx, ry, r]), Some([gx, gy, g]), Some([bx, by, b]), Some([wx, wy, w])) = (
        split(colors.red),
        split(colors.green),
        split(colors.blue),
        split(colors.white),
    ) else {
        return Err(invalid!(
            "chromaticity",
            "each coordinate must be under 1 (1024 steps)"
        ));
    };
    Ok([r * 16 + g, b * 16 + w, rx, ry, gx, gy, bx, by, wx, wy])
}
