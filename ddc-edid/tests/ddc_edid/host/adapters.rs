//! Reads, writes and commands through every kind of adapter.

use chip_models::Delay;
use chip_models::ddc::{Eeprom, EepromPart, Monitor};
use chip_models::i2c::{Adapter as Preset, Direction, I2cBus, I2cFault, Overlong, Quirk};
use chip_models::mtv312m::Mtv312m;
use ddc_edid::ci::VcpCode;
use ddc_edid::{Edid, Error, Shortfall};
use embedded_hal::i2c::ErrorKind;
use proptest::prelude::*;
use proptest::sample::{select, subsequence};

use super::{Ddc, run};
use crate::sampling::Cases;
use crate::support::{Adapter, new_bus, patched, sample, seeded};

fn host(bus: &I2cBus, quirks: &[Quirk]) -> Ddc<Adapter, Delay> {
    let controller = (quirks.iter()).fold(bus.controller(100_000), |i2c, &q| i2c.with_quirk(q));
    Ddc::new(Adapter(controller), bus.sim().delay())
}

fn long(direction: Direction, longest: usize, fate: Overlong) -> Quirk {
    Quirk::LongMessages {
        direction,
        longest,
        fate,
    }
}

fn each_kind_of_memory_is_written_and_read_through_each(cases: &Cases) {
    type Fit = fn(&I2cBus);
    let chips: [(usize, Fit); 4] = [
        (2, |bus| drop(Eeprom::new(bus, EepromPart::C02, &[]))),
        (1, |bus| {
            drop(Eeprom::new(bus, EepromPart::C01, &sample(1, 0)))
        }),
        (2, |bus| drop(Mtv312m::new(bus))),
        (2, |bus| drop(Monitor::new(bus, &sample(2, 0)))),
    ];
    for (preset, (blocks, fit)) in
        cases.of(Preset::ALL.iter().flat_map(|p| chips.map(|chip| (p, chip))))
    {
        let (bus, edid) = (new_bus(), sample(blocks, 1));
        fit(&bus);
        let mut ddc = host(&bus, preset.quirks);
        run(ddc.write_edid(&Edid::new(&edid).unwrap())).expect(preset.name);
        let mut buffer = [0; 256];
        let read = run(host(&bus, preset.quirks).read_edid(&mut buffer));
        assert_eq!(read.expect(preset.name).as_bytes(), edid);
    }
}
sampled!(each_kind_of_memory_is_written_and_read_through_each, 1 in 5);

#[test]
fn a_control_is_set_and_read_through_each() {
    for preset in Preset::ALL {
        let bus = new_bus();
        let _monitor = Monitor::new(&bus, &sample(1, 0));
        let mut ddc = host(&bus, preset.quirks);
        run(ddc.set_vcp(VcpCode::CONTRAST, 9)).expect(preset.name);
        assert_eq!(run(ddc.get_vcp(VcpCode::CONTRAST)).unwrap().current, 9);
    }
}

#[test]
fn e_ddc_that_fails_is_blamed_on_the_adapter_only_if_it_is_the_cause() {
    for quirk in [
        Quirk::OneAddress,
        Quirk::MostMessages(1),
        Quirk::MostMessages(2),
    ] {
        let bus = new_bus();
        let _monitor = Monitor::new(&bus, &sample(3, 0));
        let error = run(host(&bus, &[quirk]).read_edid_enhanced(&mut [0; 384])).unwrap_err();
        let (length, reason) = (256, Shortfall::NeedsEnhancedDdc);
        assert_eq!(error, Error::Incomplete { length, reason });
    }
    let bus = new_bus();
    let _has_less_than_it_declares = Monitor::new(&bus, &sample(3, 0)[..256]);
    let error = run(host(&bus, &[]).read_edid_enhanced(&mut [0; 384])).unwrap_err();
    assert!(error.to_string().contains("the display does not send"));
}

#[test]
fn what_the_buffer_held_never_stands_in_for_the_end_of_a_cut_read() {
    let old = sample(1, 0);
    // In the last, the bytes that get through and the driver's filler have a right checksum.
    let first_32 = old[..32]
        .iter()
        .fold(0u8, |sum, byte| sum.wrapping_add(*byte));
    let lucky = old[12]
        .wrapping_sub(first_32)
        .wrapping_sub(0xA5u8.wrapping_mul(96));
    for edid in [
        patched(old.clone(), 100, &[7]),
        patched(old.clone(), 12, &[lucky]),
    ] {
        let (bus, mut buffer) = (new_bus(), old.clone());
        let _chip = Eeprom::new(&bus, EepromPart::C02, &edid);
        let read = run(host(&bus, Preset::CUTS_AT_32.quirks).read_edid(&mut buffer));
        assert_eq!(read.unwrap().as_bytes(), edid);
    }
}

#[test]
fn a_write_to_an_empty_bus_fails_although_the_adapter_hides_it() {
    let outcome = run(host(&new_bus(), &[Quirk::HidesNacks]).write_memory(&sample(1, 0)));
    assert_eq!(outcome, Err(Error::WriteProtected { offset: 0 }));
}

fn quirks() -> impl Strategy<Value = Vec<Quirk>> {
    let fates = vec![
        Overlong::Cut,
        Overlong::Split,
        Overlong::Refused(ErrorKind::Bus),
    ];
    (
        9..140usize,
        2..140usize,
        select(fates.clone()),
        select(fates),
    )
        .prop_flat_map(|(w, r, a, b)| {
            let all = vec![
                long(Direction::Write, w, a),
                long(Direction::Read, r, b),
                Quirk::HidesNacks,
                Quirk::OneAddress,
                Quirk::MostMessages(1),
                Quirk::BuffersFromRam,
            ];
            subsequence(all, 0..=6)
        })
}

fn any_adapter_and_one_fault_end_in_the_right_bytes(cases: &Cases) {
    proptest!(seeded(cases.count(60)), |(
        quirks in quirks(),
        (transfer, after_bytes) in (0..900usize, 0..5usize),
    )| {
        let (bus, edid) = (new_bus(), sample(2, 1));
        let monitor = Monitor::new(&bus, &sample(2, 0));
        let (adapter, delay) = host(&bus, &quirks).release();
        adapter.0.inject(transfer, I2cFault::Abort { after_bytes, kind: ErrorKind::Other });
        let mut ddc = Ddc::new(adapter, delay);
        let written = run(ddc.write_edid(&Edid::new(&edid).unwrap()));
        let read = run(ddc.read_edid(&mut [0; 256])).map(|edid| edid.as_bytes().to_vec());
        prop_assert_eq!((written.err(), monitor.contents()), (None, edid.clone()));
        prop_assert_eq!(read, Ok(edid));
    });
}
sampled!(any_adapter_and_one_fault_end_in_the_right_bytes, 1 in 6);

#[test]
fn a_slow_memory_is_waited_for_through_an_adapter_that_hides_that_it_is_busy() {
    use chip_models::ddc::{Eeprom, EepromPart};

    let (bus, edid) = (new_bus(), sample(1, 0));
    let slow = std::time::Duration::from_millis(40);
    let memory = Eeprom::new(&bus, EepromPart::C02, &sample(1, 9)).with_write_time(slow);
    run(host(&bus, Preset::CH341.quirks).write_edid(&Edid::new(&edid).unwrap())).unwrap();
    assert_eq!(memory.contents()[..128], edid);
}
