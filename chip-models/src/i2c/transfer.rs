//! One transfer on the wires, with the fault that is due in it.

use embedded_hal::i2c::{ErrorKind, NoAcknowledgeSource};

use super::waveform::HostPins;
use super::{Ack, I2cError, I2cFault, Message};
use crate::sim::Runner;

/// What the adapter does about a missing acknowledge.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Nacks {
    Reported,
    Hidden,
}

pub(super) struct Transfer<'a, 'sim> {
    pub(super) run: &'a mut Runner<'sim>,
    pub(super) pins: HostPins,
    pub(super) nacks: Nacks,
    pub(super) fault: Option<I2cFault>,
    /// Bytes clocked so far.
    pub(super) bytes: usize,
}

impl Transfer<'_, '_> {
    pub(super) fn send(&mut self, messages: &mut [Message<'_>]) -> Result<(), I2cError> {
        self.check_not_cut()?;
        let sent = self.send_messages(messages);
        let result = sent.and(self.cut().map_or(Ok(()), |(_, error)| Err(error)));
        let ended = match result {
            Err(I2cError::Disconnected | I2cError::ArbitrationLost) => self.pins.float(self.run),
            _ => self.pins.stop(self.run),
        };
        result.and(ended)
    }

    fn send_messages(&mut self, messages: &mut [Message<'_>]) -> Result<(), I2cError> {
        for (index, message) in messages.iter_mut().enumerate() {
            self.check_not_cut()?;
            if index > 0 {
                self.pins.float(self.run)?;
            }
            self.pins.start(self.run)?;
            match message {
                Message::Write(address, bytes) => {
                    self.write(*address << 1, NoAcknowledgeSource::Address)?;
                    for &byte in *bytes {
                        self.check_not_cut()?;
                        self.write(byte, NoAcknowledgeSource::Data)?;
                    }
                }
                Message::Read(address, buffer) => {
                    self.write(*address << 1 | 1, NoAcknowledgeSource::Address)?;
                    self.read(buffer)?;
                }
            }
        }
        Ok(())
    }

    fn write(&mut self, byte: u8, source: NoAcknowledgeSource) -> Result<(), I2cError> {
        let noise = self.next_byte_noise();
        match self.pins.write_byte(self.run, byte ^ noise)? {
            Ack::Acknowledge => Ok(()),
            Ack::Refuse if self.nacks == Nacks::Hidden => Ok(()),
            Ack::Refuse => Err(I2cError::NotAcknowledged(ErrorKind::NoAcknowledge(source))),
        }
    }

    fn read(&mut self, buffer: &mut [u8]) -> Result<(), I2cError> {
        let allowed = self
            .cut()
            .map_or(usize::MAX, |(after, _)| after - self.bytes);
        let wanted = buffer.len().min(allowed);
        if wanted == 0 {
            // The target is already driving its first bit. Only refusing a byte makes it let go.
            self.pins.read_byte(self.run, Ack::Refuse)?;
        }
        for (index, slot) in buffer[..wanted].iter_mut().enumerate() {
            let noise = self.next_byte_noise();
            *slot = self
                .pins
                .read_byte(self.run, Ack::when(index + 1 < wanted))?
                ^ noise;
        }
        Ok(())
    }

    /// Counts a byte, and returns the bits of it to invert.
    fn next_byte_noise(&mut self) -> u8 {
        self.bytes += 1;
        match self.fault {
            Some(I2cFault::Flip { byte, mask }) if byte == self.bytes - 1 => mask,
            _ => 0,
        }
    }

    /// After how many bytes the transfer is cut short, and with what error.
    fn cut(&self) -> Option<(usize, I2cError)> {
        match self.fault? {
            I2cFault::Abort { after_bytes, kind } => Some((after_bytes, I2cError::Injected(kind))),
            I2cFault::Disconnect { after_bytes } => Some((after_bytes, I2cError::Disconnected)),
            I2cFault::Flip { .. } => None,
        }
    }

    fn check_not_cut(&self) -> Result<(), I2cError> {
        match self.cut() {
            Some((after, error)) if self.bytes >= after => Err(error),
            _ => Ok(()),
        }
    }
}
