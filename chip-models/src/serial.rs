//! The input side of a select, clock and data interface, with its timing checks.

use std::time::Duration;

use crate::{Board, Level};

/// One of a clock's two edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ClockEdge {
    /// Low to high.
    Rising,
    /// High to low.
    Falling,
}

impl ClockEdge {
    pub(crate) fn ending_at(level: Level) -> Self {
        match level {
            Level::High => Self::Rising,
            Level::Low => Self::Falling,
        }
    }
}

/// A datasheet's name for a time, and its minimum in nanoseconds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limit(pub(crate) &'static str, pub(crate) u64);

#[derive(Debug)]
pub(crate) struct SerialLimits {
    pub(crate) source: &'static str,
    pub(crate) select_setup: Limit,
    pub(crate) select_hold: Limit,
    pub(crate) select_high: Limit,
    pub(crate) data_setup: Limit,
    pub(crate) data_hold: Limit,
    pub(crate) clock_high: Limit,
    pub(crate) clock_low: Limit,
}

/// When each thing last happened on the wires. The clock and data may serve other chips, so they
/// are free while this one is not selected.
#[derive(Debug)]
pub(crate) struct SerialTiming {
    limits: &'static SerialLimits,
    selected: Option<Duration>,
    deselected: Option<Duration>,
    clock_moved: Option<Duration>,
    data_moved: Option<Duration>,
    sampled: Option<Duration>,
}

impl SerialTiming {
    pub(crate) fn new(limits: &'static SerialLimits) -> Self {
        Self {
            limits,
            selected: None,
            deselected: None,
            clock_moved: None,
            data_moved: None,
            sampled: None,
        }
    }

    pub(crate) fn select_moves(&mut self, board: &mut Board, level: Level) {
        self.require(board, self.limits.select_hold, self.clock_moved);
        if level == Level::Low {
            self.require(board, self.limits.select_high, self.deselected);
            self.selected = Some(board.now());
        } else {
            self.selected = None;
            self.deselected = Some(board.now());
        }
    }

    pub(crate) fn clock_moves(&mut self, board: &mut Board, edge: ClockEdge) {
        if self.selected.is_some() {
            let phase = match edge {
                ClockEdge::Rising => self.limits.clock_low,
                ClockEdge::Falling => self.limits.clock_high,
            };
            self.require(board, self.limits.select_setup, self.selected);
            self.require(board, phase, self.clock_moved);
        }
        self.clock_moved = Some(board.now());
    }

    pub(crate) fn data_moves(&mut self, board: &mut Board) {
        self.require(board, self.limits.data_hold, self.sampled);
        self.data_moved = Some(board.now());
    }

    pub(crate) fn data_is_sampled(&mut self, board: &mut Board) {
        self.require(board, self.limits.data_setup, self.data_moved);
        self.sampled = Some(board.now());
    }

    fn require(&self, board: &mut Board, Limit(name, nanos): Limit, since: Option<Duration>) {
        board.require_since(self.limits.source, name, Duration::from_nanos(nanos), since);
    }
}
