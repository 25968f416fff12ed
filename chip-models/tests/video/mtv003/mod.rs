mod counts;
mod interface;
mod registers;

use std::time::Duration;

use chip_models::Sim;
use chip_models::mtv003::{Mtv003Model, OpenPoints, Wires};

use crate::support::{Host, Waits};

/// The shortest waits that suit either sampling edge.
const FASTEST: Waits = Waits {
    lead: 200,
    setup: 200,
    high: 200,
    low: 300,
    trail: 100,
    rest: 1,
    spoil: None,
};

struct Bench {
    sim: Sim,
    chip: Mtv003Model,
    host: Host,
}

impl Bench {
    fn new() -> Self {
        Self::with(|chip| chip)
    }

    fn with(set_up: impl FnOnce(Mtv003Model) -> Mtv003Model) -> Self {
        let sim = Sim::new();
        let chip = set_up(Mtv003Model::new(&sim).already_initialised());
        let Wires { cmdb, dck, dio } = chip.wires();
        let host = Host::new(&sim, [cmdb, dck, dio], FASTEST);
        Self { sim, chip, host }
    }

    fn reading(choose: impl FnOnce(&mut OpenPoints)) -> Self {
        let mut open = OpenPoints::default();
        choose(&mut open);
        Self::with(|chip| chip.with_open_points(open))
    }

    fn write(&mut self, register: u8, value: u8) {
        let data = value.reverse_bits();
        self.host.send(&format!("{register:05b} 1 00 {data:08b}"));
    }

    fn read(&mut self, register: u8) -> u8 {
        let seen = self.host.send(&format!("{register:05b} 0 11 11111111"));
        u8::from_str_radix(&seen[8..], 2).unwrap()
    }

    fn wait_us(&self, micros: u64) {
        self.sim.advance(Duration::from_micros(micros));
    }
}
