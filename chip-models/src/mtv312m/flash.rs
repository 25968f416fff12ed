//! The flash array and its faults.

use std::ops::Range;
use std::time::Duration;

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

    /// The place of the next byte. A page is 256 bytes in both flashes, and a font's has 128 words.
    fn place(&self, half: Half) -> usize {
        let [page, low] = self.address.to_be_bytes().map(usize::from);
        match self.is_on_font() {
            true => (page & 0x7F) << 8 | (low & 0x7F) << 1 | half as usize,
            false => page << 8 | low,
        }
    }

    pub(super) fn read_flash(&self, half: Half, undefined_bits: u8) -> u8 {
        let place = self.place(half);
        if self.is_on_font() {
            let byte = self.font.get(place).copied().unwrap_or(0xFF);
            return if half == Half::First {
                byte & 0x0F | undefined_bits << 4
            } else {
                byte
            };
        }
        let hidden = self.faults.iter().find_map(|fault| match fault {
            Fault::CodeProtection { reads_as, .. } => Some(*reads_as),
            _ => None,
        });
        hidden.unwrap_or(self.flash[place])
    }

    pub(super) fn program(&mut self, half: Half, byte: u8) {
        let at = self.place(half);
        let unstored = if self.is_on_font() && half == Half::First {
            0xF0
        } else {
            0
        };
        self.change(at..at + 1, |cell| cell & (byte | unstored));
        self.counters.programmed_bytes += 1;
    }

    pub(super) fn erase_block(&mut self) {
        let start = self.place(Half::First) / BLOCK_SIZE * BLOCK_SIZE;
        self.change(start..start + BLOCK_SIZE, |_| 0xFF);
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
            let cells = memory.get_mut(cells).unwrap_or_default();
            cells.iter_mut().for_each(|cell| *cell = to(*cell));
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
