//! DDC1: the display sends its base block over and over on SDA, one bit for each rise of VSYNC.
//!
//! Extension blocks are not sent: see [`Edid::declared_blocks`] for whether there are any.
//!
//! SCL must stay high, and must not have been used: its first fall switches the display to DDC2B.

mod decoder;

use core::time::Duration;

pub use decoder::Decoder;
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin, PinState};
#[cfg(feature = "async")]
use embedded_hal_async::delay::DelayNs as DelayNsAsync;

use crate::edid::Block;
use crate::limits::saturating_nanos;
use crate::{Edid, Error, RangeError};

/// Half a period at the highest rate, and well under the 300 µs that a pulse may last.
const PULSE_NS: u32 = 20_000;
const EDGE_TIMEOUT_NS: u32 = 100_000_000;

/// The rate at which the host drives VSYNC.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct VsyncRate {
    period_ns: u32,
}

impl VsyncRate {
    /// 20 kHz, which leaves a margin under the limit.
    pub const FAST: Self = Self { period_ns: 50_000 };

    /// Takes the rate in hertz.
    ///
    /// # Errors
    /// The rate is not from 32 Hz to 25 kHz.
    pub const fn new(hz: u32) -> Result<Self, RangeError> {
        match hz {
            32..=25_000 => Ok(Self {
                period_ns: 1_000_000_000u32.div_ceil(hz),
            }),
            _ => Err(RangeError::VsyncRate),
        }
    }

    /// The rate in hertz, after its period was rounded up to a whole nanosecond.
    #[must_use]
    pub const fn hz(self) -> u32 {
        crate::limits::hertz(self.period_ns)
    }
}

impl TryFrom<u32> for VsyncRate {
    type Error = RangeError;

    fn try_from(hz: u32) -> Result<Self, RangeError> {
        Self::new(hz)
    }
}

impl Default for VsyncRate {
    fn default() -> Self {
        Self::FAST
    }
}

/// Reads a base block over DDC1, driving VSYNC or following it.
#[maybe_async_cfg::maybe(
    sync(keep_self),
    async(feature = "async", r#"cfg_attr(docsrs, doc(cfg(feature = "async")))"#)
)]
#[derive(Debug)]
pub struct Ddc1<Vsync, Sda, D> {
    vsync: Vsync,
    sda: Sda,
    delay: D,
    rate: VsyncRate,
    poll_ns: u32,
}

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async"))]
impl<Vsync, Sda, D> Ddc1<Vsync, Sda, D> {
    /// Takes VSYNC, as an output to drive it or an input to follow it, SDA and a delay. It does no
    /// I/O.
    pub const fn new(vsync: Vsync, sda: Sda, delay: D) -> Self {
        Self {
            vsync,
            sda,
            delay,
            rate: VsyncRate::FAST,
            poll_ns: 10_000,
        }
    }

    /// Sets the rate for driving VSYNC. The default is only for displays that do DDC1: give any
    /// other CRT a rate that it can scan at.
    #[must_use]
    pub const fn with_rate(mut self, rate: VsyncRate) -> Self {
        self.rate = rate;
        self
    }

    /// Sets how often VSYNC is looked at when following it: at least 100 ns, and 10 µs by default.
    /// It must be shorter than the sync pulse.
    #[must_use]
    pub const fn with_poll_interval(mut self, interval: Duration) -> Self {
        self.poll_ns = match saturating_nanos(interval) {
            ..100 => 100,
            nanos => nanos,
        };
        self
    }

    /// The rate for driving VSYNC.
    pub const fn rate(&self) -> VsyncRate {
        self.rate
    }

    /// How often VSYNC is looked at when following it.
    pub const fn poll_interval(&self) -> Duration {
        Duration::from_nanos(self.poll_ns as u64)
    }

    /// Gives back VSYNC, SDA and the delay.
    pub fn release(self) -> (Vsync, Sda, D) {
        (self.vsync, self.sda, self.delay)
    }
}

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async", idents(DelayNs)))]
impl<Vsync, Sda: InputPin, D: DelayNs> Ddc1<Vsync, Sda, D> {
    /// Clocks the base block out by driving VSYNC. Cancelling may leave VSYNC high.
    ///
    /// # Errors
    /// [`Error::Bus`] for a pin, and those of [`Decoder::push`]. After [`Error::Damaged`] the
    /// bytes are in `buffer`.
    pub async fn read_driving<'b>(
        &mut self,
        buffer: &'b mut Block,
    ) -> Result<Edid<'b>, Error<Sda::Error>>
    where
        Vsync: OutputPin<Error = Sda::Error>,
    {
        let mut decoder = Decoder::new();
        self.vsync.set_low().map_err(Error::Bus)?;
        self.delay.delay_ns(self.rate.period_ns - PULSE_NS).await;
        loop {
            self.vsync.set_high().map_err(Error::Bus)?;
            self.delay.delay_ns(PULSE_NS).await;
            self.vsync.set_low().map_err(Error::Bus)?;
            self.delay.delay_ns(self.rate.period_ns - PULSE_NS).await;
            if decoder.step(self.sample()?) {
                return conclude(&decoder, buffer);
            }
        }
    }

    /// Collects the base block while a video source drives VSYNC, with either polarity. At 60 Hz
    /// that takes 20 to 40 s. It only listens, so cancelling does no harm.
    ///
    /// # Errors
    /// [`Error::NoVsync`], and as for [`read_driving`](Self::read_driving).
    pub async fn read_following<'b>(
        &mut self,
        buffer: &'b mut Block,
    ) -> Result<Edid<'b>, Error<Sda::Error>>
    where
        Vsync: InputPin<Error = Sda::Error>,
    {
        let mut decoder = Decoder::new();
        loop {
            // SDA changes at the rise, so it has settled by the fall.
            self.wait_for(PinState::High).await?;
            self.wait_for(PinState::Low).await?;
            if decoder.step(self.sample()?) {
                return conclude(&decoder, buffer);
            }
        }
    }

    async fn wait_for(&mut self, level: PinState) -> Result<(), Error<Sda::Error>>
    where
        Vsync: InputPin<Error = Sda::Error>,
    {
        let mut patience_ns = EDGE_TIMEOUT_NS;
        while PinState::from(self.vsync.is_high().map_err(Error::Bus)?) != level {
            patience_ns = patience_ns
                .checked_sub(self.poll_ns)
                .ok_or(Error::NoVsync)?;
            self.delay.delay_ns(self.poll_ns).await;
        }
        Ok(())
    }

    fn sample(&mut self) -> Result<PinState, Error<Sda::Error>> {
        self.sda.is_high().map(PinState::from).map_err(Error::Bus)
    }
}

fn conclude<'b, E>(decoder: &Decoder, buffer: &'b mut Block) -> Result<Edid<'b>, Error<E>> {
    *buffer = *decoder.as_bytes();
    decoder::verdict(buffer, decoder.outcome())
}
