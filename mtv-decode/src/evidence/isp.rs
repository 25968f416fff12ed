//! What shows an ISP port: echoes of its commands, or commands that are put to use at the data address.

use std::collections::BTreeSet;
use std::time::Duration;

use bus_capture::{Direction, Message};
use isp_client::{COMMAND_BITS, Command};

use super::{Hint, Verdict};
use crate::messages::isp::FONT_BIT;

/// A command's five bits, and its page if it had one.
type Sent = (u8, Option<u8>);

/// The traffic at a pair of addresses, since the last that no ISP port could have had.
#[derive(Default)]
pub(super) struct IspEvidence {
    pub(super) start: Option<Duration>,
    /// The first of the reads since the last write to any address.
    reading_since: Option<Duration>,
    /// The last command, until the data address is used.
    last: Option<Sent>,
    /// The same for the last that gives data a meaning, with its whole byte.
    selected: Option<(u8, Sent)>,
    commands: u64,
    misfits: u64,
    /// Those that came before `start`.
    earlier_misfits: u64,
    has_data_address: bool,
    echoed: BTreeSet<Sent>,
    /// The commands that a write to the data address followed.
    used: BTreeSet<Sent>,
    uses: u64,
}

fn is_zero(command: u8) -> bool {
    command & COMMAND_BITS == 0
}

impl IspEvidence {
    pub(super) fn count_write_elsewhere(&mut self) {
        self.reading_since = None;
    }

    pub(super) fn count_data(&mut self, message: &Message, bytes: &[u8], hint: Hint) {
        self.has_data_address = true;
        let (Direction::Write, Some(&low)) = (message.direction, bytes.first()) else {
            return;
        };
        self.last = None;
        // Many chips have a register 0, so this counts only where everything else is as usual.
        let is_a_read_under_zero = |byte, (_, page): Sent| {
            hint == Hint::Given && byte & !FONT_BIT == 0 && page.is_some() && bytes.len() == 1
        };
        match self.selected.take() {
            // Two chips of one kind, at neighbouring addresses, get the same register in turn.
            Some((byte, _))
                if byte == low
                    && !is_zero(byte)
                    && self.used.is_empty()
                    && self.echoed.is_empty() =>
            {
                self.count_misfit()
            }
            Some((byte, sent)) if !is_zero(byte) || is_a_read_under_zero(byte, sent) => {
                self.uses += 1;
                self.used.insert(sent);
            }
            _ => {}
        }
    }

    pub(super) fn count_command(&mut self, message: &Message, bytes: &[u8]) {
        match (message.direction, bytes) {
            (_, []) => {}
            (Direction::Read, &[echo, ref rest @ ..]) => {
                self.reading_since.get_or_insert(message.start);
                self.count_echo(echo, rest.first().copied());
            }
            // A host may write a command of zero to select none.
            (_, &[byte] | &[byte, _]) if is_zero(byte) || Command::from_byte(byte).is_some() => {
                (self.start).get_or_insert(self.reading_since.unwrap_or(message.start));
                let sent = (byte & COMMAND_BITS, bytes.get(1).copied());
                self.last = Some(sent);
                if !matches!(
                    Command::from_byte(byte),
                    Some(Command::ClearCrc | Command::Reset)
                ) {
                    self.selected = Some((byte, sent));
                }
                self.commands += 1;
            }
            _ if message.is_well_formed() => self.count_misfit(),
            _ => {}
        }
    }

    fn count_echo(&mut self, echo: u8, echoed_page: Option<u8>) {
        let Some((command, page)) = self.last else {
            return;
        };
        let is_right = echo & COMMAND_BITS == command
            && page
                .zip(echoed_page)
                .is_none_or(|(sent, echoed)| sent == echoed);
        let page = page.and(echoed_page);
        if !is_right {
            // The datasheet does not say whether Clear CRC becomes the current command.
            if Command::from_byte(command) != Some(Command::ClearCrc) {
                self.count_misfit();
            }
        } else if !is_zero(command) || self.has_data_address && page > Some(0) {
            self.echoed.insert((command, page));
        }
    }

    /// Firmware may run another protocol at the same addresses until it enters ISP.
    fn count_misfit(&mut self) {
        if self.is_beyond_doubt() {
            (self.misfits, self.last) = (self.misfits + 1, None);
        } else {
            *self = Self {
                earlier_misfits: self.earlier_misfits + 1,
                ..Self::default()
            };
        }
    }

    fn is_beyond_doubt(&self) -> bool {
        let has_echoed_a_page = self.echoed.iter().any(|it| it.1.is_some());
        self.echoed.len() >= 2
            || has_echoed_a_page && !self.used.is_empty()
            || self.used.len() >= 4 && self.has_programmed()
    }

    fn has_programmed(&self) -> bool {
        (self.used.iter()).any(|it| Command::from_byte(it.0) == Some(Command::Program))
    }

    pub(super) fn verdict(&self, hint: Hint) -> Verdict {
        let misfits = if self.is_beyond_doubt() {
            self.misfits
        } else {
            self.earlier_misfits
        };
        match (self.echoed.len(), self.used.len()) {
            _ if self.commands <= 4 * misfits => Verdict::Absent,
            (2.., _) | (1, 1..) => Verdict::Shown("it echoes its commands"),
            // With no echo, only their use shows that they are commands.
            (0, _) if self.commands > 3 * self.uses && !self.is_beyond_doubt() => Verdict::Absent,
            (_, 2..) if self.has_programmed() => {
                Verdict::Shown("its commands are followed by data at the address before")
            }
            (_, 1..) if hint == Hint::Given => {
                Verdict::Shown("it has the usual addresses, and a command is followed by data")
            }
            _ => Verdict::Possible,
        }
    }
}
