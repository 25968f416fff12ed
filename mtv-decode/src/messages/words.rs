//! Words that every protocol's lines use.

use bus_capture::Direction;

const BYTES_SHOWN: usize = 16;

pub(crate) fn verb(direction: Direction) -> &'static str {
    match direction {
        Direction::Write => "write",
        Direction::Read => "read",
    }
}

pub(crate) fn in_hex(bytes: &[u8]) -> String {
    Vec::from_iter(bytes.iter().map(|byte| format!("{byte:02x}"))).join(" ")
}

/// The first few, since the rest go to a file.
pub(crate) fn in_brief(bytes: &[u8]) -> String {
    match bytes.len() {
        ..=BYTES_SHOWN => in_hex(bytes),
        length => format!("{} … ({length} bytes)", in_hex(&bytes[..BYTES_SHOWN])),
    }
}
