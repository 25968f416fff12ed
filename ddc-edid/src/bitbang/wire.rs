//! Conditions, bits and bytes. Each step starts and ends with SCL released.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::PinState::{self, High, Low};
use embedded_hal::digital::{InputPin, OutputPin};
use embedded_hal::i2c::NoAcknowledgeSource;
#[cfg(feature = "async")]
use embedded_hal_async::delay::DelayNs as DelayNsAsync;

#[cfg(feature = "async")]
use super::BitBangAsync;
use super::{BitBang, BitBangError};

/// A target in the middle of a read lets go of SDA within one byte and its acknowledge.
const RECOVERY_CLOCKS: usize = 9;

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async", idents(DelayNs)))]
impl<Scl, Sda, D, E> BitBang<Scl, Sda, D>
where
    Scl: InputPin<Error = E> + OutputPin,
    Sda: InputPin<Error = E> + OutputPin,
    D: DelayNs,
{
    /// Frees the bus if need be, and sends a START.
    ///
    /// Recovery ends in this START and not in a STOP, which would make an EEPROM store the part
    /// of a page that it had received.
    pub(super) async fn start(&mut self) -> Result<(), BitBangError<E>> {
        // A cancelled transfer may have moved either line a moment ago.
        self.delay.delay_ns(self.clock.high_ns).await;
        let mut sda = self.raise_clock(High).await?;
        for _ in 0..RECOVERY_CLOCKS {
            if sda == High {
                break;
            }
            sda = self.clock_bit(High).await?;
        }
        match sda {
            High => self.pull_data_low().await,
            Low => Err(BitBangError::DataHeld),
        }
    }

    pub(super) async fn restart(&mut self) -> Result<(), BitBangError<E>> {
        self.send_bit(High).await?;
        self.pull_data_low().await
    }

    /// The next START waits out the bus-free time.
    pub(super) async fn stop(&mut self) -> Result<(), BitBangError<E>> {
        self.clock_bit(Low).await?;
        self.sda.set_high().map_err(BitBangError::Pin)
    }

    /// Lets go of both lines after a failure, which is the error worth reporting.
    pub(super) fn abandon(&mut self) {
        let _ = self.sda.set_high();
        let _ = self.scl.set_high();
    }

    pub(super) async fn send_byte(
        &mut self,
        byte: u8,
        role: NoAcknowledgeSource,
    ) -> Result<(), BitBangError<E>> {
        for index in 0..8 {
            self.send_bit(PinState::from(byte << index >= 0x80)).await?;
        }
        match self.clock_bit(High).await? {
            Low => Ok(()),
            High => Err(BitBangError::NoAcknowledge(role)),
        }
    }

    /// Clocks in eight bits. The acknowledge is the caller's to send.
    pub(super) async fn receive_byte(&mut self) -> Result<u8, BitBangError<E>> {
        let mut byte = 0;
        for _ in 0..8 {
            byte = byte * 2 + u8::from(self.clock_bit(High).await? == High);
        }
        Ok(byte)
    }

    /// Checks the line too: a shorted SDA would otherwise pass for acknowledges and zeros.
    pub(super) async fn send_bit(&mut self, level: PinState) -> Result<(), BitBangError<E>> {
        match (level, self.clock_bit(level).await?) {
            (High, Low) => Err(BitBangError::Collision),
            _ => Ok(()),
        }
    }

    async fn pull_data_low(&mut self) -> Result<(), BitBangError<E>> {
        self.sda.set_low().map_err(BitBangError::Pin)?;
        self.delay.delay_ns(self.clock.high_ns).await;
        Ok(())
    }

    async fn clock_bit(&mut self, level: PinState) -> Result<PinState, BitBangError<E>> {
        self.scl.set_low().map_err(BitBangError::Pin)?;
        self.delay.delay_ns(self.clock.hold_ns).await;
        self.raise_clock(level).await
    }

    /// Sets SDA, releases SCL, and gives the level of SDA at the end of the high phase.
    async fn raise_clock(&mut self, level: PinState) -> Result<PinState, BitBangError<E>> {
        self.sda.set_state(level).map_err(BitBangError::Pin)?;
        self.delay.delay_ns(self.clock.setup_ns).await;
        self.scl.set_high().map_err(BitBangError::Pin)?;
        let mut patience_ns = self.stretch_limit_ns;
        while self.scl.is_low().map_err(BitBangError::Pin)? {
            if patience_ns == 0 {
                return Err(BitBangError::ClockHeld);
            }
            self.delay.delay_ns(self.clock.hold_ns).await;
            patience_ns = patience_ns.saturating_sub(self.clock.hold_ns);
        }
        self.delay.delay_ns(self.clock.high_ns).await;
        self.sda
            .is_high()
            .map(PinState::from)
            .map_err(BitBangError::Pin)
    }
}
