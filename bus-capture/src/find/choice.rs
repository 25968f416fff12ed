//! Choosing among the candidates.

use std::cmp::Reverse;
use std::mem::discriminant;

use super::Candidate;
use crate::statistics::Statistics;
use crate::{Bus, Channel, Role};

/// The wires that the user has named.
pub(crate) struct NamedWires(pub(crate) Vec<(Role, Channel)>);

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

    fn count_in(&self, bus: Bus) -> usize {
        bus.wires()
            .iter()
            .filter(|wire| self.0.contains(wire))
            .count()
    }
}

impl Candidate {
    /// Whether both buses can exist at once. Chips may share a clock and data, and DDC1 shares I²C's SDA.
    fn is_compatible(&self, chosen: &Self) -> bool {
        match (self.bus, chosen.bus) {
            (Bus::ThreeWire(ours) | Bus::Spi(ours), Bus::ThreeWire(theirs) | Bus::Spi(theirs))
                if ours.clock == theirs.clock =>
            {
                let selects = ours.select.bit() | theirs.select.bit();
                self.lows & theirs.select.bit() == 0
                    && chosen.lows & ours.select.bit() == 0
                    && selects & (ours.data.bit() | theirs.data.bit()) == 0
            }
            (Bus::I2c { scl, sda }, Bus::Ddc1 { vsync, sda: shared })
            | (Bus::Ddc1 { vsync, sda: shared }, Bus::I2c { scl, sda })
                if sda == shared =>
            {
                scl != vsync
            }
            (ours, theirs) => ours.mask() & theirs.mask() == 0,
        }
    }
}

/// Picks buses in order of score. The error holds two conflicting buses with similar scores.
pub(crate) fn choose(
    mut all: Vec<Candidate>,
    known: &NamedWires,
    statistics: &Statistics,
) -> Result<Vec<Candidate>, [Bus; 2]> {
    let is_named = |it: &Candidate| known.count_in(it.bus) == it.bus.wires().len();
    all.retain(|it| known.allows(it.bus) && (is_named(it) || it.valid > it.faulty));
    let score = |it: &Candidate| it.valid.saturating_sub(it.faulty);
    all.sort_by_key(|it| Reverse((known.count_in(it.bus), score(it))));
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
        // Skip a duplicate: a second set of probes on the same wires.
        if chosen
            .iter()
            .any(|it| digests(it) == digests(&candidate) && it.bus.mask() != candidate.bus.mask())
        {
            continue;
        }
        match chosen.iter().find(|it| !candidate.is_compatible(it)) {
            None => chosen.push(candidate),
            Some(other) => {
                let is_close = 10 * score(&candidate) >= 9 * score(other)
                    && known.count_in(candidate.bus) == known.count_in(other.bus);
                if is_close && discriminant(&candidate.bus) == discriminant(&other.bus) {
                    return Err([other.bus, candidate.bus]);
                }
            }
        }
    }
    chosen.sort_by_key(|it| it.bus.wires().iter().map(|wire| wire.1).min());
    Ok(chosen)
}
