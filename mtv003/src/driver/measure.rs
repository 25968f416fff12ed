//! The driver: counting both syncs.

use core::time::Duration;

use embedded_hal::delay::DelayNs;
#[cfg(feature = "async")]
use embedded_hal_async::delay::DelayNs as DelayNsAsync;

use super::Mtv003;
#[cfg(feature = "async")]
use super::Mtv003Async;
#[cfg(feature = "async")]
use crate::InterfaceAsync;
use crate::{
    Clock, Error, HRate, Interface, Measurement, Reading,
    clock::{LONGEST_NS, saturating_nanos},
    frame::{Readable, Writable},
    stopwatch::{Stopwatch, had_time_for},
};

/// The finished flag in each pair of registers. The bits below it are the count.
const H_FINISHED: u16 = 0x800;
const V_FINISHED: u16 = 0x200;
const POLL_INTERVAL_NS: u32 = 2_000_000;

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async", idents(DelayNs, Interface)))]
impl<B: Interface, D: DelayNs> Mtv003<B, D> {
    /// Measures both rates, polling every 2 ms.
    ///
    /// That takes four to six frames, or no time if there is no sync. A `timeout` of 250 ms is
    /// enough for any signal, and the call ends even if `clock` has stopped. If it times out or is
    /// cancelled, start afresh.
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
        self.start_measurement(clock).await?;
        loop {
            // The clock knows about oversleeping, and the delays add up even if it has stopped.
            // It is read before the poll, so that being pre-empted cannot cause a time-out.
            let before_us = self.elapsed_us(clock)?;
            waited_ns = waited_ns.max(before_us.min(LONGEST_NS / 1000) * 1000);
            match self.poll(before_us, clock).await {
                Ok(measurement) => return Ok(measurement),
                Err(nb::Error::Other(error)) => return Err(error),
                Err(nb::Error::WouldBlock) if waited_ns >= timeout_ns => {
                    return Err(Error::Timeout);
                }
                Err(nb::Error::WouldBlock) => {}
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
        self.measuring = false;
        self.update_sync().await?;
        self.stopwatch = Stopwatch::new(clock.now_micros());
        self.write(Writable::StartHCount, 0).await?;
        self.write(Writable::StartVCount, 0).await?;
        let started_us = self.elapsed_us(clock)?;
        self.stopwatch.note_started(started_us);
        self.measuring = true;
        Ok(())
    }

    /// Collects the measurement if it is ready, in five accesses at most. Whatever the signal, it
    /// is ready 220 ms after the start.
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
        if !self.measuring {
            return Err(Error::NotStarted.into());
        }
        let before_us = self.elapsed_us(clock)?;
        self.poll(before_us, clock).await
    }

    async fn poll(
        &mut self,
        before_us: u32,
        clock: &mut impl Clock,
    ) -> nb::Result<Measurement, Error<B::Error>> {
        let status = self.status().await?;
        // A count with no sync may never finish, so only those with sync are awaited.
        let (mut h, mut v) = (Reading::Absent, Reading::Absent);
        if status.has_frames() {
            let counter = self
                .counter(Readable::VCountHigh, V_FINISHED, Readable::VCountLow)
                .await?;
            if let Some(count) = counter.checked_sub(V_FINISHED) {
                let after_us = self.elapsed_us(clock)?;
                if !had_time_for(count, after_us) {
                    return Err(self.give_up().into());
                }
                v = self.stopwatch.judge(count, after_us);
            } else {
                self.stopwatch.note_v_running(before_us);
                self.wait_unless_overdue(before_us)?;
                v = Reading::OutOfRange;
            }
        }
        if status.h_present() {
            let counter = self
                .counter(Readable::HCountHigh, H_FINISHED, Readable::HCountLow)
                .await?;
            if let Some(count) = counter.checked_sub(H_FINISHED) {
                h = HRate::reading(count);
            } else {
                self.wait_unless_overdue(before_us)?;
                h = Reading::OutOfRange;
            }
        }
        self.measuring = false;
        Ok(Measurement { status, h, v })
    }

    /// Reads a count with its `finished` flag above it. The low byte is read only once it is final.
    async fn counter(
        &mut self,
        high: Readable,
        finished: u16,
        low: Readable,
    ) -> Result<u16, Error<B::Error>> {
        let mut counter = (u16::from(self.read(high).await?) << 8) & (2 * finished - 1);
        if counter >= finished {
            counter += u16::from(self.read(low).await?);
        }
        Ok(counter)
    }

    fn wait_unless_overdue(&self, elapsed_us: u32) -> nb::Result<(), Error<B::Error>> {
        if self.stopwatch.is_overdue(elapsed_us) {
            Ok(())
        } else {
            Err(nb::Error::WouldBlock)
        }
    }

    fn elapsed_us(&mut self, clock: &mut impl Clock) -> Result<u32, Error<B::Error>> {
        self.stopwatch
            .elapsed_us(clock.now_micros())
            .ok_or_else(|| self.give_up())
    }

    /// Ends the measurement, because a later poll would find enough time gone by and believe it.
    fn give_up(&mut self) -> Error<B::Error> {
        self.measuring = false;
        Error::Implausible
    }
}
