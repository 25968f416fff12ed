//! Choosing among the candidates.

use std::cmp::Reverse;

use super::Candidate;
use crate::statistics::Statistics;
use crate::{Bus, Channel, Role};

/// The wires that the user has named.
pub(super) struct NamedWires(pub(super) Vec<(Role, Channel)>);

impl NamedWires {
    /// Whether no named channel has another role in `bus`.
    fn allows(&self, bus: Bus) -> bool {
        let is_named = |channel| self.0.iter().any(|wire| wire.1 == channel);
        // The two chips may share their clock and data.
        let shared = |role| match role {
            Role::Dck => Role::Sck,
            Role::Sck => Role::Dck,
            Role::Dio => Role::Mosi,
            Role::Mosi => Role::Dio,
            other => other,
        };
        (bus.wires().into_iter()).all(|(role, channel)| {
            !is_named(channel)
                || [role, shared(role)]
                    .iter()
                    .any(|&it| self.0.contains(&(it, channel)))
        })
    }

    pub(super) fn count_in(&self, bus: Bus) -> usize {
        bus.wires()
            .iter()
            .filter(|wire| self.0.contains(wire))
            .count()
    }
}

impl Candidate {
    /// Whether both buses can exist at once. Chips may share a clock and data, and DDC1 shares I²C's SDA.
    fn is_compatible(&self, chosen: &Self) -> bool {
        if let Some((ours, theirs)) = self.bus.serial().zip(chosen.bus.serial())
            && ours.clock == theirs.clock
        {
            let selects = ours.select.bit() | theirs.select.bit();
            return ours.select != theirs.select
                && self.lows & theirs.select.bit() == 0
                && chosen.lows & ours.select.bit() == 0
                && selects & (ours.data.bit() | theirs.data.bit()) == 0;
        }
        match (self.bus, chosen.bus) {
            (Bus::I2c { scl, sda }, Bus::Ddc1 { vsync, sda: shared })
            | (Bus::Ddc1 { vsync, sda: shared }, Bus::I2c { scl, sda })
                if sda == shared =>
            {
                scl != vsync
            }
            (ours, theirs) => ours.mask() & theirs.mask() == 0,
        }
    }

    fn score(&self) -> u64 {
        self.valid.saturating_sub(self.faulty)
    }

    /// What the user named comes first. Then comes I²C, whose form is the hardest to have by chance, and
    /// last the SPI of no known chip, or with no clear frames.
    fn rank(&self, known: &NamedWires) -> impl Ord + use<> {
        let (named, is_other) = (
            known.count_in(self.bus),
            matches!(self.bus, Bus::OtherSpi(_)),
        );
        (
            named == self.bus.wires().len(),
            !is_other && !self.is_ill_framed,
            named,
            self.has_whole_message,
            if is_other { self.fitting_names } else { 0 },
            self.score(),
        )
    }
}

/// Picks buses in order of rank. The error holds two conflicting I²C buses with similar scores.
pub(super) fn choose(
    mut all: Vec<Candidate>,
    known: &NamedWires,
    statistics: &Statistics,
) -> Result<Vec<Candidate>, [Bus; 2]> {
    all.retain(|it| known.allows(it.bus) && (it.is_mostly_valid() || known.count_in(it.bus) > 0));
    all.sort_by_cached_key(|it| Reverse(it.rank(known)));
    let digests = |it: &Candidate| {
        Vec::from_iter(
            it.bus
                .wires()
                .iter()
                .map(|wire| statistics.of(wire.1).digest),
        )
    };

    let mut chosen: Vec<Candidate> = Vec::new();
    for candidate in all {
        let (wires, named) = (candidate.bus.wires(), known.count_in(candidate.bus));
        let is_placed = |wire| chosen.iter().any(|it| it.bus.wires().contains(wire));
        // However faulty it is, it is the best bus for a wire that the user named.
        let is_needed = (named == wires.len() || candidate.valid > 0)
            && (known.0.iter()).any(|wire| wires.contains(wire) && !is_placed(wire));
        // A second set of probes on the same wires.
        let is_duplicate = (chosen.iter())
            .any(|it| digests(it) == digests(&candidate) && it.bus.mask() != candidate.bus.mask());
        if !is_needed && (is_duplicate || !candidate.is_mostly_valid()) {
            continue;
        }
        match chosen.iter().find(|it| !candidate.is_compatible(it)) {
            None => chosen.push(candidate),
            Some(other) => {
                let is_close = 10 * candidate.score() >= 9 * other.score()
                    && candidate.has_whole_message == other.has_whole_message
                    && named == known.count_in(other.bus);
                // Doubt over other wires must not keep the user from those that were named.
                let is_asked_for = known.0.is_empty() || (1..wires.len()).contains(&named);
                if let (Bus::I2c { .. }, Bus::I2c { .. }) = (candidate.bus, other.bus)
                    && is_close
                    && is_asked_for
                {
                    return Err([other.bus, candidate.bus]);
                }
            }
        }
    }
    chosen.sort_by_key(|it| it.bus.wires().iter().map(|wire| wire.1).min());
    Ok(chosen)
}
