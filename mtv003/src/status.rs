//! What the chip sees on its sync inputs.

use core::fmt;

use embedded_hal::digital::PinState;

use crate::VBlankSource;

/// The direction of a pulse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Polarity {
    /// The line rests low and pulses high.
    Positive,
    /// The line rests high and pulses low.
    Negative,
}

impl Polarity {
    pub(crate) const fn positive_if(positive: bool) -> Self {
        if positive {
            Self::Positive
        } else {
            Self::Negative
        }
    }
}

/// What arrives on one sync pin, for [`Status::new`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum SyncInput {
    /// Sync pulses.
    Pulses(Polarity),
    /// No pulses, and the line rests low.
    Low,
    /// No pulses, and the line rests high.
    High,
}

/// The power state that the video source asks for, by its VESA DPMS name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Dpms {
    /// Horizontal and vertical sync, separate or composite.
    On,
    /// Vertical sync only. The datasheet calls this "Suspend".
    Standby,
    /// Horizontal sync only.
    Suspend,
    /// No sync. An unplugged cable looks the same.
    Off,
}

/// Presence, polarity and static level of the sync inputs.
///
/// The level of a pulsing input is left out, so a steady signal gives equal values.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Status(Flags);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
struct Flags(u8);

bitflags::bitflags! {
    impl Flags: u8 {
        const H_POSITIVE = 0x80;
        const V_POSITIVE = 0x40;
        const H_PRESENT = 0x20;
        const V_PRESENT = 0x10;
        const COMPOSITE = 0x08;
        const H_HIGH = 0x04;
        const V_HIGH = 0x02;
    }
}

impl Status {
    /// The status for these inputs on HS and VS. One with no pulses gets a negative polarity.
    pub const fn new(h: SyncInput, v: SyncInput) -> Self {
        let h = match h {
            SyncInput::Pulses(Polarity::Positive) => Flags::H_PRESENT.union(Flags::H_POSITIVE),
            SyncInput::Pulses(Polarity::Negative) => Flags::H_PRESENT,
            SyncInput::Low => Flags::empty(),
            SyncInput::High => Flags::H_HIGH,
        };
        Self(h.union(match v {
            SyncInput::Pulses(Polarity::Positive) => Flags::V_PRESENT.union(Flags::V_POSITIVE),
            SyncInput::Pulses(Polarity::Negative) => Flags::V_PRESENT,
            SyncInput::Low => Flags::empty(),
            SyncInput::High => Flags::V_HIGH,
        }))
    }

    /// The status for separate sync with these polarities.
    pub const fn separate(h: Polarity, v: Polarity) -> Self {
        Self::new(SyncInput::Pulses(h), SyncInput::Pulses(v))
    }

    /// The status for composite sync on HS, with `v` on VS.
    pub const fn composite(h: Polarity, v: SyncInput) -> Self {
        Self(Self::new(SyncInput::Pulses(h), v).0.union(Flags::COMPOSITE))
    }

    pub(crate) fn from_bits(bits: u8) -> Self {
        let mut flags = Flags::from_bits_truncate(bits);
        if flags.contains(Flags::H_PRESENT) {
            flags.remove(Flags::H_HIGH);
        }
        if flags.contains(Flags::V_PRESENT) {
            flags.remove(Flags::V_HIGH);
        }
        Self(flags)
    }

    /// Whether it says that both inputs rest low. A stuck or absent DIO reads the same, so believe
    /// it only after [`check_link`](crate::Mtv003::check_link).
    pub const fn is_all_zeros(self) -> bool {
        self.0.is_empty()
    }

    /// Whether the HS pin pulses.
    pub const fn h_present(self) -> bool {
        self.0.contains(Flags::H_PRESENT)
    }

    /// Whether the VS pin pulses.
    pub const fn v_present(self) -> bool {
        self.0.contains(Flags::V_PRESENT)
    }

    /// Whether the HS pin carries vertical sync as well. VS may pulse too.
    pub const fn is_composite(self) -> bool {
        self.h_present() && self.0.contains(Flags::COMPOSITE)
    }

    /// Whether vertical sync arrives on either pin.
    pub(crate) const fn has_frames(self) -> bool {
        self.v_present() || self.is_composite()
    }

    /// The polarity of HS, detected or forced. A detected one means nothing without pulses.
    pub const fn h_polarity(self) -> Polarity {
        Polarity::positive_if(self.0.contains(Flags::H_POSITIVE))
    }

    /// The polarity of VS, detected or forced. A detected one means nothing without pulses.
    pub const fn v_polarity(self) -> Polarity {
        Polarity::positive_if(self.0.contains(Flags::V_POSITIVE))
    }

    /// The level at which HS rests, or `None` while it pulses.
    pub fn h_level(self) -> Option<PinState> {
        (!self.h_present()).then_some(self.0.contains(Flags::H_HIGH).into())
    }

    /// The level at which VS rests, or `None` while it pulses.
    pub fn v_level(self) -> Option<PinState> {
        (!self.v_present()).then_some(self.0.contains(Flags::V_HIGH).into())
    }

    /// The power state that the source asks for.
    pub const fn dpms(self) -> Dpms {
        match (self.h_present(), self.has_frames()) {
            (true, true) => Dpms::On,
            (false, true) => Dpms::Standby,
            (true, false) => Dpms::Suspend,
            (false, false) => Dpms::Off,
        }
    }

    /// The source of VBLANK that suits this signal: HS if only HS carries vertical sync.
    pub const fn vblank_source(self) -> VBlankSource {
        if self.is_composite() && !self.v_present() {
            VBlankSource::Composite
        } else {
            VBlankSource::Separate
        }
    }
}

impl fmt::Debug for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Status")
            .field("dpms", &self.dpms())
            .field("composite", &self.is_composite())
            .field("h_polarity", &self.h_polarity())
            .field("v_polarity", &self.v_polarity())
            .field("h_level", &self.h_level())
            .field("v_level", &self.v_level())
            .finish()
    }
}
