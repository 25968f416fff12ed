//! Captures have no limit on their length, so what counts is that `decode`'s memory does not grow.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use super::{least_ms, print_row};

/// How many writes of one register each capture has.
const WRITES: [u64; 2] = if cfg!(debug_assertions) {
    [100, 1000]
} else {
    [40_000, 400_000]
};

/// A name, the file's start, and the text of a write from its number.
type Format = (&'static str, fn() -> String, fn(u64) -> String);

const FORMATS: [Format; 6] = [
    (
        "Logic 1's results",
        || "Time [s], Analyzer Name, Decoded Protocol Result\n".to_owned(),
        |nth| {
            format!(
                "{nth},I2C,Setup Write to [0x8C] + ACK\n{nth},I2C,{} + ACK\n{nth},I2C,{} + ACK\n",
                nth % 32,
                nth % 251
            )
        },
    ),
    (
        "Logic's packets",
        || "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n".to_owned(),
        |nth| {
            [nth % 32, nth % 251]
                .map(|it| format!("{nth},{nth},0x8C,{it},Write,ACK\n"))
                .concat()
        },
    ),
    (
        "Logic 2's table",
        || "name,type,start_time,duration,ack,address,read,data\n".to_owned(),
        |nth| {
            format!(
                "I2C,address,{nth},0,true,70,false,\nI2C,data,{nth},0,true,,,{}\nI2C,stop,{nth},0,,,,\n",
                nth % 251
            )
        },
    ),
    ("PulseView's annotations", String::new, |nth| {
        format!(
            "{nth}0-{nth}8 I2C: Address write: 46\n{nth}8-{nth}9 I2C: Data write: {:02X}\n",
            nth % 251
        )
    }),
    (
        "Logic 1's one column",
        || "Time[s], Data[Hex]\n0, 3\n".to_owned(),
        |nth| edges(nth, |step, levels| format!("{step}e-5, {levels}\n")),
    ),
    (
        "A VCD of 1,000 signals",
        || {
            let signals = (0..1000).map(|nth| format!("$var wire 1 s{nth} s{nth} $end\n"));
            format!(
                "$timescale 10 us $end\n{}#0 1s0 1s1\n",
                String::from_iter(signals)
            )
        },
        |nth| {
            edges(nth, |step, levels| {
                format!("#{step} {}s0 {}s1\n", levels & 1, levels >> 1)
            })
        },
    ),
];

/// A write of no bytes to 0x46, with SCL as bit 0 of the levels and SDA as bit 1.
fn edges(nth: u64, row: fn(u64, u8) -> String) -> String {
    let bits = [2, 0, 0, 0, 2, 2, 0, 0, 0]
        .into_iter()
        .flat_map(|sda| [sda, sda | 1]);
    let levels = [1].into_iter().chain(bits).chain([0, 1, 3]);
    String::from_iter(
        (100 * nth + 1..)
            .zip(levels)
            .map(|(step, levels)| row(step, levels)),
    )
}

pub(crate) fn measure(folder: &Path) {
    let mut peaks = Vec::new();
    let [small, large] = WRITES.map(|writes| {
        let times = FORMATS.map(|format| decode(folder, format, writes));
        peaks.push(peak_kib() as f64 / 1024.0);
        times
    });
    println!("Captures, of {WRITES:?} writes, with start-up: the most memory is {peaks:.1?} MiB");
    for (nth, format) in FORMATS.iter().enumerate() {
        print_row(format.0, [small[nth], large[nth]]);
    }
    assert!(
        cfg!(debug_assertions) || peaks[1] < 1.5 * peaks[0],
        "memory grows with the capture"
    );
}

fn decode(folder: &Path, (_, start, write): Format, writes: u64) -> f64 {
    let (input, output) = (folder.join("capture"), folder.join("decoded"));
    let mut file = BufWriter::new(File::create(&input).unwrap());
    for text in [start()].into_iter().chain((0..writes).map(write)) {
        file.write_all(text.as_bytes()).unwrap();
    }
    file.flush().unwrap();
    let time = least_ms(|| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_mtvctl"));
        command.arg("decode").arg(&input).stderr(Stdio::null());
        assert!(
            command
                .stdout(File::create(&output).unwrap())
                .status()
                .unwrap()
                .success()
        );
    });
    // Only the summary is read: a child's peak counts this process's memory too.
    let summary = std::io::read_to_string(std::io::Read::take(File::open(output).unwrap(), 900));
    assert!(
        summary
            .unwrap()
            .contains(&format!(": {writes} writes, 0 reads"))
    );
    time
}

/// Of all the children so far.
#[cfg(unix)]
fn peak_kib() -> i64 {
    use nix::sys::resource::{UsageWho, getrusage};
    getrusage(UsageWho::RUSAGE_CHILDREN).unwrap().max_rss()
}

#[cfg(not(unix))]
fn peak_kib() -> i64 {
    panic!("this benchmark reads memory with getrusage, so it needs Unix")
}
