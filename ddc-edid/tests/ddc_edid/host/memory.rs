//! Backing up and sizing the models' memories.

use std::time::Duration;

use chip_models::ddc::{BlockedWrite, Eeprom, EepromPart, Nt68p61a};
use chip_models::i2c::{I2cError, I2cFault};
use chip_models::mtv312m::{DdcControl, Mtv312m};
use ddc_edid::{Capacity, Contents, Error};
use embedded_hal::i2c::ErrorKind;

use super::write::{host, write};
use super::{Ddc, run};
use crate::support::{OddMemory, Oddity, new_bus, sample};

/// What it takes to read 256 bytes twice: 32 pages of 9 transfers, and 2 to try offset 128.
pub(super) const BACKUP_TRANSFERS: usize = 290;

#[test]
fn a_mirrored_chip_keeps_its_base_block() {
    let too_large = Err(Error::TooLarge { capacity: 128 });
    let (old, new) = (sample(1, 0), sample(2, 1));
    for old in [old, vec![0xFF; 128]] {
        let buses = [new_bus(), new_bus(), new_bus(), new_bus(), new_bus()];
        let eeprom = Eeprom::new(&buses[0], EepromPart::C01, &old);
        let novatek = Nt68p61a::new(&buses[1], &old);
        let only_128 = DdcControl {
            only_128: true,
            ..DdcControl::default()
        };
        let myson = Mtv312m::new(&buses[2])
            .with_edid(&old)
            .with_ddc_control(only_128);
        let refusing = OddMemory::attach(&buses[3], Oddity::RefusesUpperOffsets, &old);
        let hiding = OddMemory::attach(&buses[4], Oddity::OnlyWritesWrap, &old);
        for bus in &buses {
            let mut ddc = host(bus);
            assert_eq!(write(&mut ddc, &new), too_large);
            assert_eq!(run(ddc.probe_capacity()), Ok(Capacity::OneBlock));
        }
        assert_eq!(eeprom.write_cycles(), 4, "one byte there and back, twice");
        let odd = [refusing, hiding].map(|memory| memory.borrow().cells.clone());
        for contents in [eeprom.contents(), novatek.contents(), myson.ddc_ram()]
            .iter()
            .chain(&odd)
        {
            assert_eq!(contents[..128], old);
        }
    }
}

#[test]
fn a_mirrored_chip_takes_one_block_and_its_own_backup() {
    let (bus, old, new) = (new_bus(), sample(1, 0), sample(1, 1));
    let chip = Eeprom::new(&bus, EepromPart::C01, &old);
    let mut ddc = host(&bus);
    let backup = run(ddc.read_memory()).unwrap();
    write(&mut ddc, &new).unwrap();
    assert_eq!(chip.contents(), new);
    run(ddc.write_memory(backup.as_ref())).unwrap();
    assert_eq!(chip.contents(), old);
}

#[test]
fn reading_tells_what_it_can_and_probing_the_rest() {
    let (one, two) = (sample(1, 0), sample(2, 0));
    for (contents, holds, read, cycles) in [
        (two, Contents::Edid, Capacity::TwoBlocks, 0),
        (one.repeat(2), Contents::Edid, Capacity::Unknown, 2),
        (
            [one, vec![0; 128]].concat(),
            Contents::Edid,
            Capacity::Unknown,
            2,
        ),
        (vec![0xFF; 256], Contents::Blank, Capacity::Unknown, 2),
        (vec![0x00; 256], Contents::Blank, Capacity::Unknown, 2),
        ((0..=255).collect(), Contents::Other, Capacity::TwoBlocks, 0),
    ] {
        let bus = new_bus();
        let chip = Eeprom::new(&bus, EepromPart::C02, &contents);
        let mut ddc = host(&bus);
        let memory = run(ddc.read_memory()).unwrap();
        assert_eq!(memory.as_bytes(), contents);
        assert_eq!((memory.contents(), memory.capacity()), (holds, read));
        assert_eq!(run(ddc.probe_capacity()), Ok(Capacity::TwoBlocks));
        assert_eq!((chip.contents(), chip.write_cycles()), (contents, cycles));
        chip.protect(BlockedWrite::Ignored);
        assert_eq!(run(ddc.probe_capacity()), Ok(read));
    }
}

#[test]
fn a_backup_is_right_or_an_error() {
    let edid = sample(2, 0);
    let backup = |oddity| {
        let bus = new_bus();
        OddMemory::attach(&bus, oddity, &edid);
        run(host(&bus).read_memory()).map(|memory| memory.as_bytes().to_vec())
    };
    assert_eq!(backup(Oddity::LongReadsGiveZeros), Ok(edid.clone()));
    assert_eq!(
        backup(Oddity::RefusesUpperOffsets),
        Ok(edid[..128].to_vec())
    );
    assert_eq!(backup(Oddity::Drifts), Err(Error::Unstable));

    // The lower half takes 16 pages of 9 transfers: the cable goes just as the upper one starts.
    let bus = new_bus();
    let _chip = Eeprom::new(&bus, EepromPart::C02, &edid);
    let controller = bus.controller(100_000);
    controller.inject(16 * 9, I2cFault::Disconnect { after_bytes: 0 });
    let outcome = run(Ddc::new(controller, bus.sim().delay()).read_memory());
    assert_eq!(outcome, Err(Error::Bus(I2cError::Disconnected)));
}

#[test]
fn a_fault_in_the_probe_neither_misleads_it_nor_leaves_a_mark() {
    let lost = I2cFault::Abort {
        after_bytes: 2,
        kind: ErrorKind::Other,
    };
    let astray = [0x01, 0x80].map(|mask| I2cFault::Flip { byte: 1, mask });
    for (part, capacity) in [
        (EepromPart::C01, Capacity::OneBlock),
        (EepromPart::C02, Capacity::TwoBlocks),
    ] {
        for fault in astray.into_iter().chain([lost]) {
            for transfer in BACKUP_TRANSFERS..BACKUP_TRANSFERS + 8 {
                let bus = new_bus();
                let chip = Eeprom::new(&bus, part, &sample(1, 0)).with_write_time(Duration::ZERO);
                let (before, controller) = (chip.contents(), bus.controller(100_000));
                controller.inject(transfer, fault);
                let found = run(Ddc::new(controller, bus.sim().delay()).probe_capacity());
                assert_eq!(
                    (found, chip.contents()),
                    (Ok(capacity), before),
                    "{fault:?} in {transfer}"
                );
            }
        }
    }
}

#[test]
fn blank_memory_is_still_blank_after_a_probe_was_cut_short() {
    let (bus, edid) = (new_bus(), sample(1, 0));
    let chip = Eeprom::new(&bus, EepromPart::C01, &[]);
    let controller = bus.controller(100_000);
    controller.inject(
        BACKUP_TRANSFERS + 1,
        I2cFault::Disconnect { after_bytes: 0 },
    );
    let outcome = run(Ddc::new(controller, bus.sim().delay()).probe_capacity());
    assert!(matches!(outcome, Err(Error::WriteInterrupted(_))));
    assert_eq!(chip.contents()[126..], [0xFF, 0x00]);
    write(&mut host(&bus), &edid).unwrap();
    assert_eq!(chip.contents(), edid);
}
