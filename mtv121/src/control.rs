//! Row 15 as the driver wants it. The chip cannot be read, so this copy is what lets a call
//! change some bits of a register and keep the rest.

use crate::control_column::{
    CHAR_HEIGHT, COLORS, FIRST_PWM, FONT, HORIZONTAL_DELAY, PINS, RESERVED, ROW_SPACING,
    SHADOW_HEIGHTS, SHADOW_WIDTHS, SWITCHES, TEST, VERTICAL_DELAY,
};
use crate::flags::{Pins, Switches};
use crate::location::{CONTROL_ROW, LINE_LENGTH, Location, Plane};
use crate::{Config, ControlPlane, PwmChannel, Window, WindowId};

/// The switches that are not part of a `Config`.
const STATE: Switches = Switches::OSDEN.union(Switches::BLANK);

/// Sets of row 15's columns, a bit each.
pub(crate) mod columns {
    use super::{FIRST_PWM, PINS, RESERVED, ROW_SPACING, SHADOW_WIDTHS, TEST, VERTICAL_DELAY};

    pub(crate) const ALL: u32 = !(1 << RESERVED);
    pub(crate) const SWITCHES: u32 = 1 << super::SWITCHES;
    /// These decide whether other writes show, and whether they stick, so they are sent first.
    pub(crate) const URGENT: u32 = SWITCHES | 1 << TEST;
    pub(crate) const WINDOW_ENABLES: u32 = 0b010_010_010_010;
    pub(super) const SHADOWS: u32 = 0b11 << SHADOW_WIDTHS;
    pub(crate) const GEOMETRY: u32 = 0b111 << VERTICAL_DELAY | 1 << ROW_SPACING | 1 << PINS;
    pub(crate) const CONFIG: u32 = 0b111 << VERTICAL_DELAY | 0b1_1111 << ROW_SPACING;
    pub(super) const PWM: u32 = 0xFF << FIRST_PWM;
}

#[derive(Debug, Clone)]
pub(crate) struct Control {
    pub(crate) plane: ControlPlane,
    values: [u8; LINE_LENGTH],
    /// The chip's RAM may hold rubbish, so the display stays off whatever the user asked for.
    pub(crate) held_dark: bool,
    /// The columns that the driver writes. The reserved one is never among them.
    managed: u32,
}

impl Control {
    pub(crate) const fn new() -> Self {
        let mut control = Self {
            values: [0; LINE_LENGTH],
            managed: columns::ALL,
            plane: ControlPlane::Both,
            held_dark: true,
        };
        control.set_switch(Switches::OSDEN, true);
        control.set_config(Config::new());
        control
    }

    /// The byte to send to a column.
    pub(crate) fn value(&self, column: usize) -> u8 {
        let value = self.values.get(column).copied().unwrap_or(0);
        // With the fade on, rubbish would linger for a second.
        if column == SWITCHES && self.held_dark {
            (Switches(value) - Switches::OSDEN - Switches::FAN).bits()
        } else {
            value
        }
    }

    /// The columns of any line that the driver may write.
    pub(crate) fn writable(&self, line: usize) -> u32 {
        let start = Location::new(line, 0);
        let only_other = match start.plane() {
            Plane::Address => ControlPlane::Attribute,
            Plane::Attribute => ControlPlane::Address,
        };
        match start.row() {
            CONTROL_ROW if self.plane == only_other => 0,
            CONTROL_ROW => self.managed,
            _ => u32::MAX,
        }
    }

    pub(crate) const fn switches(&self) -> Switches {
        Switches(self.values[SWITCHES])
    }

    pub(crate) const fn set_switch(&mut self, switch: Switches, on: bool) {
        self.values[SWITCHES] = self.switches().with(switch, on).bits();
    }

    pub(crate) const fn config(&self) -> Config {
        Config {
            vertical_delay: self.values[VERTICAL_DELAY],
            horizontal_delay: self.values[HORIZONTAL_DELAY],
            char_height: self.values[CHAR_HEIGHT],
            row_spacing: self.values[ROW_SPACING],
            effects: self.switches().difference(STATE),
            pins: Pins(self.values[PINS]),
            colors: self.values[COLORS],
            font: self.values[FONT],
        }
    }

    pub(crate) const fn set_config(&mut self, config: Config) {
        self.values[VERTICAL_DELAY] = config.vertical_delay;
        self.values[HORIZONTAL_DELAY] = config.horizontal_delay;
        self.values[CHAR_HEIGHT] = config.char_height;
        self.values[ROW_SPACING] = config.row_spacing;
        self.values[SWITCHES] = (self.switches().intersection(STATE).union(config.effects)).bits();
        self.values[PINS] = config.pins.bits();
        self.values[COLORS] = config.colors;
        self.values[FONT] = config.font;
    }

    /// Returns the columns that hold the window.
    pub(crate) fn set_window(&mut self, id: WindowId, window: Window) -> u32 {
        let first = 3 * id as usize;
        if let Some([rows, start, end, ..]) = self.values.get_mut(first..) {
            [*rows, *start, *end] = window.registers;
        }
        let shift = 2 * id as u8;
        let with_size = |sizes: u8, size: u8| sizes & !(0b11 << shift) | (size & 0b11) << shift;
        self.values[SHADOW_WIDTHS] = with_size(self.values[SHADOW_WIDTHS], window.shadow);
        self.values[SHADOW_HEIGHTS] = with_size(self.values[SHADOW_HEIGHTS], window.shadow >> 2);
        0b111 << first | columns::SHADOWS
    }

    pub(crate) fn pwm(&self, channel: PwmChannel) -> Option<u8> {
        let column = FIRST_PWM + channel as usize;
        (self.managed >> column & 1 != 0).then(|| self.value(column))
    }

    /// Returns the column that holds the duty.
    pub(crate) fn set_pwm(&mut self, channel: PwmChannel, duty: u8) -> u32 {
        let column = FIRST_PWM + channel as usize;
        if let Some(slot) = self.values.get_mut(column) {
            *slot = duty;
        }
        self.managed |= 1 << column;
        1 << column
    }

    pub(crate) const fn leave_pwm_alone(&mut self) {
        self.managed &= !columns::PWM;
    }
}
