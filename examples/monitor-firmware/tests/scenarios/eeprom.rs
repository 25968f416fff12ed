//! The settings in a 24Cxx.

use chip_models::Sim;
use chip_models::ddc::{self, BlockedWrite, Eeprom};
use chip_models::i2c::{I2cBus, I2cController};
use monitor_firmware::sim::Monitor;
use monitor_firmware::{Activity, Adjustment, EepromPart, EepromStorage, Fault, Record, Storage};

use crate::support::*;

fn start(part: EepromPart, contents: &[u8]) -> Monitor {
    let mut monitor = Monitor::builder().with_eeprom(part, contents).build();
    change_to(&mut monitor, source(VGA));
    monitor
}

fn fitted(contents: &[u8]) -> (Sim, Eeprom, EepromStorage<I2cController>) {
    let sim = Sim::new();
    let bus = I2cBus::new(&sim);
    let chip = Eeprom::new(&bus, ddc::EepromPart::C08, contents).with_address(0x54);
    let storage = EepromStorage::new(bus.controller(100_000), EepromPart::C08);
    (sim, chip, storage.with_address(0x54))
}

fn record(bytes: &[u8]) -> Record {
    let mut record = Record::EMPTY;
    record.set(bytes);
    record
}

fn load(contents: &[u8]) -> Vec<u8> {
    let mut record = Record::EMPTY;
    fitted(contents).2.load(&mut record).unwrap();
    record.as_bytes().to_vec()
}

#[test]
fn settings_come_back_from_each_part_and_no_poll_waits_for_it() {
    for (part, modes) in [
        (EepromPart::C02, 11),
        (EepromPart::C04, 24),
        (EepromPart::C16, 32),
    ] {
        assert_eq!(
            (EepromStorage::new(fitted(&[]).2.release(), part).capacity() - 6).min(320) / 10,
            modes
        );
        let mut monitor = start(part, b"what the original controller left here");
        set(&mut monitor, Adjustment::Width, 3);
        let longest = (0..1200).map(|_| monitor.step()).max().unwrap();
        assert!(longest.as_micros() < 1200, "{longest:?}");
        let mut restarted = start(part, &monitor.eeprom().unwrap().contents());
        assert_eq!(
            restarted
                .firmware()
                .value_of(Adjustment::Width.vcp_code())
                .unwrap(),
            3
        );
        assert_eq!(restarted.take_faults(), []);
    }
}

#[test]
fn the_format_is_version_1_and_a_chunk_that_is_right_is_not_written() {
    let (sim, chip, mut storage) = fitted(&[]);
    for cycles in [3, 6, 7] {
        storage.save(&record(b"123456789")).unwrap();
        while storage.work().unwrap() == Activity::Busy {
            sim.advance(millis(1));
        }
        assert_eq!(chip.write_cycles(), cycles);
    }
    let contents = chip.contents();
    assert_eq!(contents[..4], [1, 2, 9, 0]);
    assert_eq!(contents[4..17], *b"\x95\x12\x69\x68123456789");
    assert_eq!(contents[512..516], [1, 1, 9, 0]);
}

#[test]
fn a_cut_at_any_write_leaves_the_old_record_or_the_new() {
    let mut random = fastrand::Rng::with_seed(0);
    let (sim, chip, mut storage) = fitted(&[]);
    let mut old = Vec::new();
    // The sequence number wraps on the way.
    for turn in 0..270 {
        let length = if turn % 90 == 0 {
            Record::CAPACITY
        } else {
            random.usize(1..12)
        };
        let new = Vec::from_iter((0..length).map(|_| random.u8(..)));
        if turn % 7 == 0 {
            storage.save(&record(b"overtaken by the next")).unwrap();
            (0..3).for_each(|_| assert_eq!(storage.work(), Ok(Activity::Busy)));
        }
        storage.save(&record(&new)).unwrap();
        sim.advance(millis(5));
        let mut before = chip.contents();
        while storage.work().unwrap() == Activity::Busy {
            sim.advance(millis(5));
            let mut torn = chip.contents();
            if let Some(at) = (0..torn.len()).find(|&at| torn[at] != before[at]) {
                before.clone_from(&torn);
                assert!([&old, &new].contains(&&load(&torn)));
                torn[at / 16 * 16..][..16].fill_with(|| random.u8(..));
                assert_eq!(load(&torn), old);
            }
        }
        assert_eq!(load(&chip.contents()), new);
        old = new;
    }
}

#[test]
fn a_write_protected_chip_is_a_fault_three_times_and_keeps_what_it_had() {
    for answer in BlockedWrite::ALL {
        let mut monitor = start(EepromPart::C02, &[]);
        monitor.eeprom().unwrap().protect(answer);
        set(&mut monitor, Adjustment::Width, 3);
        monitor.run_for(millis(14_000));
        assert_eq!(monitor.take_faults(), [Fault::Storage; 3]);
        assert_eq!(monitor.eeprom().unwrap().contents(), [0xFF; 256]);
    }
}
