//! DDC/CI.

use std::collections::BTreeMap;

use bus_capture::{Direction, Message};
use chip_models::ddc::{Control, Timing};
use mtv_files::printable;

use super::listener::Words;
use super::timeline::in_hex;
use crate::vcp::Feature;

/// What a checksum starts from, in a request and in a reply.
const SEEDS: [u8; 2] = [0x6E, 0x50];

/// What the display first said of itself.
#[derive(Default)]
pub(super) struct DdcCi {
    pub(super) controls: BTreeMap<u8, Control>,
    pub(super) capabilities: Vec<u8>,
    pub(super) timing: Option<Timing>,
    pub(super) is_used: bool,
}

impl DdcCi {
    /// `None` for what is not one whole frame.
    pub(super) fn hear(&mut self, message: &Message) -> Option<Words> {
        let bytes = message.delivered();
        let frame = bytes.get(..3 + usize::from(bytes.get(1)? & 0x7F))?;
        let payload = &frame[2..frame.len() - 1];
        let (mut text, seed) = match (message.direction, frame[0]) {
            (Direction::Write, 0x50 | 0x51) => (request(payload), SEEDS[0]),
            (Direction::Read, 0x6E) => (self.reply(payload), SEEDS[1]),
            _ => return None,
        };
        if frame.iter().fold(seed, |sum, byte| sum ^ byte) != 0 {
            text += " (wrong checksum)";
        }
        self.is_used = true;
        Some(("DDC/CI", text))
    }

    fn reply(&mut self, payload: &[u8]) -> String {
        match *payload {
            [] => "null reply".to_owned(),
            [0x02, 0, code, _, a, b, c, d] => {
                let (maximum, value) = (u16::from_be_bytes([a, b]), u16::from_be_bytes([c, d]));
                self.controls
                    .entry(code)
                    .or_insert(Control { value, maximum });
                format!("{} is {value} of {maximum}", feature(code))
            }
            [0x02, _, code, ..] => format!("{} is not supported", feature(code)),
            [0xE3, high, low, ref text @ ..] => {
                let offset = u16::from_be_bytes([high, low]);
                if usize::from(offset) == self.capabilities.len() {
                    self.capabilities.extend(text);
                }
                format!("capabilities at {offset}: {}", printable::bytes(text))
            }
            [0x4E, status, a, b, c, d] => {
                let (horizontal_decahertz, vertical_centihertz) =
                    (u16::from_be_bytes([a, b]), u16::from_be_bytes([c, d]));
                self.timing.get_or_insert(Timing {
                    status,
                    horizontal_decahertz,
                    vertical_centihertz,
                });
                let [khz, hz] =
                    [horizontal_decahertz, vertical_centihertz].map(|it| f64::from(it) / 100.0);
                format!("timing report: {khz:.2} kHz, {hz:.2} Hz, status {status:#04x}")
            }
            _ => format!("reply {}", in_hex(payload)),
        }
    }
}

fn request(payload: &[u8]) -> String {
    match *payload {
        [0x01, code] => format!("get {}", feature(code)),
        [0x03, code, high, low] => format!(
            "set {} to {}",
            feature(code),
            u16::from_be_bytes([high, low])
        ),
        [0x07] => "get the timing report".to_owned(),
        [0x0C] => "save the settings".to_owned(),
        [0xF3, high, low] => format!("get capabilities from {}", u16::from_be_bytes([high, low])),
        _ => format!("request {}", in_hex(payload)),
    }
}

fn feature(code: u8) -> String {
    format!("{} ({code:#04x})", Feature(code).name().unwrap_or("VCP"))
}
