//! The demo on real files, and its traces as sigrok decodes them.

use std::collections::BTreeMap;
use std::fs;

use ddc_edid::Edid;
use monitor_firmware::ddc::EDID;

use super::assert_has;
use crate::support::{Sandbox, test_data};

const I2C: &str = "i2c:scl=scl:sda=sda";
const PROGRAM: &str = r#"
__xdata __at(0x0F0B) volatile unsigned char ISPSLV;
__xdata __at(0x0F0C) volatile unsigned char ISPEN;
__code __at(0x1234) const char BANNER[] = "built with sdcc";
volatile unsigned char ticks;
void timer(void) __interrupt(1) { ticks++; }
void main(void) { while (ticks < 200); ISPSLV = 0x7C; ISPEN = 0x93; for (;;); }
"#;

/// The annotations of one of the demo's traces, without the decoder's name.
fn decode(sandbox: &Sandbox, file: &str, decoders: &str, rows: &str) -> Vec<String> {
    let outcome = sandbox.tool(&format!(
        "sigrok-cli -I vcd:compress=1000 -i demo-out/{file} -P {decoders} -A {rows}"
    ));
    let lines = outcome.succeeds().lines();
    lines
        .map(|line| line.split_once(": ").unwrap().1.to_owned())
        .collect()
}

fn last_byte(annotation: &str) -> u8 {
    u8::from_str_radix(annotation.rsplit(' ').next().unwrap(), 16).unwrap()
}

fn bytes_read(sandbox: &Sandbox) -> Vec<u8> {
    let reads = decode(sandbox, "ddc.vcd", I2C, "i2c=data-read");
    reads.iter().map(|line| last_byte(line)).collect()
}

/// The flash as the trace's Program commands and data writes leave it.
fn programmed(sandbox: &Sandbox) -> Vec<u8> {
    let lines = decode(sandbox, "isp.vcd", I2C, "i2c=address-write:data-write");
    let (mut flash, mut command, mut page) = (vec![0xFF; 0x1_0000], 0, 0);
    for message in lines.split(|line| line == "Write") {
        let message = message.iter().filter(|line| *line != "Read");
        match message.map(|line| last_byte(line)).collect::<Vec<_>>()[..] {
            [0x3F, code] => command = code,
            [0x3F, code, number] => (command, page) = (code, number),
            [0x3E, low, ref data @ ..] if command == 0xA0 => {
                let start = usize::from(u16::from_be_bytes([page, low]));
                flash[start..][..data.len()].copy_from_slice(data);
            }
            _ => {}
        }
    }
    flash
}

#[test]
#[ignore = "needs sigrok-cli"]
fn sigrok_finds_the_expected_bytes_on_every_bus() {
    let sandbox = Sandbox::new();
    let report = sandbox.mtvctl("demo").succeeds().to_owned();
    let transfers = |bus: &str| {
        let row = report.lines().find_map(|line| line.strip_prefix(bus));
        let figure = row.unwrap().split_whitespace().next();
        figure.unwrap().parse::<usize>().unwrap()
    };

    assert_eq!(bytes_read(&sandbox), EDID);
    let fields = decode(&sandbox, "ddc.vcd", &format!("{I2C},edid"), "edid").join("\n");
    assert_has(&fields, &["\nMTV\n", "\nClassic 17\n", " (OK)"]);

    let sync = "spi:cs=cmdb:clk=dck:mosi=dio:wordsize=16";
    let words = decode(&sandbox, "sync.vcd", sync, "spi=mosi-data");
    assert_eq!(words.len(), transfers("MTV003 (3 pins)"));
    let last = |register: &str| words.iter().rfind(|word| word.starts_with(register));
    // Writes to Reg10 and Reg11 of 166 and 196, lowest bit first.
    assert_eq!(last("54").unwrap(), "5465");
    assert_eq!(last("5C").unwrap(), "5C23");

    let osd = "spi:cs=ssb:clk=sck:mosi=sda";
    let bursts = decode(&sandbox, "osd.vcd", osd, "spi=mosi-transfer");
    assert_eq!(bursts.len(), transfers("MTV121 (SPI, 1 MHz)"));
    let sent = hex::decode(bursts.concat().replace(' ', "")).unwrap();
    assert_has(
        &String::from_utf8_lossy(&sent),
        &["1024x768", "48.5 kHz", "MENU Adjust"],
    );

    assert_eq!(programmed(&sandbox)[15..35], *b"mtvctl demo firmware");
}

#[test]
#[ignore = "needs sdcc, srec_cat and sigrok-cli"]
fn an_image_from_sdcc_is_sent_as_srec_cat_reads_it() {
    let sandbox = Sandbox::new();
    sandbox.write("main.c", PROGRAM);
    sandbox.tool("sdcc -mmcs51 main.c").succeeds();
    let to_binary = "srec_cat main.ihx -intel -fill 0xFF 0 0x10000 -o main.bin -binary";
    let converted = sandbox.tool(to_binary);
    converted.succeeds();
    assert_has(&converted.stderr, &["not in strictly ascending order"]);

    let outcome = sandbox.mtvctl("demo --firmware main.ihx");
    assert_has(outcome.succeeds(), &["written to 2 of", "verified"]);
    // The image has gaps among its interrupt vectors, where the old program stays.
    let (sent, expected) = (programmed(&sandbox), sandbox.read("main.bin"));
    let differs = |&at: &usize| sent[at] != expected[at] && (at >= 15 || expected[at] != 0xFF);
    assert_eq!((0..0x1_0000).find(differs), None);
}

#[test]
#[ignore = "needs sigrok-cli and edids.txt in MTV_TEST_DATA"]
fn real_edids_of_each_kind_cross_the_bus_and_name_the_menu() {
    let corpus = fs::read_to_string(test_data("edids.txt")).unwrap();
    let mut seen = BTreeMap::new();
    for (kind, text) in corpus.lines().filter_map(|line| line.split_once(' ')) {
        if *seen
            .entry(kind)
            .and_modify(|count| *count += 1)
            .or_insert(1)
            > 2
        {
            continue;
        }
        let sandbox = Sandbox::new();
        sandbox.write("real.txt", text);
        let outcome = sandbox.mtvctl("demo --edid real.txt");
        if kind == "bad-checksum" {
            outcome.fails_with(&["real.txt", "checksum"]);
            continue;
        }
        let bytes = hex::decode(text).unwrap();
        let edid = Edid::new(&bytes).unwrap();
        let title = match edid.name() {
            Some(name) => name
                .to_string()
                .split_whitespace()
                .collect::<Vec<_>>()
                .join(" "),
            None => format!("{} {:04X}", edid.manufacturer(), edid.product_code()),
        };
        let scans_xga = edid.range_limits().is_none_or(|range| {
            (range.min_horizontal_khz..=range.max_horizontal_khz).contains(&48)
                && (range.min_vertical_hz..=range.max_vertical_hz).contains(&60)
        });
        let shows_xga = outcome
            .succeeds()
            .contains(&format!("\"{title}, 1024x768 48"));
        assert_eq!(shows_xga, scans_xga, "{outcome:#?}");
        // The host may read a block twice, to be sure of its segment.
        let mut blocks = bytes_read(&sandbox).as_chunks::<128>().0.to_vec();
        blocks.dedup();
        let declared = edid.declared_bytes();
        assert_eq!(blocks.concat(), declared, "{kind}");
    }
    assert!(seen.len() >= 8, "{seen:?}");
}
