//! The fixed bytes of DDC/CI, for a program that decodes its traffic.
//!
//! A frame is a source byte, a length byte, a payload that starts with an opcode, and a checksum.

/// The source byte of a request.
pub const HOST_SOURCE: u8 = 0x51;
/// The source byte of a reply.
pub const MONITOR_SOURCE: u8 = 0x6E;
/// Set in the length byte, whose other bits count the payload.
pub const LENGTH_FLAG: u8 = 0x80;
/// The XOR of all of a request's bytes, with its checksum.
pub const REQUEST_SEED: u8 = 0x6E;
/// The same for a reply.
pub const REPLY_SEED: u8 = 0x50;

/// Asks for a control's value.
pub const GET_VCP: u8 = 0x01;
/// The reply to [`GET_VCP`].
pub const VCP_REPLY: u8 = 0x02;
/// Sets a control.
pub const SET_VCP: u8 = 0x03;
/// Asks for the timing report.
pub const GET_TIMING: u8 = 0x07;
/// The reply to [`GET_TIMING`].
pub const TIMING_REPLY: u8 = 0x4E;
/// Has the monitor store its settings.
pub const SAVE: u8 = 0x0C;
/// Asks for the capabilities string from an offset.
pub const GET_CAPABILITIES: u8 = 0xF3;
/// The reply to [`GET_CAPABILITIES`].
pub const CAPABILITIES_REPLY: u8 = 0xE3;
