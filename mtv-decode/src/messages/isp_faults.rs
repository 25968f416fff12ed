//! Signs that a capture of ISP has missed something, in the order of its commands and in the chip's CRC.

use isp_client::{Command, Crc};

/// Something that the chip got and the capture lacks, or the reverse.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum IspFault {
    DataWithoutProgram,
    UnknownAddress,
    PageWithoutData,
    WrongCrc,
    GarbledTransfer,
    EarlyData,
}

impl IspFault {
    pub(crate) const fn words(self) -> &'static str {
        match self {
            Self::DataWithoutProgram => {
                "data was written with no Program command before it, so a command was lost"
            }
            Self::GarbledTransfer => "a transfer lost clocks, and may have been a command or data",
            Self::EarlyData => "data was moved before any sound command, and is left out",
            Self::UnknownAddress => "bytes were moved before their address was given",
            Self::PageWithoutData => "a page was selected and never used, so its data may be lost",
            Self::WrongCrc => {
                "the chip's CRC is not that of the bytes in the capture, so some are lost or wrong"
            }
        }
    }
}

#[derive(Default)]
pub(super) struct FaultFinder {
    /// The page that the last Program selected, until anything else is sent or read.
    unused_page: Option<u8>,
    /// The CRC of the bytes since it was last cleared, until the chip disagrees.
    crc: Option<Crc>,
    pub(super) found: Vec<IspFault>,
}

impl FaultFinder {
    pub(super) fn command_was_written(&mut self, command: Option<Command>, page: Option<u8>) {
        let is_reset = command == Some(Command::Reset);
        if page.is_some() || is_reset {
            let selected = page.filter(|_| command == Some(Command::Program));
            let unused = std::mem::replace(&mut self.unused_page, selected);
            let is_skipped = unused.is_some() && unused != page;
            (self.found).extend(is_skipped.then_some(IspFault::PageWithoutData));
        }
        if is_reset || command == Some(Command::ClearCrc) {
            self.crc = Some(Crc::START);
        }
    }

    pub(super) fn page_was_used(&mut self) {
        self.unused_page = None;
    }

    pub(super) fn data_was_written(&mut self, command: Option<Command>, data: &[u8]) {
        match (command, data) {
            (_, []) | (Some(Command::Erase | Command::Blank), [_] | [_, _]) => {}
            (Some(Command::Program), _) => self.crc = self.crc.map(|crc| crc.update(data)),
            _ => {
                self.found.push(IspFault::DataWithoutProgram);
                self.crc = None;
            }
        }
    }

    pub(super) fn crc_was_read(&mut self, theirs: u16) {
        if self.crc.take_if(|ours| ours.value() != theirs).is_some() {
            self.found.push(IspFault::WrongCrc);
        } else if theirs == Crc::START.value() {
            self.crc = Some(Crc::START);
        }
    }
}
