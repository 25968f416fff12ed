use chip_models::ddc::{Eeprom, EepromPart, Monitor, Mtv112a, Nt68p61a};
use chip_models::i2c::I2cBus;
use chip_models::mtv312m::Mtv312m;

use crate::support::Rig;

#[test]
fn each_chip_takes_its_fastest_clock_and_no_more() {
    type Fit = fn(&I2cBus);
    let chips: [(u32, Fit); 5] = [
        (100_000, |bus| drop(Eeprom::new(bus, EepromPart::C02, &[]))),
        (100_000, |bus| drop(Mtv112a::new(bus, EepromPart::C02, &[]))),
        (100_000, |bus| drop(Nt68p61a::new(bus, &[]))),
        (100_000, |bus| drop(Monitor::new(bus, &[]))),
        (140_000, |bus| drop(Mtv312m::new(bus))),
    ];
    for (fastest, fit) in chips {
        for (hz, broken) in [(fastest, &[][..]), (fastest + 100, &["1/fSCL"])] {
            let rig = Rig::at(hz);
            fit(&rig.bus);
            rig.read_at(0x50, 0, 2);
            assert_eq!(rig.broken_limits(), broken, "{hz} Hz");
        }
    }
}
