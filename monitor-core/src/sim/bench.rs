//! The simulated monitor.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use chip_models::ddc::Eeprom;
use chip_models::i2c::I2cBus;
use chip_models::mtv003::{HostPins, Mtv003Model, SyncSource};
use chip_models::mtv121::Mtv121Model;
use chip_models::spi::SpiController;
use chip_models::{BusStats, Sim, Trace};
use ddc_edid::Edid;
use ddc_edid::monitor::{CiResponder, EdidResponder};
use embedded_hal::digital::OutputPin;

use super::builder::Choices;
use super::hardware::Hardware;
use super::target::{self, Rom, Target};
use super::{BenchBuilder, Reference, Safety, SimBoard, Simulated, SyncLine, Tube};
use crate::{ControlTable, Fault, Key, Switches};

const POLL_INTERVAL: Duration = Duration::from_millis(2);
const KEY_TIME: Duration = Duration::from_millis(50);

type Responders = (EdidResponder<Rom>, CiResponder<'static, ControlTable>);

/// The firmware `F` and everything around it.
#[derive(Debug)]
pub struct Bench<F> {
    firmware: F,
    hardware: Hardware,
    ddc_bus: I2cBus,
    target: Rc<RefCell<Target<Responders>>>,
    faults: Vec<Fault>,
}

impl<F: Reference> Bench<F> {
    /// Starts with the firmware's default monitor and a blank flash.
    pub fn builder() -> BenchBuilder<F> {
        BenchBuilder::default()
    }
}

impl<F: Simulated> Bench<F> {
    pub(super) fn new(choices: Choices) -> Self {
        let description = choices.description;
        let edid = (choices.edid.clone()).unwrap_or_else(|| description.edid().to_vec());
        let mut hardware = Hardware::new(choices);
        let ddc_bus = I2cBus::new(&hardware.sim);
        let responders = (EdidResponder::new(Rom(edid)), description.controls());
        let mut bench = Self {
            firmware: F::assemble(description, hardware.parts()),
            target: Target::attach(&ddc_bus, responders),
            faults: Vec::new(),
            hardware,
            ddc_bus,
        };
        bench.adopt_edid();
        bench
    }

    fn adopt_edid(&mut self) {
        let (controller, target) = (self.firmware.controller_mut(), self.target.borrow());
        let edid = Edid::new(target.0.0.bytes()).ok();
        controller.set_name(&edid.as_ref().map(target::name_in).unwrap_or_default());
        (self.faults).extend(edid.and_then(|edid| controller.use_edid(&edid).err()));
    }

    /// Starts the firmware afresh, as a watchdog would. Its pins and the chips stay as they are.
    pub fn restart(&mut self) {
        self.hardware.settle();
        let description = self.hardware.choices.description;
        self.firmware = F::assemble(description, self.hardware.parts());
        self.target.borrow_mut().0.1 = description.controls();
        self.adopt_edid();
    }

    /// Runs the firmware's main loop once, waits 2 ms, and says how long the firmware took.
    pub fn step(&mut self) -> Duration {
        let start = self.sim().now();
        self.hardware.clock.run_interrupts();
        self.tube().observe();
        let controller = self.firmware.controller_mut();
        self.faults.extend(controller.poll().err());
        controller.exchange(&mut self.target.borrow_mut().0.1);
        let took = self.sim().now() - start;
        self.hardware.settle();
        self.sim().advance(POLL_INTERVAL);
        self.hardware.clock.run_interrupts();
        took
    }

    /// Runs the firmware for at least this long.
    pub fn run_for(&mut self, time: Duration) {
        let end = self.sim().now() + time;
        while self.sim().now() < end {
            self.step();
        }
    }

    /// Runs the firmware until `done`, and says how long that took, or `None` after `limit`.
    pub fn run_until(&mut self, limit: Duration, done: impl Fn(&Self) -> bool) -> Option<Duration> {
        let start = self.sim().now();
        while !done(self) {
            if self.sim().now() - start > limit {
                return None;
            }
            self.step();
        }
        Some(self.sim().now() - start)
    }

    /// Changes what the video source sends.
    pub fn set_sync(&mut self, source: SyncSource) {
        self.hardware.clock.run_interrupts();
        self.tube().set_sync_after(Duration::ZERO, source);
        self.hardware.settle();
    }

    /// Adds one pulse to an input of a board with timer sync. The MTV003's model has no such fault.
    pub fn add_stray_pulse(&mut self, line: SyncLine) {
        if let Some(interrupt) = &self.hardware.clock.interrupt {
            interrupt
                .borrow_mut()
                .add_stray_pulse(line, self.sim().now());
        }
    }

    /// Holds down these keys, and lets the others go.
    pub fn hold(&mut self, keys: &[Key]) {
        for (key, pin) in Key::ALL.iter().zip(&mut self.hardware.keys) {
            // No fault is ever injected into these pins.
            _ = pin.set_state((!keys.contains(key)).into());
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
}

impl<F> Bench<F> {
    /// The worst that has happened to the tube so far.
    #[must_use]
    pub fn safety(&self) -> Safety {
        self.hardware.clock.run_interrupts();
        self.tube().safety()
    }

    /// The tube, for its levels, or to change the source in the middle of a poll.
    #[must_use]
    pub fn tube(&self) -> &Tube {
        &self.hardware.tube
    }

    /// The band's switches, the degaussing coil and the board's other parts.
    #[must_use]
    pub fn board(&self) -> &SimBoard {
        &self.hardware.extras
    }

    /// The EEPROM, if one was fitted.
    #[must_use]
    pub fn eeprom(&self) -> Option<&Eeprom> {
        self.hardware.eeprom.as_ref()
    }

    /// Which of the switches are on.
    #[must_use]
    pub fn switches(&self) -> Switches<bool> {
        self.tube().switches()
    }

    /// Removes and returns the faults that the firmware has reported.
    pub fn take_faults(&mut self) -> Vec<Fault> {
        std::mem::take(&mut self.faults)
    }

    /// The firmware.
    #[must_use]
    pub fn firmware(&self) -> &F {
        &self.firmware
    }

    /// The firmware, to call it as the board's own code would.
    pub fn firmware_mut(&mut self) -> &mut F {
        &mut self.firmware
    }

    /// The circuit, with its clock and its violations.
    #[must_use]
    pub fn sim(&self) -> &Sim {
        &self.hardware.sim
    }

    /// The MTV003.
    #[must_use]
    pub fn sync_chip(&self) -> &Mtv003Model {
        &self.hardware.sync_chip
    }

    /// The firmware's pins to the MTV003, to inject faults.
    #[must_use]
    pub fn sync_pins(&self) -> &HostPins {
        &self.hardware.sync_pins
    }

    /// The firmware's traffic with the MTV003 so far. Its time is the time that CMDB was low.
    #[must_use]
    pub fn sync_stats(&self) -> BusStats {
        self.hardware.sync_meter.stats()
    }

    /// The MTV121.
    #[must_use]
    pub fn osd_chip(&self) -> &Mtv121Model {
        &self.hardware.osd_chip
    }

    /// The firmware's bus to the MTV121, to count its traffic or inject faults.
    #[must_use]
    pub fn osd_bus(&self) -> &SpiController {
        &self.hardware.osd_bus
    }

    /// Starts recording the MTV121's wires.
    #[must_use]
    pub fn trace_osd(&self) -> Trace {
        self.sim().trace(&self.hardware.osd_wires.all())
    }

    /// The DDC bus, for a host to join.
    #[must_use]
    pub fn ddc_bus(&self) -> &I2cBus {
        &self.ddc_bus
    }

    /// The board's own I²C bus, which the EEPROM and the knobs' chips share.
    #[must_use]
    pub fn i2c_bus(&self) -> &I2cBus {
        &self.hardware.i2c_bus
    }
}
