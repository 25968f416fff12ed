//! Writing the models' memories.

use std::time::Duration;

use chip_models::Delay;
use chip_models::ddc::{BlockedWrite, Eeprom, EepromPart, Mtv112a, WriteGuard};
use chip_models::i2c::{Direction, I2cBus, I2cController, I2cError, I2cFault, Quirk};
use chip_models::mtv312m::{DdcControl, Mtv312m};
use ddc_edid::edid::Warning;
use ddc_edid::{Edid, Error, MessageLimit};
use embedded_hal::i2c::ErrorKind;

use super::memory::BACKUP_TRANSFERS;
use super::{Ddc, run};
use crate::sampling::Cases;
use crate::support::{HEADER, OddMemory, Oddity, new_bus, patched, sample};

pub(super) fn host(bus: &I2cBus) -> Ddc<I2cController, Delay> {
    Ddc::new(bus.controller(100_000), bus.sim().delay())
}

/// Gives the pages written and skipped.
pub(super) fn write(
    ddc: &mut Ddc<I2cController, Delay>,
    edid: &[u8],
) -> Result<(usize, usize), Error<I2cError>> {
    let report = run(ddc.write_edid(&Edid::new(edid).unwrap()))?;
    Ok((report.pages_written, report.pages_skipped))
}

#[test]
fn only_pages_that_differ_are_written() {
    let (bus, old) = (new_bus(), sample(2, 0));
    let new = patched(old.clone(), 12, &[9]);
    let chip = Eeprom::new(&bus, EepromPart::C02, &old);
    assert_eq!(write(&mut host(&bus), &new), Ok((2, 30)));
    assert_eq!(write(&mut host(&bus), &new), Ok((0, 32)));
    assert_eq!((chip.contents(), chip.write_cycles()), (new, 2));
}

#[test]
fn bytes_past_the_edid_are_kept() {
    let (bus, old, new) = (new_bus(), sample(2, 0), sample(1, 1));
    let chip = Eeprom::new(&bus, EepromPart::C02, &old);
    write(&mut host(&bus), &[&new[..], &[0x55; 128]].concat()).unwrap();
    assert_eq!(chip.contents(), [&new, &old[128..]].concat());
}

#[test]
fn awkward_chips_and_adapters_are_written() {
    for (page, told, real) in [(4, 128, 128), (16, 128, 128), (8, 7, 7), (8, 128, 7)] {
        let (bus, edid) = (new_bus(), sample(2, 0));
        let chip = Eeprom::new(&bus, EepromPart::C02, &[])
            .with_page_size(page)
            .with_write_time(Duration::from_millis(10));
        let controller = bus
            .controller(100_000)
            .with_quirk(Quirk::MessageLimit(real))
            .with_quirk(Quirk::NoEmptyMessages)
            .with_quirk(Quirk::RestartsEveryOperation)
            .with_quirk(Quirk::NackReportedAs(ErrorKind::Other));
        let mut ddc = Ddc::new(controller, bus.sim().delay())
            .with_message_limit(MessageLimit::new(told).unwrap());
        assert_eq!(write(&mut ddc, &edid), Ok((32, 0)));
        assert_eq!(chip.contents(), edid);
    }
}

#[test]
fn guards_refuse_before_anything_is_written() {
    let (bus, spd) = (new_bus(), [0x92, 0x11, 0x0B, 0x02].repeat(64));
    let chip = Eeprom::new(&bus, EepromPart::C02, &spd);
    let mut ddc = host(&bus);
    let mut damaged = sample(1, 0);
    damaged[20] = damaged[20].wrapping_add(1);
    let invalid = Error::InvalidEdid(Warning::Checksum {
        block: 0,
        found: damaged[127],
        expected: damaged[127].wrapping_sub(1),
    });
    assert_eq!(write(&mut ddc, &damaged), Err(invalid));
    assert_eq!(
        write(&mut ddc, &sample(3, 0)),
        Err(Error::TooLarge { capacity: 256 })
    );
    assert_eq!(write(&mut ddc, &sample(1, 0)), Err(Error::ForeignDevice));
    assert_eq!(run(ddc.probe_capacity()), Err(Error::ForeignDevice));
    assert_eq!(chip.write_cycles(), 0);

    run(ddc.write_memory(&damaged[..100])).unwrap();
    assert_eq!(chip.contents(), [&damaged[..100], &spd[100..]].concat());
}

#[test]
fn write_protection_is_named_and_changes_nothing() {
    let protected = |offset| Err(Error::WriteProtected { offset });
    let (old, new) = (sample(2, 0), sample(2, 1));
    for answer in BlockedWrite::ALL {
        let bus = new_bus();
        Eeprom::new(&bus, EepromPart::C02, &old).protect(answer);
        assert_eq!(write(&mut host(&bus), &sample(1, 1)), protected(0));

        let bus = new_bus();
        let chip = Mtv112a::new(&bus, EepromPart::C02, &old)
            .with_write_guard(WriteGuard::M128)
            .with_blocked_write(answer);
        assert_eq!(write(&mut host(&bus), &new), protected(128));
        assert_eq!((chip.contents(), chip.write_cycles()), (old.clone(), 0));

        for (lower_writable, offset) in [(false, 0), (true, 128)] {
            let bus = new_bus();
            let upper_writable = !lower_writable;
            let control = DdcControl {
                lower_writable,
                upper_writable,
                ..DdcControl::default()
            };
            let chip = Mtv312m::new(&bus)
                .with_edid(&old)
                .with_ddc_control(control)
                .with_blocked_write(answer);
            assert_eq!(write(&mut host(&bus), &new), protected(offset));
            assert_eq!(chip.ddc_ram(), old);
        }
    }
}

#[test]
fn a_byte_that_will_not_change_undoes_the_write() {
    let (old, new) = (sample(2, 0), sample(2, 1));
    for offset in [127, 131, 200] {
        let bus = new_bus();
        let memory = OddMemory::attach(&bus, Oddity::DeadCell(offset), &old);
        assert_eq!(
            write(&mut host(&bus), &new),
            Err(Error::WriteUndone { offset })
        );
        assert_eq!(memory.borrow().cells, old);
    }
    for (old, writes, offset) in [(&old[..], 16, 144), (&old[..0], 1, 255)] {
        let bus = new_bus();
        OddMemory::attach(&bus, Oddity::LocksAfter(writes), old);
        assert_eq!(
            write(&mut host(&bus), &new),
            Err(Error::WriteFailed { offset })
        );
    }
}

#[test]
fn a_chip_that_stays_busy_is_given_up_on() {
    let bus = new_bus();
    let _chip = Eeprom::new(&bus, EepromPart::C02, &[]).with_write_time(Duration::from_secs(9));
    let outcome = write(&mut host(&bus), &sample(1, 0));
    assert!(matches!(outcome, Err(Error::WriteInterrupted(Some(_)))));
    assert!(bus.sim().now() < Duration::from_millis(250));
}

fn no_fault_during_a_write_gives_a_false_success(cases: &Cases) {
    let old = [sample(1, 0), sample(2, 0).split_off(128)].concat();
    let new = patched(old.clone(), 12, &[9]);
    let faults = [
        I2cFault::Abort {
            after_bytes: 4,
            kind: ErrorKind::Other,
        },
        I2cFault::Disconnect { after_bytes: 3 },
        I2cFault::Flip {
            byte: 1,
            mask: 0x80,
        },
        I2cFault::Flip {
            byte: 3,
            mask: 0x10,
        },
    ];
    let around_the_writes = BACKUP_TRANSFERS - 2..BACKUP_TRANSFERS + 16;
    for transfer in [0, 150].into_iter().chain(around_the_writes) {
        for fault in cases.of(faults) {
            let bus = new_bus();
            let chip = Eeprom::new(&bus, EepromPart::C02, &old).with_write_time(Duration::ZERO);
            let controller = bus.controller(100_000);
            controller.inject(transfer, fault);
            let mut ddc = Ddc::new(controller.clone(), bus.sim().delay());
            match write(&mut ddc, &new) {
                Ok(_) => assert_eq!(chip.contents(), new),
                Err(Error::WriteInterrupted(_)) => assert!(transfer >= BACKUP_TRANSFERS),
                Err(_) => assert_eq!(chip.contents(), old, "{fault:?} in {transfer}"),
            }
            controller.reconnect();
            write(&mut ddc, &new).unwrap();
            assert_eq!(chip.contents(), new, "{fault:?} in {transfer}");
            // A cut cable makes edges that the model reports as violations.
            _ = bus.sim().take_violations();
        }
    }
}
sampled!(no_fault_during_a_write_gives_a_false_success, 1 in 6);

#[test]
fn a_message_limit_splits_each_page_and_each_byte_is_still_read_twice() {
    let bus = new_bus();
    let mut memory = [0; 128];
    memory[..8].copy_from_slice(&HEADER);
    let _chip = Eeprom::new(&bus, EepromPart::C01, &memory);
    let i2c = bus.controller(100_000);
    let mut ddc =
        Ddc::new(i2c.clone(), bus.sim().delay()).with_message_limit(MessageLimit::new(7).unwrap());
    let sent = |wanted: fn(&[u8]) -> bool| -> Vec<_> {
        let messages = i2c.take_log().into_iter().flatten();
        let writes = messages.filter(|message| message.direction == Direction::Write);
        writes
            .map(|message| message.bytes)
            .filter(|bytes| wanted(bytes))
            .collect()
    };

    // Zeros, because a fresh buffer holds them too and must not count as a first read.
    i2c.start_log();
    run(ddc.read_memory()).unwrap();
    assert_eq!(sent(|bytes| bytes == [100]).len(), 2);

    memory[16..24].copy_from_slice(&[1, 2, 3, 4, 5, 6, 7, 8]);
    i2c.start_log();
    run(ddc.write_memory(&memory)).unwrap();
    assert_eq!(
        sent(|bytes| bytes.len() > 1),
        [&[16, 1, 2, 3, 4, 5, 6][..], &[22, 7, 8]]
    );
}
