//! A target's timing limits, and the check of the wires against them.

use std::time::Duration;

use crate::Board;

/// The shortest times that a target accepts, each with the name that its violation carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct I2cLimits {
    /// `1/fSCL`: from one rise of SCL to the next.
    pub clock_period: Duration,
    /// `tLOW`: SCL low.
    pub clock_low: Duration,
    /// `tHIGH`: SCL high.
    pub clock_high: Duration,
    /// `tSU;STA`: from SCL rising to a START.
    pub start_setup: Duration,
    /// `tHD;STA`: from a START to SCL falling.
    pub start_hold: Duration,
    /// `tSU;DAT`: from SDA changing to SCL rising.
    pub data_setup: Duration,
    /// `tHD;DAT`: from SCL falling to SDA changing.
    pub data_hold: Duration,
    /// `tSU;STO`: from SCL rising to a STOP.
    pub stop_setup: Duration,
    /// `tBUF`: from a STOP to the next START.
    pub bus_free: Duration,
}

impl I2cLimits {
    /// The I²C specification's limits at 100 kHz.
    pub const STANDARD_MODE: Self = Self {
        clock_period: Duration::from_nanos(10_000),
        clock_low: Duration::from_nanos(4_700),
        clock_high: Duration::from_nanos(4_000),
        start_setup: Duration::from_nanos(4_700),
        start_hold: Duration::from_nanos(4_000),
        data_setup: Duration::from_nanos(250),
        data_hold: Duration::ZERO,
        stop_setup: Duration::from_nanos(4_000),
        bus_free: Duration::from_nanos(4_700),
    };

    /// The I²C specification's limits at 400 kHz.
    pub const FAST_MODE: Self = Self {
        clock_period: Duration::from_nanos(2_500),
        clock_low: Duration::from_nanos(1_300),
        clock_high: Duration::from_nanos(600),
        start_setup: Duration::from_nanos(600),
        start_hold: Duration::from_nanos(600),
        data_setup: Duration::from_nanos(100),
        data_hold: Duration::ZERO,
        stop_setup: Duration::from_nanos(600),
        bus_free: Duration::from_nanos(1_300),
    };
}

/// When each thing last happened on the wires.
#[derive(Debug)]
pub(super) struct TimingCheck {
    source: &'static str,
    limits: I2cLimits,
    clock_rose: Option<Duration>,
    clock_fell: Option<Duration>,
    data_changed: Option<Duration>,
    started: Option<Duration>,
    stopped: Option<Duration>,
}

impl TimingCheck {
    pub(super) fn new(source: &'static str, limits: I2cLimits) -> Self {
        Self {
            source,
            limits,
            clock_rose: None,
            clock_fell: None,
            data_changed: None,
            started: None,
            stopped: None,
        }
    }

    pub(super) fn clock_rises(&mut self, board: &mut Board) {
        let Self { source, limits, .. } = self;
        board.require_since(source, "1/fSCL", limits.clock_period, self.clock_rose);
        board.require_since(source, "tLOW", limits.clock_low, self.clock_fell);
        board.require_since(source, "tSU;DAT", limits.data_setup, self.data_changed);
        self.clock_rose = Some(board.now());
    }

    pub(super) fn clock_falls(&mut self, board: &mut Board) {
        let Self { source, limits, .. } = self;
        board.require_since(source, "tHIGH", limits.clock_high, self.clock_rose);
        board.require_since(source, "tHD;STA", limits.start_hold, self.started.take());
        self.clock_fell = Some(board.now());
    }

    pub(super) fn data_changes(&mut self, board: &mut Board) {
        board.require_since(
            self.source,
            "tHD;DAT",
            self.limits.data_hold,
            self.clock_fell,
        );
        self.data_changed = Some(board.now());
    }

    pub(super) fn start(&mut self, board: &mut Board, limits: I2cLimits) {
        self.limits = limits;
        board.require_since(self.source, "tSU;STA", limits.start_setup, self.clock_rose);
        board.require_since(self.source, "tBUF", limits.bus_free, self.stopped);
        self.started = Some(board.now());
    }

    pub(super) fn stop(&mut self, board: &mut Board) {
        board.require_since(
            self.source,
            "tSU;STO",
            self.limits.stop_setup,
            self.clock_rose,
        );
        self.stopped = Some(board.now());
    }
}
