//! Tables that another program has decoded.

use std::fmt::Write;
use std::io::Cursor;

use bus_capture::{Capture, Ending, Event, Timing, Transfer, Wires};

use crate::wave::decode;

/// An address byte and its data. The first has no answer, and the third reads every value there is.
fn messages() -> Vec<(u8, Vec<u8>)> {
    vec![
        (0x6E, vec![]),
        (0xA0, vec![4]),
        (0xA1, (0..=255).collect()),
        (0x54, vec![1, 2]),
        (0x54, vec![3]),
    ]
}

/// Gives each byte with its time, its message's number and address byte, and its acknowledge.
fn rows(mut row: impl FnMut(f64, usize, u8, Option<u8>, bool) -> String) -> String {
    let (mut text, mut seconds) = (String::new(), -0.001);
    for (id, (header, data)) in messages().into_iter().enumerate() {
        for (nth, byte) in [None]
            .into_iter()
            .chain(data.iter().copied().map(Some))
            .enumerate()
        {
            let is_refused = nth == data.len() && (data.is_empty() || header & 1 == 1);
            text += &row(seconds, id, header, byte, !is_refused);
            seconds += 90e-6;
        }
    }
    text
}

fn logic_1_ascii(byte: u8) -> String {
    match byte {
        b',' => "COMMA".to_owned(),
        b' ' => "' '".to_owned(),
        b'\t' | b'\n' | b'\r' => byte.escape_ascii().to_string(),
        b'!'..=b'~' => char::from(byte).to_string(),
        _ => format!("'{byte}'"),
    }
}

const FORMATS: [fn(u8) -> String; 6] = [
    |byte| format!("{byte:#04X}"),
    |byte| format!("{byte:02x}"),
    |byte| byte.to_string(),
    |byte| format!("0b  {:04b}  {:04b}", byte >> 4, byte & 15),
    logic_1_ascii,
    |byte| format!("{} ({byte:#04X})", logic_1_ascii(byte)),
];

/// With the direction, without it, and of 7 bits.
const ADDRESS_FORMS: [fn(u8) -> u8; 3] = [|it| it, |it| it & !1, |it| it >> 1];

fn words(header: u8, ack: bool) -> [&'static str; 2] {
    [
        ["Write", "Read"][usize::from(header & 1)],
        ["NAK", "ACK"][usize::from(ack)],
    ]
}

fn results(number: fn(u8) -> String, address: fn(u8) -> u8) -> String {
    "Time [s], Analyzer Name, Decoded Protocol Result\n".to_owned()
        + &rows(|seconds, _, header, byte, ack| {
            let [direction, ack] = words(header, ack);
            let setup = || format!("Setup {direction} to [{}]", number(address(header)));
            format!(
                "{seconds:.15},I2C,{} + {ack}\n{seconds:.15},Async Serial,A\n",
                byte.map_or_else(setup, number)
            )
        })
}

fn packets(number: fn(u8) -> String, address: fn(u8) -> u8, id: fn(usize) -> usize) -> String {
    "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n".to_owned()
        + &rows(|seconds, nth, header, byte, ack| {
            let ([direction, answer], address) = (words(header, ack), number(address(header)));
            match byte {
                Some(byte) => format!(
                    "{seconds:.9},{},{address},{},{direction},{answer}\n",
                    id(nth),
                    number(byte)
                ),
                None if ack => String::new(),
                None => format!("{seconds:.9},,{address},,{direction},{answer}\n"),
            }
        })
}

fn frames(number: fn(u8) -> String) -> String {
    "name,type,start_time,duration,\"ack\",\"address\",\"read\",\"data\"\n".to_owned()
        + &rows(|seconds, nth, header, byte, ack| match byte {
            Some(byte) => format!(
                "\"I2C\",\"data\",{seconds:e},8e-05,{ack},,,{}\n",
                number(byte)
            ),
            None => {
                let (address, read) = (number(header >> 1), header & 1 == 1);
                let stop = format!("\"I2C\",\"stop\",{seconds:e},4e-08,,,,\n")
                    .repeat(usize::from(nth != 2));
                format!(
                    "{stop}\"I2C\",\"start\",{seconds:e},4e-08,,,,\n\"I2C\",\"address\",{seconds:e},8e-05,{ack},{address},{read},\n"
                )
            }
        })
        + "\"I2C\",\"stop\",1,4e-08,,,,\n"
}

fn annotations(prefix: fn(u64, u64) -> String) -> String {
    rows(|seconds, _, header, byte, ack| {
        let (at, direction) = ((seconds * 4e6 + 9000.0) as u64, words(header, ack)[0]);
        let text = match byte {
            Some(byte) => format!("Data {}: {byte:02X}", direction.to_lowercase()),
            None => format!("Address {}: {:02X}", direction.to_lowercase(), header >> 1),
        };
        let answer = ["NACK", "ACK"][usize::from(ack)];
        let [other, byte, ninth] = [
            prefix(at + 280, at + 320),
            prefix(at, at + 320),
            prefix(at + 320, at + 360),
        ];
        format!("{other}{direction}\n{byte}{text}\n{ninth}{answer}\n")
    })
}

fn pulseview() -> String {
    annotations(|first, last| format!("{first}-{last} I²C: Address/Data: "))
}

#[track_caller]
fn assert_right(table: &str) {
    let expected = messages()
        .into_iter()
        .map(|(header, data)| format!("{header:02x}{data:02x?}"));
    let expected = Vec::from_iter(["scl=SCL,sda=SDA".to_owned()].into_iter().chain(expected));
    assert_eq!(decode(table, "").unwrap(), expected, "{table:.400}");
    let mut capture = Capture::read(Cursor::new(table)).unwrap();
    let (buses, mut seen) = (capture.find_buses(&Wires::default()).unwrap(), Vec::new());
    let outcome = capture.decode(&buses, |event| {
        if let Event::Transfer(_, Transfer::I2c(it)) = event {
            assert!(it.is_well_formed());
            seen.push((it.header.is_acknowledged, it.ending == Ending::Stop));
        }
    });
    assert_eq!(outcome.unwrap(), 0);
    assert_eq!(
        seen,
        [
            (false, true),
            (true, false),
            (true, true),
            (true, true),
            (true, true)
        ]
    );
}

#[test]
fn saleaes_tables_agree_in_every_number_format_and_form_of_address() {
    for number in FORMATS {
        for address in ADDRESS_FORMS {
            assert_right(&results(number, address));
            assert_right(&packets(number, address, |id| id));
        }
    }
    assert_right(&packets(FORMATS[0], ADDRESS_FORMS[2], |_| 0));
    FORMATS[..4]
        .iter()
        .for_each(|&number| assert_right(&frames(number)));
    assert_right(&frames(|byte| match byte {
        0 => r"\0".to_owned(),
        b' '..=b'~' => format!("\"{}\"", char::from(byte).to_string().replace('"', "\"\"")),
        _ => format!("\\x{byte:02X}"),
    }));
}

#[test]
fn annotations_agree_with_or_without_samples_and_in_any_order() {
    assert_right(&pulseview());
    assert_right(&annotations(|_, _| "i2c-1: ".to_owned()));
    assert_right(&annotations(|first, last| {
        format!("{first}-{last} i2c-1: ")
    }));
    let text = pulseview();
    let mut by_kind = Vec::from_iter(
        text.lines()
            .chain(["7-9 I²C: Bits: 1", "5-6 UART: RX: Stop"]),
    );
    by_kind.sort_by_key(|line| line.rsplit(": ").next());
    assert_right(&by_kind.join("\n"));
}

#[test]
fn a_table_is_the_same_however_it_is_saved() {
    let (hex, seven) = (FORMATS[0], ADDRESS_FORMS[2]);
    for table in [
        results(hex, seven),
        packets(hex, seven, |id| id),
        frames(hex),
        pulseview(),
    ] {
        assert_right(&format!("\u{feff}{}", table.replace('\n', " \r\n\r\n")));
        assert_right(&format!(
            "My monitor\n\n{}",
            table.to_uppercase().trim_end()
        ));
        assert_right(&table.replace(',', ";").replace('.', ","));
        assert_right(&format!("```text\n{}```\n", table.replace(" +", "\u{a0}+")));
        let latin_1 = Vec::from_iter(table.chars().map(|it| it as u8));
        assert_eq!(decode(latin_1, "").unwrap().len(), 6);
        assert!(decode(&table[..table.len() - 6], "").unwrap().len() >= 5);
    }
}

#[test]
fn a_table_says_what_it_cannot_show() {
    let low_addresses =
        "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n0,0,0x42,1,Write,ACK\n";
    for (table, timing, caveat) in [
        (
            frames(FORMATS[0]),
            Timing::OfBytes,
            "cannot show timing faults",
        ),
        (
            results(FORMATS[0], ADDRESS_FORMS[0]),
            Timing::OfBytes,
            "repeated START",
        ),
        (
            low_addresses.to_owned(),
            Timing::OfBytes,
            "if the analyser showed 8",
        ),
        (low_addresses.to_owned(), Timing::OfBytes, "split at pauses"),
        (pulseview(), Timing::Estimated, "assume a clock of 100 kHz"),
        (
            "i2c-1: Address write: 50\n".to_owned(),
            Timing::Absent,
            "no acknowledges",
        ),
    ] {
        let capture = Capture::read(Cursor::new(table)).unwrap();
        assert_eq!(capture.timing(), timing);
        assert!(
            capture.caveats().concat().contains(caveat),
            "{caveat}: {:?}",
            capture.caveats()
        );
    }
    let millis = |table: String| {
        Capture::read(Cursor::new(table))
            .unwrap()
            .duration()
            .as_millis()
    };
    assert_eq!(
        [pulseview(), results(FORMATS[0], ADDRESS_FORMS[0])].map(millis),
        [25, 23]
    );
}

#[test]
fn each_analyser_is_a_bus_of_its_own() {
    let table = "i2c-1: Address write: 50\ni2c-2: Address write: 46\ni2c-1: Data write: 01\ni2c-2: Data write: 02\n";
    let expected = [
        "scl=i2c-1 SCL,sda=i2c-1 SDA",
        "scl=i2c-2 SCL,sda=i2c-2 SDA",
        "a0[01]",
        "8c[02]",
    ];
    assert_eq!(decode(table, "").unwrap(), expected);
}

#[test]
fn a_wrong_table_is_told_why() {
    let table = results(FORMATS[0], ADDRESS_FORMS[0]);
    let mut many = "Time [s], Analyzer Name, Decoded Protocol Result\n".to_owned();
    (0..17).for_each(|nth| _ = writeln!(many, "0,{nth},Setup Read to [0x50] + ACK"));
    for (table, why) in [
        (
            table.replace("0x04 + ACK", "0x104 + ACK"),
            "line 6: this is no byte",
        ),
        (
            table.replace("0x04 + ACK", "0x04"),
            "line 6: this is no address or byte",
        ),
        (
            table.replace("-0.00082", "soon"),
            "line 6: a time is neither",
        ),
        (
            table.replace("-0.00082", "-0.00182"),
            "line 6: the time goes backwards",
        ),
        (table.replace("0x6E", "0x37"), "mixes 7-bit and 8-bit"),
        (table.replace("Setup", ""), "no I2C address"),
        (table + &"1".repeat(2 << 20), "over 1 MiB"),
        (
            packets(FORMATS[0], ADDRESS_FORMS[0], |id| id).replace("Data,", ""),
            "all its columns",
        ),
        (many, "over 32 channels"),
    ] {
        let error = decode(table, "").unwrap_err().to_string();
        assert!(error.contains(why), "{why}: {error}");
    }
}
