//! The responders behind a simulated I²C target peripheral.

use chip_models::Board;
use chip_models::i2c::{Ack, Direction, I2cTarget};
use ddc_edid::Edid;
use ddc_edid::monitor::{Acknowledge, EdidResponder, EdidStorage, Responder};

use crate::ddc;

/// What to call a monitor. Many an EDID has no name, and then its maker and product code serve.
pub(super) fn name_in(edid: &[u8]) -> Vec<u8> {
    let Ok(edid) = Edid::new(edid) else {
        return Vec::new();
    };
    match edid.name().map(|name| name.as_bytes().trim_ascii()) {
        Some(name @ [_, ..]) => name.to_vec(),
        _ => format!("{} {:04X}", edid.manufacturer(), edid.product_code()).into_bytes(),
    }
}

#[derive(Debug)]
struct Rom(Vec<u8>);

impl EdidStorage for Rom {
    fn bytes(&self) -> &[u8] {
        &self.0
    }
}

#[derive(Debug)]
pub(super) struct Target((EdidResponder<Rom>, ddc::Controls));

impl Target {
    pub(super) fn new(edid: Vec<u8>) -> Self {
        Self((EdidResponder::new(Rom(edid)), ddc::controls()))
    }

    pub(super) fn controls(&mut self) -> &mut ddc::Controls {
        &mut self.0.1
    }
}

impl I2cTarget for Target {
    fn name(&self) -> &'static str {
        "monitor firmware"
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
