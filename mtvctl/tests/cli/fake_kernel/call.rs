//! One `ioctl` in progress, and the memory of the program that made it.

use std::io::{self, BufRead, BufReader, ErrorKind, Read, Write};
use std::os::unix::net::UnixStream;
use std::time::Duration;

use super::protocol;

pub(super) const POINTER: usize = size_of::<usize>();

/// A connection to a program. Its reads time out.
pub(super) type Socket = BufReader<UnixStream>;

/// Makes `read_exact` try again after a timeout.
struct Retrying<'a>(&'a mut Socket);

impl Read for Retrying<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).map_err(|error| match error.kind() {
            ErrorKind::WouldBlock => ErrorKind::Interrupted.into(),
            _ => error,
        })
    }
}

impl Retrying<'_> {
    fn next_bytes(&mut self, length: u64) -> io::Result<Vec<u8>> {
        let mut bytes = vec![0; length as usize];
        self.read_exact(&mut bytes)?;
        Ok(bytes)
    }
}

pub(super) struct Call<'a> {
    socket: Retrying<'a>,
    pub(super) fd: u64,
    request: u64,
    pub(super) argument: u64,
    /// The name of the file that the call was made on.
    pub(super) file_name: String,
    /// The time on the program's virtual clock, if it has one.
    pub(super) clock: Option<Duration>,
    /// The memory that `argument` leads to, with the address of each piece.
    copies: Vec<(u64, Vec<u8>)>,
    /// Orders that have not been sent yet.
    orders: Vec<u8>,
}

impl<'a> Call<'a> {
    pub(super) fn receive(socket: &'a mut Socket) -> io::Result<Self> {
        socket.fill_buf()?;
        // Once a call has begun, a slow program is waited for.
        let mut socket = Retrying(socket);
        let [fd, request, argument] = protocol::receive(&mut socket)?;
        let [clock, name_length, count] = protocol::receive(&mut socket)?;
        let file_name = String::from_utf8_lossy(&socket.next_bytes(name_length)?).into_owned();
        let mut copies = Vec::new();
        for _ in 0..count {
            let [address, length, _] = protocol::receive(&mut socket)?;
            copies.push((address, socket.next_bytes(length)?));
        }
        Ok(Self {
            socket,
            fd,
            request,
            argument,
            file_name,
            clock: (clock != 0).then(|| Duration::from_nanos(clock)),
            copies,
            orders: Vec::new(),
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

    /// The program's memory at `address`, which must be the start of a piece that it sent.
    pub(super) fn peek(&self, address: u64, length: usize) -> Vec<u8> {
        if length == 0 {
            return Vec::new();
        }
        let mut copies = self.copies.iter();
        let copy = copies.find(|(start, bytes)| *start == address && bytes.len() >= length);
        copy.expect("preload.rs copies this memory").1[..length].to_vec()
    }

    pub(super) fn poke(&mut self, address: u64, bytes: &[u8]) -> io::Result<()> {
        if bytes.is_empty() {
            return Ok(());
        }
        let order = [protocol::POKE, address, bytes.len() as u64];
        protocol::send(&mut self.orders, order)?;
        self.orders.write_all(bytes)
    }

    pub(super) fn new_fd(&mut self) -> io::Result<u64> {
        self.send_with([protocol::NEW_FD, 0, 0])?;
        Ok(protocol::receive(&mut self.socket)?[0])
    }

    /// Ends the call with a result, or with a negated `errno`.
    pub(super) fn finish(mut self, result: i32, bus_time: Duration) -> io::Result<()> {
        self.send_with([protocol::RETURN, result as u64, bus_time.as_nanos() as u64])
    }

    /// Sends the orders so far, and then `last`.
    fn send_with(&mut self, last: [u64; 3]) -> io::Result<()> {
        protocol::send(&mut self.orders, last)?;
        let orders = std::mem::take(&mut self.orders);
        self.socket.0.get_mut().write_all(&orders)
    }
}

/// The unsigned field of `size` bytes at `offset` in a little-endian C structure.
pub(super) fn field(structure: &[u8], offset: usize, size: usize) -> u64 {
    let bytes = structure[offset..][..size].iter().rev();
    bytes.fold(0, |value, &byte| value << 8 | u64::from(byte))
}
