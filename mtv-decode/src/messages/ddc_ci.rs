//! DDC/CI requests and replies.

use bus_capture::{Direction, Message};
use chip_models::ddc::{Control, Timing};
use ddc_edid::CI_ADDRESS;
use ddc_edid::ci::VcpCode;
use ddc_edid::ci::protocol::{
    CAPABILITIES_REPLY, GET_CAPABILITIES, GET_TIMING, GET_VCP, HOST_SOURCE, LENGTH_FLAG,
    MONITOR_SOURCE, REPLY_SEED, REQUEST_SEED, SAVE, SET_VCP, TIMING_REPLY, VCP_REPLY,
};
use mtv_files::printable;

use super::words::in_hex;
use super::{ChipMessage, Meaning};

/// The source byte that some LG monitors need for switching their input.
const LG_HOST_SOURCE: u8 = 0x50;

/// One whole frame, and what the monitor says of itself in it.
pub(crate) enum CiFrame {
    Control {
        code: u8,
        control: Control,
    },
    Capabilities {
        offset: u16,
        text: Vec<u8>,
    },
    Timing(Timing),
    /// A request that only asks for one of those.
    Question,
    /// Any other request or reply.
    Other,
}

/// A message with a frame's source byte and length.
pub(crate) struct Frame {
    direction: Direction,
    payload: Vec<u8>,
    /// Whether its checksum is right.
    pub(crate) is_sound: bool,
}

impl Frame {
    pub(crate) fn of(message: &Message) -> Option<Self> {
        let bytes = (message.address == CI_ADDRESS).then(|| message.delivered())?;
        let frame = bytes.get(..3 + usize::from(bytes.get(1)? & !LENGTH_FLAG))?;
        let seed = match (message.direction, frame[0]) {
            (Direction::Write, HOST_SOURCE | LG_HOST_SOURCE) => REQUEST_SEED,
            (Direction::Read, MONITOR_SOURCE) => REPLY_SEED,
            _ => return None,
        };
        Some(Self {
            direction: message.direction,
            payload: frame[2..frame.len() - 1].to_vec(),
            is_sound: frame.iter().fold(seed, |sum, byte| sum ^ byte) == 0,
        })
    }

    /// Whether MCCS gives it a meaning, which leaves a maker no room for another.
    pub(crate) fn is_a_standard_request(&self) -> bool {
        let is_a_change = match self.payload[..] {
            [SAVE] => true,
            [SET_VCP, code, _, _] => !VcpCode(code).is_makers_own(),
            _ => false,
        };
        is_a_change || self.is_a_question()
    }

    fn is_a_question(&self) -> bool {
        matches!(
            self.payload[..],
            [GET_VCP, _] | [GET_TIMING] | [GET_CAPABILITIES, _, _]
        )
    }
}

/// `None` for what is not one whole frame.
pub(super) fn decode(message: &Message) -> Option<Meaning> {
    let frame = Frame::of(message)?;
    let (mut text, decoded) = match frame.direction {
        Direction::Write if frame.is_a_question() => (request(&frame.payload), CiFrame::Question),
        Direction::Write => (request(&frame.payload), CiFrame::Other),
        Direction::Read => reply(&frame.payload),
    };
    if !frame.is_sound {
        text += " (wrong checksum)";
    }
    Some(Meaning::new("DDC/CI", text).with(ChipMessage::Ci(decoded)))
}

fn reply(payload: &[u8]) -> (String, CiFrame) {
    match *payload {
        [] => ("null reply".to_owned(), CiFrame::Other),
        [VCP_REPLY, 0, code, _, a, b, c, d] => {
            let (maximum, value) = (u16::from_be_bytes([a, b]), u16::from_be_bytes([c, d]));
            let control = Control { value, maximum };
            let words = format!("{} is {value} of {maximum}", feature(code));
            (words, CiFrame::Control { code, control })
        }
        [VCP_REPLY, _, code, ..] => (
            format!("{} is not supported", feature(code)),
            CiFrame::Other,
        ),
        [CAPABILITIES_REPLY, high, low, ref text @ ..] => {
            let (offset, text) = (u16::from_be_bytes([high, low]), text.to_vec());
            let words = format!("capabilities at {offset}: {}", printable::bytes(&text));
            (words, CiFrame::Capabilities { offset, text })
        }
        [TIMING_REPLY, status, a, b, c, d] => {
            let rates = [[a, b], [c, d]].map(u16::from_be_bytes);
            let timing = Timing {
                status,
                horizontal_decahertz: rates[0],
                vertical_centihertz: rates[1],
            };
            let [khz, hz] = rates.map(|it| f64::from(it) / 100.0);
            let words = format!("timing report: {khz:.2} kHz, {hz:.2} Hz, status {status:#04x}");
            (words, CiFrame::Timing(timing))
        }
        _ => (format!("reply {}", in_hex(payload)), CiFrame::Other),
    }
}

fn request(payload: &[u8]) -> String {
    match *payload {
        [GET_VCP, code] => format!("get {}", feature(code)),
        [SET_VCP, code, high, low] => {
            let value = u16::from_be_bytes([high, low]);
            format!("set {} to {value}", feature(code))
        }
        [GET_TIMING] => "get the timing report".to_owned(),
        [SAVE] => "save the settings".to_owned(),
        [GET_CAPABILITIES, high, low] => {
            format!("get capabilities from {}", u16::from_be_bytes([high, low]))
        }
        _ => format!("request {}", in_hex(payload)),
    }
}

fn feature(code: u8) -> String {
    format!("{} ({code:#04x})", VcpCode(code).name().unwrap_or("VCP"))
}
