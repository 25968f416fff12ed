//! The bytes and waits on the wire, as literals worked out from the datasheet.

use std::time::Duration;

use embedded_hal::i2c::ErrorKind;
use embedded_hal_mock::eh1::delay::{CheckedDelay, Transaction as Wait};
use embedded_hal_mock::eh1::i2c::{Mock, Transaction};
use isp_client::{Address, Block, Command, Crc, Error, RangeError, Restart};

use crate::bench::{Bench, Driver, FLAVOURS, Flavour};

const DATA: u8 = 0x3E;
const COMMAND: u8 = 0x3F;

fn expect(transfers: &[Transaction], waits_us: &[u32], job: impl Fn(Driver<Mock, CheckedDelay>)) {
    let waits: Vec<_> = waits_us.iter().map(|&us| Wait::delay_us(us)).collect();
    for flavour in FLAVOURS {
        let (mut bus, mut delay) = (Mock::new(transfers), CheckedDelay::new(&waits));
        job(flavour.driver(bus.clone(), delay.clone()));
        bus.done();
        delay.done();
    }
}

/// Like [`expect`], for a driver that has made its proofs already.
fn expect_proven(
    transfers: &[Transaction],
    waits_us: &[u32],
    job: impl Fn(Driver<Mock, CheckedDelay>),
) {
    macro_rules! prove {
        ($isp:ident) => {
            call!($isp.program(0, &[0; 256])).unwrap();
            call!($isp.read(0, &mut [0])).unwrap();
        };
    }
    let log = Bench::holding(&[]).log(|bench| {
        let mut isp = bench.driver(Flavour::Blocking);
        prove!(isp);
    });
    let proofs = log.iter().map(|transfer| match &transfer.0[..] {
        [low, read] => Transaction::write_read(DATA, low.bytes.clone(), read.bytes.clone()),
        [only] if transfer.written_to(only.address).is_none() => {
            Transaction::read(only.address, only.bytes.clone())
        }
        [only] => Transaction::write(only.address, only.bytes.clone()),
        _ => panic!("{transfer:?}"),
    });
    let transfers: Vec<_> = proofs.chain(transfers.iter().cloned()).collect();
    expect(&transfers, &[&[60, 60], waits_us].concat(), |mut isp| {
        prove!(isp);
        job(isp);
    });
}

/// Program, Clear CRC and Program again, echoed by a chip that points at 0x1234.
fn echoes() -> [Transaction; 6] {
    [
        command(&[0xA0]),
        status([0xA0, 0x12, 0x34, 0x70, 0x31]),
        command(&[0xD0]),
        status([0xD0, 0x12, 0x34, 0xFF, 0xFF]),
        command(&[0xA0]),
        status([0xA0, 0x12, 0x34, 0xFF, 0xFF]),
    ]
}

fn status(bytes: [u8; 5]) -> Transaction {
    Transaction::read(COMMAND, bytes.to_vec())
}

fn command(bytes: &[u8]) -> Transaction {
    Transaction::write(COMMAND, bytes.to_vec())
}

fn data(bytes: &[u8]) -> Transaction {
    Transaction::write(DATA, bytes.to_vec())
}

fn refused(transfer: Transaction) -> Transaction {
    transfer.with_error(ErrorKind::Other)
}

/// Program is current, at address 0x1200, with a clear CRC.
fn idle() -> Transaction {
    status([0xA0, 0x12, 0x00, 0xFF, 0xFF])
}

#[test]
fn a_status_is_two_equal_readings_but_for_the_undefined_bits() {
    let transfers = [
        status([0x30, 0x12, 0x35, 0x70, 0x31]),
        status([0x37, 0x12, 0x34, 0x70, 0x31]),
        status([0x32, 0x12, 0x34, 0x70, 0x31]),
    ];
    expect(&[&transfers[..], &echoes()].concat(), &[], |mut isp| {
        let status = call!(isp.status()).unwrap();
        assert_eq!(status.command(), Some(Command::Erase));
        assert_eq!((status.address(), status.crc().value()), (0x1234, 0x7031));
    });
}

#[test]
fn each_echoed_command_is_named() {
    for (byte, named) in [
        (0xA0, Some(Command::Program)),
        (0x30, Some(Command::Erase)),
        (0x68, Some(Command::Blank)),
        (0xD0, Some(Command::ClearCrc)),
        (0x48, Some(Command::Reset)),
        (0x00, None),
    ] {
        let found = vec![status([byte, 0x12, 0x34, 0x70, 0x31]); 2];
        let echoes = &echoes()[if byte == 0xA0 { 2 } else { 0 }..];
        expect(&[&found, echoes].concat(), &[], |mut isp| {
            assert_eq!(call!(isp.status()).unwrap().command(), named);
        });
    }
}

#[test]
fn eight_different_readings_are_unsteady() {
    let transfers: Vec<_> = (0..8).map(|low| status([0xA0, 0, low, 0, 0])).collect();
    expect(&transfers, &[], |mut isp| {
        assert_eq!(call!(isp.status()), Err(Error::Unsteady));
    });
}

#[test]
fn a_silent_chip_is_polled_each_millisecond_until_the_timeout() {
    let transfers = vec![refused(Transaction::read(0x4B, vec![0xFF; 5])); 4];
    expect(&transfers, &[1000; 3], |isp| {
        let isp = configured!(isp, with_address(Address::new(0x4A).unwrap()));
        let mut isp = configured!(isp, with_busy_timeout(Duration::from_millis(3)));
        assert_eq!(call!(isp.status()), Err(Error::Bus(ErrorKind::Other)));
    });
}

#[test]
fn programming_the_datasheets_crc_example() {
    let transfers = [
        status([0xA0, 0x00, 0x00, 0xFF, 0xFF]),
        status([0xA0, 0x00, 0x00, 0xFF, 0xFF]),
        command(&[0xA0, 0x12]),
        Transaction::read(COMMAND, vec![0xA7, 0x12]),
        data(&[0x80, 0xF6, 0x28, 0xC3]),
        status([0xA0, 0x12, 0x83, 0x70, 0x31]),
    ];
    expect_proven(&transfers, &[60], |mut isp| {
        call!(isp.program(0x1280, &[0xF6, 0x28, 0xC3])).unwrap();
    });
}

#[test]
fn the_first_erase_follows_two_echoes_a_trial_read_and_a_trial_write() {
    let at = |command, low, crc: [u8; 2]| status([command, 0x12, low, crc[0], crc[1]]);
    let clear = [0xFF, 0xFF];
    let counted = Crc::START.update(&[0xFF; 64]).value().to_be_bytes();
    let found = vec![status([0x00, 0x12, 0x34, 0x70, 0x31]); 2];
    let rest = [
        Transaction::write_read(DATA, vec![0x80], (0..64).collect()),
        at(0xA0, 0xC0, clear),
        Transaction::write_read(DATA, vec![0xBF], vec![63]),
        at(0xA0, 0xC0, clear),
        data(&[&[0x00][..], &[0xFF; 64]].concat()),
        at(0xA0, 0x40, counted),
        command(&[0x30]),
        at(0x30, 0x40, counted),
        data(&[0xA2, 0x12]),
        at(0x30, 0xA3, counted),
        command(&[0xA0]),
        at(0xA0, 0xA3, counted),
    ];
    let transfers = [&found[..], &echoes(), &rest].concat();
    expect(&transfers, &[60, 10_000], |mut isp| {
        call!(isp.erase_block(Block::containing(0x1200))).unwrap();
    });
}

#[test]
fn a_refused_byte_is_sent_again_from_where_the_chip_stopped() {
    let transfers = [
        idle(),
        idle(),
        refused(data(&[0x80, 0xF6, 0x28, 0xC3])),
        status([0xA0, 0x12, 0x81, 0xFF, 0x36]),
        status([0xA0, 0x12, 0x81, 0xFF, 0x36]),
        data(&[0x81, 0x28, 0xC3]),
        status([0xA0, 0x12, 0x83, 0x70, 0x31]),
    ];
    expect_proven(&transfers, &[60, 60], |mut isp| {
        call!(isp.program(0x1280, &[0xF6, 0x28, 0xC3])).unwrap();
    });
}

#[test]
fn a_write_that_was_all_taken_is_not_repeated_although_it_failed() {
    // After a whole page, the low address is back where it began.
    for (bytes, low) in [(&[0xF6, 0x28, 0xC3][..], 0x03), (&[0x00; 256], 0x00)] {
        let [crc_high, crc_low] = Crc::default().update(bytes).value().to_be_bytes();
        let write = refused(data(&[&[0x00], bytes].concat()));
        let after = status([0xA0, 0x12, low, crc_high, crc_low]);
        expect_proven(&[idle(), idle(), write, after], &[60], |mut isp| {
            call!(isp.program(0x1200, bytes)).unwrap();
        });
    }
}

#[test]
fn a_message_is_halved_when_it_fails_twice() {
    let window = |low, length| Transaction::write_read(DATA, vec![low], vec![0; length]);
    let failure = [idle(), idle(), refused(window(0x80, 64))];
    let halves = [idle(), idle(), window(0x80, 32), window(0xA0, 32)];
    expect_proven(
        &[&failure[..], &failure, &halves].concat(),
        &[],
        |mut isp| {
            call!(isp.read(0x1280, &mut [0; 64])).unwrap();
        },
    );
}

#[test]
fn a_difference_counts_only_if_a_second_read_shows_one() {
    let read = |byte| Transaction::write_read(DATA, vec![0x80], vec![byte]);
    let transfers = [idle(), idle(), read(0x43), idle(), idle(), read(0x42)];
    expect_proven(&transfers, &[], |mut isp| {
        call!(isp.verify(0x1280, &[0x42])).unwrap()
    });
}

#[test]
fn a_wrong_crc_or_end_address_is_a_corrupted_write() {
    for after in [
        [0xA0, 0x12, 0x81, 0xFF, 0x37],
        [0xA0, 0x12, 0x91, 0xFF, 0x36],
    ] {
        let write = data(&[0x80, 0xF6]);
        let transfers = [idle(), idle(), write, status(after), status(after)];
        expect_proven(&transfers, &[60], |mut isp| {
            let corrupted = Error::Corrupted { address: 0x1280 };
            assert_eq!(call!(isp.program(0x1280, &[0xF6])), Err(corrupted));
        });
    }
}

#[test]
fn an_erase_is_armed_checked_triggered_awaited_and_disarmed() {
    let erase = |code: u8, page: u8| {
        [
            status([0xA0, page, 0x00, 0xFF, 0xFF]),
            status([0xA0, page, 0x00, 0xFF, 0xFF]),
            command(&[code]),
            status([code, page, 0x00, 0xFF, 0xFF]),
            data(&[0xA2, page]),
            status([code, page, 0xA3, 0xFF, 0xFF]),
            command(&[0xA0]),
            status([0xA0, page, 0xA3, 0xFF, 0xFF]),
        ]
    };
    expect_proven(&erase(0x30, 0x12), &[10_000], |mut isp| {
        call!(isp.erase_block(Block::containing(0x13FF))).unwrap();
    });
    expect_proven(&erase(0x68, 0x00), &[10_000], |mut isp| {
        call!(isp.erase_chip()).unwrap();
    });
}

#[test]
fn an_erase_that_is_never_echoed_is_never_triggered() {
    let mut transfers = vec![idle(), idle()];
    for attempt in 0..8 {
        // A command that is not echoed casts doubt on ISP itself.
        if attempt > 0 {
            let cleared = status([0xD0, 0x12, 0x00, 0xFF, 0xFF]);
            transfers.extend([command(&[0xD0]), cleared, command(&[0xA0]), idle()]);
        }
        transfers.extend([command(&[0x30]), idle(), idle()]);
    }
    expect_proven(&transfers, &[], |mut isp| {
        let erased = call!(isp.erase_block(Block::containing(0x1200)));
        assert_eq!(erased, Err(Error::Ignored(Command::Erase)));
    });
}

#[test]
fn reads_take_64_bytes_and_never_start_where_the_low_address_means_reset() {
    let transfers = [
        idle(),
        idle(),
        Transaction::write_read(DATA, vec![0x47], (0x47..0x87).collect()),
        Transaction::write_read(DATA, vec![0x87], vec![0x87, 0x88]),
    ];
    expect_proven(&transfers, &[], |mut isp| {
        let mut buffer = [0; 63];
        call!(isp.read(0x124A, &mut buffer)).unwrap();
        assert!(buffer.into_iter().eq(0x4A..=0x88));
    });
}

#[test]
fn clear_crc_is_checked_and_followed_by_program() {
    let transfers = [
        idle(),
        idle(),
        command(&[0xD0]),
        status([0xD0, 0x12, 0x00, 0xFF, 0xFF]),
        command(&[0xA0]),
        idle(),
    ];
    expect_proven(&transfers, &[], |mut isp| call!(isp.clear_crc()).unwrap());
}

#[test]
fn a_reset_counts_once_the_chip_stops_answering() {
    let silence = refused(Transaction::read(COMMAND, vec![0xFF]));
    for (reset, restart) in [
        (command(&[0x48]), Restart::Acknowledged),
        (refused(command(&[0x48])), Restart::Unacknowledged),
    ] {
        let transfers = [idle(), idle(), reset, silence.clone()];
        expect_proven(&transfers, &[1000], |mut isp| {
            assert_eq!(call!(isp.reset()), Ok(restart));
        });
    }
}

#[test]
fn a_chip_that_keeps_answering_was_not_reset() {
    let answer = Transaction::read(COMMAND, vec![0xA0]);
    let found = vec![status([0xA0, 0x12, 0x34, 0x70, 0x31]); 2];
    let reset = [idle(), idle(), command(&[0x48]), answer];
    let attempt = [&reset[..], &found, &echoes()[2..]].concat();
    let transfers = vec![attempt; 8].concat();
    expect_proven(&transfers, &[1000; 8], |mut isp| {
        assert_eq!(call!(isp.reset()), Err(Error::Ignored(Command::Reset)));
    });
}

#[test]
fn nothing_is_sent_for_no_bytes_or_for_bytes_past_the_end() {
    expect(&[], &[], |mut isp| {
        assert_eq!(
            call!(isp.program(0xFFFF, &[0; 2])),
            Err(RangeError::PastEndOfFlash.into())
        );
        assert_eq!(
            call!(isp.verify(0xFFFF, &[0; 2])),
            Err(RangeError::PastEndOfFlash.into())
        );
        assert_eq!(
            call!(isp.read(0xFFFF, &mut [0; 2])),
            Err(RangeError::PastEndOfFlash.into())
        );
        assert_eq!(call!(isp.program(0, &[0xFF; 600])), Ok(()));
        assert_eq!(call!(isp.verify(0xFFFF, &[])), Ok(()));
        assert_eq!(call!(isp.read(0xFFFF, &mut [])), Ok(()));
    });
}
