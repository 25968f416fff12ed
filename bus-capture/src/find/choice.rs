//! Choosing among the candidates.

use std::cmp::Reverse;
use std::mem::discriminant;

use super::Candidate;
use crate::statistics::Statistics;
use crate::{Bus, Channel, Role};

/// The wires that the user has named.
pub(crate) struct Known(pub(crate) Vec<(Role, Channel)>);

impl Known {
    /// Whether no named channel has another role in `bus`.
    fn allows(&self, bus: Bus) -> bool {
        let is_named = |channel| self.0.iter().any(|wire| wire.1 == channel);
        // The two chips may share their clock and data.
        let twin = |role| match role {
            Role::Dck => Role::Sck,
            Role::Sck => Role::Dck,
            Role::Dio => Role::Mosi,
            Role::Mosi => Role::Dio,
            other => other,
        };
        (bus.wires().into_iter()).all(|(role, channel)| {
            !is_named(channel)
                || [role, twin(role)]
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
    /// Whether both can be real. Chips may share a clock and data, and DDC1 shares I²C's SDA.
    fn fits_beside(&self, chosen: &Self) -> bool {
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

/// Takes the likeliest first. The error is two that are about as likely and cannot both be right.
pub(crate) fn choose(
    mut all: Vec<Candidate>,
    known: &Known,
    statistics: &Statistics,
) -> Result<Vec<Candidate>, [Bus; 2]> {
    let is_named = |it: &Candidate| known.count_in(it.bus) == it.bus.wires().len();
    all.retain(|it| known.allows(it.bus) && (is_named(it) || it.sound > it.faulty));
    let merit = |it: &Candidate| it.sound.saturating_sub(it.faulty);
    all.sort_by_key(|it| Reverse((known.count_in(it.bus), merit(it))));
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
        // A second probe on the same wires adds nothing.
        if chosen
            .iter()
            .any(|it| digests(it) == digests(&candidate) && it.bus.mask() != candidate.bus.mask())
        {
            continue;
        }
        match chosen.iter().find(|it| !candidate.fits_beside(it)) {
            None => chosen.push(candidate),
            Some(rival) => {
                let is_close = 10 * merit(&candidate) >= 9 * merit(rival)
                    && known.count_in(candidate.bus) == known.count_in(rival.bus);
                if is_close && discriminant(&candidate.bus) == discriminant(&rival.bus) {
                    return Err([rival.bus, candidate.bus]);
                }
            }
        }
    }
    chosen.sort_by_key(|it| it.bus.wires().iter().map(|wire| wire.1).min());
    Ok(chosen)
}
