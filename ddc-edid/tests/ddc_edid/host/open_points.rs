//! Every chip in every setting, through every kind of master. A violation fails the test.

use std::time::Duration;

use chip_models::ddc::{BlockedWrite, Eeprom, EepromPart, Mtv112a, Nt68p61a, WriteGuard};
use chip_models::i2c::{I2cBus, I2cController, Quirk};
use chip_models::mtv312m::{AddressLength, DdcControl, Mtv312m, OpenPoints};
use ddc_edid::{Edid, Error};
use embedded_hal::i2c::ErrorKind;

use super::{BitBang, Ddc, I2c, run};
use crate::sampling::Cases;
use crate::support::{new_bus, patched, sample};

/// Gives what the chip holds at the time.
type Contents = Box<dyn Fn() -> Vec<u8>>;

fn raspberry_pi(bus: &I2cBus) -> I2cController {
    bus.controller(100_000)
        .with_quirk(Quirk::NackReportedAs(ErrorKind::Other))
        .with_quirk(Quirk::ReadMustBeLast)
        .with_quirk(Quirk::RestartsEveryOperation)
        .with_quirk(Quirk::NoEmptyMessages)
}

/// Reads, writes a change to each block, and reads again. `locked` is the block that must refuse.
fn exercise(master: impl I2c, bus: &I2cBus, old: &[u8], locked: Option<u8>, contents: Contents) {
    let serials = (12..old.len()).step_by(128);
    let new = serials.fold(old.to_vec(), |edid, at| patched(edid, at, &[0x5A]));
    let (mut ddc, mut buffer) = (Ddc::new(master, bus.sim().delay()), [0; 256]);
    assert_eq!(run(ddc.read_edid(&mut buffer)).unwrap().as_bytes(), old);
    let expected = match (run(ddc.write_edid(&Edid::new(&new).unwrap())), locked) {
        (Ok(_), None) => &new,
        (Err(Error::WriteProtected { offset }), _) if locked == Some(offset) => old,
        other => panic!("{other:?}"),
    };
    assert_eq!(contents()[..old.len()], *expected);
    assert_eq!(
        run(ddc.read_edid(&mut buffer)).unwrap().as_bytes(),
        expected
    );
}

fn on_each_master(blocks: usize, locked: Option<u8>, fit: impl Fn(&I2cBus, &[u8]) -> Contents) {
    let old = sample(blocks, 0);
    let bus = new_bus();
    exercise(raspberry_pi(&bus), &bus, &old, locked, fit(&bus, &old));

    let bus = new_bus();
    let pin = |wire| bus.sim().open_drain_pin(wire);
    let master = BitBang::new(pin(bus.scl()), pin(bus.sda()), bus.sim().delay());
    exercise(master, &bus, &old, locked, fit(&bus, &old));
}

#[test]
fn the_24c02() {
    for protection in BlockedWrite::ALL.map(Some).into_iter().chain([None]) {
        on_each_master(2, protection.map(|_| 128), |bus, edid| {
            let chip = Eeprom::new(bus, EepromPart::C02, edid);
            protection.inspect(|&answer| chip.protect(answer));
            Box::new(move || chip.contents())
        });
    }
}

fn the_mtv112a(cases: &Cases) {
    for answer in BlockedWrite::ALL {
        for (guard, blocks, locked) in cases.of([
            (WriteGuard::Off, 2, None),
            (WriteGuard::M128, 1, None),
            (WriteGuard::M128, 2, Some(128)),
            (WriteGuard::M256, 2, None),
        ]) {
            on_each_master(blocks, locked, |bus, edid| {
                let chip = Mtv112a::new(bus, EepromPart::C04, edid)
                    .with_write_guard(guard)
                    .with_blocked_write(answer);
                Box::new(move || chip.contents())
            });
        }
    }
}
sampled!(the_mtv112a, 1 in 4);

fn the_mtv312m(cases: &Cases) {
    use AddressLength::{FiveBits, SevenBits, SixBits};
    let mut lengths = [FiveBits, SixBits, SevenBits].into_iter().cycle();
    for (answer, bits) in BlockedWrite::ALL
        .into_iter()
        .flat_map(|a| (0..8).map(move |b| (a, b)))
    {
        let control = DdcControl {
            lower_writable: bits & 1 != 0,
            upper_writable: bits & 2 != 0,
            only_128: bits & 4 != 0,
            address_length: lengths.next().unwrap(),
            ..DdcControl::default()
        };
        let blocks = if control.only_128 { 1 } else { 2 };
        let locked = match (control.lower_writable, control.upper_writable) {
            (_, false) if blocks == 2 => Some(128),
            (false, _) => Some(0),
            _ => None,
        };
        if !cases.takes_next() {
            continue;
        }
        on_each_master(blocks, locked, |bus, edid| {
            let chip = Mtv312m::new(bus)
                .with_edid(edid)
                .with_ddc_control(control)
                .with_blocked_write(answer);
            Box::new(move || chip.ddc_ram())
        });
    }
}
sampled!(the_mtv312m, 1 in 4);

fn the_mtv312m_under_each_reading_of_isp(cases: &Cases) {
    for open_points in cases.of(OpenPoints::all()) {
        let (bus, old) = (new_bus(), sample(2, 0));
        let chip = Mtv312m::new(&bus)
            .with_edid(&old)
            .with_open_points(open_points);
        exercise(
            raspberry_pi(&bus),
            &bus,
            &old,
            None,
            Box::new(move || chip.ddc_ram()),
        );
    }
}
sampled!(the_mtv312m_under_each_reading_of_isp, 1 in 6);

#[test]
fn the_nt68p61a() {
    for (micros, locked) in [(0, None), (40, None), (0, Some(0)), (40, Some(0))] {
        on_each_master(1, locked, |bus, edid| {
            let mut chip = Nt68p61a::new(bus, edid).with_stretch(Duration::from_micros(micros));
            if locked.is_some() {
                chip = chip.with_writes_ignored();
            }
            Box::new(move || chip.contents())
        });
    }
}

#[test]
fn a_master_that_ignores_stretching_never_gets_a_wrong_edid() {
    let (edid, mut failures) = (sample(1, 0), 0);
    for micros in (0..120).step_by(3) {
        let bus = new_bus();
        // A chip that misses a repeated START takes the address for data, which no driver can help.
        let _chip = Nt68p61a::new(&bus, &edid)
            .with_writes_ignored()
            .with_stretch(Duration::from_micros(micros));
        let master = raspberry_pi(&bus).with_quirk(Quirk::IgnoresClockStretching);
        match run(Ddc::new(master, bus.sim().delay()).read_edid(&mut [0; 256])) {
            Ok(found) => assert_eq!(found.as_bytes(), edid, "{micros} µs"),
            Err(_) => failures += 1,
        }
        // The clock pulses that such a master cuts short are its own fault.
        _ = bus.sim().take_violations();
    }
    assert!((1..40).contains(&failures));
}
