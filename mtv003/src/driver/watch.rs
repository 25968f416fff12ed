//! The driver: counting without a break, to guard a deflection circuit.

use embedded_hal::delay::DelayNs;
#[cfg(feature = "async")]
use embedded_hal_async::delay::DelayNs as DelayNsAsync;

use super::Mtv003;
#[cfg(feature = "async")]
use super::Mtv003Async;
use super::count::elapsed_us;
#[cfg(feature = "async")]
use crate::InterfaceAsync;
use crate::register::Readable;
use crate::stopwatch::{Counter, Stopwatch};
use crate::{Clock, Error, HRate, Interface, Measurement, Reading, Status, VRate};

/// The H count at 1% under the chip's lowest rated frequency, 15 kHz.
const MAX_H_COUNT: u16 = 1077;
/// An H count that is collected later than this is too old to use in a measurement.
const STALE_US: u32 = 20_000;

/// The state that [`watch`](Mtv003::watch) keeps between calls.
#[derive(Clone, Debug, Default)]
pub struct Watch(Option<Counts>);

impl Watch {
    /// A state in which no count has started.
    pub const fn new() -> Self {
        Self(None)
    }
}

/// What one call of [`watch`](Mtv003::watch) found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct WatchReport {
    /// The status now.
    pub status: Status,
    /// An H count that has just ended.
    pub h: Option<Reading<HRate>>,
    /// Both rates, if a V count has just ended. The status held throughout it.
    pub measurement: Option<Measurement>,
    /// What that H count reads as, if it is [`Reading::Inconclusive`]. The line rate is this or is
    /// under 7.8 kHz, so it can still show that the rate has changed.
    pub unproven_h: Option<HRate>,
}

impl WatchReport {
    /// One in which no count has ended. Set the other fields to say that one has.
    pub const fn new(status: Status) -> Self {
        Self {
            status,
            h: None,
            measurement: None,
            unproven_h: None,
        }
    }
}

#[derive(Clone, Copy, Debug)]
struct Counts {
    status: Status,
    phase: Phase,
    h: Stopwatch,
    v: Stopwatch,
}

#[derive(Clone, Copy, Debug)]
enum Phase {
    /// The V count runs, and the H count waits until it has finished.
    VOnly,
    /// V was started while H was running. If H still finishes, the two can run at once.
    TestingOverlap,
    /// The V count has finished with this result, and the H count runs.
    HOnly(Reading<VRate>),
    /// Each count starts again as soon as it ends. It holds the latest H reading.
    Together(Reading<HRate>),
}

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async", idents(DelayNs, Interface)))]
impl<B: Interface, D: DelayNs> Mtv003<B, D> {
    /// Keeps both counts running, and reports each as it ends. Call it every 1 or 2 ms.
    ///
    /// A wrong line rate can destroy a deflection circuit long before a V count is over. This gives
    /// an H count every 10 ms, and both rates every 120 ms. The datasheet does not say that the two
    /// counts can run at once, so the driver finds out; if they cannot, both come every 130 ms.
    ///
    /// A line rate under 14.85 kHz is [`Reading::OutOfRange`], even if its count wraps. For that,
    /// and for the datasheet's waits, `clock` must run from a crystal, in steps of 0.1 ms or less.
    ///
    /// A status that [is all zeros](Status::is_all_zeros) needs [`check_link`](Self::check_link).
    ///
    /// It ends any measurement that was started. After a reset, begin with a new [`Watch`]. After
    /// an error or if it is cancelled, call it again.
    ///
    /// # Errors
    ///
    /// [`Error::Bus`], and [`Error::Implausible`], also as soon as the chip stops answering.
    pub async fn watch(
        &mut self,
        watch: &mut Watch,
        clock: &mut impl Clock,
    ) -> Result<WatchReport, Error<B::Error>> {
        let earlier = watch.0.take();
        self.stage = None;
        let bits = self.read(Readable::Status).await?;
        if bits == u8::MAX && !self.is_answering().await? {
            return Err(Error::Implausible);
        }
        let mut report = WatchReport::new(Status::from_bits(bits));
        watch.0 = Some(match earlier {
            Some(counts) => self.advance_counts(counts, &mut report, clock).await?,
            None => self.start_both(report.status, clock).await?,
        });
        Ok(report)
    }

    async fn start_both(
        &mut self,
        status: Status,
        clock: &mut impl Clock,
    ) -> Result<Counts, Error<B::Error>> {
        self.update_sync().await?;
        let h = self.start_count(&Counter::H_EXACT, clock).await?;
        let v = self.start_count(&Counter::V_EXACT, clock).await?;
        let phase = match self.has_finished(&Counter::H_EXACT).await? {
            true => Phase::VOnly,
            false => Phase::TestingOverlap,
        };
        Ok(Counts {
            status,
            phase,
            h,
            v,
        })
    }

    async fn advance_counts(
        &mut self,
        mut counts: Counts,
        report: &mut WatchReport,
        clock: &mut impl Clock,
    ) -> Result<Counts, Error<B::Error>> {
        let status = report.status;
        let has_changed = core::mem::replace(&mut counts.status, status) != status;
        if !matches!(counts.phase, Phase::VOnly) {
            report.h = self.watch_h(&mut counts.h, report, clock).await?;
        }
        let mut new_h = report.h;
        if new_h.is_some() && elapsed_us(&counts.h, clock)? > STALE_US {
            new_h = Some(Reading::Inconclusive);
        }
        match (counts.phase, new_h) {
            (Phase::TestingOverlap, Some(_)) if !counts.h.is_finished() => {
                (counts.phase, report.h) = (Phase::VOnly, None);
            }
            (Phase::TestingOverlap | Phase::Together(_), Some(h)) => {
                counts.phase = Phase::Together(h);
                counts.h = self.start_count(&Counter::H_EXACT, clock).await?;
            }
            (Phase::HOnly(v), Some(h)) if !has_changed => {
                report.measurement = Some(Measurement { status, h, v });
                return self.start_both(status, clock).await;
            }
            _ => {}
        }
        let v = match counts.phase {
            Phase::Together(_) if has_changed => None,
            _ if has_changed => return self.start_both(status, clock).await,
            Phase::HOnly(_) => return Ok(counts),
            _ => match self.watch_v(&mut counts.v, status, clock).await? {
                None => return Ok(counts),
                found => found,
            },
        };
        if let Phase::Together(h) = counts.phase {
            report.measurement = v.map(|v| Measurement { status, h, v });
            self.update_sync().await?;
            counts.v = self.start_count(&Counter::V_EXACT, clock).await?;
        } else if let Some(v) = v {
            counts.phase = Phase::HOnly(v);
            counts.h = self.start_count(&Counter::H_EXACT, clock).await?;
        }
        Ok(counts)
    }

    async fn watch_h(
        &mut self,
        stopwatch: &mut Stopwatch,
        report: &mut WatchReport,
        clock: &mut impl Clock,
    ) -> Result<Option<Reading<HRate>>, Error<B::Error>> {
        let counter = &Counter::H_EXACT;
        let reading = match self.poll_count(counter, stopwatch, clock).await? {
            None if !stopwatch.is_overdue(counter, MAX_H_COUNT) => return Ok(None),
            _ if !report.status.h_present() => Reading::Absent,
            Some(count @ ..=MAX_H_COUNT) => {
                let checked = stopwatch.check_duration(counter, count, HRate::reading(count));
                if checked == Some(Reading::Inconclusive) {
                    report.unproven_h = HRate::reading(count).valid();
                }
                checked.ok_or(Error::Implausible)?
            }
            _ => Reading::OutOfRange,
        };
        Ok(Some(reading))
    }

    async fn watch_v(
        &mut self,
        stopwatch: &mut Stopwatch,
        status: Status,
        clock: &mut impl Clock,
    ) -> Result<Option<Reading<VRate>>, Error<B::Error>> {
        let counter = &Counter::V_EXACT;
        if status.has_frames() {
            return self.poll_v_count(counter, stopwatch, clock).await;
        }
        let has_waited = stopwatch.has_waited(counter, elapsed_us(stopwatch, clock)?);
        Ok(has_waited.then_some(Reading::Absent))
    }
}
