use chip_models::ViolationKind::{MalformedTransfer, Misuse};
use chip_models::ddc::{Monitor, MonitorFault};
use chip_models::i2c::Message::{Read, Write};

use crate::support::{Rig, ms, pattern};

fn read_segment(rig: &Rig, segment: u8, offset: u8) -> Option<[u8; 2]> {
    let mut bytes = [0; 2];
    let (segment, offset) = ([segment], [offset]);
    let mut messages = [
        Write(0x30, &segment),
        Write(0x50, &offset),
        Read(0x50, &mut bytes),
    ];
    rig.i2c.transfer(&mut messages).ok().map(|()| bytes)
}

#[test]
fn a_segment_lasts_until_the_stop() {
    let rig = Rig::new();
    let monitor = Monitor::new(&rig.bus, &pattern(640));
    assert_eq!(read_segment(&rig, 1, 255), Some([9, 5]));
    assert_eq!(read_segment(&rig, 2, 127), Some([137, 0xFF]));
    assert_eq!(rig.read_at(0x50, 0, 2), [0, 1]);
    assert_eq!(read_segment(&rig, 3, 0), None);
    monitor.inject(MonitorFault::NoSegmentPointer);
    assert_eq!(read_segment(&rig, 0, 0), None);
}

#[test]
fn a_stop_after_the_segment_gives_the_first_256_bytes_again() {
    let rig = Rig::new();
    let _monitor = Monitor::new(&rig.bus, &pattern(512));
    rig.write(0x30, &[1]);
    assert_eq!(rig.read_at(0x50, 0, 2), [0, 1]);
    rig.expect_violation(Misuse, "segment pointer");
    assert!(!rig.accepts(0x30, &[0, 0]));
    rig.expect_violation(MalformedTransfer, "more than one byte");
}

#[test]
fn a_later_segment_can_be_written_and_carried_over() {
    let rig = Rig::new();
    let monitor = Monitor::new(&rig.bus, &pattern(512));
    monitor.inject_times(MonitorFault::IgnoresEdidWrites, 1);
    for (expected, cycles) in [([5, 6], 0), ([70, 71], 1)] {
        let mut messages = [Write(0x30, &[1]), Write(0x50, &[0, 70, 71])];
        rig.i2c.transfer(&mut messages).unwrap();
        rig.sim.advance(ms(5));
        assert_eq!(read_segment(&rig, 1, 0), Some(expected));
        assert_eq!(monitor.write_cycles(), cycles);
    }
    let other = Rig::new();
    let copy = Monitor::new(&other.bus, &[]);
    copy.restore(&monitor.state());
    assert_eq!(copy.state(), monitor.state());
    assert_eq!(read_segment(&other, 1, 0), Some([70, 71]));
}

#[test]
fn reads_can_be_spoiled() {
    let rig = Rig::new();
    let monitor = Monitor::new(&rig.bus, &pattern(128));
    monitor.inject_times(MonitorFault::CorruptEdidByte { offset: 1 }, 1);
    assert_eq!(rig.read_at(0x50, 0, 3), [0, 5, 2]);
    assert_eq!(rig.read_at(0x50, 0, 3), [0, 1, 2]);
    monitor.inject(MonitorFault::RubbishBlockReads { good_bytes: 1 });
    let block = rig.read_at(0x50, 0, 128);
    let right = block.iter().zip(pattern(128)).filter(|(a, b)| *a == b);
    assert_eq!(right.count(), 1);
    assert_eq!(rig.read_at(0x50, 77, 1), [77]);
    monitor.clear_faults();
    assert_eq!(rig.read_at(0x50, 0, 128), pattern(128));
}

#[test]
fn a_probe_can_wipe_the_edid() {
    for (address, bytes) in [(0x50, &[][..]), (0x30, &[0]), (0x49, &[0])] {
        let rig = Rig::new();
        let monitor = Monitor::new(&rig.bus, &pattern(256));
        monitor.inject(MonitorFault::LosesEdidWhenProbed);
        assert_eq!(rig.read_at(0x50, 0, 256), pattern(256));
        rig.accepts(address, bytes);
        assert_eq!(monitor.contents(), [0xFF; 256]);
    }
}
