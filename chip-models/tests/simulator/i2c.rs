//! The I²C controller, its quirks and its faults.

use std::time::Duration;

use chip_models::i2c::{I2cError, I2cFault, Message, Quirk};
use chip_models::{block_on, cancel_after};
use embedded_hal::digital::OutputPin;
use embedded_hal::i2c::{Error, ErrorKind, I2c, NoAcknowledgeSource, Operation};

use crate::recorder::{ADDRESS, REFUSED, Recorder};

#[test]
fn a_write_and_a_read_take_their_clocks() {
    let (bus, target) = Recorder::on_a_bus();
    let mut i2c = bus.controller(100_000);
    let mut read = [0; 2];
    i2c.write_read(ADDRESS, &[0xA5], &mut read).unwrap();
    assert_eq!(read, [1, 2]);
    assert_eq!(target.borrow_mut().take(), "S 50w a5 S 50r < < P");
    let stats = i2c.stats();
    assert_eq!((stats.transfers, stats.bytes), (1, 5));
    // 45 clocks, half a clock of START, and one and a half each of repeated START and STOP.
    assert_eq!(stats.time, Duration::from_micros(485));
}

#[test]
fn adjacent_operations_are_one_message_unless_the_adapter_splits_them() {
    let (bus, target) = Recorder::on_a_bus();
    let (mut first, mut second) = ([0], [0; 2]);
    let mut operations = [
        Operation::Write(&[1]),
        Operation::Write(&[2]),
        Operation::Read(&mut first),
        Operation::Read(&mut second),
    ];
    let mut i2c = bus.controller(100_000);
    i2c.transaction(ADDRESS, &mut operations).unwrap();
    assert_eq!(target.borrow_mut().take(), "S 50w 01 02 S 50r < < < P");
    let mut i2c = i2c.with_quirk(Quirk::RestartsEveryOperation);
    i2c.transaction(ADDRESS, &mut operations[..2]).unwrap();
    assert_eq!(target.borrow_mut().take(), "S 50w 01 S 50w 02 P");
    assert_eq!((first, second), ([1], [2, 3]));
}

#[test]
fn one_transfer_reaches_two_addresses() {
    let (bus, target) = Recorder::on_a_bus();
    let mut messages = [Message::Write(0x30, &[1]), Message::Read(ADDRESS, &mut [0])];
    bus.controller(100_000).transfer(&mut messages).unwrap();
    assert_eq!(target.borrow_mut().take(), "S 30w 01 S 50r < P");
}

#[test]
fn a_refusal_ends_the_transfer_and_says_where() {
    let (bus, target) = Recorder::on_a_bus();
    let mut i2c = bus.controller(100_000);
    let nack = ErrorKind::NoAcknowledge;
    let absent = i2c.write(0x51, &[1]).unwrap_err();
    assert_eq!(absent.kind(), nack(NoAcknowledgeSource::Address));
    let refused = i2c.write(ADDRESS, &[REFUSED, 1]).unwrap_err();
    assert_eq!(refused.kind(), nack(NoAcknowledgeSource::Data));
    assert_eq!(target.borrow_mut().take(), "S 51w P S 50w ee P");
    let mut pi = i2c.with_quirk(Quirk::NackReportedAs(ErrorKind::Other));
    assert_eq!(pi.write(0x51, &[1]).unwrap_err().kind(), ErrorKind::Other);
}

#[test]
fn what_an_adapter_cannot_send_never_reaches_the_wire() {
    let (bus, target) = Recorder::on_a_bus();
    let mut i2c = (bus.controller(100_000))
        .with_quirk(Quirk::MessageLimit(2))
        .with_quirk(Quirk::NoEmptyMessages)
        .with_quirk(Quirk::ReadMustBeLast);
    let mut read_first = [Operation::Read(&mut [0]), Operation::Write(&[0])];
    let results = [
        i2c.write(ADDRESS, &[1, 2, 3]),
        i2c.write(ADDRESS, &[]),
        i2c.write(0xA0, &[1]),
        i2c.transaction(ADDRESS, &mut read_first),
    ];
    assert_eq!(results, [Err(I2cError::Unsupported); 4]);
    i2c.write(ADDRESS, &[1, 2]).unwrap();
    assert_eq!(target.borrow_mut().take(), "S 50w 01 02 P");
}

#[test]
fn an_abort_at_any_byte_leaves_a_usable_bus() {
    let heard = [
        "",
        "S 50w P",
        "S 50w 07 P",
        "S 50w 07 S 50r < P",
        "S 50w 07 S 50r < P",
        "S 50w 07 S 50r < < P",
        "S 50w 07 S 50r < < P",
    ];
    for (after_bytes, expected) in heard.into_iter().enumerate() {
        let (bus, target) = Recorder::on_a_bus();
        let (mut i2c, kind) = (bus.controller(100_000), ErrorKind::Overrun);
        i2c.inject(0, I2cFault::Abort { after_bytes, kind });
        let result = i2c.write_read(ADDRESS, &[7], &mut [0; 2]);
        assert_eq!(result, Err(I2cError::Injected(kind)));
        assert_eq!(target.borrow_mut().take(), expected);
        i2c.write(ADDRESS, &[0xFF]).unwrap();
    }
}

#[test]
fn noise_changes_one_byte_of_one_transfer() {
    let (bus, target) = Recorder::on_a_bus();
    let mut i2c = bus.controller(100_000);
    i2c.inject(
        1,
        I2cFault::Flip {
            byte: 2,
            mask: 0x80,
        },
    );
    i2c.inject(
        2,
        I2cFault::Flip {
            byte: 1,
            mask: 0x10,
        },
    );
    i2c.start_log();
    i2c.write(ADDRESS, &[1, 2]).unwrap();
    i2c.write(ADDRESS, &[1, 2]).unwrap();
    assert_eq!(target.borrow_mut().take(), "S 50w 01 02 P S 50w 01 82 P");
    i2c.read(ADDRESS, &mut [0; 2]).unwrap();
    let seen_by_host: Vec<_> = i2c
        .take_log()
        .concat()
        .into_iter()
        .map(|m| m.bytes)
        .collect();
    assert_eq!(seen_by_host, [[1, 2], [1, 2], [0x11, 2]]);
}

#[test]
fn a_dead_host_sends_no_stop_and_nothing_more() {
    let (bus, target) = Recorder::on_a_bus();
    let mut i2c = bus.controller(100_000);
    i2c.inject(0, I2cFault::Disconnect { after_bytes: 2 });
    assert_eq!(i2c.write(ADDRESS, &[1, 2]), Err(I2cError::Disconnected));
    assert_eq!(i2c.write(ADDRESS, &[3]), Err(I2cError::Disconnected));
    i2c.reconnect();
    i2c.write(ADDRESS, &[4]).unwrap();
    assert_eq!(target.borrow_mut().take(), "S 50w 01 S 50w 04 P");
}

#[test]
fn a_stretched_clock_is_waited_for_unless_the_adapter_cannot() {
    let (bus, target) = Recorder::on_a_bus();
    target.borrow_mut().stretch = Duration::from_micros(55);
    let mut i2c = bus.controller(100_000);
    i2c.write(ADDRESS, &[0x5A]).unwrap();
    assert_eq!(i2c.stats().time, Duration::from_micros(200 + 2 * 50));
    assert_eq!(target.borrow_mut().take(), "S 50w 5a P");
    let mut hasty = i2c.with_quirk(Quirk::IgnoresClockStretching);
    assert!(hasty.write(ADDRESS, &[0x5A]).is_err());
}

#[test]
fn a_held_wire_is_an_error_and_not_a_hang() {
    let bus = chip_models::i2c::I2cBus::new(&chip_models::Sim::new());
    let mut i2c = bus.controller(100_000);
    for (wire, error) in [
        (bus.scl(), I2cError::BusHeld),
        (bus.sda(), I2cError::ArbitrationLost),
    ] {
        let mut short_circuit = bus.sim().open_drain_pin(wire);
        short_circuit.set_low().unwrap();
        assert_eq!(i2c.write(ADDRESS, &[0]), Err(error));
        short_circuit.set_high().unwrap();
    }
    bus.sim().open_drain_pin(bus.sda()).set_low().unwrap();
    let mut wary = i2c.with_quirk(Quirk::NeedsIdleBus);
    assert_eq!(wary.write(ADDRESS, &[0]), Err(I2cError::BusHeld));
}

#[test]
fn an_async_transfer_can_be_cancelled_before_or_after_the_wire() {
    use embedded_hal_async::i2c::I2c as Async;
    let (bus, target) = Recorder::on_a_bus();
    let mut i2c = bus.controller(100_000);
    for (polls, heard) in [(1, ""), (2, "S 50w 09 P")] {
        assert_eq!(
            cancel_after(polls, Async::write(&mut i2c, ADDRESS, &[9])),
            None
        );
        assert_eq!(target.borrow_mut().take(), heard);
    }
    assert_eq!(block_on(Async::write(&mut i2c, ADDRESS, &[9])), Ok(()));
}
