//! Reading an EDID from the models.

use chip_models::Delay;
use chip_models::ddc::{Eeprom, EepromPart, Monitor, MonitorFault, Mtv112a, Nt68p61a};
use chip_models::i2c::{I2cBus, I2cError, I2cFault, Quirk};
use chip_models::mtv312m::{DdcControl, Mtv312m};
use ddc_edid::{Error, MessageLimit, Shortfall};
use embedded_hal::digital::{OutputPin, PinState};
use embedded_hal::i2c::ErrorKind;

use super::{Ddc, run};
use crate::sampling::Cases;
use crate::support::{Adapter, OddMemory, Oddity, new_bus, patched, sample};

type Outcome = Result<Vec<u8>, Error<I2cError>>;

fn host(bus: &I2cBus) -> Ddc<Adapter, Delay> {
    Ddc::new(Adapter(bus.controller(100_000)), bus.sim().delay())
}

fn read(ddc: &mut Ddc<Adapter, Delay>) -> Outcome {
    run(ddc.read_edid_enhanced(&mut vec![0; 32_768])).map(|edid| edid.as_bytes().to_vec())
}

fn incomplete(length: usize, reason: Shortfall<I2cError>) -> Outcome {
    Err(Error::Incomplete { length, reason })
}

#[test]
fn any_length_is_read_without_probing() {
    for blocks in [1, 2, 3, 4, 5, 256] {
        let (bus, edid) = (new_bus(), sample(blocks, 0));
        Monitor::new(&bus, &edid).inject(MonitorFault::LosesEdidWhenProbed);
        assert_eq!(read(&mut host(&bus)), Ok(edid));
    }
}

#[test]
fn a_long_healthy_edid_is_read_in_whole_blocks() {
    let bus = new_bus();
    let _chip = Monitor::new(&bus, &sample(6, 0));
    let mut ddc = host(&bus);
    read(&mut ddc).unwrap();
    assert_eq!(ddc.release().0.0.stats().transfers, 2 + 4 * 2 + 1);
}

#[test]
fn a_plain_bus_reports_a_long_edid_as_incomplete() {
    let (bus, edid, mut buffer) = (new_bus(), sample(3, 0), [0; 512]);
    let _chip = Monitor::new(&bus, &edid);
    let error = run(host(&bus).read_edid(&mut buffer)).unwrap_err();
    assert_eq!(error.bytes_read(), Some(256));
    assert_eq!(Err(error), incomplete(256, Shortfall::NeedsEnhancedDdc));
    assert_eq!(buffer[..256], edid[..256]);
}

#[test]
fn the_hdmi_forum_count_overrides_byte_126() {
    let edid = patched(sample(4, 0), 126, &[1]);
    let edid = patched(edid, 128, &[0x02, 3, 7, 0, 0xE2, 0x78, 3]);
    let bus = new_bus();
    let _chip = Monitor::new(&bus, &edid);
    assert_eq!(read(&mut host(&bus)), Ok(edid));
}

#[test]
fn a_short_buffer_is_reported() {
    let bus = new_bus();
    let _chip = Monitor::new(&bus, &sample(2, 0));
    let mut ddc = host(&bus);
    assert_eq!(
        run(ddc.read_edid(&mut [0; 127])),
        Err(Error::BufferTooSmall)
    );
    let error = run(ddc.read_edid(&mut [0; 255])).unwrap_err();
    assert_eq!(Err(error), incomplete(128, Shortfall::BufferFull));
}

#[test]
fn a_chip_that_wraps_never_passes_for_a_longer_one() {
    let (edid, buses) = (sample(2, 0), [new_bus(), new_bus(), new_bus()]);
    let _chip = Eeprom::new(&buses[0], EepromPart::C01, &edid[..128]);
    let _chip = Nt68p61a::new(&buses[1], &edid[..128]);
    let only_128 = DdcControl {
        only_128: true,
        ..DdcControl::default()
    };
    let _chip = Mtv312m::new(&buses[2])
        .with_edid(&edid)
        .with_ddc_control(only_128);
    for bus in buses {
        assert_eq!(read(&mut host(&bus)), incomplete(128, Shortfall::Wrapped));
    }
}

#[test]
fn a_segment_pointer_that_does_not_work_never_gives_wrong_blocks() {
    let (edid, ignoring, refusing) = (sample(4, 0), new_bus(), new_bus());
    OddMemory::attach(&ignoring, Oddity::IgnoresSegment, &edid[..256]);
    assert_eq!(
        read(&mut host(&ignoring)),
        incomplete(256, Shortfall::Wrapped)
    );
    Monitor::new(&refusing, &edid).inject(MonitorFault::NoSegmentPointer);
    assert!(matches!(
        read(&mut host(&refusing)),
        Err(Error::Incomplete {
            length: 256,
            reason: Shortfall::NoAnswer(_)
        })
    ));
}

#[test]
fn blank_memory_and_an_empty_bus_differ() {
    assert!(matches!(read(&mut host(&new_bus())), Err(Error::Bus(_))));
    for fill in [0x00, 0xFF] {
        let bus = new_bus();
        let _chip = Eeprom::new(&bus, EepromPart::C02, &[fill; 256]);
        let error = read(&mut host(&bus)).unwrap_err();
        assert_eq!((error, error.bytes_read()), (Error::NoEdid, None));
    }
}

#[test]
fn damaged_bytes_are_still_handed_over() {
    let wrong_sum = |offsets: &[usize]| {
        let mut edid = sample(3, 0);
        offsets.iter().for_each(|&offset| edid[offset] ^= 1);
        edid
    };
    let mut empty_extension = sample(3, 0);
    empty_extension[256..].fill(0);
    for (edid, block) in [
        (wrong_sum(&[20]), 0),
        (wrong_sum(&[200, 300]), 1),
        (patched(sample(3, 0), 3, &[0xFE]), 0),
        (empty_extension, 2),
    ] {
        let (bus, mut buffer) = (new_bus(), [0xAA; 384]);
        let _chip = Monitor::new(&bus, &edid);
        let outcome = run(host(&bus).read_edid_enhanced(&mut buffer));
        assert_eq!(outcome, Err(Error::Damaged { block, length: 384 }));
        assert_eq!(buffer[..], edid);
    }
}

#[test]
fn rubbish_in_long_reads_leads_to_shorter_ones() {
    for good_bytes in [1, 4, 16, 32, 100] {
        let (bus, edid) = (new_bus(), sample(4, 0));
        Monitor::new(&bus, &edid).inject(MonitorFault::RubbishBlockReads { good_bytes });
        assert_eq!(read(&mut host(&bus)), Ok(edid), "{good_bytes} good bytes");
    }
}

#[test]
fn a_checksum_that_is_right_by_luck_is_not_believed_after_a_bad_one() {
    let (bus, edid) = (new_bus(), patched(sample(1, 0), 12, &[0x04, 0x00]));
    let monitor = Monitor::new(&bus, &edid);
    // The fault inverts bit 2, so these two cancel in the sum. The third spoils the first read.
    monitor.inject_times(MonitorFault::CorruptEdidByte { offset: 12 }, 2);
    monitor.inject_times(MonitorFault::CorruptEdidByte { offset: 13 }, 2);
    monitor.inject_times(MonitorFault::CorruptEdidByte { offset: 14 }, 1);
    assert_eq!(read(&mut host(&bus)), Ok(edid));
}

#[test]
fn a_lucky_checksum_at_the_last_attempt_is_not_believed() {
    let (bus, edid) = (new_bus(), patched(sample(1, 0), 12, &[0x04, 0x00]));
    let monitor = Monitor::new(&bus, &edid);
    monitor.inject(MonitorFault::CorruptEdidByte { offset: 12 });
    monitor.inject(MonitorFault::CorruptEdidByte { offset: 13 });
    monitor.inject_times(MonitorFault::CorruptEdidByte { offset: 14 }, 6);
    assert_eq!(read(&mut host(&bus)), Err(Error::Unstable));
}

fn one_fault_in_any_transfer_is_survived(cases: &Cases) {
    let kinds = [ErrorKind::Other, ErrorKind::Bus, ErrorKind::ArbitrationLoss];
    let aborts = kinds.map(|kind| I2cFault::Abort {
        after_bytes: 40,
        kind,
    });
    let places = (1..6).flat_map(|byte| [0x01, 0x02, 0x80].map(|mask| (byte, mask)));
    let flips = places.map(|(byte, mask)| I2cFault::Flip { byte, mask });
    for fault in flips.chain(aborts) {
        for transfer in cases.of(0..6) {
            let (bus, edid) = (new_bus(), sample(8, 0));
            Monitor::new(&bus, &edid).inject(MonitorFault::IgnoresEdidWrites);
            let controller = bus.controller(100_000);
            controller.inject(transfer, fault);
            let outcome = read(&mut Ddc::new(Adapter(controller), bus.sim().delay()));
            assert_eq!(outcome, Ok(edid), "{fault:?} in transfer {transfer}");
            // Noise in an address byte makes transfers that the model reports as violations.
            _ = bus.sim().take_violations();
        }
    }
}
sampled!(one_fault_in_any_transfer_is_survived, 1 in 6);

#[test]
fn an_adapter_limit_is_kept_if_known_and_found_if_not() {
    for (told, transfers) in [(20, 14), (usize::MAX, 3 * 3 + 64)] {
        let (bus, edid) = (new_bus(), sample(2, 0));
        let _chip = Monitor::new(&bus, &edid);
        let controller = bus.controller(100_000).with_quirk(Quirk::MessageLimit(20));
        let mut ddc = Ddc::new(Adapter(controller.clone()), bus.sim().delay())
            .with_message_limit(MessageLimit::new(told).unwrap());
        assert_eq!(read(&mut ddc), Ok(edid));
        assert_eq!(controller.stats().transfers, transfers);
    }
}

#[test]
fn a_display_in_ddc1_that_holds_sda_low_is_read() {
    let (bus, edid) = (new_bus(), sample(1, 0));
    let (sim, vsync) = (bus.sim(), bus.sim().wire("vsync"));
    let mut pin = sim.push_pull_pin(vsync, PinState::Low);
    let _chip = Mtv112a::new(&bus, EepromPart::C02, &edid).with_vsync(vsync);
    sim.advance(std::time::Duration::from_micros(20));
    pin.set_high().unwrap();
    sim.advance(std::time::Duration::from_micros(20));
    assert_eq!(sim.level(bus.sda()), PinState::Low);
    assert_eq!(read(&mut host(&bus)), Ok(edid));
}

#[test]
fn a_read_outlasts_a_write_cycle() {
    let (bus, edid) = (new_bus(), sample(1, 0));
    let slow = std::time::Duration::from_millis(10);
    let _chip = Eeprom::new(&bus, EepromPart::C02, &edid).with_write_time(slow);
    let controller = bus.controller(100_000);
    embedded_hal::i2c::I2c::write(&mut controller.clone(), 0x50, &[200, 1]).unwrap();
    assert_eq!(
        read(&mut Ddc::new(Adapter(controller), bus.sim().delay())),
        Ok(edid)
    );
}
