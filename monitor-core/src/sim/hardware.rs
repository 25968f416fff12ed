//! The chips and wires of a simulated monitor, which outlast a restart of its firmware.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use chip_models::ddc::Eeprom;
use chip_models::i2c::I2cBus;
use chip_models::mtv003::{Crystal, HostPins, Mtv003Model};
use chip_models::mtv121::Mtv121Model;
use chip_models::spi::{SpiController, SpiWires};
use chip_models::{Pin, Sim};
use embedded_hal::spi::MODE_0;
use mtv003::Mtv003;
use mtv121::Mtv121;

use super::builder::{Choices, OsdWiring};
use super::interrupt::Interrupt;
use super::{MeteredPin, Parts, SimBoard, SimClock, SimStorage, Tube, storage, video};
use crate::{Keys, Switches};

const PLL_LOCK_TIME: Duration = Duration::from_millis(50);

#[derive(Debug)]
pub(super) struct Hardware {
    pub(super) choices: Choices,
    pub(super) sim: Sim,
    pub(super) clock: SimClock,
    pub(super) tube: Tube,
    pub(super) sync_chip: Mtv003Model,
    pub(super) sync_pins: HostPins,
    pub(super) sync_meter: MeteredPin,
    pub(super) osd_chip: Mtv121Model,
    pub(super) osd_wires: SpiWires,
    pub(super) osd_bus: SpiController,
    pub(super) i2c_bus: I2cBus,
    pub(super) eeprom: Option<Eeprom>,
    pub(super) extras: SimBoard,
    /// In the order of `Key::ALL`. Pressing a key pulls its pin low.
    pub(super) keys: [Pin; 4],
    switches: Switches<Pin>,
    scanning_since: Option<Duration>,
}

impl Hardware {
    pub(super) fn new(choices: Choices) -> Self {
        let sim = Sim::new();
        let sync_chip = Mtv003Model::new(&sim).with_open_points(choices.sync_points);
        let sync_chip = sync_chip.with_crystal(choices.crystal);
        let sync_pins = sync_chip.host_pins();
        let (osd_wires, i2c_bus) = (Mtv121Model::spi_wires(&sim), I2cBus::new(&sim));
        let osd_chip = match choices.osd_wiring {
            OsdWiring::I2c => Mtv121Model::on_i2c(&i2c_bus),
            OsdWiring::Spi | OsdWiring::Absent => Mtv121Model::on_spi(&sim, osd_wires),
        };
        let osd_chip = osd_chip.with_open_points(choices.osd_points);
        osd_chip.stop_xin();
        let tube = Tube::new(&sim, choices.description, &sync_chip);
        Self {
            clock: SimClock {
                sim: sim.clone(),
                interrupt: None,
            },
            sync_meter: MeteredPin::new(&sim, sync_pins.cmdb.clone(), &tube),
            osd_bus: SpiController::new(&sim, osd_wires, MODE_0, 1_000_000),
            eeprom: storage::fit_eeprom(&i2c_bus, &choices),
            extras: SimBoard::new(&tube, &i2c_bus, &choices.description.parts),
            keys: ["menu", "up", "down", "exit"].map(|name| sim.open_drain_pin(sim.wire(name))),
            switches: Switches::from_fn(|switch| {
                let (wire, off) = tube.wire(switch);
                sim.push_pull_pin(wire, off)
            }),
            scanning_since: None,
            choices,
            sim,
            tube,
            sync_chip,
            sync_pins,
            osd_chip,
            osd_wires,
            i2c_bus,
        }
    }

    /// New drivers for firmware that is starting. The pins stay as they are.
    pub(super) fn parts(&mut self) -> Parts {
        self.clock.interrupt = self.choices.has_timer_sync.then(|| {
            let interrupt = Interrupt::new(&self.tube, self.switches.clone(), self.sim.now());
            Rc::new(RefCell::new(interrupt))
        });
        let crystal = match self.choices.crystal {
            Crystal::Mhz4 => mtv003::Crystal::Mhz4,
            Crystal::Mhz8 => mtv003::Crystal::Mhz8,
        };
        let HostPins { dck, dio, .. } = self.sync_pins.clone();
        let sync = Mtv003::new_pins(self.sync_meter.clone(), dck, dio, self.sim.delay());
        let [menu, up, down, exit] = self.keys.clone();
        Parts {
            sync: sync.with_crystal(crystal),
            osd: Mtv121::new_spi(self.osd_bus.clone()).buffered(),
            keys: Keys {
                menu,
                up,
                down,
                exit,
            },
            switches: Switches::from_fn(|switch| {
                MeteredPin::new(&self.sim, self.switches.get(switch).clone(), &self.tube)
            }),
            storage: SimStorage::new(&self.i2c_bus, &self.choices),
            clock: self.clock.clone(),
            extras: self.extras.clone(),
            osd_wiring: self.choices.osd_wiring,
        }
    }

    /// Lets the interrupt, the tube and the PLL take in whatever has happened.
    pub(super) fn settle(&mut self) {
        self.clock.run_interrupts();
        self.tube.observe();
        let has_lines = self.sync_chip.self_test().running
            || video::millihertz(self.sync_chip.sync().hs()).is_some();
        let now = self.sim.now();
        if !(has_lines && self.tube.switches().deflection) {
            if self.scanning_since.take().is_some() {
                self.osd_chip.stop_xin();
            }
        } else if now - *self.scanning_since.get_or_insert(now) >= PLL_LOCK_TIME {
            self.osd_chip.start_xin();
        }
    }
}
