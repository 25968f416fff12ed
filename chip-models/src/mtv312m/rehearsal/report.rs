//! What a rehearsal found.

use std::ops::RangeInclusive;

use crate::mtv312m::{
    AdcChannel, Crash, Inputs, OtherChips, Part, PortPin, Register, SyncRates, Unmodelled,
};

/// What a rehearsal found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// Whether the given message enters ISP or, if none was given, whether anything does.
    pub verdict: Verdict,
    /// The ways in. If the given message failed, these are what the search found instead.
    pub entries: Vec<Entry>,
    /// What the firmware did in each of the surroundings in which it did not enter.
    pub sightings: Vec<Sighting>,
    /// Whether the [`Effort`](super::Effort) cut the work short.
    pub ran_out_of_time: bool,
    /// The other chip of the family, if the registers that the firmware wrote fit that one better.
    pub likelier_part: Option<Part>,
}

/// The answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Verdict {
    /// ISP answered, and went on answering.
    Enters,
    /// It did not, and the result does not depend on the model's assumptions about the board.
    DoesNotEnter,
    /// It did not, but the firmware depends on something that a real board may supply.
    CouldNotTell,
}

/// One way into ISP.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// What makes the firmware enter.
    pub way: Way,
    /// The 7-bit address of ISP's data half.
    pub isp_address: u8,
    /// Where it worked.
    pub surroundings: Surroundings,
    /// Why it may yet fail on a real chip.
    pub cautions: Vec<Caution>,
}

/// What makes the firmware enter ISP, besides the inputs that the rehearsal was given.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Way {
    /// Nothing more.
    ByItself,
    /// These bytes at this address.
    Message(u8, Vec<u8>),
    /// These pins, held low from power-on.
    Pins(Vec<PortPin>),
    /// Any of these readings, from power-on.
    Adc(AdcChannel, RangeInclusive<u8>),
}

/// Why an entry may yet fail on a real chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq, derive_more::Display)]
#[non_exhaustive]
pub enum Caution {
    /// One message to firmware that had finished starting did not do it.
    #[display("the message works only while the firmware starts, or when it is repeated")]
    OnlyEarlyOrRepeated,
    /// The datasheet does not say whether ISP answers while HSCL and HSDA are pins of port 3.
    #[display(
        "the firmware leaves HIICE clear, and the datasheet does not say that ISP answers then"
    )]
    HostPinsOff,
    /// The firmware did this, and perhaps other unmodelled things, before it entered.
    #[display("the way there has {_0}, which is not modelled")]
    Unmodelled(Unmodelled),
}

/// An assumption about the board around the chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, derive_more::Display)]
#[non_exhaustive]
pub enum Surroundings {
    /// Other chips answer, and read as 0xFF until they are written. There is sync.
    #[display("with other chips present, reading as 0xff")]
    ChipsReadOnes,
    /// The same, with 0x00.
    #[display("with other chips present, reading as 0x00")]
    ChipsReadZeros,
    /// No other chip answers. There is sync.
    #[display("with other chips absent")]
    NoChips,
    /// Other chips answer, and there is no sync.
    #[display("with no sync")]
    NoSync,
}

impl Surroundings {
    pub(super) const ALL: [Self; 4] = [
        Self::ChipsReadOnes,
        Self::ChipsReadZeros,
        Self::NoChips,
        Self::NoSync,
    ];

    pub(super) fn around(self, inputs: Inputs) -> Inputs {
        let chips = match self {
            Self::ChipsReadOnes | Self::NoSync => OtherChips::Present { fill: 0xFF },
            Self::ChipsReadZeros => OtherChips::Present { fill: 0x00 },
            Self::NoChips => OtherChips::Absent,
        };
        (inputs.with_other_chips(chips)).with_sync((self != Self::NoSync).then_some(SyncRates::VGA))
    }
}

/// What firmware did instead of entering ISP.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sighting {
    /// Where it ran.
    pub surroundings: Surroundings,
    /// The 7-bit addresses that it gave its slaves.
    pub listens_at: Vec<u8>,
    /// Whether it left `HIICE` clear, so that those slaves receive nothing.
    pub host_pins_off: bool,
    /// Whether it was still fetching the host's bytes at the end.
    pub takes_messages: bool,
    /// How many times the watchdog reset it.
    pub watchdog_resets: u64,
    /// Why its entry to ISP failed, if it tried to enter.
    pub crash: Option<Crash>,
    /// The address that it gave ISP, if I²C reserves that address.
    pub unusable_isp_address: Option<u8>,
    /// The loop that it ended in.
    pub wait: Wait,
    /// What it did that the model does not know.
    pub unmodelled: Vec<Unmodelled>,
    /// Whether a real board would make no difference, as far as can be seen.
    pub is_conclusive: bool,
}

/// The loop that the firmware runs, not counting its interrupt handlers.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Wait {
    /// Its lowest and its highest instruction.
    pub addresses: RangeInclusive<u16>,
    /// What it reads, most often first.
    pub polls: Vec<Register>,
    /// Whether the core is idle or powered down.
    pub is_asleep: bool,
    /// Whether it uses an answer from another chip, or from something unmodelled.
    pub asks_others: bool,
}
