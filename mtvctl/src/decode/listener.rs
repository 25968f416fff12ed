//! Following one bus: each transfer goes to whichever protocol it belongs to.

use anyhow::Result;
use bus_capture::{Direction, Ending, Message, Transfer};
use ddc_edid::{CI_ADDRESS, EDID_ADDRESS, SEGMENT_ADDRESS};

use super::census::Roles;
use super::ddc::Ddc;
use super::ddc_ci::DdcCi;
use super::isp::Isp;
use super::modes::Modes;
use super::osd::Osd;
use super::sync::{self, SyncChip};
use super::timeline::{Line, in_hex};

/// The protocol's name, and what a transfer means in it.
pub(super) type Words = (&'static str, String);

/// A memory, as far as the capture shows it.
#[derive(Clone, Debug, Default)]
pub(super) struct Memory {
    /// What was read from each place before anything changed it.
    pub(super) original: Vec<Option<u8>>,
    pub(super) latest: Vec<Option<u8>>,
    is_changed: Vec<bool>,
}

impl Memory {
    pub(super) fn new(size: usize) -> Self {
        Self {
            original: vec![None; size],
            latest: vec![None; size],
            is_changed: vec![false; size],
        }
    }

    pub(super) fn was_read(&mut self, place: usize, byte: u8) {
        if !self.is_changed[place] {
            self.original[place].get_or_insert(byte);
        }
        self.latest[place] = Some(byte);
    }

    pub(super) fn was_changed(&mut self, place: usize, byte: Option<u8>) {
        (self.latest[place], self.is_changed[place]) = (byte, true);
    }

    /// Programming only clears bits, so 0xFF says nothing of a byte that was not erased or written.
    pub(super) fn was_programmed(&mut self, place: usize, byte: u8) {
        if byte != 0xFF || self.is_changed[place] {
            self.was_changed(place, Some(self.latest[place].unwrap_or(0xFF) & byte));
        }
    }

    /// For a model to start with: up to the last byte that is known, with 0xFF for the gaps.
    pub(super) fn starting_contents(&self) -> Vec<u8> {
        let is_known = |&place: &usize| self.original[place].is_some() || self.is_changed[place];
        let length = (0..self.original.len())
            .rfind(is_known)
            .map_or(0, |last| last + 1);
        self.original[..length]
            .iter()
            .map(|byte| byte.unwrap_or(0xFF))
            .collect()
    }
}

pub(super) struct Listener {
    pub(super) ddc: Option<Ddc>,
    pub(super) ddc_ci: DdcCi,
    pub(super) isp: Option<Isp>,
    pub(super) osd: Option<Osd>,
    pub(super) sync: SyncChip,
    pub(super) modes: Modes,
    pub(super) transfers: u64,
    pub(super) malformed: u64,
}

impl Listener {
    pub(super) fn new(roles: Roles) -> Result<Self> {
        Ok(Self {
            ddc: roles.has_edid.then(Ddc::new),
            ddc_ci: DdcCi::default(),
            isp: roles.isp.map(Isp::new),
            osd: roles
                .osd
                .map(|(address, usage)| Osd::new(address, usage))
                .transpose()?,
            sync: SyncChip::default(),
            modes: Modes::default(),
            transfers: 0,
            malformed: 0,
        })
    }

    pub(super) fn hear(&mut self, bus: usize, transfer: &Transfer) -> Line {
        self.transfers += 1;
        let (start, address, direction, bytes, words) = match transfer {
            Transfer::I2c(it) => (
                it.start,
                Some(it.address),
                Some(it.direction),
                it.values(),
                Some(self.hear_i2c(it)),
            ),
            Transfer::Ddc1(it) => (
                it.start,
                None,
                Some(Direction::Read),
                it.bytes.clone(),
                self.ddc.as_mut().map(|ddc| ddc.hear_ddc1(it)),
            ),
            Transfer::Spi(it) => {
                let words = self.osd.as_mut().map(|osd| osd.hear(it.start, &it.bytes));
                (
                    it.start,
                    None,
                    Some(Direction::Write),
                    it.bytes.clone(),
                    words.map(|words| self.with_strays(words, it.stray_clocks)),
                )
            }
            Transfer::ThreeWire(it) => {
                self.sync.hear(it);
                self.modes.hear(it);
                (
                    it.start,
                    Some(it.register),
                    Some(it.direction),
                    vec![it.value],
                    Some(sync::words(it)),
                )
            }
            Transfer::Fragment(it) => {
                self.malformed += u64::from(!it.is_cut);
                let what = if it.is_cut {
                    "of a transfer that is cut off"
                } else {
                    "that make no transfer"
                };
                (
                    it.start,
                    None,
                    None,
                    Vec::new(),
                    Some(("", format!("{} clocks {what}", it.clocks))),
                )
            }
            _ => Default::default(),
        };
        let (protocol, text) = words.unwrap_or_default();
        let (seconds, direction) = (start.as_secs_f64(), direction.map(verb));
        Line {
            seconds,
            bus,
            protocol,
            text,
            address,
            direction,
            bytes,
            count: 1,
            repeats_last: None,
        }
    }

    fn hear_i2c(&mut self, message: &Message) -> Words {
        let (address, verb) = (message.address, verb(message.direction));
        let known = match (&mut self.isp, &mut self.osd, &mut self.ddc) {
            _ if !message.header.is_acknowledged || message.bytes.is_empty() => None,
            (Some(isp), ..) if isp.owns(message) => Some(isp.hear(message)),
            (_, Some(osd), _)
                if osd.address == Some(address) && message.direction == Direction::Write =>
            {
                Some(osd.hear(message.start, &message.delivered()))
            }
            (.., Some(ddc)) if [EDID_ADDRESS, SEGMENT_ADDRESS].contains(&address) => {
                ddc.hear(message)
            }
            _ if address == CI_ADDRESS => self.ddc_ci.hear(message),
            _ => None,
        };
        if let (Some(ddc), Ending::Stop) = (&mut self.ddc, message.ending) {
            ddc.hear_stop();
        }
        let (protocol, mut text) = known.unwrap_or_else(|| {
            (
                "I2C",
                format!("{verb} {address:#04x}: {}", in_hex(&message.values())),
            )
        });
        if message.ending == Ending::Cut {
            return (protocol, text + " (cut off)");
        } else if !message.header.is_acknowledged {
            text = format!("{} (no acknowledge)", text.trim_end_matches([' ', ':']));
        } else if message.delivered().len() < message.bytes.len() {
            text += &format!(" (byte {} was refused)", message.delivered().len() + 1);
        }
        self.with_strays((protocol, text), message.stray_clocks)
    }

    fn with_strays(&mut self, (protocol, text): Words, clocks: u8) -> Words {
        self.malformed += u64::from(clocks > 0);
        match clocks {
            0 => (protocol, text),
            _ => (protocol, format!("{text} (and {clocks} stray clocks)")),
        }
    }
}

pub(super) fn verb(direction: Direction) -> &'static str {
    match direction {
        Direction::Write => "write",
        Direction::Read => "read",
    }
}
