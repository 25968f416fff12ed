//! The EDID responder, fed as different peripherals would feed it.

use ddc_edid::monitor::Acknowledge::{Ack, Nack};
use ddc_edid::monitor::{EdidResponder, EdidStorage, Fallback, Protocol, Responder, Writable};
use ddc_edid::{Ddc, Edid, Error};
use embedded_hal::digital::PinState::{High, Low};
use monitor_firmware::sim::Target;

use crate::support::{Adapter, ddc1_bits, new_bus, sample};

pub(crate) fn read_at(responder: &mut impl Responder, offset: u8, count: usize) -> Vec<u8> {
    assert_eq!(
        [
            responder.start(0x50),
            responder.write(offset),
            responder.start(0x50)
        ],
        [Ack; 3]
    );
    let mut bytes = vec![0; count];
    responder.fill(&mut bytes);
    responder.stop();
    bytes
}

pub(crate) fn clock(responder: &mut EdidResponder<impl EdidStorage>, count: usize) -> Vec<bool> {
    (0..count).map(|_| responder.vsync(High) == High).collect()
}

#[test]
fn the_host_reads_it_at_any_length() {
    for blocks in 1..=5 {
        let (bus, edid) = (new_bus(), &*sample(blocks, 0).leak());
        Target::attach(&bus, EdidResponder::new(edid));
        let mut ddc = Ddc::new(Adapter(bus.controller(100_000)), bus.sim().delay());
        assert_eq!(
            ddc.read_edid_enhanced(&mut [0; 640]).unwrap().as_bytes(),
            edid
        );
    }
}

#[test]
fn offsets_wrap_within_a_segment_and_a_stop_resets_it() {
    let edid = sample(3, 0);
    let mut responder = EdidResponder::new(&edid);
    assert_eq!(
        [
            responder.start(0x30),
            responder.write(1),
            responder.write(0)
        ],
        [Ack, Ack, Nack]
    );
    assert_eq!(
        read_at(&mut responder, 0xFF, 3),
        [0xFF, edid[256], edid[257]]
    );
    assert_eq!(read_at(&mut responder, 0xFF, 2), [edid[255], edid[0]]);
}

#[test]
fn a_segment_past_the_end_never_reads_as_the_first() {
    for blocks in [1, 2] {
        let edid = sample(blocks, 0);
        let mut responder = EdidResponder::new(&edid);
        responder.start(0x30);
        assert_eq!((responder.read(), responder.write(1)), (0xFF, Nack));
        assert_eq!(read_at(&mut responder, 0, 1), [0xFF]);
    }
}

#[test]
fn one_block_repeats_but_cannot_be_overwritten_through_its_mirror() {
    let edid = sample(1, 0);
    let mut copy = edid.clone();
    let mut responder = EdidResponder::new(&mut copy).with_writable(Writable::Everything);
    assert_eq!(read_at(&mut responder, 0, 256), edid.repeat(2));
    responder.start(0x50);
    assert_eq!(responder.write_all(&[0x80, 1]), Nack);
    assert_eq!(responder.bytes(), edid);
}

#[test]
fn other_addresses_are_left_alone() {
    let mut responder = EdidResponder::new([0; 128]).with_writable(Writable::Everything);
    assert_eq!(
        [
            responder.start(0x51),
            responder.write(0),
            responder.write(1)
        ],
        [Nack; 3]
    );
    assert_eq!(
        (responder.read(), responder.protocol()),
        (0xFF, Protocol::Ddc2b)
    );
    responder.start(0x50);
    responder.stop();
    assert_eq!((responder.write(0), responder.read()), (Nack, 0xFF));
}

#[test]
fn each_half_is_protected_as_set() {
    for (writable, lower, upper) in [
        (Writable::default(), false, false),
        (Writable::BaseBlock, true, false),
        (Writable::Extensions, false, true),
        (Writable::Everything, true, true),
    ] {
        let mut responder = EdidResponder::new([0; 256]);
        responder.set_writable(writable);
        for (offset, allowed) in [(127, lower), (128, upper)] {
            responder.start(0x50);
            assert_eq!(responder.write_all(&[offset, 1]) == Ack, allowed);
            assert_eq!(
                [responder.take_written(), responder.take_written()],
                [allowed, false]
            );
        }
        assert_eq!(
            responder.release()[127..129],
            [u8::from(lower), u8::from(upper)]
        );
    }
    let mut in_flash = EdidResponder::new(&[0; 128]).with_writable(Writable::Everything);
    in_flash.start(0x50);
    assert_eq!(in_flash.write_all(&[0, 1]), Nack);
}

#[test]
fn the_host_writes_it_once_it_is_unlocked() {
    let (bus, new) = (new_bus(), sample(2, 0));
    let target = Target::attach(&bus, EdidResponder::new([0; 256]));
    let mut ddc = Ddc::new(bus.controller(100_000), bus.sim().delay());
    let edid = Edid::new(&new).unwrap();
    assert_eq!(
        ddc.write_edid(&edid),
        Err(Error::WriteProtected { offset: 128 })
    );
    target.borrow_mut().0.set_writable(Writable::Everything);
    ddc.write_edid(&edid).unwrap();
    assert_eq!(target.borrow_mut().0.storage_mut()[..], new);
}

#[test]
fn bytes_taken_ahead_of_the_host_can_be_given_back() {
    let edid = sample(2, 0);
    let mut responder = EdidResponder::new(&edid);
    read_at(&mut responder, 250, 16);
    responder.unread(13);
    responder.start(0x50);
    responder.unread(5);
    assert_eq!(responder.read(), edid[253]);
}

#[test]
fn two_offset_writes_run_together_do_no_harm() {
    let edid = sample(1, 0);
    let mut responder = EdidResponder::new(&edid);
    responder.start(0x50);
    responder.write_all(&[8, 8]);
    responder.start(0x50);
    assert_eq!(responder.read(), edid[8]);
}

#[test]
fn ddc1_loops_over_the_base_block() {
    let edid = sample(2, 0);
    let expected: Vec<bool> = ddc1_bits(&edid[..128]).take(2400).collect();
    assert_eq!(clock(&mut EdidResponder::new(&edid), 2400), expected);
}

#[test]
fn ddc1_returns_after_128_quiet_vsyncs() {
    let mut responder = EdidResponder::new([0; 128]);
    clock(&mut responder, 4);
    responder.scl_fell();
    assert_eq!(clock(&mut responder, 127), [true; 127]);
    assert_eq!(responder.vsync(Low), High);
    assert_eq!(clock(&mut responder, 127), [true; 127]);
    assert_eq!(responder.protocol(), Protocol::Ddc2b);
    assert_eq!(
        clock(&mut responder, 9),
        [&[true][..], &[false; 8]].concat()
    );
    assert_eq!(responder.protocol(), Protocol::Ddc1);
}

#[test]
fn each_ddc_address_locks_it_in_ddc2b() {
    for address in 0..0x80 {
        let mut responder = EdidResponder::new([0; 128]);
        responder.start(address);
        let locked = responder.protocol() == Protocol::Ddc2bLocked;
        assert_eq!(locked, [0x30, 0x37, 0x50].contains(&address));
    }
}

#[test]
fn a_lock_or_manual_fallback_lasts_until_the_firmware_ends_it() {
    let mut locked = EdidResponder::new([0; 128]);
    locked.start(0x50);
    let manual = EdidResponder::new([0; 128]).with_fallback(Fallback::Manual);
    for (mut responder, protocol) in [(locked, Protocol::Ddc2bLocked), (manual, Protocol::Ddc2b)] {
        responder.scl_fell();
        assert_eq!(clock(&mut responder, 300), [true; 300]);
        assert_eq!(responder.protocol(), protocol);
        responder.return_to_ddc1();
        assert_eq!((responder.vsync(High), responder.read()), (Low, 0xFF));
    }
}

#[test]
fn only_the_segments_that_exist_are_acknowledged() {
    for (blocks, segments) in [(1, 1), (2, 1), (3, 2), (4, 2), (5, 3)] {
        let mut responder = EdidResponder::new(&*sample(blocks, 0).leak());
        let acknowledged = (1..=255)
            .filter(|&segment| responder.start(0x30) == Ack && responder.write(segment) == Ack);
        assert!(acknowledged.eq(1..segments), "{blocks} blocks");
    }
}

#[test]
fn a_borrowed_buffer_takes_a_hosts_writes() {
    let mut bytes = [0; 128];
    let mut responder = EdidResponder::new(&mut bytes[..]).with_writable(Writable::BaseBlock);
    responder.start(0x50);
    assert_eq!(responder.write_all(&[9, 0x42]), Ack);
    assert_eq!(bytes[9], 0x42);
}
