//! Sync from the microcontroller's own counters, guarded from an interrupt.

use core::cell::RefCell;
use core::ops::Deref;

use critical_section::Mutex;
use embedded_hal::digital::PinState;
use mtv003::{Clock, HRate, Measurement, Reading, Status, VRate, WatchReport};

use super::meter::{Change, Meter, Pulses, Rule};
use super::{SyncError, SyncSource, Verdict};

/// The wait between samples is this, and up to 31 µs more.
const SHORTEST_WAIT_MICROS: u32 = 234;
/// With no sample for this long, the interrupt has stopped and nothing guards the deflection.
const STALE_MICROS: u32 = 1000;
const MEASUREMENT_MICROS: u32 = 50_000;

/// What a board's timer interrupt reads. Every time is from the same clock as [`TimerSync`]'s, and
/// every number may wrap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sample {
    /// The time now, in microseconds.
    pub now_micros: u32,
    /// A counter of the pulses on H sync.
    pub h_count: u16,
    /// When the last of those came, to within 1 µs. With no input capture, wait for the counter to
    /// step and read the time then. It is ignored unless the count has changed.
    pub h_pulse_micros: u32,
    /// A counter of the pulses on V sync. Composite sync needs a separator ahead of this one.
    pub v_count: u16,
    /// H sync's level as the interrupt began, before any wait for a pulse.
    pub h_level: PinState,
    /// V sync's level.
    pub v_level: PinState,
}

/// What the timer interrupt has to do after a [`Sample`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[must_use]
pub struct Orders {
    /// If it is [`Verdict::Unsafe`], turn the video and then the deflection off at their pins.
    pub verdict: Verdict,
    /// The time from the start of this interrupt to the next, about 250 µs. It varies, so that the
    /// levels are never sampled at the same point of every line.
    pub wait_micros: u32,
}

/// Measures sync from [`Sample`]s, and says within 2 ms when the line rate is no longer the one
/// that the controller accepted.
///
/// Keep it in a `static`, call [`sample`](Self::sample) from the interrupt with the highest
/// priority, and give the controller a [`TimerSync`] on it. The guard then works however long a poll takes.
#[derive(Debug)]
pub struct SyncTimer(Mutex<RefCell<State>>);

#[derive(Debug)]
struct State {
    h: Meter,
    v: Meter,
    sampled_micros: Option<u32>,
    samples: u32,
    verdict: Verdict,
    /// Kept until the controller has been told.
    has_changed: bool,
}

// Each method that takes a critical section is inlined, so that a program with no timer links
// without an implementation of one.
impl SyncTimer {
    /// One that has seen nothing, and so allows nothing.
    pub const fn new() -> Self {
        Self(Mutex::new(RefCell::new(State {
            h: Meter::new(&Rule::LINES),
            v: Meter::new(&Rule::FRAMES),
            sampled_micros: None,
            samples: 0,
            verdict: Verdict::Unsafe,
            has_changed: false,
        })))
    }

    /// Takes the next sample.
    #[inline]
    pub fn sample(&self, sample: Sample) -> Orders {
        self.with(|state| state.sample(sample)).unwrap_or(Orders {
            verdict: Verdict::Unsafe,
            wait_micros: SHORTEST_WAIT_MICROS,
        })
    }

    /// Nothing that runs inside the critical section comes back here, so it is never `None`.
    #[inline]
    fn with<T>(&self, action: impl FnOnce(&mut State) -> T) -> Option<T> {
        critical_section::with(|token| {
            Some(action(&mut *self.0.borrow(token).try_borrow_mut().ok()?))
        })
    }
}

impl Default for SyncTimer {
    fn default() -> Self {
        Self::new()
    }
}

impl State {
    fn sample(&mut self, sample: Sample) -> Orders {
        let lines = Pulses {
            count: sample.h_count,
            last_micros: sample.h_pulse_micros,
            level: sample.h_level,
        };
        let frames = Pulses {
            count: sample.v_count,
            last_micros: sample.now_micros,
            level: sample.v_level,
        };
        let now = sample.now_micros;
        match (self.h.update(lines, now), self.v.update(frames, now)) {
            (Change::RateLost, _) | (_, Change::RateLost) => {
                self.has_changed = true;
                self.start_afresh();
            }
            // The frames before these lines began may have had another rate.
            (Change::RateFound, _) => self.v.forget(),
            _ => {}
        }
        (self.sampled_micros, self.samples) = (Some(now), self.samples.wrapping_add(1));
        Orders {
            verdict: self.verdict,
            // A multiplicative hash of the sample's number, cut to five bits.
            wait_micros: SHORTEST_WAIT_MICROS + (self.samples.wrapping_mul(0x9E37_79B9) >> 27),
        }
    }

    /// In the MTV003's counts, so that settings are stored the same way on either kind of board.
    fn measure(&mut self) -> Measurement {
        let status = Status::new(self.h.input(), self.v.input());
        if core::mem::take(&mut self.has_changed) {
            return Measurement::new(status, Reading::OutOfRange, Reading::Inconclusive);
        }
        let count = |period: u32, shift: u32| (period >> shift).try_into().unwrap_or(0);
        let h = reading(self.h.period(), |period| {
            HRate::from_count(count(period, 4)).ok()
        });
        let v = reading(self.v.period(), |period| {
            VRate::from_count(count(period, 14)).ok()
        });
        Measurement::new(status, h, v)
    }

    const fn start_afresh(&mut self) {
        self.verdict = Verdict::Unsafe;
        self.h.forget();
        self.v.forget();
    }

    fn confirm(&mut self, verdict: Verdict) -> Verdict {
        if (self.verdict, verdict) == (Verdict::Safe, Verdict::Unsafe) {
            self.start_afresh();
        }
        if !self.has_changed {
            self.verdict = verdict;
        }
        self.verdict
    }
}

fn reading<T>(period: Option<u32>, rate: impl FnOnce(u32) -> Option<T>) -> Reading<T> {
    match period.map(rate) {
        Some(Some(rate)) => Reading::Valid(rate),
        Some(None) => Reading::OutOfRange,
        None => Reading::Inconclusive,
    }
}

/// A [`SyncTimer`] as the [`SyncSource`]. The deflection takes its sync straight from the input,
/// and with no generator the monitor shows no notices.
#[derive(Debug)]
pub struct TimerSync<T = &'static SyncTimer, C = fn() -> u64> {
    timer: T,
    clock: C,
    measured_micros: u32,
}

impl<T: Deref<Target = SyncTimer>, C: Clock> TimerSync<T, C> {
    /// `clock` must be the one that times the samples, and run from a crystal.
    pub const fn new(timer: T, clock: C) -> Self {
        Self {
            timer,
            clock,
            measured_micros: 0,
        }
    }
}

impl<T, C: Clock> Clock for TimerSync<T, C> {
    fn now_micros(&mut self) -> u64 {
        self.clock.now_micros()
    }
}

impl<T: Deref<Target = SyncTimer>, C: Clock> SyncSource for TimerSync<T, C> {
    /// Enough for the first samples.
    fn start_up_time(&self) -> core::time::Duration {
        core::time::Duration::from_millis(10)
    }

    fn watch(&mut self) -> Result<WatchReport, SyncError> {
        let clock = &mut self.clock;
        let found = self.timer.with(|state| {
            let now = clock.now_micros() as u32;
            let age = now.wrapping_sub(state.sampled_micros?);
            (age < STALE_MICROS).then(|| (now, state.measure()))
        });
        let (now, measurement) = found.flatten().ok_or(SyncError::NoSamples)?;
        let mut report = WatchReport::new(measurement.status);
        report.h = Some(measurement.h);
        if now.wrapping_sub(self.measured_micros) >= MEASUREMENT_MICROS {
            (report.measurement, self.measured_micros) = (Some(measurement), now);
        }
        Ok(report)
    }

    fn confirm(&mut self, verdict: Verdict) -> Verdict {
        let confirmed = self.timer.with(|state| state.confirm(verdict));
        confirmed.unwrap_or(Verdict::Unsafe)
    }
}
