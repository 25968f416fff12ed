//! Builds an EDID, writes it to a blank EEPROM model, and reads it back.

use std::error::Error;

use chip_models::ddc::{Eeprom, EepromPart};
use chip_models::{Sim, i2c::I2cBus};
use ddc_edid::edid::{Axis, Builder, Date, DetailedTiming, RangeLimits, TimingFormula};
use ddc_edid::{Ddc, Edid, const_edid};

const XGA: DetailedTiming = DetailedTiming::new(
    65_000,
    Axis::new(1024, 24, 136, 160),
    Axis::new(768, 3, 6, 29),
);
const RANGE: RangeLimits = RangeLimits {
    min_vertical_hz: 50,
    max_vertical_hz: 120,
    min_horizontal_khz: 30,
    max_horizontal_khz: 70,
    max_pixel_clock_mhz: 110,
    formula: TimingFormula::DefaultGtf,
};
static EDID: [u8; 128] = const_edid!(
    Builder::new("MTV", 0x0001)
        .with_name("Classic 15")
        .with_date(Date::Manufactured {
            year: 1999,
            week: None
        })
        .with_timings(&[XGA])
        .with_range_limits(RANGE)
);

fn main() -> Result<(), Box<dyn Error>> {
    let sim = Sim::new();
    let bus = I2cBus::new(&sim);
    let model = Eeprom::new(&bus, EepromPart::C02, &[]);
    let mut ddc = Ddc::new(bus.controller(100_000), sim.delay());

    let report = ddc.write_edid(&Edid::new(&EDID)?)?;
    println!("Wrote {} pages", report.pages_written);
    let mut buffer = [0; 256];
    let edid = ddc.read_edid(&mut buffer)?;
    println!("{} {}", edid.manufacturer(), edid.name().ok_or("no name")?);

    assert_eq!(model.contents()[..128], EDID);
    sim.assert_no_violations();
    Ok(())
}
