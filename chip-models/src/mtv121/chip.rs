//! What a written byte does.

use super::protocol::{Expecting, Location, Plane};
use super::registers::{
    BACKGROUND, BGG, BLINK, DISPLAY, FACTORY_TEST, FAN, OSDEN, RAMCLR, TEST_MODE, WEN, WENCLR,
    WINDOWS, cells,
};
use super::{
    COLUMNS, ClearBits, ControlPlane, Font, NAME, OpenPoints, ROWS, RamClear, Register,
    RowControlPlane, State,
};
use crate::{Board, ViolationKind};

pub(super) struct Chip {
    pub(super) open: OpenPoints,
    pub(super) state: State,
    /// `None` for the stand-in, until something is rendered.
    pub(super) font: Option<Font>,
    pub(super) xin_running: bool,
    pub(super) rubbish_was_shown: bool,
    expecting: Expecting,
    random: fastrand::Rng,
}

impl Chip {
    pub(super) fn new() -> Self {
        let mut random = fastrand::Rng::with_seed(0);
        Self {
            open: OpenPoints::default(),
            state: State::at_power_on(&mut random),
            font: None,
            xin_running: true,
            rubbish_was_shown: false,
            expecting: Expecting::default(),
            random,
        }
    }

    pub(super) fn reseed(&mut self, seed: u64) {
        self.random.seed(seed);
        self.power_on();
    }

    pub(super) fn power_on(&mut self) {
        self.state = State::at_power_on(&mut self.random);
        self.expecting = Expecting::default();
    }

    pub(super) fn stop_xin(&mut self) {
        self.xin_running = false;
        self.state = State::rubbish(&mut self.random);
    }

    pub(super) fn receive(&mut self, board: &mut Board, byte: u8) {
        match self.expecting.take(byte) {
            Ok(None) => {}
            Ok(Some(_)) if !self.xin_running => {
                board.report(NAME, ViolationKind::NoClock, "XIN is stopped");
            }
            Ok(Some(location)) => self.write(board, location, byte),
            Err(fault) => board.report(NAME, ViolationKind::MalformedTransfer, fault),
        }
    }

    pub(super) fn end_transfer(&mut self, board: &mut Board) {
        if let Err(fault) = self.expecting.finish() {
            board.report(NAME, ViolationKind::MalformedTransfer, fault);
        }
    }

    fn write(&mut self, board: &mut Board, location: Location, value: u8) {
        let register = self.register_at(location);
        let (row, column) = (location.row, location.column);
        let mut report = |kind, what| {
            board.report(NAME, kind, format!("row {row} column {column} {what}"));
        };
        if row == ROWS && (column == FACTORY_TEST || column == TEST_MODE && value != 0) {
            report(ViolationKind::TestMode, "was written");
        } else if row < ROWS && column > COLUMNS && !location.in_passing {
            report(ViolationKind::Reserved, "was addressed");
        } else if register.is_some_and(|register| value & !register.used_bits() != 0) {
            report(ViolationKind::Reserved, "had an unused bit set");
        }
        if let Some(register) = register {
            self.store(register, value);
        }
    }

    fn register_at(&self, location: Location) -> Option<Register> {
        let Location {
            plane, row, column, ..
        } = location;
        let reaches_control = match self.open.control_plane {
            ControlPlane::Address => plane == Plane::Address,
            ControlPlane::Attribute => plane == Plane::Attribute,
            ControlPlane::Both => true,
        };
        let reaches_row_control = match self.open.row_control_plane {
            RowControlPlane::AddressOnly => plane == Plane::Address,
            RowControlPlane::AttributeOnly => plane == Plane::Attribute,
            RowControlPlane::Mirrored => true,
        };
        match (row, column, plane) {
            (ROWS, ..) => reaches_control.then_some(Register::Control { column }),
            (_, COLUMNS, _) => reaches_row_control.then_some(Register::RowControl { row }),
            (_, ..COLUMNS, Plane::Address) => Some(Register::Code { row, column }),
            (_, ..COLUMNS, Plane::Attribute) => Some(Register::Attribute { row, column }),
            _ => None,
        }
    }

    fn store(&mut self, register: Register, value: u8) {
        let before = self.state.values.control[DISPLAY];
        self.state.set(register, 0xFF, value);
        let after = self.state.values.control[DISPLAY];
        if before != after {
            let switched = (before ^ after) & OSDEN != 0;
            self.state.fades = after & FAN != 0 && (switched || self.state.fades);
        }
        self.apply_clears();
        let switched_on = self.state.defined_ones(DISPLAY) & OSDEN != 0;
        if (switched_on || self.state.fades) && !self.rubbish_was_shown {
            self.rubbish_was_shown = self.state.picture_is_undefined();
        }
    }

    fn apply_clears(&mut self) {
        let held = self.open.clear_bits == ClearBits::Held;
        // A clear bit that came up set by chance holds the RAM clear just as well, but nothing that
        // it clears has become defined.
        let defined = self.state.defined_ones(DISPLAY);
        let active = if held {
            self.state.values.control[DISPLAY]
        } else {
            defined
        };
        let mut clear = |cause: u8, register: Register, bits: u8| {
            if defined & cause != 0 {
                self.state.set(register, bits, 0);
            } else {
                self.state.undefined[register] |= self.state.values[register] & bits;
                self.state.values[register] &= !bits;
            }
        };
        if active & WENCLR != 0 {
            for first in WINDOWS {
                clear(WENCLR, Register::Control { column: first + 1 }, WEN);
            }
        }
        if active & RAMCLR != 0 {
            let attribute_bits = match self.open.ram_clear {
                RamClear::CellsExceptBackgroundGreen => BACKGROUND & !BGG | BLINK,
                _ => BACKGROUND | BLINK,
            };
            for (row, column) in cells() {
                clear(RAMCLR, Register::Code { row, column }, 0xFF);
                clear(RAMCLR, Register::Attribute { row, column }, attribute_bits);
            }
            if self.open.ram_clear == RamClear::CellsAndRowControl {
                (0..ROWS).for_each(|row| clear(RAMCLR, Register::RowControl { row }, 0xFF));
            }
        }
        if !held {
            self.state.values.control[DISPLAY] &= !(RAMCLR | WENCLR);
        }
    }
}
