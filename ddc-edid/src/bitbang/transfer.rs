//! Whole transfers: the `I2c` and `EnhancedDdc` implementations.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{self, InputPin, OutputPin, PinState};
use embedded_hal::i2c::{ErrorType, I2c, NoAcknowledgeSource, Operation};
#[cfg(feature = "async")]
use embedded_hal_async::{delay::DelayNs as DelayNsAsync, i2c::I2c as I2cAsync};

#[cfg(feature = "async")]
use super::BitBangAsync;
use super::{BitBang, BitBangError};
#[cfg(feature = "async")]
use crate::EnhancedDdcAsync;
use crate::{EDID_ADDRESS, EnhancedDdc, SEGMENT_ADDRESS};

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async"))]
impl<Scl: digital::ErrorType, Sda, D> ErrorType for BitBang<Scl, Sda, D> {
    type Error = BitBangError<Scl::Error>;
}

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async", idents(I2c, DelayNs)))]
impl<Scl, Sda, D> I2c for BitBang<Scl, Sda, D>
where
    Scl: InputPin + OutputPin,
    Sda: InputPin<Error = Scl::Error> + OutputPin,
    D: DelayNs,
{
    async fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), Self::Error> {
        if address > 0x7F {
            return Err(BitBangError::InvalidAddress(address));
        }
        if operations.is_empty() {
            return Ok(());
        }
        let outcome = self.run(None, address, operations).await;
        self.finish(outcome).await
    }
}

#[maybe_async_cfg::maybe(
    sync(keep_self),
    async(feature = "async", idents(EnhancedDdc, DelayNs))
)]
impl<Scl, Sda, D> EnhancedDdc for BitBang<Scl, Sda, D>
where
    Scl: InputPin + OutputPin,
    Sda: InputPin<Error = Scl::Error> + OutputPin,
    D: DelayNs,
{
    async fn read_segment(
        &mut self,
        segment: u8,
        offset: u8,
        buffer: &mut [u8],
    ) -> Result<(), Self::Error> {
        let offset = [offset];
        let mut operations = [Operation::Write(&offset), Operation::Read(buffer)];
        let outcome = self.run(Some(segment), EDID_ADDRESS, &mut operations).await;
        self.finish(outcome).await
    }
}

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async", idents(DelayNs)))]
impl<Scl, Sda, D, E> BitBang<Scl, Sda, D>
where
    Scl: InputPin<Error = E> + OutputPin,
    Sda: InputPin<Error = E> + OutputPin,
    D: DelayNs,
{
    /// Everything up to the STOP. Neighbouring operations of one direction make one message.
    async fn run(
        &mut self,
        segment: Option<u8>,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), BitBangError<E>> {
        self.start().await?;
        if let Some(segment) = segment {
            self.message(SEGMENT_ADDRESS, &mut [Operation::Write(&[segment])])
                .await?;
            self.restart().await?;
        }
        let messages = operations.chunk_by_mut(|a, b| is_read(a) == is_read(b));
        for (index, message) in messages.enumerate() {
            if index > 0 {
                self.restart().await?;
            }
            self.message(address, message).await?;
        }
        Ok(())
    }

    async fn message(
        &mut self,
        address: u8,
        parts: &mut [Operation<'_>],
    ) -> Result<(), BitBangError<E>> {
        let reading = parts.first().is_some_and(is_read);
        self.send_byte(
            address * 2 + u8::from(reading),
            NoAcknowledgeSource::Address,
        )
        .await?;
        let mut owes_acknowledge = false;
        for part in parts {
            match part {
                Operation::Write(bytes) => {
                    for byte in *bytes {
                        self.send_byte(*byte, NoAcknowledgeSource::Data).await?;
                    }
                }
                Operation::Read(bytes) => {
                    for byte in bytes.iter_mut() {
                        if owes_acknowledge {
                            self.send_bit(PinState::Low).await?;
                        }
                        *byte = self.receive_byte().await?;
                        owes_acknowledge = true;
                    }
                }
            }
        }
        if reading {
            // Even for an empty read the target starts a byte, and keeps SDA until it is refused.
            if !owes_acknowledge {
                self.receive_byte().await?;
            }
            self.send_bit(PinState::High).await?;
        }
        Ok(())
    }

    async fn finish(
        &mut self,
        outcome: Result<(), BitBangError<E>>,
    ) -> Result<(), BitBangError<E>> {
        let outcome = match outcome {
            Ok(()) | Err(BitBangError::NoAcknowledge(_)) => outcome.and(self.stop().await),
            Err(error) => Err(error),
        };
        outcome.inspect_err(|_| self.abandon())
    }
}

fn is_read(operation: &Operation<'_>) -> bool {
    matches!(operation, Operation::Read(_))
}
