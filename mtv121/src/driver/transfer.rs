//! The one way to the bus, and the two kinds of direct write built on it.

use super::{Mode, Mtv121};
use crate::interface::sealed::Transfer;
use crate::location::{CONTROL_ROW, LINE_LENGTH, Location, Plane};
use crate::wire::{BURST_HEADER, Message};
use crate::{Error, Interface};
#[cfg(feature = "async")]
use crate::{InterfaceAsync, Mtv121Async};

/// A direct write is at most a row.
const BUFFER: usize = BURST_HEADER + LINE_LENGTH;

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async", idents(Interface)))]
impl<I: Interface, M: Mode> Mtv121<I, M> {
    pub(super) async fn send(&mut self, message: &[u8]) -> Result<(), Error<I::Error>> {
        if let Some(buffered) = self.mode.buffered() {
            buffered.0.sending(message, &self.control);
        }
        self.interface
            .send(Transfer(message))
            .await
            .map_err(Error::Bus)?;
        if let Some(buffered) = self.mode.buffered() {
            buffered.0.sent(message);
        }
        Ok(())
    }

    /// Writes neighbouring locations of a display row, in format (c).
    pub(super) async fn write_run(
        &mut self,
        mut at: Location,
        data: &[u8],
    ) -> Result<(), Error<I::Error>> {
        let mut buffer = [0; BUFFER];
        let mut data = data.iter();
        while data.len() != 0 {
            let mut message = Message::new(&mut buffer, self.limit.get());
            message.start_burst(at);
            for &byte in data.by_ref().take(message.room()) {
                message.push(byte);
                at = at.next();
            }
            self.send(message.bytes()).await?;
        }
        Ok(())
    }

    /// Writes a set of row 15's columns through each plane in use, in formats (a) and (b).
    /// `strobe` is added to every byte, and not remembered.
    pub(super) async fn write_control(
        &mut self,
        columns: u32,
        strobe: u8,
    ) -> Result<(), Error<I::Error>> {
        let mut buffer = [0; BUFFER];
        for plane in [Plane::Address, Plane::Attribute] {
            let line = plane.line(CONTROL_ROW);
            let mut left = columns & self.control.writable(line);
            let mut column = 0;
            while left != 0 {
                let mut message = Message::new(&mut buffer, self.limit.get());
                while left != 0 {
                    let value = self.control.value(column) | strobe;
                    if left & 1 != 0 && !message.try_scattered(Location::new(line, column), value) {
                        break;
                    }
                    left >>= 1;
                    column += 1;
                }
                self.send(message.bytes()).await?;
            }
        }
        Ok(())
    }
}
