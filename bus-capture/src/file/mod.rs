//! The kinds of file, and telling them apart.

mod archive;
mod csv;
mod dsview;
mod lines;
mod signals;
mod sigrok;
mod stamp;
mod table;
mod vcd;

use std::io::{BufRead, BufReader, Read, Seek};

pub(crate) use archive::MOST_UNPACKED_BYTES;

use crate::signal::MOST_CHANNELS;
use crate::spool::Recorder;
use crate::{Bus, Error, Timing, Wires};
use lines::Lines;
use table::Table;

#[derive(Debug, Default)]
pub(crate) struct Header {
    pub(crate) names: Vec<String>,
    /// If the file states it.
    pub(crate) sample_hz: Option<f64>,
    pub(crate) timing: Timing,
    /// A table's buses, which need no search.
    pub(crate) buses: Vec<Bus>,
    pub(crate) caveats: Vec<String>,
}

impl Header {
    /// Adds a channel, and returns its index.
    fn add(&mut self, name: &str) -> Result<usize, Error> {
        if self.names.len() == MOST_CHANNELS {
            return Err(Error::format(
                "it has over 32 channels; save only those of the buses",
            ));
        }
        self.names.push(short_name(name));
        Ok(self.names.len() - 1)
    }
}

fn short_name(name: &str) -> String {
    let characters = name.trim().chars().filter(|c| !c.is_control());
    characters.take(60).collect()
}

/// Detects the format from the content, not from the file's name.
pub(crate) fn read(
    file: impl Read + Seek,
    wires: &Wires,
    recorder: &mut Recorder,
) -> Result<Header, Error> {
    let mut file = BufReader::with_capacity(1 << 16, file);
    let why = match file.fill_buf()? {
        [] => "the file is empty",
        [b'P', b'K', 3 | 5, 4 | 6, ..] => return archive::read(file, recorder),
        [0xFF, 0xFE, ..]
        | [0xFE, 0xFF, ..]
        | [1..=0x7F, 0, 1..=0x7F, 0, ..]
        | [0, 1..=0x7F, 0, 1..=0x7F, ..] => "it is UTF-16 or UTF-32 text; save it as UTF-8",
        [0x1F, 0x8B, ..] => "it is compressed with gzip; unpack it first",
        start if start.starts_with(b"<SALEAE>") => "it is Saleae's binary export; export CSV",
        start if start.iter().take(1024).any(|&byte| byte == 0) => {
            "it is not a capture: give sigrok's .sr, DSView's .dsl, a VCD or a CSV"
        }
        start => {
            let start = String::from_utf8_lossy(start).to_lowercase();
            return if start.contains("$var") || start.trim_start().starts_with('$') {
                vcd::read(&start, &mut file, wires, recorder)
            } else if let Some(table) = Table::detect(&start) {
                table.read(&mut file, recorder)
            } else {
                csv::read(&mut Lines::new(&mut file), recorder)
            };
        }
    };
    Err(Error::format(why))
}

/// The commonest of the separators in a CSV's row of headings.
fn separator(headings: &[u8]) -> u8 {
    let count = |separator: &u8| headings.iter().filter(|&byte| byte == separator).count();
    [b'\t', b';', b',']
        .into_iter()
        .max_by_key(count)
        .unwrap_or(b',')
}

/// A rate like `24 MHz`.
fn hertz(text: &str) -> Option<f64> {
    let text = text.trim().to_lowercase();
    let text = text.strip_suffix("hz").unwrap_or(&text);
    let scale = "kmg"
        .chars()
        .zip([1e3, 1e6, 1e9])
        .find(|&(prefix, _)| text.ends_with(prefix));
    let number: f64 = text.trim_end_matches(['k', 'm', 'g']).trim().parse().ok()?;
    Some(number * scale.map_or(1.0, |(_, scale)| scale)).filter(|hz| (1.0..=1e12).contains(hz))
}

/// The nanoseconds in a unit of time.
fn unit_nanos(unit: &str) -> Option<f64> {
    Some(match unit {
        "s" | "seconds" => 1e9,
        "ms" | "milliseconds" => 1e6,
        "us" | "µs" | "microseconds" => 1e3,
        "ns" | "nanoseconds" => 1.0,
        "ps" | "picoseconds" => 1e-3,
        "fs" | "femtoseconds" => 1e-6,
        _ => return None,
    })
}

/// Rounds, and clamps to about 73 years so that later additions cannot overflow.
fn whole_nanos(nanos: f64) -> u64 {
    ((nanos + 0.5) as u64).min(u64::MAX / 8)
}
