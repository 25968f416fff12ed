//! What reaches the wires through each kind of adapter.

use chip_models::i2c::Direction::{Read, Write};
use chip_models::i2c::{Adapter, I2cError, I2cFault, Message, Overlong, Quirk};
use chip_models::spi::{SpiController, SpiData, SpiWires};
use chip_models::{Sim, i2c::Direction};
use embedded_hal::i2c::{Error, ErrorKind, I2c};
use embedded_hal::spi::{MODE_0, SpiDevice};

use crate::recorder::{ADDRESS, REFUSED, Recorder};

fn over_2(direction: Direction, fate: Overlong) -> Quirk {
    Quirk::LongMessages {
        direction,
        longest: 2,
        fate,
    }
}

#[test]
fn a_long_write_is_cut_or_split_in_silence() {
    for (quirk, heard) in [
        (over_2(Write, Overlong::Cut), "S 50w 01 02 P"),
        (
            over_2(Write, Overlong::Split),
            "S 50w 01 02 P S 50w 03 04 P S 50w 05 P",
        ),
        (Quirk::WriteLengthWraps(4), "S 50w 01 P"),
        (over_2(Read, Overlong::Cut), "S 50w 01 02 03 04 05 P"),
    ] {
        let (bus, target) = Recorder::on_a_bus();
        let mut i2c = bus.controller(100_000).with_quirk(quirk);
        i2c.write(ADDRESS, &[1, 2, 3, 4, 5]).unwrap();
        assert_eq!(target.borrow_mut().take(), heard);
        assert_eq!(i2c.stats().transfers, 1);
    }
}

#[test]
fn a_long_read_is_cut_or_split_in_silence() {
    for (fate, heard, got) in [
        (Overlong::Cut, "S 50w 07 S 50r < < P", [1, 2, 9, 9]),
        (
            Overlong::Split,
            "S 50w 07 S 50r < < P S 50r < < P",
            [1, 2, 3, 4],
        ),
    ] {
        let (bus, target) = Recorder::on_a_bus();
        let mut i2c = bus.controller(100_000).with_quirk(over_2(Read, fate));
        let mut buffer = [9; 4];
        i2c.write_read(ADDRESS, &[7], &mut buffer).unwrap();
        assert_eq!((&*target.borrow_mut().take(), buffer), (heard, got));
    }
}

#[test]
fn a_long_message_is_refused_with_any_error_and_nothing_is_sent() {
    for kind in [ErrorKind::Bus, ErrorKind::Overrun] {
        let (bus, target) = Recorder::on_a_bus();
        let quirk = over_2(Write, Overlong::Refused(kind));
        let mut i2c = bus.controller(100_000).with_quirk(quirk);
        assert_eq!(i2c.write(ADDRESS, &[1, 2, 3]).unwrap_err().kind(), kind);
        i2c.write(ADDRESS, &[1, 2]).unwrap();
        assert_eq!(target.borrow_mut().take(), "S 50w 01 02 P");
    }
}

#[test]
fn a_fault_counts_its_bytes_across_the_pieces_of_a_split_write() {
    let (bus, target) = Recorder::on_a_bus();
    let mut i2c = (bus.controller(100_000)).with_quirk(over_2(Write, Overlong::Split));
    i2c.inject(0, I2cFault::Flip { byte: 4, mask: 8 });
    i2c.write(ADDRESS, &[1, 2, 3]).unwrap();
    assert_eq!(target.borrow_mut().take(), "S 50w 01 02 P S 50w 0b P");
}

#[test]
fn the_cp2112_wraps_a_length_before_it_judges_it() {
    let (bus, _) = Recorder::on_a_bus();
    let mut i2c = bus.controller(100_000).with_adapter(Adapter::CP2112);
    let mut sent = |length| {
        let before = i2c.stats().bytes;
        let outcome = i2c.write(ADDRESS, &vec![0; length]);
        outcome.ok().map(|()| i2c.stats().bytes - before - 1)
    };
    assert_eq!(
        [61, 62, 255, 256, 257, 318].map(&mut sent),
        [Some(61), None, None, Some(0), Some(1), None]
    );
}

#[test]
fn a_hidden_nack_stops_nothing_and_an_absent_target_reads_as_ones() {
    let (bus, target) = Recorder::on_a_bus();
    let mut i2c = bus.controller(100_000).with_adapter(Adapter::CH341);
    i2c.write(ADDRESS, &[REFUSED, 1]).unwrap();
    assert_eq!(target.borrow_mut().take(), "S 50w ee 01 P");
    let mut buffer = [0; 2];
    i2c.write_read(0x51, &[1], &mut buffer).unwrap();
    assert_eq!(buffer, [0xFF; 2]);
}

#[test]
fn a_transfer_is_limited_to_one_address_or_one_message() {
    for (quirk, to_one_address) in [
        (Quirk::OneAddress, Ok(())),
        (Quirk::MostMessages(1), Err(I2cError::Unsupported)),
    ] {
        let (bus, _) = Recorder::on_a_bus();
        let mut i2c = bus.controller(100_000).with_quirk(quirk);
        let mut e_ddc = [Message::Write(0x30, &[1]), Message::Read(ADDRESS, &mut [0])];
        assert_eq!(i2c.transfer(&mut e_ddc), Err(I2cError::Unsupported));
        assert_eq!(i2c.write_read(ADDRESS, &[0], &mut [0]), to_one_address);
        assert_eq!(i2c.write(ADDRESS, &[0]), Ok(()));
    }
}

#[test]
fn a_constant_is_refused_where_buffers_must_be_in_ram() {
    let (bus, _) = Recorder::on_a_bus();
    let mut i2c = bus.controller(100_000).with_adapter(Adapter::NRF52832);
    let sim = Sim::new();
    let wires = SpiWires {
        select: sim.wire("select"),
        clock: sim.wire("clock"),
        data: SpiData::WriteOnly(sim.wire("data")),
    };
    let mut spi = SpiController::new(&sim, wires, MODE_0, 1_000_000).with_buffers_from_ram();

    let (on_the_stack, on_the_heap) = ([0x48], Vec::from([0x48]));
    let buffers: [(&[u8], _); 3] = [
        (&[0x48], false),
        (&on_the_stack, true),
        (&on_the_heap, true),
    ];
    for (bytes, taken) in buffers {
        assert_eq!(i2c.write(ADDRESS, bytes).is_ok(), taken);
        assert_eq!(spi.write(bytes).is_ok(), taken);
    }
}
