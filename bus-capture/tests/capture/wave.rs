//! Drawing waveforms, and saving them as an analyser would.

use std::fmt::Write as _;
use std::io::{Cursor, Write};

use bus_capture::{Capture, Direction, Error, Event, Transfer};

/// Eight channels, which start high.
#[derive(Clone)]
pub(crate) struct Wave {
    pub(crate) now: u64,
    /// Each toggles the channels of its mask.
    toggles: Vec<(u64, u8)>,
    levels: u8,
}

impl Wave {
    pub(crate) fn new() -> Self {
        Self {
            now: 20_000,
            toggles: Vec::new(),
            levels: 0xFF,
        }
    }

    pub(crate) fn set(&mut self, channel: u8, high: bool, then_nanos: u64) -> &mut Self {
        let moved = (self.levels ^ u8::from(high) << channel) & 1 << channel;
        self.toggles.push((self.now, moved));
        (self.levels, self.now) = (self.levels ^ moved, self.now + then_nanos);
        self
    }

    pub(crate) fn pulse(&mut self, channel: u8, at: u64, nanos: u64) {
        self.toggles
            .extend([(at, 1 << channel), (at + nanos, 1 << channel)]);
    }

    /// A message at 100 kHz in which every byte is acknowledged.
    pub(crate) fn i2c(&mut self, [scl, sda]: [u8; 2], bytes: &[u8]) -> &mut Self {
        self.set(sda, false, 5000).set(scl, false, 1000);
        for bit in bytes.iter().flat_map(|&byte| bits(byte).chain([false])) {
            self.set(sda, bit, 4000)
                .set(scl, true, 5000)
                .set(scl, false, 1000);
        }
        self.set(sda, false, 4000)
            .set(scl, true, 5000)
            .set(sda, true, 30_000)
    }

    /// At 500 kHz, with the data moving exactly at the clock's edges.
    pub(crate) fn spi(
        &mut self,
        [select, clock, data]: [u8; 3],
        mode: u8,
        bytes: &[u8],
    ) -> &mut Self {
        let idle = mode >= 2;
        self.set(clock, idle, 2000).set(select, false, 1000);
        for bit in bytes.iter().flat_map(|&byte| bits(byte)) {
            match mode % 2 {
                0 => self
                    .set(data, bit, 1000)
                    .set(clock, !idle, 1000)
                    .set(clock, idle, 0),
                _ => self
                    .set(clock, !idle, 0)
                    .set(data, bit, 1000)
                    .set(clock, idle, 1000),
            };
        }
        self.set(clock, idle, 1000).set(select, true, 8000)
    }

    /// The levels from each time on.
    pub(crate) fn changes(&self) -> Vec<(u64, u8)> {
        let (mut toggles, mut levels) = (self.toggles.clone(), 0xFF);
        toggles.extend([(0, 0), (self.now, 0)]);
        toggles.sort_by_key(|toggle| toggle.0);
        let instants = toggles.chunk_by(|a, b| a.0 == b.0);
        Vec::from_iter(instants.map(|same| {
            same.iter().for_each(|toggle| levels ^= toggle.1);
            (same[0].0, levels)
        }))
    }

    pub(crate) fn samples(&self, hz: u64) -> Vec<u8> {
        let mut samples = Vec::new();
        for pair in self.changes().windows(2) {
            samples.resize((pair[1].0 * hz).div_ceil(1_000_000_000) as usize, pair[0].1);
        }
        samples
    }

    pub(crate) fn vcd(&self) -> String {
        let mut text = "$timescale 1 ns $end\n".to_owned();
        (0..8).for_each(|nth| _ = writeln!(text, "$var wire 1 c{nth} D{nth} $end"));
        for (nanos, levels) in self.changes() {
            _ = writeln!(text, "#{nanos}");
            (0..8).for_each(|nth| _ = writeln!(text, "{}c{nth}", levels >> nth & 1));
        }
        text
    }
}

pub(crate) fn bits(byte: u8) -> impl Iterator<Item = bool> {
    (0..8).rev().map(move |nth| byte >> nth & 1 == 1)
}

pub(crate) fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(*name, zip::write::SimpleFileOptions::default())
            .unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

pub(crate) fn metadata(hz: u64, size: usize, first_probe: usize) -> String {
    let probes = (0..8).map(|nth| format!("probe{}=D{nth}\n", first_probe + nth));
    format!(
        "[device 1]\ncapturefile=logic-1\nsamplerate={hz}\nunitsize={size}\n{}",
        String::from_iter(probes)
    )
}

pub(crate) fn sr(samples: &[u8], hz: u64) -> Vec<u8> {
    zipped(&[
        ("metadata", metadata(hz, 1, 1).as_bytes()),
        ("logic-1-1", samples),
    ])
}

/// The buses, and then each transfer, in a few characters.
pub(crate) fn decode(file: impl AsRef<[u8]>, wires: &str) -> Result<Vec<String>, Error> {
    let wires = if wires.is_empty() {
        Default::default()
    } else {
        wires.parse()?
    };
    let mut capture = Capture::read_keeping(Cursor::new(file.as_ref()), &wires)?;
    let buses = capture.find_buses(&wires)?;
    let mut lines: Vec<_> = buses.iter().map(|&bus| capture.describe(bus)).collect();
    capture.decode(&buses, |event| {
        let Event::Transfer(_, transfer) = event else {
            return;
        };
        lines.push(match transfer {
            Transfer::I2c(it) => format!("{:02x}{:02x?}", it.header.value, it.values()),
            Transfer::Spi(it) => format!("{:02x?}", it.bytes),
            Transfer::ThreeWire(it) if it.direction == Direction::Write => {
                format!("{}={:02x}", it.register, it.value)
            }
            Transfer::ThreeWire(it) => format!("{}?{:02x}", it.register, it.value),
            Transfer::Ddc1(it) => format!(
                "{}+{}:{:02x}",
                it.offset,
                it.bytes.len(),
                it.bytes[it.bytes.len() - 1]
            ),
            Transfer::Fragment(it) if it.is_cut => "cut".to_owned(),
            other => format!("{other:?}"),
        });
    })?;
    Ok(lines)
}
