//! The settings and the outcome of a safe update.

use crate::{Plan, Restart};

/// How [`Isp::update`](crate::Isp::update) goes about its job.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Update {
    pub(crate) plan: Plan,
    pub(crate) blank: bool,
    pub(crate) verify: Verify,
    pub(crate) finish: Finish,
}

impl Update {
    /// Erases and programs the blocks of `plan`, reads them back, and resets the chip.
    ///
    /// Of a font, only the groups of eight glyphs in those blocks that differ from the image are
    /// written.
    #[must_use]
    pub const fn new(plan: Plan) -> Self {
        Self {
            plan,
            blank: false,
            verify: Verify::ReadBack,
            finish: Finish::Reset,
        }
    }

    /// Like `new(Plan::ALL)`, with one Blank command in place of 128 block erases, if the memory
    /// [takes one](crate::Memory::takes_blank).
    ///
    /// Use it only while the flash holds working firmware, and never to repeat an update that
    /// failed: Blank is one bit away from Reset, so noise can start whatever the flash holds.
    #[must_use]
    pub const fn after_blank() -> Self {
        Self {
            blank: true,
            ..Self::new(Plan::ALL)
        }
    }

    /// Chooses how the result is checked.
    #[must_use]
    pub const fn with_verify(self, verify: Verify) -> Self {
        Self { verify, ..self }
    }

    /// Chooses what follows a successful check.
    #[must_use]
    pub const fn with_finish(self, finish: Finish) -> Self {
        Self { finish, ..self }
    }

    /// The blocks that it writes.
    #[must_use]
    pub const fn plan(&self) -> Plan {
        self.plan
    }

    /// Whether it starts with Blank, as [`after_blank`](Self::after_blank) does.
    #[must_use]
    pub const fn starts_with_blank(&self) -> bool {
        self.blank
    }

    /// How the result is checked.
    #[must_use]
    pub const fn verify(&self) -> Verify {
        self.verify
    }

    /// What follows a successful check.
    #[must_use]
    pub const fn finish(&self) -> Finish {
        self.finish
    }
}

/// How an update checks its result.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Verify {
    /// Checks the CRC, then reads back what was written. If any block had to be written again, it
    /// reads back the whole flash.
    #[default]
    ReadBack,
    /// Checks the chip's CRC and address after each write, in half the time, and reads only the few
    /// bytes that show a locked flash. The CRC covers the bytes that arrived and not what the flash
    /// holds, so a worn cell goes unnoticed.
    Crc,
}

/// What an update does once the flash is verified.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Finish {
    /// Starts the new firmware.
    #[default]
    Reset,
    /// Leaves the chip in ISP.
    StayInIsp,
}

/// What a successful update did.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Report {
    /// How many times a block had to be written again. Anything but 0 points to a poor bus or a
    /// worn chip.
    pub repairs: usize,
    /// How the chip left ISP, unless it was told to stay.
    pub restart: Option<Restart>,
}

impl Report {
    /// One with these fields.
    #[must_use]
    pub const fn new(repairs: usize, restart: Option<Restart>) -> Self {
        Self { repairs, restart }
    }
}
