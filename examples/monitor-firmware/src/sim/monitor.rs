//! The simulated monitor.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use chip_models::i2c::I2cBus;
use chip_models::mtv003::{HostPins, Mtv003Model, SyncSource};
use chip_models::mtv121::Mtv121Model;
use chip_models::spi::{SpiController, SpiWires};
use chip_models::{BusStats, Delay, Level, Pin, Sim, Trace, Wire};
use embedded_hal::digital::OutputPin;
use embedded_hal::spi::MODE_0;
use mtv003::{Clock, Mtv003, PinInterface};
use mtv121::{Mtv121, SpiInterface};

use super::builder::PAGES;
use super::meter::MeteredPin;
use super::target::{self, Target};
use super::{Builder, Flash, video};
use crate::{Fault, Firmware, FlashStorage, Hardware, Key, Keys, STAND_IN_FONT, Switches};

const POLL_INTERVAL: Duration = Duration::from_millis(2);
const PLL_LOCK_TIME: Duration = Duration::from_millis(50);
const KEY_TIME: Duration = Duration::from_millis(50);

/// Virtual time, as the firmware's clock.
#[derive(Debug)]
pub struct SimClock(Sim);

impl Clock for SimClock {
    fn now_micros(&mut self) -> u64 {
        self.0.now().as_micros() as u64
    }
}

/// The firmware, on the simulator's parts.
pub type SimFirmware = Firmware<
    PinInterface<MeteredPin, Pin, Pin>,
    Delay,
    SpiInterface<SpiController>,
    Pin,
    Pin,
    FlashStorage<Flash, PAGES>,
    SimClock,
>;

/// The firmware and everything around it.
#[derive(Debug)]
pub struct Monitor {
    sim: Sim,
    firmware: SimFirmware,
    sync_chip: Mtv003Model,
    sync_pins: HostPins,
    sync_meter: MeteredPin,
    osd_chip: Mtv121Model,
    osd_wires: SpiWires,
    osd_bus: SpiController,
    ddc_bus: I2cBus,
    target: Rc<RefCell<Target>>,
    fingers: [Pin; 4],
    switches: Switches<Wire>,
    scanning_since: Option<Duration>,
    faults: Vec<Fault>,
}

impl Monitor {
    /// Starts with the firmware's own EDID and a blank flash.
    pub fn builder() -> Builder {
        Builder::default()
    }

    pub(super) fn new(parts: Builder) -> Self {
        let sim = Sim::new();
        let sync_chip = Mtv003Model::new(&sim).with_open_points(parts.sync_points);
        let sync_pins = sync_chip.host_pins();
        let osd_wires = Mtv121Model::spi_wires(&sim);
        let osd_chip = Mtv121Model::on_spi(&sim, osd_wires).with_open_points(parts.osd_points);
        osd_chip.stop_xin();
        let osd_bus = SpiController::new(&sim, osd_wires, MODE_0, 1_000_000);
        let ddc_bus = I2cBus::new(&sim);
        let name = target::name_in(&parts.edid);
        let target = Rc::new(RefCell::new(Target::new(parts.edid)));
        ddc_bus.attach(target.clone());

        let key_wires = ["menu", "up", "down", "exit"].map(|name| sim.wire(name));
        let [menu, up, down, exit] = key_wires.map(|wire| sim.open_drain_pin(wire));
        let switch_wires = ["heater", "supply", "deflection", "video"].map(|name| sim.wire(name));
        let HostPins { cmdb, dck, dio } = sync_pins.clone();
        let sync_meter = MeteredPin::new(&sim, cmdb);
        let mut firmware = Firmware::new(Hardware {
            sync: Mtv003::new_pins(sync_meter.clone(), dck, dio, sim.delay()),
            osd: Mtv121::new_spi(osd_bus.clone()).buffered(),
            font: STAND_IN_FONT,
            keys: Keys {
                menu,
                up,
                down,
                exit,
            },
            switches: switches(switch_wires.map(|wire| sim.push_pull_pin(wire, Level::Low))),
            storage: FlashStorage::new(parts.flash.timed_by(&sim)),
            clock: SimClock(sim.clone()),
        });
        firmware.set_name(&name);
        Self {
            fingers: key_wires.map(|wire| sim.open_drain_pin(wire)),
            switches: switches(switch_wires),
            scanning_since: None,
            faults: Vec::new(),
            sim,
            firmware,
            sync_chip,
            sync_pins,
            sync_meter,
            osd_chip,
            osd_wires,
            osd_bus,
            ddc_bus,
            target,
        }
    }

    /// Runs the firmware's main loop once, waits 2 ms, and says how long the firmware took.
    pub fn step(&mut self) -> Duration {
        let start = self.sim.now();
        self.faults.extend(self.firmware.poll().err());
        self.firmware.exchange(self.target.borrow_mut().controls());
        let took = self.sim.now() - start;
        self.update_pll();
        self.sim.advance(POLL_INTERVAL);
        took
    }

    /// Runs the firmware for at least this long.
    pub fn run_for(&mut self, time: Duration) {
        let end = self.sim.now() + time;
        while self.sim.now() < end {
            self.step();
        }
    }

    /// Runs the firmware until `done`, and says how long that took, or `None` after `limit`.
    pub fn run_until(&mut self, limit: Duration, done: impl Fn(&Self) -> bool) -> Option<Duration> {
        let start = self.sim.now();
        while !done(self) {
            if self.sim.now() - start > limit {
                return None;
            }
            self.step();
        }
        Some(self.sim.now() - start)
    }

    /// Changes what the video source sends.
    pub fn set_sync(&mut self, source: SyncSource) {
        self.sync_chip.set_sync(source);
        self.update_pll();
    }

    /// Holds down these keys, and lets the others go.
    pub fn hold(&mut self, keys: &[Key]) {
        let all = [Key::Menu, Key::Up, Key::Down, Key::Exit];
        for (key, finger) in all.iter().zip(&mut self.fingers) {
            // No fault is ever injected into these pins.
            _ = finger.set_state((!keys.contains(key)).into());
        }
    }

    /// Presses a key for 50 ms, and runs for 50 ms more.
    pub fn press(&mut self, key: Key) {
        for keys in [&[key][..], &[]] {
            self.hold(keys);
            self.run_for(KEY_TIME);
        }
    }

    /// Which of the switches' pins are high.
    #[must_use]
    pub fn switches(&self) -> Switches<bool> {
        let Switches {
            heater,
            supply,
            deflection,
            video,
        } = self.switches;
        switches([heater, supply, deflection, video].map(|wire| self.sim.level(wire).into()))
    }

    /// Removes and returns the faults that the firmware has reported.
    pub fn take_faults(&mut self) -> Vec<Fault> {
        std::mem::take(&mut self.faults)
    }

    /// The firmware.
    #[must_use]
    pub fn firmware(&self) -> &SimFirmware {
        &self.firmware
    }

    /// The circuit, with its clock and its violations.
    #[must_use]
    pub fn sim(&self) -> &Sim {
        &self.sim
    }

    /// The MTV003.
    #[must_use]
    pub fn sync_chip(&self) -> &Mtv003Model {
        &self.sync_chip
    }

    /// The firmware's pins to the MTV003, to inject faults.
    #[must_use]
    pub fn sync_pins(&self) -> &HostPins {
        &self.sync_pins
    }

    /// The firmware's traffic with the MTV003 so far. Its time is the time that CMDB was low.
    #[must_use]
    pub fn sync_stats(&self) -> BusStats {
        self.sync_meter.stats()
    }

    /// The MTV121.
    #[must_use]
    pub fn osd_chip(&self) -> &Mtv121Model {
        &self.osd_chip
    }

    /// The firmware's bus to the MTV121, to count its traffic or inject faults.
    #[must_use]
    pub fn osd_bus(&self) -> &SpiController {
        &self.osd_bus
    }

    /// Starts recording the MTV121's wires.
    #[must_use]
    pub fn trace_osd(&self) -> Trace {
        self.sim.trace(&self.osd_wires.all())
    }

    /// The DDC bus, for a host to join.
    #[must_use]
    pub fn ddc_bus(&self) -> &I2cBus {
        &self.ddc_bus
    }

    fn update_pll(&mut self) {
        let has_lines = self.sync_chip.self_test().running
            || video::millihertz(self.sync_chip.sync().hs()).is_some();
        let now = self.sim.now();
        if !(has_lines && self.switches().deflection) {
            if self.scanning_since.take().is_some() {
                self.osd_chip.stop_xin();
            }
        } else if now - *self.scanning_since.get_or_insert(now) >= PLL_LOCK_TIME {
            self.osd_chip.start_xin();
        }
    }
}

fn switches<T>([heater, supply, deflection, video]: [T; 4]) -> Switches<T> {
    Switches {
        heater,
        supply,
        deflection,
        video,
    }
}
