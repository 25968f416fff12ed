//! In-system programming, and the flash that it shows.

use bus_capture::{Direction, Message};
use chip_models::mtv312m::{EchoBits, FLASH_SIZE};
use isp_client::BLOCK_SIZE;

use super::census::IspStart;
use super::listener::{Memory, Words};
use super::timeline::in_brief;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Command {
    Nothing,
    Program,
    Erase,
    Blank,
    ClearCrc,
    Reset,
}

impl Command {
    pub(super) fn of(byte: u8) -> Option<Self> {
        Some(match byte & !7 {
            0x00 => Self::Nothing,
            0xA0 => Self::Program,
            0x30 => Self::Erase,
            0x68 => Self::Blank,
            0xD0 => Self::ClearCrc,
            0x48 => Self::Reset,
            _ => return None,
        })
    }

    fn name(byte: u8) -> String {
        match Self::of(byte) {
            Some(Self::Nothing) | None => format!("command {:#04x}", byte & !7),
            Some(Self::ClearCrc) => "Clear CRC".to_owned(),
            Some(command) => format!("{command:?}"),
        }
    }
}

/// Which flash a command selects. Only the MTV230M has the second.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Flash {
    Code,
    Font,
}

pub(super) struct Isp {
    pub(super) start: IspStart,
    /// By [`Flash`].
    pub(super) memories: [Memory; 2],
    /// A bit for each value that the echo's undefined bits had.
    echo_bits: u8,
    flash: Flash,
    command: Option<Command>,
    page: Option<u8>,
    /// From the start of the page. A stream that runs on with no new address is taken to carry.
    offset: Option<usize>,
}

impl Isp {
    pub(super) fn new(start: IspStart) -> Self {
        Self {
            start,
            memories: [(); 2].map(|()| Memory::new(FLASH_SIZE)),
            echo_bits: 0,
            flash: Flash::Code,
            command: None,
            page: None,
            offset: None,
        }
    }

    pub(super) fn owns(&self, message: &Message) -> bool {
        message.address & !1 == self.start.address && message.start >= self.start.time
    }

    pub(super) fn echo_bits(&self) -> Option<EchoBits> {
        match self.echo_bits {
            0 => None,
            0x01 => Some(EchoBits::Zeros),
            0x80 => Some(EchoBits::Ones),
            _ => Some(EchoBits::Changing),
        }
    }

    pub(super) fn hear(&mut self, message: &Message) -> Words {
        let text = match (
            message.address & 1,
            message.direction,
            &message.delivered()[..],
        ) {
            (_, _, []) => "nothing".to_owned(),
            (1, Direction::Write, [command, page @ ..]) => {
                self.command_write(*command, page.first().copied())
            }
            (1, Direction::Read, [command, rest @ ..]) => self.command_read(*command, rest),
            (_, Direction::Write, [low, data @ ..]) => self.data_write(*low, data),
            (_, Direction::Read, data) => {
                let place = self.place();
                self.step(data, Memory::was_read);
                format!("Data Read at {place}: {}", in_brief(data))
            }
        };
        ("ISP", text)
    }

    fn command_write(&mut self, byte: u8, page: Option<u8>) -> String {
        let command = Command::of(byte);
        if !matches!(command, Some(Command::ClearCrc | Command::Reset)) {
            (self.command, self.flash) =
                (command, [Flash::Code, Flash::Font][usize::from(byte & 1)]);
        }
        let mut text = format!("Command Write: {}", Command::name(byte));
        if let Some(page) = page {
            (self.page, self.offset) = (Some(page), self.offset.map(|offset| offset % 256));
            text += &format!(
                ", {}page {page:#04x}",
                if byte & 1 == 1 { "font " } else { "" }
            );
        }
        text
    }

    fn command_read(&mut self, command: u8, rest: &[u8]) -> String {
        self.echo_bits |= 1 << (command & 7);
        let mut text = format!("Command Read: {}", Command::name(command));
        if let [page, rest @ ..] = rest {
            (self.page, self.offset) = (Some(*page), self.offset.map(|offset| offset % 256));
            text += &format!(", page {page:#04x}");
            if let [low, rest @ ..] = rest {
                self.offset = Some(self.offset_of(*low));
                text += &format!(", low address {low:#04x}");
                text.extend(
                    rest.first_chunk()
                        .map(|&crc| format!(", CRC {:#06x}", u16::from_be_bytes(crc))),
                );
            }
        }
        text
    }

    fn data_write(&mut self, low: u8, data: &[u8]) -> String {
        self.offset = Some(self.offset_of(low));
        let (place, flash) = (self.place(), self.flash as usize);
        let block = self
            .page
            .map(|page| usize::from(page) * 256 / BLOCK_SIZE * BLOCK_SIZE);
        let (erased, what) = match (self.command, data) {
            (_, []) => return format!("Data Write: low address {low:#04x}"),
            (Some(Command::Erase), _) => (
                block.map_or(0..0, |first| first..first + BLOCK_SIZE),
                format!("erase the block of {place}"),
            ),
            (Some(Command::Blank), _) => (0..FLASH_SIZE, "erase the whole flash".to_owned()),
            (Some(Command::Program), _) => {
                self.step(data, Memory::was_programmed);
                return format!("Data Write at {place}: {}", in_brief(data));
            }
            _ => {
                return format!(
                    "Data Write at {place}, under no known command: {}",
                    in_brief(data)
                );
            }
        };
        for place in erased {
            self.memories[flash].was_changed(place, None);
        }
        format!("Data Write: {what}")
    }

    /// The font's low address counts words of two bytes.
    fn offset_of(&self, low: u8) -> usize {
        match self.flash {
            Flash::Code => low.into(),
            Flash::Font => usize::from(low & 0x7F) * 2,
        }
    }

    fn address(&self) -> Option<usize> {
        Some((usize::from(self.page?) * 256 + self.offset?) % FLASH_SIZE)
    }

    fn place(&self) -> String {
        self.address()
            .map_or("an unknown address".to_owned(), |address| {
                format!("{address:#06x}")
            })
    }

    fn step(&mut self, data: &[u8], each: impl Fn(&mut Memory, usize, u8)) {
        for &byte in data {
            self.address()
                .into_iter()
                .for_each(|place| each(&mut self.memories[self.flash as usize], place, byte));
            self.offset = self.offset.map(|offset| offset + 1);
        }
    }
}
