//! One `ioctl` in progress, and the memory of the program that made it.

use std::io::{self, Read, Write};
use std::os::unix::net::UnixStream;

use super::protocol;

pub(super) const POINTER: usize = size_of::<usize>();

pub(super) struct Call<'a> {
    socket: &'a mut UnixStream,
    pub(super) fd: u64,
    request: u64,
    pub(super) argument: u64,
}

impl<'a> Call<'a> {
    pub(super) fn receive(socket: &'a mut UnixStream) -> io::Result<Self> {
        let [fd, request, argument] = protocol::receive(socket)?;
        // Once a call has begun, a slow program is waited for.
        socket.set_read_timeout(None)?;
        Ok(Self {
            socket,
            fd,
            request,
            argument,
        })
    }

    pub(super) fn family(&self) -> u8 {
        (self.request >> 8) as u8
    }

    pub(super) fn number(&self) -> u8 {
        self.request as u8
    }

    /// The size of the argument, for the families whose requests carry it.
    pub(super) fn size(&self) -> usize {
        (self.request >> 16) as usize & 0x3FFF
    }

    pub(super) fn peek(&mut self, address: u64, length: usize) -> io::Result<Vec<u8>> {
        let mut bytes = vec![0; length];
        if length > 0 {
            protocol::send(self.socket, [protocol::PEEK, address, length as u64])?;
            self.socket.read_exact(&mut bytes)?;
        }
        Ok(bytes)
    }

    pub(super) fn poke(&mut self, address: u64, bytes: &[u8]) -> io::Result<()> {
        if bytes.is_empty() {
            return Ok(());
        }
        protocol::send(self.socket, [protocol::POKE, address, bytes.len() as u64])?;
        self.socket.write_all(bytes)
    }

    /// The name of the file that the call was made on.
    pub(super) fn file_name(&mut self) -> io::Result<String> {
        protocol::send(self.socket, [protocol::FILE_NAME, 0, 0])?;
        let mut name = vec![0; protocol::receive(self.socket)?[0] as usize];
        self.socket.read_exact(&mut name)?;
        Ok(String::from_utf8_lossy(&name).into_owned())
    }

    pub(super) fn new_fd(&mut self) -> io::Result<u64> {
        protocol::send(self.socket, [protocol::NEW_FD, 0, 0])?;
        Ok(protocol::receive(self.socket)?[0])
    }

    /// Ends the call with a result, or with a negated `errno`.
    pub(super) fn finish(self, result: i32) -> io::Result<()> {
        protocol::send(self.socket, [protocol::RETURN, result as u64, 0])
    }
}

/// The unsigned field of `size` bytes at `offset` in a little-endian C structure.
pub(super) fn field(structure: &[u8], offset: usize, size: usize) -> u64 {
    let bytes = structure[offset..][..size].iter().rev();
    bytes.fold(0, |value, &byte| value << 8 | u64::from(byte))
}
