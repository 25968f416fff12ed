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
        /// Where the seven bits of the MTV230M font's low address stand in their byte.
        font_address: FontAddress = [FontAddress::Shifted, FontAddress::Unshifted],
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

/// Where the seven bits of the MTV230M font's low address stand in their byte.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FontAddress {
    /// In bits 7 to 1, so the byte goes up by 2 for each word. A tool for real boards sends this.
    #[default]
    Shifted,
    /// In bits 6 to 0, so the byte goes up by 1 for each word.
    Unshifted,
}

/// What is at the 14 word addresses that follow each glyph of the MTV230M's font.
///
/// Programming one is a violation under every reading.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum UnusedWords {
    /// Nothing, and they read as ones.
    #[default]
    ReadAsOnes,
    /// Nothing, and they read as zeros.
    ReadAsZeros,
    /// The glyph's last two rows again and again, for reads and for writes.
    RepeatRows,
}
