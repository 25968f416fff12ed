//! Drawing a capture. Its channels have names that say nothing, unless a test renames them.

use std::fmt::Write;

use mtv_decode::{Assumption, Decoder, Findings, Line, Wires};

const SCL: char = 'a';
const SDA: char = 'b';
const SELECT: char = 'c';
const CLOCK: char = 'd';
const DATA: char = 'e';

#[derive(Clone)]
pub(crate) struct Wave {
    pub(crate) vcd: String,
    nanos: u64,
    /// Half of a period of SCL.
    pub(crate) phase_nanos: u64,
}

pub(crate) fn bits(byte: u8) -> impl Iterator<Item = bool> {
    (0..8).rev().map(move |nth| byte >> nth & 1 == 1)
}

/// The levels of SDA in a message in which all is acknowledged, but for the last byte of a read.
pub(crate) fn message_bits(header: u8, bytes: &[u8]) -> Vec<bool> {
    let all = [header].into_iter().chain(bytes.iter().copied());
    let mut levels = Vec::from_iter(all.flat_map(|byte| bits(byte).chain([false])));
    *levels.last_mut().unwrap() = header & 1 == 1;
    levels
}

impl Wave {
    pub(crate) fn new() -> Self {
        let mut vcd = "$timescale 1 ns $end\n".to_owned();
        (0..)
            .zip('a'..='e')
            .for_each(|(nth, id)| _ = writeln!(vcd, "$var wire 1 {id} D{nth} $end"));
        Self {
            vcd: vcd + "$enddefinitions $end\n#0 1a 1b 1c 0d 0e\n",
            nanos: 10_000,
            phase_nanos: 5000,
        }
    }

    fn set(&mut self, wire: char, is_high: bool, then_nanos: u64) -> &mut Self {
        _ = writeln!(self.vcd, "#{} {}{wire}", self.nanos, u8::from(is_high));
        self.nanos += then_nanos;
        self
    }

    pub(crate) fn wait(&mut self, millis: u64) -> &mut Self {
        self.nanos += millis * 1_000_000;
        self
    }

    /// A START and these bits, with no STOP.
    pub(crate) fn begin(&mut self, levels: &[bool]) -> &mut Self {
        let phase = self.phase_nanos;
        self.set(SDA, false, phase).set(SCL, false, phase / 5);
        for &level in levels {
            self.set(SDA, level, phase)
                .set(SCL, true, phase)
                .set(SCL, false, phase / 5);
        }
        self
    }

    pub(crate) fn clocks(&mut self, levels: &[bool]) -> &mut Self {
        let phase = self.phase_nanos;
        self.begin(levels)
            .set(SDA, false, phase)
            .set(SCL, true, phase)
            .set(SDA, true, 20_000)
    }

    pub(crate) fn write(&mut self, address: u8, bytes: &[u8]) -> &mut Self {
        self.clocks(&message_bits(address << 1, bytes))
    }

    pub(crate) fn read(&mut self, address: u8, bytes: &[u8]) -> &mut Self {
        self.clocks(&message_bits(address << 1 | 1, bytes))
    }

    pub(crate) fn unanswered(&mut self, address: u8) -> &mut Self {
        self.clocks(&Vec::from_iter(bits(address << 1).chain([true])))
    }

    /// In mode 0, and with the select left low.
    pub(crate) fn begin_spi(&mut self, bytes: &[u8]) -> &mut Self {
        self.set(SELECT, false, 1000);
        for bit in bytes.iter().flat_map(|&byte| bits(byte)) {
            self.set(DATA, bit, 800)
                .set(CLOCK, true, 1000)
                .set(CLOCK, false, 200);
        }
        self
    }

    pub(crate) fn spi(&mut self, bytes: &[u8]) -> &mut Self {
        self.begin_spi(bytes)
            .set(CLOCK, false, 1000)
            .set(SELECT, true, 10_000)
    }

    pub(crate) fn sync_write(&mut self, register: u8, value: u8) -> &mut Self {
        self.spi(&[register << 3 | 4, value.reverse_bits()])
    }

    pub(crate) fn sync_read(&mut self, register: u8, value: u8) -> &mut Self {
        self.spi(&[register << 3, value])
    }

    pub(crate) fn count_h(&mut self, count: u16) -> &mut Self {
        let [high, low] = count.to_be_bytes();
        self.sync_write(0, 0)
            .wait(10)
            .sync_read(1, 8 | high)
            .sync_read(2, low)
    }

    pub(crate) fn count_v(&mut self, count: u16) -> &mut Self {
        let [high, low] = count.to_be_bytes();
        self.sync_write(2, 0)
            .wait(100)
            .sync_read(3, 2 | high)
            .sync_read(4, low)
    }

    pub(crate) fn measure(&mut self, [h, v]: [u16; 2]) -> &mut Self {
        self.count_h(h).count_v(v)
    }

    pub(crate) fn open(
        &self,
        wires: &Wires,
        assumptions: &[Assumption],
    ) -> Result<Decoder, mtv_decode::Error> {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, format!("{}#{}\n", self.vcd, self.nanos)).unwrap();
        Decoder::open_assuming(&file, wires, assumptions)
    }

    #[track_caller]
    pub(crate) fn decode(&self) -> Findings {
        self.open(&Wires::default(), &[])
            .unwrap()
            .run(drop)
            .unwrap()
    }

    pub(crate) fn brief(&self) -> Vec<Line> {
        let (decoder, mut lines) = (self.open(&Wires::default(), &[]).unwrap(), Vec::new());
        decoder.run_brief(|line| lines.push(line.clone())).unwrap();
        lines
    }
}

/// Each phrase is in the warning at its place, and there are no others.
#[track_caller]
pub(crate) fn assert_warns(findings: &Findings, phrases: &[&str]) {
    let warnings = &findings.warnings;
    let are_there =
        (warnings.iter().zip(phrases)).all(|(warning, phrase)| warning.contains(phrase));
    assert!(
        are_there && warnings.len() == phrases.len(),
        "{phrases:?}: {warnings:#?}"
    );
}

pub(crate) fn edid(seed: u8, extensions: u8) -> Vec<u8> {
    let block = |number: u8| {
        let mut block = std::array::from_fn(|nth| (nth as u8).wrapping_mul(seed) ^ number);
        match number {
            0 => block[..8].copy_from_slice(&ddc_edid::edid::HEADER),
            _ => block[0] = 2,
        }
        (block[18], block[19], block[126]) = (1, 3, extensions);
        ddc_edid::edid::with_checksum(block)
    };
    (0..=extensions).flat_map(block).collect()
}
