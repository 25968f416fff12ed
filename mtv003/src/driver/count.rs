//! The driver: starting one count, and polling it.

use embedded_hal::delay::DelayNs;
#[cfg(feature = "async")]
use embedded_hal_async::delay::DelayNs as DelayNsAsync;

use super::Mtv003;
#[cfg(feature = "async")]
use super::Mtv003Async;
#[cfg(feature = "async")]
use crate::InterfaceAsync;
use crate::stopwatch::{Counter, Stopwatch};
use crate::{Clock, Error, Interface, Reading, VRate};

pub(super) fn elapsed_us<E>(
    stopwatch: &Stopwatch,
    clock: &mut impl Clock,
) -> Result<u32, Error<E>> {
    stopwatch
        .elapsed_us(clock.now_micros())
        .ok_or(Error::Implausible)
}

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async", idents(DelayNs, Interface)))]
impl<B: Interface, D: DelayNs> Mtv003<B, D> {
    pub(super) async fn start_count(
        &mut self,
        counter: &Counter,
        clock: &mut impl Clock,
    ) -> Result<Stopwatch, Error<B::Error>> {
        let mut stopwatch = Stopwatch::new(clock.now_micros());
        self.write(counter.start, 0).await?;
        stopwatch.note_started(elapsed_us(&stopwatch, clock)?);
        Ok(stopwatch)
    }

    pub(super) async fn has_finished(
        &mut self,
        counter: &Counter,
    ) -> Result<bool, Error<B::Error>> {
        let high = self.read(counter.high).await?;
        Ok(u16::from_be_bytes([high, 0]) & counter.finished != 0)
    }

    /// The count, if it has finished. The low byte is read only once it is final.
    pub(super) async fn read_count(
        &mut self,
        counter: &Counter,
    ) -> Result<Option<u16>, Error<B::Error>> {
        let high = u16::from_be_bytes([self.read(counter.high).await?, 0]);
        if high & counter.finished == 0 {
            return Ok(None);
        }
        let low = self.read(counter.low).await?;
        Ok(Some((high & (counter.finished - 1)) + u16::from(low)))
    }

    /// Records when the finished flag is set, and returns the count once the datasheet's wait is
    /// over too.
    pub(super) async fn poll_count(
        &mut self,
        counter: &Counter,
        stopwatch: &mut Stopwatch,
        clock: &mut impl Clock,
    ) -> Result<Option<u16>, Error<B::Error>> {
        let before_us = elapsed_us(stopwatch, clock)?;
        let mut count = None;
        let is_finished = if stopwatch.has_waited(counter, before_us) {
            count = self.read_count(counter).await?;
            count.is_some()
        } else {
            stopwatch.is_finished() || self.has_finished(counter).await?
        };
        if !is_finished {
            stopwatch.note_running(before_us);
        } else if !stopwatch.is_finished() {
            stopwatch.note_finished(elapsed_us(stopwatch, clock)?);
        }
        Ok(count)
    }

    /// The frame rate, or `None` until the V count is ready.
    pub(super) async fn poll_v_count(
        &mut self,
        counter: &Counter,
        stopwatch: &mut Stopwatch,
        clock: &mut impl Clock,
    ) -> Result<Option<Reading<VRate>>, Error<B::Error>> {
        match self.poll_count(counter, stopwatch, clock).await? {
            Some(count) => {
                let checked = stopwatch.check_duration(counter, count, VRate::reading(count));
                checked.map(Some).ok_or(Error::Implausible)
            }
            None if stopwatch.is_overdue(counter, VRate::MAX_COUNT) => {
                Ok(Some(Reading::OutOfRange))
            }
            None => Ok(None),
        }
    }
}
