//! The driver: counting both syncs.

use core::time::Duration;

use embedded_hal::delay::DelayNs;
#[cfg(feature = "async")]
use embedded_hal_async::delay::DelayNs as DelayNsAsync;

use super::Mtv003;
#[cfg(feature = "async")]
use super::Mtv003Async;
use super::count::elapsed_us;
#[cfg(feature = "async")]
use crate::InterfaceAsync;
use crate::{
    Clock, Error, HRate, Interface, Measurement, Reading, Status, VBlankSource, VRate,
    clock::{LONGEST_NS, saturating_nanos},
    stopwatch::{Counter, Stopwatch},
    sync_config::SyncFlags,
};

const POLL_INTERVAL_NS: u32 = 2_000_000;

/// How far a measurement has got.
#[derive(Clone, Copy, Debug)]
pub(super) enum Stage {
    /// The H count was started, and then the V count.
    Both,
    /// The V count has finished. Starting it may have stopped the H count, so that was restarted.
    HOnly(Reading<VRate>),
}

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async", idents(DelayNs, Interface)))]
impl<B: Interface, D: DelayNs> Mtv003<B, D> {
    /// Measures both rates, polling every 2 ms.
    ///
    /// That takes about 140 ms, or no time if there is no sync. A `timeout` of 250 ms is enough for
    /// any signal but composite sync under 40 Hz straight after a reset, which needs 350 ms. The
    /// call ends even if `clock` has stopped. If it times out or is cancelled, start afresh.
    ///
    /// A stuck DIO can read as no sync: see [`check_link`](Self::check_link).
    ///
    /// # Errors
    ///
    /// [`Error::Timeout`], [`Error::Implausible`] and [`Error::Bus`].
    pub async fn measure(
        &mut self,
        clock: &mut impl Clock,
        timeout: Duration,
    ) -> Result<Measurement, Error<B::Error>> {
        let timeout_ns = saturating_nanos(timeout);
        let mut waited_ns = 0;
        let whole = Stopwatch::new(clock.now_micros());
        self.start_measurement(clock).await?;
        loop {
            // The clock covers a delay that oversleeps, and the sum of delays a stopped clock.
            // It is read before the poll, so that being pre-empted cannot cause a time-out.
            let clocked_ns = elapsed_us(&whole, clock)?.min(LONGEST_NS / 1000) * 1000;
            waited_ns = waited_ns.max(clocked_ns);
            match self.poll_measurement(clock).await {
                Ok(measurement) => return Ok(measurement),
                Err(nb::Error::Other(error)) => return Err(error),
                Err(nb::Error::WouldBlock) if waited_ns < timeout_ns => {}
                Err(_) if self.stopwatch.is_finished() && clocked_ns < waited_ns / 2 => {
                    return Err(Error::Implausible);
                }
                Err(_) => return Err(Error::Timeout),
            }
            let pause_ns = POLL_INTERVAL_NS.min(timeout_ns - waited_ns);
            self.delay.delay_ns(pause_ns).await;
            waited_ns += pause_ns;
        }
    }

    /// Starts the H and V counts together, in place of any that are running.
    ///
    /// An [automatic](crate::VBlankSource::Automatic) source of VBLANK is chosen first. DACs and
    /// other settings may be written while the counts run. If it fails or is cancelled, there is no
    /// measurement to poll.
    ///
    /// # Errors
    ///
    /// [`Error::Bus`], and [`Error::Implausible`] if the clock goes backwards.
    pub async fn start_measurement(
        &mut self,
        clock: &mut impl Clock,
    ) -> Result<(), Error<B::Error>> {
        self.stage = None;
        self.update_sync().await?;
        self.write(Counter::H.start, 0).await?;
        self.stopwatch = self.start_count(&Counter::V, clock).await?;
        self.stage = Some(Stage::Both);
        Ok(())
    }

    /// Collects the measurement if it is ready, in six accesses at most.
    ///
    /// The datasheet asks for a wait of 120 ms as well as for the finished flag, so with the margin
    /// for the clock that is after 138 ms. A chip that runs only one count at a time takes 21 ms
    /// more, and a signal that cannot be counted is given up within 240 ms.
    ///
    /// **Poll at least every 30 ms.** Only its duration shows that a V count has not wrapped, so
    /// one that is collected late may be [`Reading::Inconclusive`]. However late the poll, a
    /// wrapped count is never [`Reading::Valid`].
    ///
    /// After a bus error, or if it is cancelled, poll again.
    ///
    /// # Errors
    ///
    /// [`WouldBlock`](nb::Error::WouldBlock) while a count runs. Otherwise [`Error::NotStarted`],
    /// [`Error::Implausible`] (start again) and [`Error::Bus`].
    pub async fn poll_measurement(
        &mut self,
        clock: &mut impl Clock,
    ) -> nb::Result<Measurement, Error<B::Error>> {
        let stage = self.stage.ok_or(Error::NotStarted)?;
        let result = self.collect(stage, clock).await;
        // After an implausible count, a later poll would find enough time gone by and accept it.
        if matches!(result, Ok(_) | Err(nb::Error::Other(Error::Implausible))) {
            self.stage = None;
        }
        result
    }

    async fn collect(
        &mut self,
        stage: Stage,
        clock: &mut impl Clock,
    ) -> nb::Result<Measurement, Error<B::Error>> {
        let waited_us = elapsed_us(&self.stopwatch, clock)?;
        let status = self.status().await?;
        let v = match stage {
            Stage::Both => self.collect_v(status, waited_us, clock).await?,
            Stage::HOnly(v) => v,
        };
        // A count with no sync may never finish, so only those with sync are awaited.
        let mut h = Reading::Absent;
        if status.h_present() {
            if !self.stopwatch.has_waited(&Counter::H, waited_us) {
                return Err(nb::Error::WouldBlock);
            }
            h = match (self.read_count(&Counter::H).await?, stage) {
                (Some(count), _) => HRate::reading(count),
                (None, Stage::HOnly(_)) => Reading::OutOfRange,
                (None, Stage::Both) => {
                    self.stopwatch = self.start_count(&Counter::H, clock).await?;
                    self.stage = Some(Stage::HOnly(v));
                    return Err(nb::Error::WouldBlock);
                }
            };
        }
        self.was_just_reset = false;
        Ok(Measurement { status, h, v })
    }

    async fn collect_v(
        &mut self,
        status: Status,
        waited_us: u32,
        clock: &mut impl Clock,
    ) -> nb::Result<Reading<VRate>, Error<B::Error>> {
        // After a reset, the chip may need a few frames to detect a sync.
        if self.was_just_reset {
            let is_composite = status.vblank_source() == VBlankSource::Composite;
            if is_composite && self.sync.contains(SyncFlags::AUTOMATIC) && !self.sync_may_differ {
                self.start_measurement(clock).await?;
                return Err(nb::Error::WouldBlock);
            }
            if !status.has_frames() && !self.stopwatch.has_waited(&Counter::V, waited_us) {
                return Err(nb::Error::WouldBlock);
            }
        }
        if !status.has_frames() {
            return Ok(Reading::Absent);
        }
        let mut stopwatch = self.stopwatch;
        let v = self.poll_v_count(&Counter::V, &mut stopwatch, clock).await;
        self.stopwatch = stopwatch;
        v?.ok_or(nb::Error::WouldBlock)
    }
}
