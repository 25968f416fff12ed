//! What the preloaded library and the test say to each other: frames of three words.
//!
//! A call is `[fd, request, argument]`, `[virtual clock in ns or 0, name length, copies]`, the name
//! of the call's file, and then each copy of the program's memory as `[address, length, 0]` and the
//! bytes. The test answers with orders, the last being `RETURN`. Each side sends all it has in one
//! write, because switching between the two processes is most of the cost of a call.

use std::io::{self, Read, Write};

pub(crate) const SOCKET_VARIABLE: &str = "FAKE_KERNEL_SOCKET";
/// If this is set, the program's monotonic clock is virtual, and a sleep only moves it forward.
pub(crate) const VIRTUAL_TIME_VARIABLE: &str = "FAKE_KERNEL_VIRTUAL_TIME";

// The second byte of an `ioctl` request says which kind of device it is for.
pub(crate) const I2C: u8 = 0x07;
pub(crate) const SPI: u8 = b'k';
pub(crate) const GPIO: u8 = 0xB4;

/// `[POKE, address, length]`, followed by the bytes.
pub(crate) const POKE: u64 = 0;
/// `[NEW_FD, 0, 0]`, answered with `[fd, 0, 0]`.
pub(crate) const NEW_FD: u64 = 1;
/// `[RETURN, result or -errno, nanoseconds on the bus]`.
pub(crate) const RETURN: u64 = 2;

pub(crate) fn send(socket: &mut impl Write, frame: [u64; 3]) -> io::Result<()> {
    socket.write_all(frame.map(u64::to_ne_bytes).as_flattened())
}

pub(crate) fn receive(socket: &mut impl Read) -> io::Result<[u64; 3]> {
    let mut words = [[0; 8]; 3];
    socket.read_exact(words.as_flattened_mut())?;
    Ok(words.map(u64::from_ne_bytes))
}
