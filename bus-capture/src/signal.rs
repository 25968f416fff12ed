//! Channels, and their levels over time.

use std::time::Duration;

/// A bit for each channel.
pub(crate) type Mask = u32;
/// Nanoseconds since the capture began.
pub(crate) type Nanos = u64;

pub(crate) const MOST_CHANNELS: usize = Mask::BITS as usize;

/// One of a capture's channels. [`Capture::name`](crate::Capture::name) has its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Channel(pub(crate) usize);

impl Channel {
    pub(crate) const fn bit(self) -> Mask {
        1 << self.0
    }

    pub(crate) fn all_in(mut mask: Mask) -> impl Iterator<Item = Self> + Clone {
        std::iter::from_fn(move || {
            let lowest = (mask != 0).then(|| Self(mask.trailing_zeros() as usize))?;
            mask &= !lowest.bit();
            Some(lowest)
        })
    }
}

/// The state of a wire.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Level {
    /// Logic 0.
    Low,
    /// Logic 1.
    High,
}

impl Level {
    pub(crate) const fn of(channel: Channel, levels: Mask) -> Self {
        match levels & channel.bit() {
            0 => Self::Low,
            _ => Self::High,
        }
    }
}

/// A change of a wire's level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Edge {
    /// Low to high.
    Rising,
    /// High to low.
    Falling,
}

impl Edge {
    /// The edge that ends at `level`.
    #[must_use]
    pub const fn to(level: Level) -> Self {
        match level {
            Level::High => Self::Rising,
            Level::Low => Self::Falling,
        }
    }

    /// The other one.
    #[must_use]
    pub const fn opposite(self) -> Self {
        match self {
            Self::Rising => Self::Falling,
            Self::Falling => Self::Rising,
        }
    }
}

/// A moment at which one or more channels moved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Change {
    pub(crate) nanos: Nanos,
    pub(crate) moved: Mask,
    pub(crate) levels: Mask,
}

impl Change {
    /// When, since the capture began.
    #[must_use]
    pub const fn time(self) -> Duration {
        Duration::from_nanos(self.nanos)
    }

    /// A channel's level from now on.
    #[must_use]
    pub const fn level(self, channel: Channel) -> Level {
        Level::of(channel, self.levels)
    }

    /// Its level until now.
    #[must_use]
    pub const fn level_before(self, channel: Channel) -> Level {
        Level::of(channel, self.before())
    }

    /// How it moved, if it did.
    #[must_use]
    pub const fn edge(self, channel: Channel) -> Option<Edge> {
        match self.moved & channel.bit() {
            0 => None,
            _ => Some(Edge::to(self.level(channel))),
        }
    }

    pub(crate) const fn before(self) -> Mask {
        self.levels ^ self.moved
    }
}
