//! The points on which the datasheet is silent.

use embedded_hal::spi::{MODE_0, MODE_1, Mode};

use super::ClockEdge;
use crate::readings::{open_points, readings};

open_points! {
    /// One reading of each point on which the MTV003's datasheet is silent.
    ///
    /// Code that must work on the real chip should pass under [`all`](Self::all) of them.
    pub struct OpenPoints {
        /// The DCK edge on which the chip samples DIO.
        sample_edge: ClockEdge = [ClockEdge::Rising, ClockEdge::Falling],
        /// The DCK edge after which the chip puts a bit on DIO: the fall before that bit's clock, or
        /// the rise that begins it.
        drive_edge: ClockEdge = [ClockEdge::Falling, ClockEdge::Rising],
        /// What a count does with no sync to count.
        count_without_sync: CountWithoutSync = CountWithoutSync::ALL,
        /// How long a count takes.
        count_pace: CountPace = CountPace::ALL,
        /// Where the V counter takes its sync from.
        composite_count: CompositeCount = CompositeCount::ALL,
        /// What the bits with no meaning read as.
        unspecified_bits: UnspecifiedBits = UnspecifiedBits::ALL,
        /// Whether initialisation is slower on a 4 MHz crystal.
        initialisation: Initialisation = Initialisation::ALL,
        /// Whether the H and V counts can run at once.
        count_overlap: CountOverlap = CountOverlap::ALL,
        /// When the presence flags are right after a reset.
        presence_after_reset: PresenceAfterReset = PresenceAfterReset::ALL,
        /// Whether a finished flag is enough, or the datasheet's wait is needed too.
        finished_flag: FinishedFlag = FinishedFlag::ALL,
        /// Whether the status shows a forced polarity while that input has no pulses.
        forced_polarity: ForcedPolarity = ForcedPolarity::ALL,
        /// What HBLANK and VBLANK carry while the self-test generator runs.
        self_test_sync: SelfTestSync = SelfTestSync::ALL,
    }
}

impl OpenPoints {
    /// The SPI mode in which both reads and writes work under these readings, if there is one.
    #[must_use]
    pub fn spi_mode(self) -> Option<Mode> {
        match (self.sample_edge, self.drive_edge) {
            (ClockEdge::Rising, ClockEdge::Falling) => Some(MODE_0),
            (ClockEdge::Falling, _) => Some(MODE_1),
            (ClockEdge::Rising, ClockEdge::Rising) => None,
        }
    }
}

readings! {
    /// What a count does once its sync has been absent for 10 ms (H) or 120 ms (V).
    pub enum CountWithoutSync {
        /// It waits for the sync to come back.
        NeverFinishes,
        /// The finished flag rises over a count of zero.
        FinishesAtZero,
        /// The finished flag rises over a count of all ones.
        FinishesAtMaximum,
    }

    /// The time from starting a count to its finished flag.
    pub enum CountPace {
        /// The 64 lines or 4 frames that are measured, and no more.
        Shortest,
        /// 157 lines or 6 frames: the datasheet's 10 ms at 15.7 kHz and 120 ms at 50 Hz.
        Longest,
    }

    /// Where the V counter takes its sync from.
    pub enum CompositeCount {
        /// From VS when that is present, and otherwise from composite sync on HS.
        Automatic,
        /// From the input that `HVcvs` selects for VBLANK.
        FollowsVblankSource,
    }

    /// The bits marked `x`, the polarity of an absent sync and the static level of a present one.
    pub enum UnspecifiedBits {
        /// They read as 0.
        Zeros,
        /// They read as 1.
        Ones,
    }

    /// The waits after power-on and Reg17, during which CLK4M is clear.
    pub enum Initialisation {
        /// 200 ms and 2.5 ms with either crystal.
        FixedTime,
        /// Twice that with a 4 MHz crystal, because the internal clock is then at half speed.
        CountsClocks,
    }

    /// What starting one count does to the other.
    pub enum CountOverlap {
        /// Nothing: each has a counter of its own.
        Together,
        /// It abandons the other if that is running, and the other's flag never rises.
        OneAtATime,
    }

    /// When the presence flags are right after power-on or a Reg17 write.
    pub enum PresenceAfterReset {
        /// As soon as the chip may be accessed.
        AtOnce,
        /// Each stays clear until its sync has had two more periods.
        AfterTwoPeriods,
    }

    /// What a count reads as between its flag rising and the end of the datasheet's wait, which is
    /// 10 ms (H) or 120 ms (V) from its start.
    pub enum FinishedFlag {
        /// The new count.
        Enough,
        /// The count before it.
        NeedsTheWaitToo,
    }

    /// When the status reports a polarity that Reg1 forces.
    pub enum ForcedPolarity {
        /// With or without pulses on that input.
        AlwaysShows,
        /// Only while that input has pulses. With none, the bit has no meaning.
        NeedsSync,
    }

    /// What HBLANK and VBLANK carry while the self-test generator runs.
    pub enum SelfTestSync {
        /// The generator's sync, whatever is on the inputs.
        ReplacesInput,
        /// The input's sync if HS has pulses, and otherwise the generator's.
        InputPasses,
    }
}
