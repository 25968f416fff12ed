//! The driver: construction, start-up and settings.

mod connect;
mod count;
mod duty;
mod link;
mod measure;
mod raw;
mod watch;

use embedded_hal::delay::DelayNs;
#[cfg(feature = "async")]
use embedded_hal_async::delay::DelayNs as DelayNsAsync;

#[cfg(feature = "async")]
use crate::InterfaceAsync;
use crate::{
    Crystal, Dac, Error, HBlankTime, Interface, SelfTest, Status, SyncConfig, VBlankSource,
    VBlankWidth,
    frame::Frame,
    register::{Readable, Writable},
    stopwatch::Stopwatch,
    sync_config::SyncFlags,
};

pub use duty::{DacOutput, SharedDacOutput};
pub use link::Link;
use measure::Stage;
pub use watch::{Watch, WatchReport};

const POWER_ON_NS: u32 = 200_000_000;
const RESET_NS: u32 = 2_500_000;

/// What has to happen before the next access. It is noted before the step that calls for it and
/// cleared only once done, so that a failed or cancelled call cannot lose it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Pending {
    Nothing,
    Crystal,
    ResetWaitAndCrystal,
    PowerOnWaitAndCrystal,
}

/// An MTV003 on [three pins](Self::new_pins) or on [SPI](Self::new_spi).
///
/// Call [`init`](Self::init) first, unless the chip is already running and should keep its
/// settings. In that case give [`set_sync_config`](Self::set_sync_config) the value that it
/// holds, or measuring composite sync will write the default.
///
/// The chip's settings cannot be read back, so each `set_…` method writes one whole register,
/// whatever was written before, and touches no other. If one fails, or its future is dropped, the
/// register holds the old value or the new one, and calling it again puts that right.
#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async"))]
#[derive(Debug)]
pub struct Mtv003<B, D> {
    bus: B,
    delay: D,
    crystal: Crystal,
    pending: Pending,
    sync: SyncFlags,
    /// The chip may hold something other than `sync` as it would be written for separate sync.
    sync_may_differ: bool,
    /// No measurement has ended since the reset, so the presence flags may be out of date.
    was_just_reset: bool,
    stage: Option<Stage>,
    stopwatch: Stopwatch,
}

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async"))]
impl<B, D> Mtv003<B, D> {
    const fn on(bus: B, delay: D) -> Self {
        Self {
            bus,
            delay,
            crystal: Crystal::Mhz8,
            pending: Pending::Nothing,
            sync: SyncFlags::AUTOMATIC,
            sync_may_differ: false,
            was_just_reset: false,
            stage: None,
            stopwatch: Stopwatch::new(0),
        }
    }

    /// Names the board's crystal. The driver tells the chip before the next access, and again
    /// after each reset, which makes the chip forget.
    #[must_use]
    pub const fn with_crystal(mut self, crystal: Crystal) -> Self {
        self.crystal = crystal;
        if matches!(self.pending, Pending::Nothing) {
            self.pending = Pending::Crystal;
        }
        self
    }
}

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async", idents(DelayNs, Interface)))]
impl<B: Interface, D: DelayNs> Mtv003<B, D> {
    /// Waits out the chip's 200 ms of power-on (400 ms with a 4 MHz crystal), then
    /// [resets](Self::reset) it, in case only the host has restarted.
    ///
    /// If it is cancelled, the next access waits first, but the chip may not have been reset.
    ///
    /// # Errors
    ///
    /// [`Error::Bus`].
    pub async fn init(&mut self) -> Result<(), Error<B::Error>> {
        self.pending = Pending::PowerOnWaitAndCrystal;
        self.reset().await
    }

    /// Centres every DAC at 128, puts the other settings back to their defaults and ends any
    /// measurement. It takes 2.5 ms (5 ms with a 4 MHz crystal), and keeps the crystal setting.
    ///
    /// If it fails or is cancelled, the chip may or may not have been reset. The next access
    /// waits, and restores the crystal setting, in case it was.
    ///
    /// # Errors
    ///
    /// [`Error::Bus`].
    pub async fn reset(&mut self) -> Result<(), Error<B::Error>> {
        (self.stage, self.was_just_reset) = (None, true);
        self.sync = SyncFlags::AUTOMATIC;
        self.sync_may_differ = true;
        self.run_pending().await?;
        self.pending = Pending::ResetWaitAndCrystal;
        self.exchange(Frame::write(Writable::Reset, 0)).await?;
        self.run_pending().await
    }

    /// Reads the presence, polarities and levels of the sync inputs. Cancelling it is harmless.
    ///
    /// For a few frames after a reset, a sync may show as absent. A measurement waits for it.
    ///
    /// # Errors
    ///
    /// [`Error::Bus`].
    pub async fn status(&mut self) -> Result<Status, Error<B::Error>> {
        self.read(Readable::Status).await.map(Status::from_bits)
    }

    /// Sets a DAC's pulse width to `level` / 256. If cancelled, it has the old or the new level.
    ///
    /// # Errors
    ///
    /// [`Error::Bus`].
    pub async fn set_dac(&mut self, dac: Dac, level: u8) -> Result<(), Error<B::Error>> {
        self.write(dac.register(), level).await
    }

    /// Sets the polarities and the source of VBLANK. If cancelled, all are old or all are new, and
    /// the next measurement makes them new.
    ///
    /// # Errors
    ///
    /// [`Error::Bus`].
    pub async fn set_sync_config(&mut self, config: SyncConfig) -> Result<(), Error<B::Error>> {
        self.sync = config.flags();
        self.sync_may_differ = true;
        self.update_sync().await
    }

    /// Sets the time from the start of horizontal sync to HBLANK. If cancelled, it is old or new.
    ///
    /// # Errors
    ///
    /// [`Error::Bus`].
    pub async fn set_hblank_delay(&mut self, delay: HBlankTime) -> Result<(), Error<B::Error>> {
        self.write(Writable::HBlankDelay, delay.bits()).await
    }

    /// Sets the width of HBLANK. If cancelled, it is old or new.
    ///
    /// # Errors
    ///
    /// [`Error::Bus`].
    pub async fn set_hblank_width(&mut self, width: HBlankTime) -> Result<(), Error<B::Error>> {
        self.write(Writable::HBlankWidth, width.bits()).await
    }

    /// Sets the width of VBLANK. If cancelled, it is old or new.
    ///
    /// # Errors
    ///
    /// [`Error::Bus`].
    pub async fn set_vblank_width(&mut self, width: VBlankWidth) -> Result<(), Error<B::Error>> {
        self.write(Writable::VBlankWidth, width.bits()).await
    }

    /// Starts, changes or stops the self-test generator. If cancelled, its setting is old or new.
    ///
    /// # Errors
    ///
    /// [`Error::Bus`].
    pub async fn set_self_test(&mut self, test: SelfTest) -> Result<(), Error<B::Error>> {
        self.write(Writable::SelfTest, test.bits()).await
    }

    /// Makes the chip's sync settings match `sync`, and the signal if the source is automatic.
    async fn update_sync(&mut self) -> Result<(), Error<B::Error>> {
        let (mut flags, mut composite) = (self.sync - SyncFlags::AUTOMATIC, false);
        if self.sync.contains(SyncFlags::AUTOMATIC) {
            composite = self.status().await?.vblank_source() == VBlankSource::Composite;
            flags.set(SyncFlags::COMPOSITE, composite);
        }
        self.sync_may_differ |= composite;
        if self.sync_may_differ {
            self.write(Writable::SyncConfig, flags.bits()).await?;
            self.sync_may_differ = composite;
        }
        Ok(())
    }

    async fn read(&mut self, register: Readable) -> Result<u8, Error<B::Error>> {
        self.run_pending().await?;
        self.exchange(Frame::read(register)).await
    }

    async fn write(&mut self, register: Writable, value: u8) -> Result<(), Error<B::Error>> {
        self.run_pending().await?;
        self.exchange(Frame::write(register, value)).await.map(drop)
    }

    /// Does whatever is [`Pending`].
    async fn run_pending(&mut self) -> Result<(), Error<B::Error>> {
        let wait_ns = match self.pending {
            Pending::Nothing => return Ok(()),
            Pending::Crystal => None,
            Pending::ResetWaitAndCrystal => Some(RESET_NS),
            Pending::PowerOnWaitAndCrystal => Some(POWER_ON_NS),
        };
        if let Some(ns) = wait_ns {
            // A reset that stopped after its last clock takes effect only once CMDB rises.
            self.bus.deselect().map_err(Error::Bus)?;
            self.delay.delay_ns(self.crystal.start_up_ns(ns)).await;
        }
        self.exchange(Frame::write(Writable::Clock, self.crystal.bits()))
            .await?;
        self.pending = Pending::Nothing;
        Ok(())
    }

    async fn exchange(&mut self, frame: Frame) -> Result<u8, Error<B::Error>> {
        self.bus
            .exchange(frame, &mut self.delay)
            .await
            .map_err(Error::Bus)
    }
}
