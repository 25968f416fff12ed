//! The plausible readings of what the datasheet leaves unsaid about ISP.

/// One reading of each point on which the datasheet is silent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct OpenPoints {
    /// What follows low address 0xFF.
    pub page_end: PageEnd,
    /// What Clear CRC does to the current command.
    pub clear_crc: ClearCrc,
    /// The three undefined bits of the echoed command.
    pub echo_bits: EchoBits,
    /// What is refused during a byte's program cycle.
    pub while_programming: WhileProgramming,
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

impl OpenPoints {
    /// Every combination of readings.
    pub fn all() -> impl Iterator<Item = Self> {
        let mut all = Vec::new();
        for page_end in [PageEnd::Wraps, PageEnd::Carries] {
            for clear_crc in [ClearCrc::ReplacesCommand, ClearCrc::KeepsCommand] {
                for echo_bits in [EchoBits::Zeros, EchoBits::Ones, EchoBits::Changing] {
                    let busy = [
                        WhileProgramming::RefusesData,
                        WhileProgramming::RefusesEverything,
                    ];
                    all.extend(busy.map(|while_programming| Self {
                        page_end,
                        clear_crc,
                        echo_bits,
                        while_programming,
                    }));
                }
            }
        }
        all.into_iter()
    }
}
