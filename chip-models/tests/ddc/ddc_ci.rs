use chip_models::ViolationKind::{MalformedTransfer, Misuse};
use chip_models::ddc::{Monitor, MonitorFault};

use crate::support::{Rig, ms};

const GET_BRIGHTNESS: &[u8] = &[0x51, 0x82, 0x01, 0x10, 0xAC];
const GET_UNKNOWN: &[u8] = &[0x51, 0x82, 0x01, 0x99, 0x25];
const SET_BRIGHTNESS_70: &[u8] = &[0x51, 0x84, 0x03, 0x10, 0x00, 0x46, 0xEE];
const CAPABILITIES_FROM_0: &[u8] = &[0x51, 0x83, 0xF3, 0x00, 0x00, 0x4F];
const CAPABILITIES_FROM_2: &[u8] = &[0x51, 0x83, 0xF3, 0x00, 0x02, 0x4D];
const TIMING: &[u8] = &[0x51, 0x81, 0x07, 0xB9];
const SAVE: &[u8] = &[0x51, 0x81, 0x0C, 0xB2];

const NULL: &[u8] = &[0x6E, 0x80, 0xBE];
const BRIGHTNESS_50: &[u8] = &[0x6E, 0x88, 2, 0, 0x10, 0, 0, 100, 0, 50, 0xF2];

fn ask(rig: &Rig, request: &[u8], length: usize) -> Vec<u8> {
    rig.write(0x37, request);
    rig.sim.advance(ms(50));
    rig.read(0x37, length)
}

#[test]
fn each_request_gets_its_reply_once() {
    let rig = Rig::new();
    let monitor = Monitor::new(&rig.bus, &[]).with_capabilities("()");
    for (request, reply) in [
        (GET_BRIGHTNESS, BRIGHTNESS_50),
        (GET_UNKNOWN, &[0x6E, 0x88, 2, 1, 0x99, 0, 0, 0, 0, 0, 0x2C]),
        (
            CAPABILITIES_FROM_0,
            &[0x6E, 0x85, 0xE3, 0, 0, b'(', b')', 0x59],
        ),
        (CAPABILITIES_FROM_2, &[0x6E, 0x83, 0xE3, 0, 2, 0x5C]),
        (TIMING, &[0x6E, 0x06, 0x4E, 0, 0x0C, 0x4B, 0x17, 0x6A, 0x4C]),
        (SET_BRIGHTNESS_70, NULL),
    ] {
        assert_eq!(ask(&rig, request, reply.len()), reply);
        assert_eq!(rig.read(0x37, 3), NULL);
    }
    assert_eq!(monitor.control(0x10).unwrap().value, 70);
    ask(&rig, &[0x51, 0x84, 0x03, 0x10, 0x01, 0x00, 0xA9], 3);
    assert_eq!(monitor.control(0x10).unwrap().value, 100);
    rig.write(0x37, SAVE);
    assert_eq!(monitor.saves(), 1);
}

#[test]
fn a_fragment_holds_32_bytes() {
    let rig = Rig::new();
    let _monitor = Monitor::new(&rig.bus, &[]);
    let reply = ask(&rig, CAPABILITIES_FROM_2, 37);
    assert_eq!(reply[1], 0x80 + 35);
    assert_eq!(reply[5..], *b"rot(monitor)type(crt)model(Simul");
}

#[test]
fn every_wait_is_enforced() {
    for (request, millis, name) in [
        (GET_BRIGHTNESS, 40, "the wait for a VCP reply"),
        (TIMING, 40, "the wait for a timing report"),
        (SET_BRIGHTNESS_70, 50, "the wait after a set"),
        (
            CAPABILITIES_FROM_0,
            50,
            "the wait for a capabilities fragment",
        ),
        (SAVE, 200, "the wait after a save"),
    ] {
        let rig = Rig::new();
        let monitor = Monitor::new(&rig.bus, &[]);
        rig.write(0x37, request);
        let saves = monitor.saves();
        rig.write(0x37, SAVE);
        assert_eq!((rig.broken_limits(), monitor.saves()), (vec![name], saves));
        rig.sim.advance(ms(millis - 1));
        assert_eq!(rig.read(0x37, 3), NULL);
        assert_eq!(rig.broken_limits(), [name]);
        rig.sim.advance(ms(1));
        rig.read(0x37, 3);
        rig.sim.assert_no_violations();
    }
}

#[test]
fn a_bad_request_is_a_violation_and_gets_a_null_message() {
    let rig = Rig::new();
    let _monitor = Monitor::new(&rig.bus, &[]).with_capabilities("(");
    for (request, words) in [
        (&[0x50, 0x82, 0x01, 0x10, 0xAD][..], "0x51"),
        (&[0x51, 0x02, 0x01, 0x10, 0x2C], "length byte"),
        (&[0x51, 0x82, 0x01, 0x10, 0xAD], "checksum"),
        (&[0x51, 0x81, 0x01, 0xBF], "for its command"),
    ] {
        assert_eq!(ask(&rig, request, 3), NULL);
        rig.expect_violation(MalformedTransfer, words);
    }
    ask(&rig, CAPABILITIES_FROM_2, 6);
    rig.expect_violation(Misuse, "past their end");
}

#[test]
fn each_fault_spoils_as_many_replies_as_asked() {
    use MonitorFault as F;
    let doubled = [&[0x6E], BRIGHTNESS_50].concat();
    for (fault, request, reply) in [
        (F::NullForUnsupported, GET_UNKNOWN, NULL),
        (F::ZerosForUnsupported, GET_UNKNOWN, &[0; 11]),
        (F::NullReply, GET_BRIGHTNESS, NULL),
        (F::ZeroReply, GET_BRIGHTNESS, &[0; 11]),
        (F::DoubledFirstByte, GET_BRIGHTNESS, &doubled),
        (
            F::BadReplyChecksum,
            GET_BRIGHTNESS,
            &[0x6E, 0x88, 2, 0, 0x10, 0, 0, 100, 0, 50, 0xE2],
        ),
        (
            F::WrongFeature,
            GET_BRIGHTNESS,
            &[0x6E, 0x88, 2, 0, 0x12, 0, 0, 100, 0, 75, 0x89],
        ),
        (
            F::WrongFragment,
            CAPABILITIES_FROM_2,
            &[0x6E, 0xA3, 0xE3, 0, 0],
        ),
        (
            F::NoLengthFlag,
            GET_BRIGHTNESS,
            &[0x6E, 0x08, 2, 0, 0x10, 0, 0, 100, 0, 50, 0x72],
        ),
        (
            F::ZeroOfZeroForUnsupported,
            GET_UNKNOWN,
            &[0x6E, 0x88, 2, 0, 0x99, 0, 0, 0, 0, 0],
        ),
        (
            F::WriteOnly { code: 0x10 },
            GET_BRIGHTNESS,
            &[0x6E, 0x88, 2, 1],
        ),
        (
            F::JunkHighByte {
                code: 0x10,
                junk: 7,
            },
            GET_BRIGHTNESS,
            &[0x6E, 0x88, 2, 0, 0x10, 0, 0, 100, 7, 50],
        ),
        (F::FlaggedTimingLength, TIMING, &[0x6E, 0x86, 0x4E]),
    ] {
        let rig = Rig::new();
        Monitor::new(&rig.bus, &[]).inject_times(fault, 2);
        let spoiled = [(); 3].map(|()| ask(&rig, request, reply.len()) == reply);
        assert_eq!(spoiled, [true, true, false], "{fault:?}");
    }
}

#[test]
fn a_display_may_ignore_a_set_or_lack_ddc_ci() {
    let rig = Rig::new();
    let monitor = Monitor::new(&rig.bus, &[]);
    monitor.inject(MonitorFault::IgnoresSet);
    ask(&rig, SET_BRIGHTNESS_70, 3);
    assert_eq!(ask(&rig, GET_BRIGHTNESS, 11), BRIGHTNESS_50);
    monitor.inject(MonitorFault::NoDdcCi);
    assert!(!rig.accepts(0x37, GET_BRIGHTNESS));
}

#[test]
fn a_reply_can_be_read_in_parts_unless_the_display_drops_it() {
    let rig = Rig::new();
    let monitor = Monitor::new(&rig.bus, &[]);
    monitor.inject(MonitorFault::RubbishBlockReads { good_bytes: 1 });
    assert_ne!(ask(&rig, GET_BRIGHTNESS, 11), BRIGHTNESS_50);
    let mut reply = ask(&rig, GET_BRIGHTNESS, 1);
    reply.extend((1..11).flat_map(|_| rig.read(0x37, 1)));
    assert_eq!(reply, BRIGHTNESS_50);

    monitor.clear_faults();
    monitor.inject(MonitorFault::DropsHalfReadReply);
    assert_eq!(ask(&rig, GET_BRIGHTNESS, 2), BRIGHTNESS_50[..2]);
    assert_eq!(rig.read(0x37, 3), NULL);
}

#[test]
fn a_slow_display_sends_null_messages_or_is_silent_until_it_is_ready() {
    for fault in [
        MonitorFault::SlowReply(ms(200)),
        MonitorFault::SlowAndSilent(ms(200)),
    ] {
        let rig = Rig::new();
        Monitor::new(&rig.bus, &[]).inject(fault);
        rig.write(0x37, GET_BRIGHTNESS);
        rig.sim.advance(ms(190));
        match fault {
            MonitorFault::SlowReply(_) => assert_eq!(rig.read(0x37, 3), NULL),
            _ => assert!(!rig.accepts(0x37, GET_BRIGHTNESS)),
        }
        rig.sim.advance(ms(10));
        assert_eq!(rig.read(0x37, 11), BRIGHTNESS_50);
    }
}

#[test]
fn a_set_may_wait_for_a_save_or_for_its_time_and_the_factory_values_come_back() {
    for fault in [MonitorFault::SetNeedsSave, MonitorFault::LateSet(ms(60))] {
        let rig = Rig::new();
        let monitor = Monitor::new(&rig.bus, &[]);
        monitor.inject(fault);
        ask(&rig, SET_BRIGHTNESS_70, 3);
        assert_eq!(monitor.control(0x10).unwrap().value, 50);
        rig.write(0x37, SAVE);
        rig.sim.advance(ms(200));
        assert_eq!(monitor.control(0x10).unwrap().value, 70);
        rig.write(0x37, &[0x51, 0x84, 0x03, 0xB0, 0x00, 0x02, 0x0A]);
        assert_eq!(monitor.control(0x10).unwrap().value, 50);
        assert_eq!(monitor.sets(), [(0x10, 70), (0xB0, 2)]);
    }
}

#[test]
fn a_display_may_restart_its_reply_and_need_a_gap_after_it() {
    let rig = Rig::new();
    let monitor = Monitor::new(&rig.bus, &[]);
    monitor.inject(MonitorFault::RestartsReply);
    monitor.inject(MonitorFault::NeedsGapAfterReply);
    ask(&rig, GET_BRIGHTNESS, 4);
    assert_eq!(rig.read(0x37, 11), BRIGHTNESS_50);
    rig.sim.advance(ms(49));
    assert_eq!(ask(&rig, GET_BRIGHTNESS, 3), NULL);
    assert_eq!(rig.broken_limits(), ["the wait after a reply"]);
}
