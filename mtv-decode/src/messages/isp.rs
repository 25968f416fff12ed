//! In-system programming: its commands, and the bytes of the flash that each transfer reaches.

use bus_capture::{Direction, Message};
use chip_models::mtv312m::FontAddress;
use isp_client::{COMMAND_BITS, Command};

use super::isp_address::{AddressPointer, Addressing};
use super::isp_faults::{FaultFinder, IspFault};
use super::words::in_brief;
use super::{ChipMessage, Meaning};

/// The bit of a command byte that selects the MTV230M's font in place of its code.
pub(crate) const FONT_BIT: u8 = 0x01;

/// The two forms that the font's low address may have, the likelier first.
pub(crate) const FONT_FORMS: [Addressing; 2] = [
    Addressing::Font(FontAddress::Shifted),
    Addressing::Font(FontAddress::Unshifted),
];

/// Why a byte of a recovered flash may be wrong.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Doubt {
    LostClocks,
    PastPageEnd,
    ProgrammedTwice,
    NotErased,
    ReadsAsZero,
    Disagreement,
    Outvoted,
}

/// What one transfer shows.
#[derive(Default)]
pub(crate) struct IspMessage {
    /// The command byte, if the chip echoed it.
    pub(crate) echo: Option<u8>,
    /// What was done to the selected flash, under each form that its addresses may have.
    pub(crate) accesses: Vec<(Addressing, FlashAccess)>,
    /// How many addresses, echoes and bytes so far make no sense under each of [`FONT_FORMS`].
    pub(crate) font_misfits: [u64; 2],
    /// What speaks against the bytes or the places in `accesses`.
    pub(crate) doubt: Option<Doubt>,
    pub(crate) faults: Vec<IspFault>,
    pub(crate) is_reset: bool,
}

/// Places are counted as in a file of the flash.
pub(crate) enum FlashAccess {
    Read(Vec<(usize, u8)>),
    Program(Vec<(usize, u8)>),
    Erase(Vec<usize>),
}

/// Whether `address` is the command address of its pair, and not the data address.
pub(crate) fn is_command_address(address: u8) -> bool {
    address & 1 == 1
}

/// The place in [`FONT_FORMS`] of the form with the fewer misfits.
pub(crate) fn best_font_form([first, second]: [u64; 2]) -> usize {
    usize::from(second < first)
}

/// Follows the chip's command and address.
pub(super) struct IspDecoder {
    code: AddressPointer,
    fonts: [AddressPointer; 2],
    is_font_selected: bool,
    command: Option<Command>,
    page: Option<u8>,
    /// Whether the transfer that gave the page had lost clocks.
    is_page_doubtful: bool,
    faults: FaultFinder,
}

impl IspDecoder {
    pub(super) fn new() -> Self {
        Self {
            code: AddressPointer::new(Addressing::Code),
            fonts: FONT_FORMS.map(AddressPointer::new),
            is_font_selected: false,
            command: None,
            page: None,
            is_page_doubtful: false,
            faults: FaultFinder::default(),
        }
    }

    pub(super) fn decode(&mut self, message: &Message) -> Meaning {
        let mut decoded = IspMessage::default();
        let is_command = is_command_address(message.address);
        let (bytes, is_garbled) = (message.delivered(), !message.is_well_formed());
        if is_command && (is_garbled || bytes.len() > 1) {
            self.is_page_doubtful = is_garbled;
        }
        if !is_command || message.direction == Direction::Read {
            self.faults.page_was_used();
        }
        decoded.doubt = (is_garbled || self.is_page_doubtful).then_some(Doubt::LostClocks);
        let text = match (message.direction, &bytes[..]) {
            (_, []) => "nothing".to_owned(),
            (Direction::Write, [command, page @ ..]) if is_command => {
                decoded.is_reset = Command::from_byte(*command) == Some(Command::Reset);
                self.command_write(*command, page.first().copied())
            }
            (Direction::Read, [command, rest @ ..]) if is_command => {
                decoded.echo = Some(*command);
                self.command_read(*command, rest)
            }
            (Direction::Write, [low, data @ ..]) => self.data_write(*low, data, &mut decoded),
            (Direction::Read, data) => {
                let place = self.place();
                self.check_address();
                decoded.accesses =
                    self.access(|it, page| FlashAccess::Read(it.advance(page, data)));
                format!("Data Read at {place}: {}", in_brief(data))
            }
        };
        decoded.font_misfits = self.font_misfits();
        decoded.faults = std::mem::take(&mut self.faults.found);
        Meaning::new("ISP", text).with(ChipMessage::Isp(decoded))
    }

    fn command_write(&mut self, byte: u8, page: Option<u8>) -> String {
        let (command, is_font) = (Command::from_byte(byte), byte & FONT_BIT != 0);
        if !matches!(command, Some(Command::ClearCrc | Command::Reset)) {
            (self.command, self.is_font_selected) = (command, is_font);
        }
        self.faults.command_was_written(command, page);
        let mut text = format!("Command Write: {}", command_name(byte));
        if let Some(page) = page {
            self.set_page(page);
            text += &format!(", {}page {page:#04x}", if is_font { "font " } else { "" });
        }
        text
    }

    fn command_read(&mut self, command: u8, rest: &[u8]) -> String {
        let mut text = format!("Command Read: {}", command_name(command));
        if let [page, rest @ ..] = rest {
            self.set_page(*page);
            text += &format!(", page {page:#04x}");
            if let [low, rest @ ..] = rest {
                self.selected().for_each(|it| it.low_was_echoed(*low));
                text += &format!(", low address {low:#04x}");
                let crc = rest.first_chunk().map(|&crc| u16::from_be_bytes(crc));
                crc.into_iter()
                    .for_each(|crc| self.faults.crc_was_read(crc));
                text.extend(crc.map(|crc| format!(", CRC {crc:#06x}")));
            }
        }
        text
    }

    fn data_write(&mut self, low: u8, data: &[u8], decoded: &mut IspMessage) -> String {
        self.selected().for_each(|it| it.low_was_sent(low));
        let place = self.place();
        self.faults.data_was_written(self.command, data);
        match (self.command, data) {
            (_, []) => format!("Data Write: low address {low:#04x}"),
            (Some(Command::Erase), _) => {
                decoded.accesses = self.access(|it, page| FlashAccess::Erase(it.block(page)));
                format!("Data Write: erase the block of {place}")
            }
            (Some(Command::Blank), _) => {
                decoded.accesses = self.access(|it, _| FlashAccess::Erase(it.whole_flash()));
                "Data Write: erase the whole flash".to_owned()
            }
            (Some(Command::Program), _) => {
                self.check_address();
                if self.selected().all(|it| it.leaves_page(data.len())) {
                    decoded.doubt.get_or_insert(Doubt::PastPageEnd);
                }
                decoded.accesses =
                    self.access(|it, page| FlashAccess::Program(it.advance(page, data)));
                format!("Data Write at {place}: {}", in_brief(data))
            }
            _ => format!(
                "Data Write at {place}, under no known command: {}",
                in_brief(data)
            ),
        }
    }

    fn check_address(&mut self) {
        if self.page.is_none() || !self.selected().all(|it| it.is_set()) {
            self.faults.found.push(IspFault::UnknownAddress);
        }
    }

    /// The pointers into the selected flash.
    fn selected(&mut self) -> impl Iterator<Item = &mut AddressPointer> {
        match self.is_font_selected {
            false => std::slice::from_mut(&mut self.code).iter_mut(),
            true => self.fonts.iter_mut(),
        }
    }

    /// What `access` makes of each of those pointers and the page.
    fn access(
        &mut self,
        access: impl Fn(&mut AddressPointer, Option<u8>) -> FlashAccess,
    ) -> Vec<(Addressing, FlashAccess)> {
        let page = self.page;
        (self.selected().map(|it| (it.addressing, access(it, page)))).collect()
    }

    fn set_page(&mut self, page: u8) {
        self.page = Some(page);
        self.selected().for_each(AddressPointer::page_was_given);
    }

    fn font_misfits(&self) -> [u64; 2] {
        self.fonts.each_ref().map(|it| it.misfits)
    }

    fn place(&self) -> String {
        let pointer = match self.is_font_selected {
            false => &self.code,
            true => &self.fonts[best_font_form(self.font_misfits())],
        };
        match pointer.address(self.page) {
            Some(address) => format!("{address:#06x}"),
            None => "an unknown address".to_owned(),
        }
    }
}

fn command_name(byte: u8) -> String {
    match Command::from_byte(byte) {
        None => format!("command {:#04x}", byte & COMMAND_BITS),
        Some(Command::ClearCrc) => "Clear CRC".to_owned(),
        Some(command) => format!("{command:?}"),
    }
}
