//! The flash array and its faults.

use std::ops::Range;
use std::time::Duration;

use super::font::Addressing;
use super::{FLASH_SIZE, FONT_SIZE, Fault, State};
use crate::Level;

const BLOCK_SIZE: usize = 512;

/// The bit of an MTV230M's command that selects the font flash.
pub(super) const FONT: u8 = 0x01;

/// Which of a font word's two bytes comes next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Half {
    #[default]
    First,
    Second,
}

impl State {
    pub(super) fn is_on_font(&self) -> bool {
        self.command & FONT != 0
    }

    pub(super) fn read_code(&self) -> u8 {
        let hidden = self.faults.iter().find_map(|fault| match fault {
            Fault::CodeProtection { reads_as, .. } => Some(*reads_as),
            _ => None,
        });
        hidden.unwrap_or(self.flash[usize::from(self.address)])
    }

    pub(super) fn read_font(&self, font: Addressing, half: Half, undefined_bits: u8) -> u8 {
        let place = font.place(self.address);
        let byte = place.map_or(font.filler(), |place| self.font[place + half as usize]);
        match half {
            Half::First => byte & 0x0F | undefined_bits << 4,
            Half::Second => byte,
        }
    }

    pub(super) fn program_code(&mut self, byte: u8) {
        let at = usize::from(self.address);
        self.change(at..at + 1, |cell| cell & byte);
        self.counters.programmed_bytes += 1;
    }

    pub(super) fn program_font(&mut self, font: Addressing, [upper, lower]: [u8; 2]) {
        if let Some(at) = font.place(self.address) {
            self.change(at..at + 1, |cell| cell & (upper | 0xF0));
            self.change(at + 1..at + 2, |cell| cell & lower);
        }
        self.counters.programmed_bytes += 2;
    }

    pub(super) fn erase_block(&mut self, font: Addressing) {
        let cells = if self.is_on_font() {
            font.block(self.address)
        } else {
            let start = usize::from(self.address) / BLOCK_SIZE * BLOCK_SIZE;
            start..start + BLOCK_SIZE
        };
        self.change(cells, |_| 0xFF);
        self.counters.block_erases += 1;
    }

    pub(super) fn blank(&mut self) {
        let size = if self.is_on_font() {
            FONT_SIZE
        } else {
            FLASH_SIZE
        };
        self.change(0..size, |_| 0xFF);
        self.counters.blanks += 1;
        self.faults.retain(|fault| match fault {
            Fault::CodeProtection {
                lifted_by_blank, ..
            } => !lifted_by_blank,
            _ => true,
        });
    }

    fn change(&mut self, cells: Range<usize>, to: impl Fn(u8) -> u8) {
        if !self.faults.contains(&Fault::Locked) {
            let memory = if self.is_on_font() {
                &mut self.font
            } else {
                &mut self.flash
            };
            memory[cells].iter_mut().for_each(|cell| *cell = to(*cell));
            self.apply_dead_cells();
        }
    }

    pub(super) fn slow_erase(&self) -> Option<Duration> {
        self.faults.iter().rev().find_map(|fault| match fault {
            Fault::SlowErase(time) => Some(*time),
            _ => None,
        })
    }

    pub(super) fn apply_dead_cells(&mut self) {
        for fault in &self.faults {
            if let Fault::DeadCell {
                address,
                mask,
                stuck_at,
            } = *fault
            {
                let cell = &mut self.flash[usize::from(address)];
                match stuck_at {
                    Level::High => *cell |= mask,
                    Level::Low => *cell &= !mask,
                }
            }
        }
    }
}
