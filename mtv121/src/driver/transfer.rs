//! The one way to the bus, and the direct writes built on it.

use super::{Mode, Mtv121};
use crate::flags::Switches;
use crate::interface::sealed::Transfer;
use crate::location::{CONTROL_LINES, LINE_LENGTH, Location};
use crate::wire::{BURST_HEADER, Message};
use crate::{Error, Interface};
#[cfg(feature = "async")]
use crate::{InterfaceAsync, Mtv121Async};

/// A direct write is at most a row.
const BUFFER: usize = BURST_HEADER + LINE_LENGTH;

/// Where a direct write takes its bytes from.
pub(super) enum Data<'a> {
    Bytes(&'a [u8]),
    Repeated(u8),
    /// The driver's copy of row 15, with the bits of `strobe` added for this write only.
    Control {
        strobe: Switches,
    },
}

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async", idents(Interface)))]
impl<I: Interface, M: Mode> Mtv121<I, M> {
    /// Makes a transfer with no bytes, to find out whether the bus works. It writes nothing, so it
    /// may be made without XIN, and cancelling it is harmless. Only I²C shows that a chip is there.
    ///
    /// # Errors
    /// [`Error::Bus`], also from an adapter that cannot send an empty message.
    pub async fn ping(&mut self) -> Result<(), Error<I::Error>> {
        // Not a constant, which some DMA controllers cannot read.
        let mut buffer = [0];
        self.send(Message::new(&mut buffer, 0).bytes()).await
    }

    /// Whether the chip is on an I²C bus, which another chip can hold up, and not on SPI.
    #[must_use]
    pub const fn is_on_i2c(&self) -> bool {
        I::OVERHEAD != 0
    }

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

    /// Writes a set of one line's columns, with a burst for each run of neighbours.
    async fn write_line(
        &mut self,
        line: usize,
        mut columns: u32,
        mut data: Data<'_>,
    ) -> Result<(), Error<I::Error>> {
        let mut buffer = [0; BUFFER];
        let mut message = Message::new(&mut buffer, self.limit.bytes());
        let mut column = 0;
        while columns != 0 {
            if columns & 1 != 0 {
                if message.is_empty() {
                    message.start_burst(Location::new(line, column));
                }
                message.push(match &mut data {
                    Data::Bytes(bytes) => bytes.split_off_first().copied().unwrap_or(0),
                    Data::Repeated(byte) => *byte,
                    Data::Control { strobe } => self.control.value(column) | strobe.bits(),
                });
                if columns & 0b10 == 0 || message.room() == 0 {
                    self.send(message.bytes()).await?;
                    message.truncate(0);
                }
            }
            columns >>= 1;
            column += 1;
        }
        Ok(())
    }

    /// Writes `count` locations along a display row; they must lie within its first 31 columns.
    pub(super) async fn write_run(
        &mut self,
        at: Location,
        count: usize,
        data: Data<'_>,
    ) -> Result<(), Error<I::Error>> {
        self.write_line(at.line(), ((1 << count) - 1) << at.column(), data)
            .await
    }

    /// Writes a set of row 15's columns through each plane in use.
    pub(super) async fn write_control(&mut self, columns: u32) -> Result<(), Error<I::Error>> {
        self.write_control_with(columns, Switches::empty()).await
    }

    pub(super) async fn write_control_with(
        &mut self,
        columns: u32,
        strobe: Switches,
    ) -> Result<(), Error<I::Error>> {
        for &line in &CONTROL_LINES {
            let columns = columns & self.control.writable(line);
            self.write_line(line, columns, Data::Control { strobe })
                .await?;
        }
        Ok(())
    }
}
