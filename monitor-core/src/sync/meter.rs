//! Following one sync input's period and polarity, from samples of a pulse counter.
//!
//! A *span* is the pulses from one sample's last pulse to a later sample's. The period is the
//! average of the spans that fit it. A stray or missing pulse spoils two spans at most, and the
//! equalising pulses of composite sync spoil three, and those are left out. Only when no span has
//! fitted for longer than any of these can explain has the rate changed.

use embedded_hal::digital::PinState;
use mtv003::{Polarity, SyncInput};

/// Periods are in 256ths of a microsecond.
const PERIOD_SHIFT: u32 = 8;
/// The average covers about a second at most, so its sums cannot overflow.
const LONGEST_AVERAGE_MICROS: u32 = 1 << 20;
/// Samples come late while interrupts are off, so time alone does not show that a fault has lasted.
const LEAST_DOUBTS: u8 = 3;
const MOST_VOTES: i8 = 32;

/// The times that suit one input.
#[derive(Debug)]
pub(super) struct Rule {
    /// How far a span's time may be out, beyond 0.5%.
    jitter_micros: u32,
    /// How long it may go with no span that fits.
    patience_micros: u32,
    /// The shortest average that gives a rate.
    enough_micros: u32,
}

impl Rule {
    /// Equalising pulses last 0.6 ms. The patience leaves 0.9 ms of the 2 ms limit for the samples.
    pub(super) const LINES: Self = Self {
        jitter_micros: 2,
        patience_micros: 1100,
        enough_micros: 4000,
    };
    /// A pulse is timed only by the sample that finds it. The patience is three frames at 30 Hz.
    /// A false frame that fits moves the shortest average by less than the two counts that end a mode.
    pub(super) const FRAMES: Self = Self {
        jitter_micros: 600,
        patience_micros: 110_000,
        enough_micros: 200_000,
    };
}

/// One input's part of a sample.
#[derive(Clone, Copy)]
pub(super) struct Pulses {
    pub(super) count: u16,
    pub(super) last_micros: u32,
    pub(super) level: PinState,
}

#[derive(Clone, Copy, Debug)]
struct Span {
    pulses: u32,
    micros: u32,
}

impl Span {
    const EMPTY: Self = Self {
        pulses: 0,
        micros: 0,
    };

    fn period(self) -> Option<u32> {
        (self.micros << PERIOD_SHIFT).checked_div(self.pulses)
    }
}

/// Whether a sample has begun or ended a steady rate.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Change {
    None,
    RateFound,
    RateLost,
}

#[derive(Debug)]
pub(super) struct Meter {
    rule: &'static Rule,
    count: u16,
    last_pulse_micros: u32,
    average: Span,
    /// When the last span that fitted ended, and the samples since then.
    fitted_micros: u32,
    doubts: u8,
    /// Positive while most samples are high.
    votes: i8,
}

impl Meter {
    pub(super) const fn new(rule: &'static Rule) -> Self {
        Self {
            rule,
            count: 0,
            last_pulse_micros: 0,
            average: Span::EMPTY,
            fitted_micros: 0,
            doubts: 0,
            votes: 0,
        }
    }

    /// In 256ths of a microsecond, if it has been steady for long enough.
    pub(super) fn period(&self) -> Option<u32> {
        self.average.period().filter(|_| self.is_steady())
    }

    /// A sync rests for most of its period, so most samples are at the resting level.
    pub(super) const fn input(&self) -> SyncInput {
        match (self.average.pulses, self.votes > 0) {
            (0, true) => SyncInput::High,
            (0, false) => SyncInput::Low,
            (_, true) => SyncInput::Pulses(Polarity::Negative),
            (_, false) => SyncInput::Pulses(Polarity::Positive),
        }
    }

    /// Drops the average, so that an earlier rate that was close to this one leaves nothing in it.
    pub(super) const fn forget(&mut self) {
        self.average = Span::EMPTY;
    }

    pub(super) fn update(&mut self, pulses: Pulses, now_micros: u32) -> Change {
        let was_steady = self.is_steady();
        let vote = if pulses.level.into() { 1 } else { -1 };
        self.votes = (self.votes + vote).clamp(-MOST_VOTES, MOST_VOTES);
        match self.span_to(pulses) {
            Some(span) if self.fits(span) => self.add(span),
            Some(span) if !self.is_steady() => {
                self.forget();
                self.add(span);
            }
            _ => self.doubts = self.doubts.saturating_add(1),
        }
        let waited = now_micros.wrapping_sub(self.fitted_micros);
        if self.doubts >= LEAST_DOUBTS && waited >= self.rule.patience_micros {
            self.forget();
        }
        match (was_steady, self.is_steady()) {
            (false, true) => Change::RateFound,
            (true, false) => Change::RateLost,
            _ => Change::None,
        }
    }

    const fn is_steady(&self) -> bool {
        self.average.micros >= self.rule.enough_micros
    }

    /// `None` with no new pulse, or if it is the first after a silence.
    fn span_to(&mut self, pulses: Pulses) -> Option<Span> {
        if pulses.count == self.count {
            return None;
        }
        let span = Span {
            pulses: pulses.count.wrapping_sub(self.count).into(),
            micros: pulses.last_micros.wrapping_sub(self.last_pulse_micros),
        };
        (self.count, self.last_pulse_micros) = (pulses.count, pulses.last_micros);
        // Several pulses in a long span mean a late sample, as after a flash erase.
        let longest = self.rule.patience_micros.saturating_mul(span.pulses);
        (span.micros < longest.min(LONGEST_AVERAGE_MICROS)).then_some(span)
    }

    fn fits(&self, span: Span) -> bool {
        self.average.period().is_some_and(|period| {
            let expected = period.saturating_mul(span.pulses) >> PERIOD_SHIFT;
            expected.abs_diff(span.micros) <= span.micros / 200 + self.rule.jitter_micros
        })
    }

    fn add(&mut self, span: Span) {
        if self.average.micros >= LONGEST_AVERAGE_MICROS {
            let (period, pulses) = (self.average.period().unwrap_or(0), self.average.pulses / 2);
            let micros = (period * pulses) >> PERIOD_SHIFT;
            self.average = Span { pulses, micros };
        }
        self.average.pulses += span.pulses;
        self.average.micros += span.micros;
        (self.fitted_micros, self.doubts) = (self.last_pulse_micros, 0);
    }
}
