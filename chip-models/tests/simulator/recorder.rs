//! An I²C target that writes down what it hears.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use chip_models::i2c::{Ack, Direction, I2cBus, I2cLimits, I2cTarget};
use chip_models::{Board, Sim};

pub(crate) const ADDRESS: u8 = 0x50;
/// The one byte that it does not acknowledge.
pub(crate) const REFUSED: u8 = 0xEE;

pub(crate) struct Recorder {
    pub(crate) limits: I2cLimits,
    pub(crate) stretch: Duration,
    heard: Vec<String>,
    /// It answers reads with 1, 2, 3 and so on.
    last_sent: u8,
}

impl Recorder {
    pub(crate) fn on_a_bus() -> (I2cBus, Rc<RefCell<Self>>) {
        let bus = I2cBus::new(&Sim::new());
        let recorder = Rc::new(RefCell::new(Self {
            limits: I2cLimits::STANDARD_MODE,
            stretch: Duration::ZERO,
            heard: Vec::new(),
            last_sent: 0,
        }));
        bus.attach(recorder.clone());
        (bus, recorder)
    }

    pub(crate) fn take(&mut self) -> String {
        std::mem::take(&mut self.heard).join(" ")
    }
}

impl I2cTarget for Recorder {
    fn name(&self) -> &'static str {
        "recorder"
    }

    fn limits(&self) -> I2cLimits {
        self.limits
    }

    fn start(&mut self, _: &mut Board) {
        self.heard.push("S".into());
    }

    fn address(&mut self, _: &mut Board, address: u8, direction: Direction) -> Ack {
        let letter = if direction == Direction::Read {
            'r'
        } else {
            'w'
        };
        self.heard.push(format!("{address:02x}{letter}"));
        Ack::when(address == ADDRESS || address == 0x30)
    }

    fn write(&mut self, _: &mut Board, byte: u8) -> Ack {
        self.heard.push(format!("{byte:02x}"));
        Ack::when(byte != REFUSED)
    }

    fn read(&mut self, _: &mut Board) -> u8 {
        self.heard.push("<".into());
        self.last_sent += 1;
        self.last_sent
    }

    fn stretch(&mut self, _: &mut Board) -> Duration {
        self.stretch
    }

    fn stop(&mut self, _: &mut Board) {
        self.heard.push("P".into());
    }
}
