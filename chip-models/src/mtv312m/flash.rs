//! The flash array and its faults.

use std::time::Duration;

use super::{Fault, State};
use crate::Level;

const BLOCK_SIZE: usize = 512;

impl State {
    pub(super) fn read_flash(&self) -> u8 {
        let hidden = self.faults.iter().find_map(|fault| match fault {
            Fault::CodeProtection { reads_as, .. } => Some(*reads_as),
            _ => None,
        });
        hidden.unwrap_or(self.flash[usize::from(self.address)])
    }

    pub(super) fn program(&mut self, byte: u8) {
        self.flash[usize::from(self.address)] &= byte;
        self.counters.programmed_bytes += 1;
        self.apply_dead_cells();
    }

    pub(super) fn erase_block(&mut self) {
        let start = usize::from(self.address) / BLOCK_SIZE * BLOCK_SIZE;
        self.flash[start..start + BLOCK_SIZE].fill(0xFF);
        self.counters.block_erases += 1;
        self.apply_dead_cells();
    }

    pub(super) fn blank(&mut self) {
        self.flash.fill(0xFF);
        self.counters.blanks += 1;
        self.faults.retain(|fault| match fault {
            Fault::CodeProtection {
                lifted_by_blank, ..
            } => !lifted_by_blank,
            _ => true,
        });
        self.apply_dead_cells();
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
