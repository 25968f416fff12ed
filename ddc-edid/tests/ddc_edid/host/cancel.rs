//! What cancelling an async call leaves behind.

use chip_models::cancel_after;
use chip_models::ddc::{Eeprom, EepromPart};
use ddc_edid::Edid;

use super::{BitBang, Ddc, run};
use crate::support::{new_bus, sample};

#[test]
fn a_cancelled_write_is_finished_by_the_next() {
    let new = sample(2, 1);
    let edid = Edid::new(&new).unwrap();
    let mut half_written = 0;
    for polls in (550..2400).step_by(83) {
        let bus = new_bus();
        let chip = Eeprom::new(&bus, EepromPart::C02, &[]);
        let mut ddc = Ddc::new(bus.controller(100_000), bus.sim().delay());
        cancel_after(polls, ddc.write_edid(&edid));
        half_written += usize::from(chip.contents() != new && chip.write_cycles() > 0);
        run(ddc.write_edid(&edid)).unwrap();
        assert_eq!(chip.contents(), new, "cancelled after {polls} polls");
    }
    assert!(half_written > 10);
}

#[test]
fn the_bit_banged_master_recovers_from_cancelling_at_any_edge() {
    let edid = sample(1, 0);
    for polls in 0..150 {
        let bus = new_bus();
        let sim = bus.sim();
        let chip = Eeprom::new(&bus, EepromPart::C02, &edid);
        let master = BitBang::new(
            sim.open_drain_pin(bus.scl()),
            sim.open_drain_pin(bus.sda()),
            sim.delay(),
        );
        let (mut ddc, mut buffer) = (Ddc::new(master, sim.delay()), [0; 128]);
        assert!(cancel_after(polls, ddc.read_edid(&mut buffer)).is_none());
        assert_eq!(run(ddc.read_edid(&mut buffer)).unwrap().as_bytes(), edid);
        assert_eq!(chip.write_cycles(), 0, "cancelled after {polls} polls");
    }
}
