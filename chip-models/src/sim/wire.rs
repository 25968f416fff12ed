//! Wires, and the outputs that drive them.

/// The logic level on a wire.
pub type Level = embedded_hal::digital::PinState;

/// A wire of one [`Sim`](crate::Sim). It means nothing to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Wire(pub(super) usize);

/// One pin's driver on a wire.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Output(pub(super) usize);

/// What an output does to its wire.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Drive {
    Released,
    /// Through a resistor: it beats the pull-up and gives way to a strong drive.
    Weak(Level),
    Strong(Level),
}

impl Drive {
    pub(crate) const LOW: Self = Self::Strong(Level::Low);

    pub(crate) fn open_drain(level: Level) -> Self {
        match level {
            Level::Low => Self::LOW,
            Level::High => Self::Released,
        }
    }
}

/// Whose output it is. A chip holds only the host to its input timing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Host,
    Chip,
}

/// A wire changing its level.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub(crate) wire: Wire,
    /// The new level.
    pub(crate) level: Level,
    pub(crate) cause: Side,
}
