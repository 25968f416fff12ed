//! The plausible readings of what the datasheet leaves unsaid about ISP.

use crate::readings::open_points;

open_points! {
    /// One reading of each point on which the datasheet is silent.
    pub struct OpenPoints {
        /// What follows low address 0xFF.
        page_end: PageEnd = [PageEnd::Wraps, PageEnd::Carries],
        /// What Clear CRC does to the current command.
        clear_crc: ClearCrc = [ClearCrc::ReplacesCommand, ClearCrc::KeepsCommand],
        /// The three undefined bits of the echoed command.
        echo_bits: EchoBits = [EchoBits::Zeros, EchoBits::Ones, EchoBits::Changing],
        /// What is refused during a byte's program cycle.
        while_programming: WhileProgramming =
            [WhileProgramming::RefusesData, WhileProgramming::RefusesEverything],
    }
}

/// What follows low address 0xFF.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum PageEnd {
    /// The start of the same page.
    #[default]
    Wraps,
    /// The start of the next page.
    Carries,
}

/// What Clear CRC does to the current command.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum ClearCrc {
    /// It becomes the current command, so data written next is not programmed.
    #[default]
    ReplacesCommand,
    /// The command before it stays in force, even an erase.
    KeepsCommand,
}

/// The three undefined bits of the echoed command.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum EchoBits {
    /// Always 000.
    #[default]
    Zeros,
    /// Always 111.
    Ones,
    /// Different at each Command Read.
    Changing,
}

/// What is refused during a byte's 60 µs program cycle. Only a bus over the limit can tell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum WhileProgramming {
    /// The next data byte.
    #[default]
    RefusesData,
    /// Both ISP addresses too, as during an erase.
    RefusesEverything,
}
