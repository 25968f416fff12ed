//! The thin layer that touches the bus.

mod cells;
mod duty;
mod mode;
mod settings;
mod show;
mod transfer;

pub use duty::{PwmOutput, SharedPwmOutput};
pub use mode::{Buffered, Direct, Mode};
pub use show::Progress;

use crate::control::Control;
use crate::flags::Switches;
use crate::shadow::Shadow;
use crate::{Address, Config, ControlPlane, I2cInterface, MessageLimit, PwmChannel, SpiInterface};

/// An MTV121 on SPI or I²C.
///
/// It starts in [`Direct`] mode; [`buffered`](Self::buffered) adds `show`. Make no call that writes
/// while the chip has no clock at XIN: the datasheet warns that it may malfunction.
///
/// The chip cannot be read, so a new driver takes its RAM for rubbish. Until `init` or `show` has
/// written all of it, `set_config`, `set_blanking` and the clears also turn the display off.
///
/// # Failed and cancelled calls
///
/// A call that fails, or whose future is dropped, may have made some of its writes. A setting is
/// remembered all the same. Repeat the call, or in [`Buffered`] mode let the next `show` put
/// everything right.
///
/// Some async SPI devices leave chip select low when a transfer is dropped. The driver raises it
/// before its next write; until then, other traffic on a shared bus would reach the chip.
#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async"))]
#[derive(Debug)]
pub struct Mtv121<I, M = Direct> {
    interface: I,
    limit: MessageLimit,
    control: Control,
    mode: M,
}

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async"))]
impl<B> Mtv121<SpiInterface<B>> {
    /// A driver on an SPI device: MSB first, 1 MHz or less, SSB as chip select. The datasheet gives
    /// no SPI mode; 0 is the likely one. Nothing is sent.
    pub const fn new_spi(spi: B) -> Self {
        Self::on(SpiInterface {
            bus: spi,
            interrupted: false,
        })
    }
}

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async"))]
impl<B> Mtv121<I2cInterface<B>> {
    /// A driver on an I²C bus, at [`Address::DEFAULT`]. SSB must float. Nothing is sent.
    ///
    /// Unless the adapter is known to carry long messages whole, add
    /// [`MessageLimit::CAUTIOUS`].
    pub const fn new_i2c(i2c: B) -> Self {
        Self::on(I2cInterface {
            bus: i2c,
            address: Address::DEFAULT,
        })
    }
}

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async"))]
impl<B, M> Mtv121<SpiInterface<B>, M> {
    /// Gives the SPI device back.
    pub fn release(self) -> B {
        self.interface.bus
    }
}

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async"))]
impl<B, M> Mtv121<I2cInterface<B>, M> {
    /// Uses another I²C address.
    #[must_use]
    pub const fn with_address(mut self, address: Address) -> Self {
        self.interface.address = address;
        self
    }

    /// The chip's I²C address.
    #[must_use]
    pub const fn address(&self) -> Address {
        self.interface.address
    }

    /// Gives the I²C bus back.
    pub fn release(self) -> B {
        self.interface.bus
    }
}

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async"))]
impl<I> Mtv121<I> {
    const fn on(interface: I) -> Self {
        Self {
            control: Control::new(),
            limit: MessageLimit::NONE,
            interface,
            mode: Direct,
        }
    }

    /// Adds a copy of the chip's RAM, which `show` needs. The copy starts out unknown, so the
    /// first `show` writes everything, unless `init` is called first.
    #[must_use]
    pub fn buffered(mut self) -> Mtv121<I, Buffered> {
        self.control.held_dark = true;
        Mtv121 {
            control: self.control,
            limit: self.limit,
            interface: self.interface,
            mode: const { Buffered(Shadow::new()) },
        }
    }
}

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async"))]
impl<I, M> Mtv121<I, M> {
    /// Splits transfers that are longer than an adapter takes.
    #[must_use]
    pub const fn with_message_limit(mut self, limit: MessageLimit) -> Self {
        self.limit = limit;
        self
    }

    /// Changes the limit on transfers, as after an adapter has refused one.
    pub const fn set_message_limit(&mut self, limit: MessageLimit) {
        self.limit = limit;
    }

    /// Reaches row 15 through one plane only, for those who know which their chip uses.
    #[must_use]
    pub const fn with_control_plane(mut self, plane: ControlPlane) -> Self {
        self.control.plane = plane;
        self
    }

    /// Starts with these frame settings in place of [`Config::new`].
    #[must_use]
    pub const fn with_config(mut self, config: Config) -> Self {
        self.control.set_config(config);
        self
    }

    /// With `false`, keeps the display off until `set_visible` turns it on. By default it comes on
    /// at the end of `init` or of the first `show`.
    #[must_use]
    pub const fn with_visible(mut self, visible: bool) -> Self {
        self.control.set_switch(Switches::OSDEN, visible);
        self
    }

    /// Starts a PWM output at `duty` 256ths in place of 0.
    #[must_use]
    pub fn with_pwm(mut self, channel: PwmChannel, duty: u8) -> Self {
        self.control.set_pwm(channel, duty);
        self
    }

    /// Never writes a PWM duty but those given later to `with_pwm` or `set_pwm`, so that a program
    /// can take the display over without disturbing, say, a backlight.
    #[must_use]
    pub const fn with_pwm_left_alone(mut self) -> Self {
        self.control.leave_pwm_alone();
        self
    }

    /// The most bytes that the driver sends in one transfer.
    #[must_use]
    pub const fn message_limit(&self) -> MessageLimit {
        self.limit
    }

    /// Through which plane the driver reaches row 15.
    #[must_use]
    pub const fn control_plane(&self) -> ControlPlane {
        self.control.plane
    }

    /// Whether the display is meant to be on. It may still be off, until the whole chip is written.
    #[must_use]
    pub const fn is_visible(&self) -> bool {
        self.control.switches().contains(Switches::OSDEN)
    }

    /// Whether FBKG is meant to be forced high.
    #[must_use]
    pub const fn is_blanking(&self) -> bool {
        self.control.switches().contains(Switches::BLANK)
    }

    /// The duty that the driver has for a PWM output, or `None` if it leaves that output alone.
    #[must_use]
    pub fn pwm(&self, channel: PwmChannel) -> Option<u8> {
        self.control.pwm(channel)
    }

    /// The frame settings last given to the driver.
    pub const fn config(&self) -> Config {
        self.control.config()
    }
}
