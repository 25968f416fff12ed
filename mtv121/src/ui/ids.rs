//! The typed names of a design's pages, values and actions.

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        pub struct $name(usize);

        impl $name {
            /// The one with this index.
            #[must_use]
            pub const fn new(index: usize) -> Self {
                Self(index)
            }

            /// Its index.
            #[must_use]
            pub const fn index(self) -> usize {
                self.0
            }
        }
    )*};
}

ids! {
    /// A page, by its index in the design.
    PageId;
    /// What a [`Button`](super::Button) reports. The index is yours to choose.
    ActionId;
    /// A value that is a number, by the index of its [`Slot`](super::Slot).
    NumberId;
    /// A value that is one of several [`Choice`](super::Choice)s, by the index of its slot.
    ChoiceId;
}

impl PageId {
    /// The page that shows at the start, and after a time-out.
    pub const FIRST: Self = Self(0);
}

impl NumberId {
    /// The number as it is written: to show it, or to give it with a fraction.
    #[must_use]
    pub const fn as_text(self) -> TextId {
        TextId::new(self.0)
    }
}

impl ChoiceId {
    /// The chosen word, to show it.
    #[must_use]
    pub const fn as_text(self) -> TextId {
        TextId::new(self.0)
    }
}

/// A value that is text. Each of its lines takes a [`Slot`](super::Slot).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct TextId {
    pub(super) index: usize,
    pub(super) lines: u8,
}

impl TextId {
    /// One line, in the slot with this index.
    #[must_use]
    pub const fn new(index: usize) -> Self {
        Self { index, lines: 1 }
    }

    /// Takes the slots that follow too, for this many lines in all.
    #[must_use]
    pub const fn with_lines(self, lines: u8) -> Self {
        Self { lines, ..self }
    }

    /// The index of its first slot.
    #[must_use]
    pub const fn index(self) -> usize {
        self.index
    }
}
