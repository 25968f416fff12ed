//! The registers of the chips that have no name here, such as a monitor's deflection and video chips.
//!
//! A write's first byte is taken for a register, and each byte after it for the value of the next one up.

use std::collections::BTreeMap;

use bus_capture::{Direction, Message};
use serde::Serialize;

use super::FoundMode;
use super::levels::Output;

/// An address that answered, and is no chip that can be named.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct UnknownChip {
    /// Its bus, as a place in [`Wiring::buses`](crate::Wiring::buses).
    pub bus: usize,
    /// Its 7-bit address.
    pub address: u8,
    /// How many messages read from it.
    pub reads: u64,
    /// How many wrote to it, including those that only chose a register.
    pub writes: u64,
    /// The registers that were given values, lowest first.
    pub registers: Vec<RegisterSummary>,
}

/// What was written to one register.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct RegisterSummary {
    /// Its number.
    pub register: u8,
    /// Its first value.
    pub first: u8,
    /// Its last.
    pub last: u8,
    /// How often it was written.
    pub writes: u64,
    /// Its value in each of [`Findings::modes`](crate::Findings::modes), where that is known.
    pub by_mode: Vec<Option<u8>>,
    /// Whether those differ. `None` unless two are known.
    pub changes_with_mode: Option<bool>,
}

/// By bus and address.
#[derive(Default)]
pub(crate) struct UnknownChips(BTreeMap<(usize, u8), UnknownChip>);

impl UnknownChips {
    /// Gives `set` each value that `message` writes.
    pub(super) fn add(&mut self, bus: usize, message: &Message, mut set: impl FnMut(Output, u8)) {
        let address = message.address;
        let chip = self.0.entry((bus, address)).or_insert(UnknownChip {
            bus,
            address,
            reads: 0,
            writes: 0,
            registers: Vec::new(),
        });
        if message.direction == Direction::Read {
            return chip.reads += 1;
        }
        chip.writes += 1;
        let (bytes, is_garbled) = (
            message.delivered(),
            message.stray_clocks > 1 || message.lacks_ninth_clock,
        );
        let Some((&first, values)) = bytes.split_first().filter(|_| !is_garbled) else {
            return;
        };
        for (register, &value) in (first..=u8::MAX).zip(values) {
            let place = chip
                .registers
                .binary_search_by_key(&register, |it| it.register);
            let place = place.unwrap_or_else(|place| {
                let summary = RegisterSummary {
                    register,
                    first: value,
                    last: value,
                    writes: 0,
                    by_mode: Vec::new(),
                    changes_with_mode: None,
                };
                chip.registers.insert(place, summary);
                place
            });
            chip.registers[place].last = value;
            chip.registers[place].writes += 1;
            set(
                Output::Register {
                    bus,
                    address,
                    register,
                },
                value,
            );
        }
    }

    pub(crate) fn finish(self, modes: &[FoundMode]) -> Vec<UnknownChip> {
        let mut chips = Vec::from_iter(self.0.into_values());
        for UnknownChip {
            bus,
            address,
            registers,
            ..
        } in &mut chips
        {
            for summary in registers {
                let (bus, address, register) = (*bus, *address, summary.register);
                let output = Output::Register {
                    bus,
                    address,
                    register,
                };
                let levels = modes
                    .iter()
                    .map(|it| it.preset.levels.get(&output).copied());
                summary.by_mode = levels.collect();
                let known = Vec::from_iter(summary.by_mode.iter().flatten());
                summary.changes_with_mode =
                    (known.len() > 1).then(|| known.iter().any(|it| *it != known[0]));
            }
        }
        chips
    }
}
