//! The captured edges, played on a model's pins so that it checks the host against its rules.

use std::time::Duration;

use bus_capture::{Bus, Change, Channel, Edge, Level, Serial};
use chip_models::i2c::I2cBus;
use chip_models::mtv003::{ClockEdge, OpenPoints};
use chip_models::mtv121::Mtv121Model;
use chip_models::{Pin, Sim, Violation, Wire};

use super::i2c::I2cTrial;
use crate::recovered::BusContents;
use crate::recovered::screen::open_points;

/// The pins get their first levels this long before the capture's first moment.
const HEAD_START: Duration = Duration::from_millis(1);

pub(super) struct Pins {
    sim: Sim,
    select: Option<(Channel, Pin)>,
    clock: (Channel, Pin),
    data: (Channel, Pin),
    /// The clock's edge that follows a move of the data in the same sample. The other edge comes before it.
    follows_data: Option<Edge>,
    /// A transfer that the capture starts in is left out.
    has_begun: bool,
    violations: Vec<Violation>,
}

impl Pins {
    pub(super) fn new(
        bus: Bus,
        contents: &BusContents<'_>,
        i2c: &I2cTrial<'_>,
        tolerance: Duration,
    ) -> Option<Self> {
        let sim = Sim::new();
        sim.set_timing_tolerance(tolerance);
        // Behind a resistor, since the capture's DIO has the real chip's bits too.
        let pin = |channel, wire: Wire, level| (channel, sim.resistor_pin(wire, state(level)));
        let on_serial = |it: Serial, [select, clock, data]: [Wire; 3]| {
            let follows_data = it.is_valid_at_leading_edge().then_some(it.valid_from);
            (
                Some(pin(it.select, select, Level::High)),
                pin(it.clock, clock, it.idle),
                pin(it.data, data, Level::High),
                follows_data,
            )
        };
        let sample_edge = |it: Serial| {
            if it.valid_from == Edge::Rising {
                ClockEdge::Rising
            } else {
                ClockEdge::Falling
            }
        };
        let (select, clock, data, follows_data) = match bus {
            Bus::I2c { scl, sda } => {
                let wires = I2cBus::new(&sim);
                i2c.fastest()?.check_timing_on(&wires);
                (
                    None,
                    pin(scl, wires.scl(), Level::High),
                    pin(sda, wires.sda(), Level::High),
                    Some(Edge::Rising),
                )
            }
            Bus::Spi(it) => {
                let (wires, open) = (
                    Mtv121Model::spi_wires(&sim),
                    open_points(contents.devices.osd?.usage),
                );
                let pins = on_serial(it, wires.all());
                drop(
                    Mtv121Model::on_spi(&sim, wires)
                        .with_open_points(open)
                        .with_sample_edge(sample_edge(it)),
                );
                pins
            }
            Bus::ThreeWire(it) => {
                let mut open = OpenPoints::default();
                open.sample_edge = sample_edge(it);
                let wires = super::sync::model(&sim, contents, open).wires();
                on_serial(it, [wires.cmdb, wires.dck, wires.dio])
            }
            _ => return None,
        };
        Some(Self {
            sim,
            select,
            clock,
            data,
            follows_data,
            has_begun: false,
            violations: Vec::new(),
        })
    }

    pub(super) fn follow(&mut self, change: Change) {
        let opening = self.select.as_ref().map_or(self.data.0, |select| select.0);
        let is_opening = change.edge(opening) == Some(Edge::Falling);
        let is_free = self.select.is_some()
            || (change.level(self.clock.0), change.edge(self.clock.0)) == (Level::High, None);
        let is_first = !self.has_begun && is_opening && is_free;
        self.has_begun |= is_first;
        let mut order = [
            self.select.as_mut(),
            Some(&mut self.clock),
            Some(&mut self.data),
        ];
        if change.edge(order[1].as_ref().map_or(opening, |it| it.0)) == self.follows_data {
            order.swap(1, 2);
        }
        if !is_opening {
            order.rotate_left(1);
        }
        for (channel, pin) in order.into_iter().flatten() {
            if is_first || self.has_begun && change.edge(*channel).is_some() {
                pin.set_at(change.time() + HEAD_START, state(change.level(*channel)));
            }
        }
    }

    /// Keeps the rules broken since the last call, because the transfer was for one of our chips.
    pub(super) fn keep_violations(&mut self) {
        for violation in self.sim.take_violations() {
            violation.merge_into(&mut self.violations);
        }
    }

    /// Another chip on the bus may well be faster than ours.
    pub(super) fn drop_violations(&mut self) {
        drop(self.sim.take_violations());
    }

    pub(super) fn finish(mut self) -> Vec<Violation> {
        match self.select {
            Some(_) => self.keep_violations(),
            None => self.drop_violations(),
        }
        (self.violations.iter_mut()).for_each(|it| it.time = it.time.saturating_sub(HEAD_START));
        self.violations
    }
}

fn state(level: Level) -> chip_models::Level {
    (level == Level::High).into()
}
