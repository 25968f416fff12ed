//! The second stage: what each transfer means to the chip that it is for.
//!
//! It keeps only what a message needs to be understood, such as a memory's address pointer.

pub(crate) mod ddc;
pub(crate) mod ddc_ci;
pub(crate) mod devices;
pub(crate) mod isp;
pub(crate) mod isp_address;
pub(crate) mod isp_faults;
mod osd;
mod sync;
pub(crate) mod sync_reading;
mod timeline;
pub(crate) mod words;

use bus_capture::{Access, Direction, Ending, Message, Transfer};

pub(crate) use devices::Devices;
pub use timeline::Line;
pub(crate) use timeline::RepeatFolder;

use ddc::{EdidAccess, EdidPointer};
use ddc_ci::CiFrame;
use isp::{IspDecoder, IspMessage};
use words::{in_hex, verb};

/// A transfer, as one of our chips takes it.
pub(crate) enum ChipMessage {
    Edid(EdidAccess),
    Ci(CiFrame),
    Isp(IspMessage),
    Osd(Vec<u8>),
    Sync(Access),
}

/// What a transfer means.
#[derive(Default)]
struct Meaning {
    protocol: &'static str,
    text: String,
    message: Option<ChipMessage>,
}

impl Meaning {
    fn new(protocol: &'static str, text: String) -> Self {
        Self {
            protocol,
            text,
            message: None,
        }
    }

    fn with(mut self, message: ChipMessage) -> Self {
        self.message = Some(message);
        self
    }
}

/// Gives each transfer of one bus to the protocol that it belongs to.
pub(crate) struct BusDecoder<'a> {
    devices: &'a Devices,
    edid: EdidPointer,
    isp: IspDecoder,
    pub(crate) transfers: u64,
    pub(crate) malformed: u64,
}

impl<'a> BusDecoder<'a> {
    pub(crate) fn new(devices: &'a Devices) -> Self {
        Self {
            devices,
            edid: EdidPointer::default(),
            isp: IspDecoder::new(),
            transfers: 0,
            malformed: 0,
        }
    }

    pub(crate) fn decode(
        &mut self,
        bus: usize,
        transfer: &Transfer,
    ) -> (Line, Option<ChipMessage>) {
        self.transfers += 1;
        let (address, direction, bytes) = match transfer {
            Transfer::I2c(it) => (Some(it.address), Some(it.direction), it.values()),
            Transfer::Ddc1(it) => (None, Some(Direction::Read), it.bytes.clone()),
            Transfer::Spi(it) => (
                None,
                self.devices.osd.map(|_| Direction::Write),
                it.bytes.clone(),
            ),
            Transfer::ThreeWire(it) => (Some(it.register), Some(it.direction), vec![it.value]),
            _ => Default::default(),
        };
        let meaning = self.meaning(transfer);
        let line = Line {
            seconds: transfer.start().as_secs_f64(),
            bus,
            protocol: meaning.protocol,
            text: meaning.text,
            address,
            direction: direction.map(verb),
            bytes,
            count: 1,
            repeats_last: None,
        };
        (line, meaning.message)
    }

    fn meaning(&mut self, transfer: &Transfer) -> Meaning {
        match transfer {
            Transfer::I2c(message) => self.i2c_meaning(message),
            Transfer::Ddc1(run) if self.devices.has_edid => ddc::decode_ddc1(run),
            Transfer::Spi(frame) if self.devices.osd.is_some() => {
                self.with_stray_clocks(osd::decode(frame.bytes.clone()), frame.stray_clocks)
            }
            Transfer::Spi(frame) => Meaning::new(
                "SPI",
                match frame.stray_clocks {
                    0 => in_hex(&frame.bytes),
                    clocks => format!("{} (and {clocks} more bits)", in_hex(&frame.bytes)),
                },
            ),
            Transfer::ThreeWire(access) => sync::decode(access),
            Transfer::Fragment(fragment) => {
                self.malformed += u64::from(!fragment.is_cut);
                let what = match fragment.is_cut {
                    true => "of a transfer that is cut off",
                    false => "that make no transfer",
                };
                Meaning::new("", format!("{} clocks {what}", fragment.clocks))
            }
            _ => Meaning::default(),
        }
    }

    fn i2c_meaning(&mut self, message: &Message) -> Meaning {
        let (address, verb) = (message.address, verb(message.direction));
        let known = match self.devices {
            _ if !message.header.is_acknowledged || message.bytes.is_empty() => None,
            it if it.is_isp(message) => Some(self.isp.decode(message)),
            it if it.is_osd(message) && message.direction == Direction::Write => {
                Some(osd::decode(message.delivered()))
            }
            it if it.is_edid(message) => self.edid.decode(message),
            it if it.is_ci(message) => ddc_ci::decode(message),
            _ => None,
        };
        if message.ending == Ending::Stop {
            self.edid.stop();
        }
        let mut meaning = known.unwrap_or_else(|| {
            let bytes = in_hex(&message.values());
            Meaning::new("I2C", format!("{verb} {address:#04x}: {bytes}"))
        });
        let text = &mut meaning.text;
        if message.ending == Ending::Cut {
            *text += " (cut off)";
            return meaning;
        } else if !message.header.is_acknowledged {
            *text = format!("{} (no acknowledge)", text.trim_end_matches([' ', ':']));
        } else if message.delivered().len() < message.bytes.len() {
            *text += &format!(" (byte {} was refused)", message.delivered().len() + 1);
        }
        // A host that polls a busy chip may give up on it in any way.
        if !message.header.is_acknowledged && message.bytes.is_empty() {
            return meaning;
        }
        self.with_stray_clocks(meaning, message.stray_clocks)
    }

    fn with_stray_clocks(&mut self, mut meaning: Meaning, clocks: u8) -> Meaning {
        if clocks > 0 {
            self.malformed += 1;
            meaning.text += &format!(" (and {clocks} stray clocks)");
        }
        meaning
    }
}
