//! The responders behind a simulated I²C target peripheral, and the EDID that they serve.

use std::cell::RefCell;
use std::rc::Rc;

use chip_models::Board;
use chip_models::i2c::{Ack, Direction, I2cBus, I2cTarget};
use ddc_edid::Edid;
use ddc_edid::monitor::{Acknowledge, EdidStorage, Responder};

/// What to call a monitor. Many an EDID has no name, and then its maker and product code serve.
pub(super) fn name_in(edid: &Edid<'_>) -> Vec<u8> {
    match edid.name().map(|name| name.as_bytes().trim_ascii()) {
        Some(name @ [_, ..]) => name.to_vec(),
        _ => format!("{} {:04X}", edid.manufacturer(), edid.product_code()).into_bytes(),
    }
}

#[derive(Debug)]
pub(super) struct Rom(pub(super) Vec<u8>);

impl EdidStorage for Rom {
    fn bytes(&self) -> &[u8] {
        &self.0
    }
}

/// Any [`Responder`], or pair of them, as a chip on a simulated bus.
///
/// ```
/// use chip_models::{Sim, i2c::I2cBus};
/// use ddc_edid::monitor::EdidResponder;
/// use embedded_hal::i2c::I2c;
/// use monitor_core::sim::Target;
///
/// static BYTES: [u8; 128] = [0x55; 128];
/// let sim = Sim::new();
/// let bus = I2cBus::new(&sim);
/// Target::attach(&bus, EdidResponder::new(&BYTES));
/// let mut buffer = [0; 128];
/// bus.controller(100_000).write_read(0x50, &[0], &mut buffer)?;
/// assert_eq!(buffer, BYTES);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Target<R>(pub R);

impl<R: Responder + 'static> Target<R> {
    /// Puts `responder` on the bus, and returns a handle to it for the main loop.
    pub fn attach(bus: &I2cBus, responder: R) -> Rc<RefCell<Self>> {
        let target = Rc::new(RefCell::new(Self(responder)));
        bus.attach(target.clone());
        target
    }
}

impl<R: Responder> I2cTarget for Target<R> {
    fn name(&self) -> &'static str {
        "DDC responder"
    }

    fn address(&mut self, _: &mut Board, address: u8, _: Direction) -> Ack {
        Ack::when(self.0.start(address) == Acknowledge::Ack)
    }

    fn write(&mut self, _: &mut Board, byte: u8) -> Ack {
        Ack::when(self.0.write(byte) == Acknowledge::Ack)
    }

    fn read(&mut self, _: &mut Board) -> u8 {
        self.0.read()
    }

    fn stop(&mut self, _: &mut Board) {
        self.0.stop();
    }
}
