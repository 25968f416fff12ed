//! The chip's inputs from the board: pins, ADC levels, sync and other I²C chips.

use std::str::FromStr;

use crate::Level;

/// A pin of ports 0 to 6, written as in the datasheet: `P1.3`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, derive_more::Display)]
#[display("P{}.{}", self.port(), self.bit())]
pub struct PortPin(u8);

impl PortPin {
    /// Bit `bit` of port `port`, if the port is under 7 and the bit under 8.
    #[must_use]
    pub const fn new(port: u8, bit: u8) -> Option<Self> {
        if port < 7 && bit < 8 {
            Some(Self(port * 8 + bit))
        } else {
            None
        }
    }

    /// The number before the dot.
    #[must_use]
    pub const fn port(self) -> u8 {
        self.0 / 8
    }

    /// The number after it.
    #[must_use]
    pub const fn bit(self) -> u8 {
        self.0 % 8
    }

    pub(super) fn all() -> impl Iterator<Item = Self> {
        (0..7 * 8).map(Self)
    }

    pub(super) const fn mask(self) -> Pins {
        1 << self.0
    }
}

/// A bit for each pin, and a byte for each port.
pub(super) type Pins = u64;

impl FromStr for PortPin {
    type Err = String;

    /// Takes `P1.3` in either case, and `P1_3` as C has it.
    fn from_str(text: &str) -> Result<Self, String> {
        let pin = match *text.as_bytes() {
            [b'P' | b'p', port, b'.' | b'_', bit] => Self::new(port ^ b'0', bit ^ b'0'),
            _ => None,
        };
        pin.ok_or_else(|| format!("`{text}` is not a pin such as P1.3"))
    }
}

/// One of the four inputs of the 6-bit ADC.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[expect(missing_docs, reason = "they are the pins' names")]
pub enum AdcChannel {
    Ad0,
    Ad1,
    Ad2,
    Ad3,
}

impl AdcChannel {
    /// All four, from AD0.
    pub const ALL: [Self; 4] = [Self::Ad0, Self::Ad1, Self::Ad2, Self::Ad3];

    /// The reading at the supply voltage.
    pub const FULL_SCALE: u8 = 63;
}

/// The rates of the syncs that reach the chip. Both are negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SyncRates {
    /// Lines a second.
    pub line_hz: u32,
    /// Frames a second.
    pub frame_hz: u32,
}

impl SyncRates {
    /// 640×480 at 60 Hz.
    pub const VGA: Self = Self {
        line_hz: 31_469,
        frame_hz: 60,
    };
}

/// Who answers when the firmware is an I²C master, through its master block or by moving pins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum OtherChips {
    /// Nothing does.
    #[default]
    Absent,
    /// Every address has 256 registers that keep what is written to them, as in an EEPROM.
    Present {
        /// What each holds at first.
        fill: u8,
    },
}

/// All of the firmware's inputs, except the host's bus.
///
/// By default every pin and ADC input is pulled up, there is no sync, and no other chip answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Inputs {
    pub(super) low_pins: Pins,
    pub(super) adc: [u8; 4],
    pub(super) sync: Option<SyncRates>,
    pub(super) other_chips: OtherChips,
}

impl Default for Inputs {
    fn default() -> Self {
        Self {
            low_pins: 0,
            adc: [AdcChannel::FULL_SCALE; 4],
            sync: None,
            other_chips: OtherChips::Absent,
        }
    }
}

impl Inputs {
    /// Holds `pin` low, as a key or a jumper does, or lets it go.
    #[must_use]
    pub fn with_pin(mut self, pin: PortPin, level: Level) -> Self {
        self.low_pins &= !pin.mask();
        if level == Level::Low {
            self.low_pins |= pin.mask();
        }
        self
    }

    /// Sets what `channel` reads as, up to [`AdcChannel::FULL_SCALE`].
    #[must_use]
    pub fn with_adc(mut self, channel: AdcChannel, reading: u8) -> Self {
        self.adc[channel as usize] = reading.min(AdcChannel::FULL_SCALE);
        self
    }

    /// Connects or removes a video signal.
    #[must_use]
    pub fn with_sync(self, sync: Option<SyncRates>) -> Self {
        Self { sync, ..self }
    }

    /// Says who answers on the firmware's own buses.
    #[must_use]
    pub fn with_other_chips(self, other_chips: OtherChips) -> Self {
        Self {
            other_chips,
            ..self
        }
    }
}
