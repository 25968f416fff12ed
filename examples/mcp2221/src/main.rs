//! Saves a display's EDID through an MCP2221 USB bridge, which needs no kernel driver.
//!
//! Run `cargo run -- edid.bin` in this folder, and then `mtvctl edid show edid.bin`. Set the bridge
//! for 5 V, and wire SCL, SDA, 5 V and ground to the display's plug as docs/wiring.md shows.

use std::{env, error::Error, fs::File, io::Write, process::ExitCode, thread, time::Duration};

use ddc_edid::Ddc;
use embedded_hal::{delay::DelayNs, i2c::I2c};
use mcp2221_hal::{MCP2221, i2c::I2cSpeed};

struct Sleep;

impl DelayNs for Sleep {
    fn delay_ns(&mut self, ns: u32) {
        thread::sleep(Duration::from_nanos(ns.into()));
    }
}

/// The bridge cannot reach two addresses in one transfer, so it reads two blocks at most.
fn read(bus: impl I2c, delay: impl DelayNs) -> Result<Vec<u8>, String> {
    let mut buffer = [0; 256];
    let length = match Ddc::new(bus, delay).read_edid(&mut buffer) {
        Ok(edid) => edid.as_bytes().len(),
        Err(error) => {
            let length = error.bytes_read().ok_or_else(|| error.to_string())?;
            eprintln!("warning: {error}");
            length
        }
    };
    Ok(buffer[..length].to_vec())
}

fn run() -> Result<(), Box<dyn Error>> {
    let path = env::args().nth(1).ok_or("name the file to write")?;
    let bridge = MCP2221::connect().map_err(|error| format!("no MCP2221 opens: {error:?}"))?;
    (bridge.i2c_set_bus_speed(I2cSpeed::standard_100k()))
        .map_err(|error| format!("the bridge's bus is busy; plug it in again: {error:?}"))?;
    let edid = read(bridge, Sleep)?;
    // An earlier dump may be the only copy of what the display once held.
    (File::create_new(&path).and_then(|mut file| file.write_all(&edid)))
        .map_err(|error| format!("cannot write {path}: {error}"))?;
    println!("Saved {} bytes to {path}", edid.len());
    Ok(())
}

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

#[cfg(test)]
mod tests {
    use chip_models::ddc::{Eeprom, EepromPart};
    use chip_models::i2c::{Adapter, I2cBus};
    use ddc_edid::edid::with_checksum;

    #[test]
    fn two_blocks_come_through_a_model_of_the_bridge_and_an_empty_bus_is_an_error() {
        let sim = chip_models::Sim::new();
        let bus = I2cBus::new(&sim);
        let bridge = bus.controller(100_000).with_adapter(Adapter::MCP2221);
        assert!(super::read(bridge.clone(), sim.delay()).is_err());

        let mut base: [u8; 128] = std::array::from_fn(|nth| nth as u8);
        base[..8].copy_from_slice(b"\0\xff\xff\xff\xff\xff\xff\0");
        base[126] = 1;
        let edid = [with_checksum(base), with_checksum([2; 128])].concat();
        let _display = Eeprom::new(&bus, EepromPart::C02, &edid);
        assert_eq!(super::read(bridge, sim.delay()), Ok(edid));
    }
}
