//! Bus time of the host's jobs on the models, at 100 kHz.

use std::process::ExitCode;
use std::time::Duration;

use chip_models::Sim;
use chip_models::ddc::{Eeprom, EepromPart};
use chip_models::i2c::I2cBus;
use ddc_edid::bitbang::BitBang;
use ddc_edid::edid::{Axis, Builder, Date, DetailedTiming, Version};
use ddc_edid::{Ddc, Edid, const_edid};
use embedded_hal::i2c::I2c;

const BUILDER: Builder<'static> = Builder::new("MTV", 1)
    .with_name("Bench")
    .with_version(Version::V1_4)
    .with_date(Date::ModelYear(2010))
    .with_timings(&[DetailedTiming::new(
        25_180,
        Axis::new(640, 16, 96, 48),
        Axis::new(480, 10, 2, 33),
    )]);
const EDID: [u8; 128] = const_edid!(BUILDER);
const RENUMBERED: [u8; 128] = const_edid!(BUILDER.with_serial_number(2));

/// 128 bytes of nine clocks each.
const PAYLOAD_TIME: Duration = Duration::from_micros(128 * 9 * 10);
const READ_LIMIT: f64 = 1.03;

fn read_time<B: I2c>(master: impl FnOnce(&I2cBus) -> B) -> Duration {
    let bus = I2cBus::new(&Sim::new());
    let _chip = Eeprom::new(&bus, EepromPart::C02, &EDID);
    let mut ddc = Ddc::new(master(&bus), bus.sim().delay());
    assert_eq!(ddc.read_edid(&mut [0; 256]).unwrap().as_bytes(), EDID);
    bus.sim().now()
}

fn main() -> ExitCode {
    let controller = read_time(|bus| bus.controller(100_000));
    let bit_banged = read_time(|bus| {
        let pin = |wire| bus.sim().open_drain_pin(wire);
        BitBang::new(pin(bus.scl()), pin(bus.sda()), bus.sim().delay())
    });
    let mut verdict = ExitCode::SUCCESS;
    for (master, time) in [("I2C controller", controller), ("bit-banged", bit_banged)] {
        let ratio = time.div_duration_f64(PAYLOAD_TIME);
        println!(
            "128-byte read, {master}: {time:.2?}, {ratio:.4} of its bytes (limit {READ_LIMIT})"
        );
        if ratio > READ_LIMIT {
            verdict = ExitCode::FAILURE;
        }
    }

    for (job, old) in [
        ("a blank 24C02", &[][..]),
        ("a new serial number", &RENUMBERED),
    ] {
        let bus = I2cBus::new(&Sim::new());
        let _chip = Eeprom::new(&bus, EepromPart::C02, old);
        let mut ddc = Ddc::new(bus.controller(100_000), bus.sim().delay());
        let pages = ddc
            .write_edid(&Edid::new(&EDID).unwrap())
            .unwrap()
            .pages_written;
        println!(
            "128-byte verified write, {job}: {:.0?}, {pages} pages",
            bus.sim().now()
        );
    }
    verdict
}
