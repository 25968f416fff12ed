//! The bytes and waits on the wire, against values worked out from the protocols.

use ddc_edid::ci::{TimingReport, VcpCode, VcpKind};
use ddc_edid::edid::Polarity;
use embedded_hal::i2c::ErrorKind;
use embedded_hal_mock::eh1::delay::{CheckedDelay, Transaction as Wait};
use embedded_hal_mock::eh1::i2c::{Mock, Transaction};

use super::{Ddc, run};
use crate::support::sample;

fn expect(
    transfers: &[Transaction],
    waits: &[Wait],
    test: impl FnOnce(&mut Ddc<Mock, CheckedDelay>),
) {
    let mut ddc = Ddc::new(Mock::new(transfers), CheckedDelay::new(waits));
    test(&mut ddc);
    let (mut bus, mut delay) = ddc.release();
    bus.done();
    delay.done();
}

#[test]
fn a_block_is_one_offset_and_one_read() {
    let edid = sample(2, 0);
    let transfers = [
        Transaction::write_read(0x50, vec![0x00], edid[..128].to_vec()),
        Transaction::write_read(0x50, vec![0x80], edid[128..].to_vec()),
    ];
    expect(&transfers, &[], |ddc| {
        assert_eq!(run(ddc.read_edid(&mut [0; 256])).unwrap().as_bytes(), edid);
    });
}

/// Each page as a whole, then byte by byte.
fn double_read(memory: &[u8], range: std::ops::Range<usize>) -> Vec<Transaction> {
    let read = |at: usize, count| {
        Transaction::write_read(0x50, vec![at as u8], memory[at..][..count].to_vec())
    };
    let page = |start: usize| {
        let length = (range.end - start).min(8);
        [read(start, length)]
            .into_iter()
            .chain((start..start + length).map(move |at| read(at, 1)))
    };
    range.clone().step_by(8).flat_map(page).collect()
}

#[test]
fn a_page_is_one_message_then_polled_and_read_back() {
    let old = [0xFF; 256];
    let mut new = old;
    new[8..16].copy_from_slice(&[1, 2, 3, 4, 5, 6, 7, 8]);
    let poll = Transaction::write_read(0x50, vec![0x00], vec![0xFF]);
    let transfers = [
        double_read(&old, 0..128),
        double_read(&old, 128..129),
        double_read(&old, 128..256),
        vec![
            Transaction::write(0x50, vec![0x08, 1, 2, 3, 4, 5, 6, 7, 8]),
            poll.clone().with_error(ErrorKind::Other),
            poll,
        ],
        double_read(&new, 8..16),
        double_read(&new, 0..128),
    ];
    expect(&transfers.concat(), &[Wait::delay_us(500)], |ddc| {
        assert_eq!(run(ddc.write_memory(&new[..16])).unwrap().pages_written, 1);
    });
}

#[test]
fn get_vcp() {
    let reply = vec![
        0x6E, 0x88, 0x02, 0x00, 0x10, 0x00, 0x01, 0x64, 0x01, 0x32, 0xF2, 0xFF,
    ];
    let transfers = [
        Transaction::write(0x37, vec![0x51, 0x82, 0x01, 0x10, 0xAC]),
        Transaction::read(0x37, reply),
    ];
    expect(&transfers, &[40, 50].map(Wait::delay_ms), |ddc| {
        let value = run(ddc.get_vcp(VcpCode::BRIGHTNESS)).unwrap();
        assert_eq!(
            (value.current, value.maximum, value.kind),
            (306, 356, VcpKind::Setting)
        );
    });
}

#[test]
fn set_vcp_is_sent_again_after_an_error() {
    let set = Transaction::write(0x37, vec![0x51, 0x84, 0x03, 0x10, 0x01, 0x46, 0xEF]);
    let transfers = [set.clone().with_error(ErrorKind::Bus), set];
    expect(
        &transfers,
        &[Wait::delay_ms(50), Wait::delay_ms(50)],
        |ddc| {
            run(ddc.set_vcp(VcpCode::BRIGHTNESS, 0x0146)).unwrap();
        },
    );
}

#[test]
fn save_settings() {
    let transfers = [Transaction::write(0x37, vec![0x51, 0x81, 0x0C, 0xB2])];
    expect(&transfers, &[Wait::delay_ms(200)], |ddc| {
        run(ddc.save_settings()).unwrap()
    });
}

#[test]
fn timing_report_after_two_null_replies() {
    let request = Transaction::write(0x37, vec![0x51, 0x81, 0x07, 0xB9]);
    let null = Transaction::read(0x37, vec![0x6E, 0x80, 0xBE, 0, 0, 0, 0, 0, 0, 0]);
    let reply = Transaction::read(
        0x37,
        vec![0x6E, 0x06, 0x4E, 0x82, 0x0C, 0x4B, 0x17, 0x6A, 0xCE, 0],
    );
    let transfers = [&request, &null, &request, &null, &request, &reply].map(Clone::clone);
    let expected = TimingReport {
        horizontal_hz: 31_470,
        vertical_millihertz: 59_940,
        horizontal_polarity: Polarity::Positive,
        vertical_polarity: Polarity::Negative,
        out_of_range: true,
        unstable: false,
    };
    expect(
        &transfers,
        &[40, 50, 60, 50, 80, 50].map(Wait::delay_ms),
        |ddc| {
            assert_eq!(run(ddc.timing_report()), Ok(expected));
        },
    );
}

#[test]
fn capabilities() {
    let padded = |reply: &[u8]| [reply, &vec![0xFF; 39 - reply.len()]].concat();
    let transfers = [
        Transaction::write(0x37, vec![0x51, 0x83, 0xF3, 0x00, 0x00, 0x4F]),
        Transaction::read(
            0x37,
            padded(&[0x6E, 0x86, 0xE3, 0x00, 0x00, b'(', b')', 0, 0x5A]),
        ),
        Transaction::write(0x37, vec![0x51, 0x83, 0xF3, 0x00, 0x03, 0x4C]),
        Transaction::read(0x37, padded(&[0x6E, 0x83, 0xE3, 0x00, 0x03, 0x5D])),
    ];
    expect(&transfers, &[50; 4].map(Wait::delay_ms), |ddc| {
        assert_eq!(run(ddc.capabilities(&mut [0; 3])), Ok(&b"()"[..]));
    });
}
