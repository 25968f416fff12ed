//! The driver: taking and giving back the hardware.

use core::time::Duration;

use super::Mtv003;
#[cfg(feature = "async")]
use super::Mtv003Async;
use crate::{PinInterface, SpiInterface};

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async"))]
impl<CMDB, DCK, DIO, D> Mtv003<PinInterface<CMDB, DCK, DIO>, D> {
    /// A driver on three GPIO pins, which works whichever DCK edges the chip uses. It does no I/O.
    ///
    /// CMDB should start high. DIO goes both ways, so its pin must be **open-drain** and readable:
    /// `set_high` lets the line go. The default timing is for a 2.2 kΩ pull-up on it; for a weaker
    /// one see [`with_dio_rise_time`](Self::with_dio_rise_time). The pins share one error type.
    pub const fn new_pins(cmdb: CMDB, dck: DCK, dio: DIO, delay: D) -> Self {
        Self::on(PinInterface::new(cmdb, dck, dio), delay)
    }

    /// Slows the clock so that DIO has `time` to rise once it is let go. The default is 40 ns.
    ///
    /// Allow the pull-up's resistance times the line's capacitance, or two thirds of that at the
    /// least. With only the chip's own 50 kΩ, 5 µs covers 100 pF.
    #[must_use]
    pub const fn with_dio_rise_time(mut self, time: Duration) -> Self {
        self.bus.set_dio_rise_time(time);
        self
    }

    /// Gives back CMDB, DCK, DIO and the delay.
    pub fn release(self) -> (CMDB, DCK, DIO, D) {
        (self.bus.cmdb, self.bus.dck, self.bus.dio, self.delay)
    }
}

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async"))]
impl<SPI, D> Mtv003<SpiInterface<SPI>, D> {
    /// A driver on an SPI device: CS to CMDB, SCK to DCK, MISO to DIO, and MOSI to DIO through a
    /// resistor of about 4.7 kΩ, which the chip overrides when it answers. It does no I/O.
    ///
    /// Set the device up for 8-bit words, most significant bit first, at 2.5 MHz or less (1 MHz
    /// leaves time for the resistor). CS must fall 200 ns before the first clock edge and rise no
    /// sooner than 100 ns after the last. If you cancel async calls, use a device that raises CS
    /// when its transaction is dropped.
    ///
    /// # The SPI mode
    ///
    /// The datasheet's text does not say which DCK edges the chip uses, and **no SPI mode suits
    /// every possibility**, because a controller changes MOSI on one edge or the other. Pins suit
    /// them all, so use `new_pins` unless you know the edges.
    ///
    /// | The chip samples DIO as DCK | and drives it as DCK | Use |
    /// | --- | --- | --- |
    /// | rises | falls | mode 0 |
    /// | falls | rises or falls | mode 1 |
    /// | rises | rises | mode 0 for writes; only pins can read |
    ///
    /// In the wrong mode an access may arrive shifted by a bit, so that even a read can become a
    /// write to another register.
    pub const fn new_spi(spi: SPI, delay: D) -> Self {
        Self::on(SpiInterface(spi), delay)
    }

    /// Gives back the SPI device and the delay.
    pub fn release(self) -> (SPI, D) {
        (self.bus.0, self.delay)
    }
}
