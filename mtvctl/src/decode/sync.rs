//! The MTV003's accesses, and what they show of its interface.

use bus_capture::{Access, Direction, Edge};

use super::listener::Words;

pub(super) const STATUS: u8 = 0;
pub(super) const RESET: u8 = 17;
pub(super) const DACS: [(u8, &str); 8] = [
    (10, "DA0"),
    (11, "DA1"),
    (12, "DA2"),
    (26, "XDA0"),
    (27, "XDA1"),
    (28, "XDA2"),
    (29, "XDA3"),
    (30, "XDA4"),
];
const CLOCK: u8 = 3;

/// How often each answer was seen: neither, rising and falling.
#[derive(Clone, Copy, Default)]
struct Votes([u64; 3]);

impl Votes {
    fn add(&mut self, edge: Option<Edge>) {
        self.0[edge.map_or(0, |edge| 1 + usize::from(edge == Edge::Falling))] += 1;
    }

    /// The edge that nine in ten agree on.
    fn verdict(self) -> Option<Edge> {
        let total: u64 = self.0.iter().sum();
        let mut edges = [Edge::Rising, Edge::Falling].into_iter().zip(&self.0[1..]);
        edges
            .find(|&(_, &votes)| 10 * votes > 9 * total)
            .map(|(edge, _)| edge)
    }
}

#[derive(Default)]
pub(super) struct SyncChip {
    sampled: Votes,
    driven: Votes,
    /// Whether CLK4M was ever set.
    pub(super) has_slow_crystal: bool,
}

impl SyncChip {
    pub(super) fn hear(&mut self, access: &Access) {
        // In a read of Reg0 the host's bits never change.
        if (access.register, access.direction) != (STATUS, Direction::Read) {
            self.sampled.add(access.only_valid_at);
        }
        access
            .driven_after
            .into_iter()
            .for_each(|edge| self.driven.add(Some(edge)));
        self.has_slow_crystal |=
            (access.register, access.direction, access.value & 1) == (CLOCK, Direction::Write, 1);
    }

    pub(super) fn sample_edge(&self) -> Option<Edge> {
        self.sampled.verdict()
    }

    pub(super) fn drive_edge(&self) -> Option<Edge> {
        self.driven.verdict()
    }
}

/// The names of the bits that are set, from the highest.
fn flags(value: u8, names: [&str; 8]) -> String {
    let set = (0..8)
        .rev()
        .zip(names)
        .filter(|&(bit, name)| value >> bit & 1 == 1 && !name.is_empty());
    let names = Vec::from_iter(set.map(|(_, name)| name));
    if names.is_empty() {
        "no flag set".to_owned()
    } else {
        names.join(" ")
    }
}

pub(super) fn words(access: &Access) -> Words {
    let Access {
        register, value, ..
    } = *access;
    let dac = DACS.iter().find(|dac| dac.0 == register);
    let meaning = match (access.direction, register, dac) {
        (Direction::Read, STATUS, _) => flags(
            value,
            ["Hpol", "Vpol", "HSpre", "VSpre", "HVpre", "Hsl", "Vsl", ""],
        ),
        (Direction::Read, 1, _) if value & 0x08 == 0 => "the H count is running".to_owned(),
        (Direction::Read, 1, _) => "HCFF, and the H count's high bits".to_owned(),
        (Direction::Read, 2, _) => "the H count's low bits".to_owned(),
        (Direction::Read, 3, _) if value & 0x02 == 0 => "the V count is running".to_owned(),
        (Direction::Read, 3, _) => "VCFF, and the V count's high bit".to_owned(),
        (Direction::Read, 4, _) => "the V count's low bits".to_owned(),
        (Direction::Write, _, Some((_, name))) => format!("{name} = {value}"),
        (Direction::Write, 0, _) => "start the H count".to_owned(),
        (Direction::Write, 1, _) => "polarities, and VBLANK's source".to_owned(),
        (Direction::Write, 2, _) => "start the V count".to_owned(),
        (Direction::Write, CLOCK, _) => flags(value, ["", "", "", "", "", "", "TEST", "CLK4M"]),
        (Direction::Write, 6, _) => "HBLANK delay".to_owned(),
        (Direction::Write, 7, _) => "HBLANK width".to_owned(),
        (Direction::Write, 9, _) => "VBLANK width".to_owned(),
        (Direction::Write, 16, _) => {
            format!("self-test {}", if value & 0x10 == 0 { "off" } else { "on" })
        }
        (Direction::Write, RESET, _) => "reset".to_owned(),
        _ => "reserved".to_owned(),
    };
    let verb = super::listener::verb(access.direction);
    (
        "MTV003",
        format!("{verb} Reg{register} {value:#04x}: {meaning}"),
    )
}
