//! The simulated monitor.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use chip_models::ddc::Eeprom;
use chip_models::i2c::I2cBus;
use chip_models::mtv003::{Crystal, HostPins, Mtv003Model, SyncSource};
use chip_models::mtv121::Mtv121Model;
use chip_models::spi::{SpiController, SpiWires};
use chip_models::{BusStats, Delay, Pin, Sim, Trace};
use ddc_edid::Edid;
use ddc_edid::monitor::{CiResponder, EdidResponder};
use embedded_hal::digital::OutputPin;
use embedded_hal::spi::MODE_0;
use mtv003::{Clock, Mtv003, PinInterface};
use mtv121::{CharMap, Mtv121, SpiInterface};

use super::meter::MeteredPin;
use super::target::{self, Rom, Target};
use super::tube::Tube;
use super::{Builder, Safety, SimBoard, SimStorage, video};
use crate::{ControlTable, Fault, Firmware, Hardware, Key, Keys, Switch, Switches};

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
    MeteredPin,
    SimStorage,
    SimClock,
    SimBoard,
>;

type Responders = (EdidResponder<Rom>, CiResponder<'static, ControlTable>);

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
    target: Rc<RefCell<Target<Responders>>>,
    fingers: [Pin; 4],
    tube: Tube,
    eeprom: Option<Eeprom>,
    scanning_since: Option<Duration>,
    faults: Vec<Fault>,
}

impl Monitor {
    /// Starts with the default monitor and a blank flash.
    pub fn builder() -> Builder {
        Builder::default()
    }

    pub(super) fn new(parts: Builder) -> Self {
        let sim = Sim::new();
        let sync_chip = Mtv003Model::new(&sim).with_open_points(parts.sync_points);
        let sync_chip = sync_chip.with_crystal(parts.crystal);
        let sync_pins = sync_chip.host_pins();
        let osd_wires = Mtv121Model::spi_wires(&sim);
        let osd_chip = Mtv121Model::on_spi(&sim, osd_wires).with_open_points(parts.osd_points);
        osd_chip.stop_xin();
        let osd_bus = SpiController::new(&sim, osd_wires, MODE_0, 1_000_000);
        let ddc_bus = I2cBus::new(&sim);
        let (storage, eeprom) = SimStorage::new(&sim, &parts);
        let description = parts.description;
        let edid = parts.edid.unwrap_or_else(|| description.edid().to_vec());
        let responders = (
            EdidResponder::new(Rom(edid.clone())),
            description.controls(),
        );
        let target = Target::attach(&ddc_bus, responders);

        let key_wires = ["menu", "up", "down", "exit"].map(|name| sim.wire(name));
        let [menu, up, down, exit] = key_wires.map(|wire| sim.open_drain_pin(wire));
        let tube = Tube::new(&sim, &description.parts, &sync_chip);
        let switch_pins = switches(|switch| {
            let (wire, off) = tube.wire(switch);
            MeteredPin::new(&sim, sim.push_pull_pin(wire, off), &tube)
        });
        let crystal = match parts.crystal {
            Crystal::Mhz4 => mtv003::Crystal::Mhz4,
            Crystal::Mhz8 => mtv003::Crystal::Mhz8,
        };
        let HostPins { cmdb, dck, dio } = sync_pins.clone();
        let sync_meter = MeteredPin::new(&sim, cmdb, &tube);
        let hardware = Hardware {
            sync: Mtv003::new_pins(sync_meter.clone(), dck, dio, sim.delay()).with_crystal(crystal),
            osd: Mtv121::new_spi(osd_bus.clone()).buffered(),
            font: CharMap::STAND_IN,
            keys: Keys {
                menu,
                up,
                down,
                exit,
            },
            switches: switch_pins,
            storage,
            clock: SimClock(sim.clone()),
        };
        let mut firmware = Firmware::described(description, hardware, SimBoard::new(&tube));
        let edid = Edid::new(&edid).ok();
        firmware.set_name(&edid.as_ref().map(target::name_in).unwrap_or_default());
        let mismatch = edid.and_then(|edid| firmware.use_edid(&edid).err());
        Self {
            fingers: key_wires.map(|wire| sim.open_drain_pin(wire)),
            tube,
            eeprom,
            scanning_since: None,
            faults: Vec::from_iter(mismatch),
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
        self.tube.observe();
        self.faults.extend(self.firmware.poll().err());
        self.firmware.exchange(&mut self.target.borrow_mut().0.1);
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
        self.tube.observe();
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

    /// The same for the power key.
    pub fn press_power_key(&mut self) {
        for is_down in [true, false] {
            self.board().hold_power_key(is_down);
            self.run_for(KEY_TIME);
        }
    }

    /// The worst that has happened to the tube so far.
    #[must_use]
    pub fn safety(&self) -> Safety {
        self.tube.safety()
    }

    /// The band's switches, the degaussing coil and the board's other parts.
    #[must_use]
    pub fn board(&self) -> &SimBoard {
        self.firmware.board()
    }

    /// The EEPROM, if one was fitted.
    #[must_use]
    pub fn eeprom(&self) -> Option<&Eeprom> {
        self.eeprom.as_ref()
    }

    /// Which of the switches are on.
    #[must_use]
    pub fn switches(&self) -> Switches<bool> {
        switches(|switch| self.tube.is_on(switch))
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

fn switches<T>(each: impl Fn(Switch) -> T) -> Switches<T> {
    Switches {
        heater: each(Switch::Heater),
        supply: each(Switch::Supply),
        deflection: each(Switch::Deflection),
        video: each(Switch::Video),
    }
}
