//! DDC/CI framing: a source byte, a length byte, the payload and an XOR.

use core::fmt;

use super::protocol::{LENGTH_FLAG, MONITOR_SOURCE, REPLY_SEED, REQUEST_SEED, TIMING_REPLY};

/// The timing reply is the one message whose length byte lacks [`LENGTH_FLAG`].
pub(crate) const TIMING_LENGTH: u8 = 6;

/// The most capabilities text in one reply.
pub(crate) const FRAGMENT_LEN: usize = 32;

/// A capabilities fragment, after its command and offset.
pub(crate) const LONGEST_PAYLOAD: usize = 3 + FRAGMENT_LEN;

/// What was wrong with a DDC/CI reply that was accepted because repeated reads agreed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum ReplyWarning {
    /// Its checksum was wrong.
    Checksum,
    /// Its length byte lacked the top bit.
    LengthFlag,
    /// The adapter could not read as far as its checksum.
    CutShort,
}

impl fmt::Display for ReplyWarning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Checksum => "the monitor's replies have a wrong checksum",
            Self::LengthFlag => "the monitor's replies lack the flag in their length byte",
            Self::CutShort => "the adapter cuts the monitor's replies short of their checksum",
        })
    }
}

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
            Self::Checksum => "its checksum is wrong, and repeated reads differ; check the cable",
            Self::Mismatched => "it answers another request; check that no other program is asking",
        })
    }
}

impl core::error::Error for ReplyFault {}

pub(crate) fn xor(seed: u8, bytes: &[u8]) -> u8 {
    bytes.iter().fold(seed, |total, byte| total ^ byte)
}

/// Frames a payload of up to four bytes.
pub(crate) fn request<'m>(source: u8, payload: &[u8], message: &'m mut [u8; 7]) -> &'m [u8] {
    let head = [source, LENGTH_FLAG + payload.len() as u8];
    let checksum = [xor(xor(REQUEST_SEED, &head), payload)];
    for (slot, byte) in message
        .iter_mut()
        .zip(head.iter().chain(payload).chain(&checksum))
    {
        *slot = *byte;
    }
    message.get(..payload.len() + 3).unwrap_or_default()
}

/// A reply with a valid source and length byte.
pub(crate) struct Reply<'a> {
    pub(crate) payload: &'a [u8],
    pub(crate) warning: Option<ReplyWarning>,
}

/// Parses the reply in `bytes`, even if it is cut short. The first `at_once` came in one read.
///
/// Only a checksum can show that a later read went on where the last one stopped, so without a
/// right one only those first bytes are used.
pub(crate) fn reply(bytes: &[u8], at_once: usize) -> Result<Reply<'_>, ReplyFault> {
    // Some monitors send their first byte twice. No length byte can be mistaken for it.
    let doubled = usize::from(bytes.starts_with(&[MONITOR_SOURCE; 2]));
    let frame = bytes.get(doubled..).unwrap_or_default();
    let (length, has_flag) = match *frame {
        [] | [MONITOR_SOURCE] => (1, true),
        [MONITOR_SOURCE, TIMING_LENGTH, TIMING_REPLY, ..] => (TIMING_LENGTH, true),
        [MONITOR_SOURCE, length, ..] => (length & !LENGTH_FLAG, length >= LENGTH_FLAG),
        _ if bytes.iter().all(|&byte| byte == 0) => return Err(ReplyFault::Zeros),
        _ => return Err(ReplyFault::Garbled),
    };
    let end = match usize::from(length) {
        0 => return Err(ReplyFault::Null),
        length @ ..=LONGEST_PAYLOAD => 2 + length,
        _ => return Err(ReplyFault::Garbled),
    };
    let trusted = at_once.saturating_sub(doubled).min(frame.len());
    let (end, warning) = match frame.get(..=end) {
        Some(whole) if xor(REPLY_SEED, whole) == 0 => {
            (end, (!has_flag).then_some(ReplyWarning::LengthFlag))
        }
        _ if trusted <= end => (trusted, Some(ReplyWarning::CutShort)),
        _ if has_flag => (end, Some(ReplyWarning::Checksum)),
        _ => (end, Some(ReplyWarning::LengthFlag)),
    };
    let payload = frame.get(2..end).unwrap_or_default();
    Ok(Reply { payload, warning })
}

/// Whether `bytes` may be the start of a reply with more to come.
pub(crate) fn wants_more(bytes: &[u8]) -> bool {
    reply(bytes, bytes.len()).is_ok_and(|reply| reply.warning == Some(ReplyWarning::CutShort))
}

/// Whether the read that filled `bytes` from `at` got the reply's start again, or a null message.
/// Joined to the earlier bytes, such a piece would pass the checksum one time in 256.
pub(crate) fn starts_again(bytes: &[u8], at: usize) -> bool {
    let piece = bytes.get(at..).and_then(<[u8]>::first_chunk);
    piece == Some(&[MONITOR_SOURCE, LENGTH_FLAG]) || piece == bytes.first_chunk()
}
