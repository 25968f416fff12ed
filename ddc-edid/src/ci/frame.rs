//! DDC/CI framing: a source byte, a length byte, the payload and an XOR.

use core::fmt;

pub(crate) const HOST_SOURCE: u8 = 0x51;
pub(crate) const MONITOR_SOURCE: u8 = 0x6E;
pub(crate) const REQUEST_SEED: u8 = 0x6E;
pub(crate) const REPLY_SEED: u8 = 0x50;
pub(crate) const LENGTH_FLAG: u8 = 0x80;

pub(crate) const GET_VCP: u8 = 0x01;
pub(crate) const VCP_REPLY: u8 = 0x02;
pub(crate) const SET_VCP: u8 = 0x03;
pub(crate) const GET_TIMING: u8 = 0x07;
pub(crate) const SAVE: u8 = 0x0C;
pub(crate) const TIMING_REPLY: u8 = 0x4E;
pub(crate) const CAPABILITIES_REPLY: u8 = 0xE3;
pub(crate) const GET_CAPABILITIES: u8 = 0xF3;

/// The timing reply is the one message whose length byte lacks [`LENGTH_FLAG`].
pub(crate) const TIMING_LENGTH: u8 = 6;

/// The most capabilities text in one reply.
pub(crate) const FRAGMENT_LEN: usize = 32;

/// What was wrong with the last DDC/CI reply.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum ReplyFault {
    /// The null message: the monitor had nothing to say.
    Null,
    /// Only zeros, which is how some monitors say "unsupported".
    Zeros,
    /// The source or length byte is impossible.
    Garbled,
    /// The checksum is wrong.
    Checksum,
    /// A sound reply, but to another command, control or offset.
    Mismatched,
}

impl fmt::Display for ReplyFault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Null => "the monitor stopped answering part of the way; try again",
            Self::Zeros => "it is all zeros, which on some monitors means unsupported",
            Self::Garbled => "it is garbled; check that DDC/CI is on in the monitor's menu",
            Self::Checksum => "its checksum is wrong; check the cable",
            Self::Mismatched => "it answers another request; check that no other program is asking",
        })
    }
}

impl core::error::Error for ReplyFault {}

pub(crate) fn xor(seed: u8, bytes: &[u8]) -> u8 {
    bytes.iter().fold(seed, |total, byte| total ^ byte)
}

/// Frames a payload of up to four bytes.
pub(crate) fn request<'m>(payload: &[u8], message: &'m mut [u8; 7]) -> &'m [u8] {
    let head = [HOST_SOURCE, LENGTH_FLAG + payload.len() as u8];
    let checksum = [xor(xor(REQUEST_SEED, &head), payload)];
    for (slot, byte) in message
        .iter_mut()
        .zip(head.iter().chain(payload).chain(&checksum))
    {
        *slot = *byte;
    }
    message.get(..payload.len() + 3).unwrap_or_default()
}

/// Finds the payload of the reply that `bytes` starts with. `Ok(None)` asks for more bytes.
pub(crate) fn reply(bytes: &[u8]) -> Result<Option<&[u8]>, ReplyFault> {
    // Some monitors send their first byte twice. No length byte can be mistaken for it.
    let frame = match bytes {
        [MONITOR_SOURCE, MONITOR_SOURCE, ..] => bytes.get(1..).unwrap_or_default(),
        _ => bytes,
    };
    let length = match *frame {
        [] | [_] => return Ok(None),
        [MONITOR_SOURCE, TIMING_LENGTH, ..] => TIMING_LENGTH,
        [MONITOR_SOURCE, length @ LENGTH_FLAG..=0xFF, ..] => length - LENGTH_FLAG,
        _ if bytes.iter().all(|&byte| byte == 0) => return Err(ReplyFault::Zeros),
        _ => return Err(ReplyFault::Garbled),
    };
    match frame.get(..usize::from(length) + 3) {
        None => Ok(None),
        Some(whole) if xor(REPLY_SEED, whole) != 0 => Err(ReplyFault::Checksum),
        Some([_, _, payload @ .., _]) if length > 0 => Ok(Some(payload)),
        Some(_) => Err(ReplyFault::Null),
    }
}
