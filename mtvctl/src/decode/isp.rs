//! In-system programming, and the flash that it shows.

use bus_capture::{Direction, Message};
use chip_models::mtv312m::{EchoBits, FontAddress};

use super::census::IspStart;
use super::flash::{Addressing, FlashView};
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
    code: FlashView,
    /// The font under each form of its low address, the likelier first.
    fonts: [FlashView; 2],
    /// A bit for each value that the echo's undefined bits had.
    echo_bits: u8,
    flash: Flash,
    command: Option<Command>,
    page: Option<u8>,
}

impl Isp {
    pub(super) fn new(start: IspStart) -> Self {
        Self {
            start,
            code: FlashView::new(Addressing::Code),
            fonts: [FontAddress::Shifted, FontAddress::Unshifted]
                .map(|form| FlashView::new(Addressing::Font(form))),
            echo_bits: 0,
            flash: Flash::Code,
            command: None,
            page: None,
        }
    }

    pub(super) fn owns(&self, message: &Message) -> bool {
        message.address & !1 == self.start.address && message.start >= self.start.time
    }

    /// The font is given under the form of address that fits the capture best.
    pub(super) fn memory(&self, flash: Flash) -> &Memory {
        &self.best_view(flash).memory
    }

    /// Whether the capture fits two forms of the font's address, which place its bytes differently.
    pub(super) fn is_font_in_doubt(&self) -> bool {
        let [first, second] = &self.fonts;
        first.misfits == second.misfits && first.memory.latest != second.memory.latest
    }

    fn best_view(&self, flash: Flash) -> &FlashView {
        match (flash, &self.fonts) {
            (Flash::Code, _) => &self.code,
            (Flash::Font, [first, second]) if second.misfits < first.misfits => second,
            (Flash::Font, [first, _]) => first,
        }
    }

    fn selected_views(&mut self) -> &mut [FlashView] {
        match self.flash {
            Flash::Code => std::slice::from_mut(&mut self.code),
            Flash::Font => &mut self.fonts,
        }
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
                self.transfer(data, Memory::was_read);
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
            self.turn_to(page);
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
            self.turn_to(*page);
            text += &format!(", page {page:#04x}");
            if let [low, rest @ ..] = rest {
                (self.selected_views().iter_mut()).for_each(|view| view.low_was_echoed(*low));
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
        (self.selected_views().iter_mut()).for_each(|view| view.low_was_sent(low));
        let (place, page) = (self.place(), self.page);
        match (self.command, data) {
            (_, []) => format!("Data Write: low address {low:#04x}"),
            (Some(Command::Erase), _) => {
                for view in self.selected_views() {
                    page.into_iter().for_each(|page| view.erase_block(page));
                }
                format!("Data Write: erase the block of {place}")
            }
            (Some(Command::Blank), _) => {
                self.selected_views().iter_mut().for_each(FlashView::blank);
                "Data Write: erase the whole flash".to_owned()
            }
            (Some(Command::Program), _) => {
                self.transfer(data, Memory::was_programmed);
                format!("Data Write at {place}: {}", in_brief(data))
            }
            _ => format!(
                "Data Write at {place}, under no known command: {}",
                in_brief(data)
            ),
        }
    }

    fn turn_to(&mut self, page: u8) {
        self.page = Some(page);
        self.selected_views()
            .iter_mut()
            .for_each(FlashView::page_was_given);
    }

    fn place(&self) -> String {
        match self.best_view(self.flash).address(self.page) {
            Some(address) => format!("{address:#06x}"),
            None => "an unknown address".to_owned(),
        }
    }

    fn transfer(&mut self, data: &[u8], each: impl Fn(&mut Memory, usize, u8)) {
        let page = self.page;
        for view in self.selected_views() {
            view.transfer(page, data, &each);
        }
    }
}
