//! The annotations of sigrok's I²C decoder, from PulseView or sigrok-cli:
//! `1090-1170 I²C: Address/Data: Address write: 50`, or `i2c-1: Address write: 50`.

use super::number::Number;
use super::{Item, Row};
use crate::Direction;

pub(super) struct Annotation<'a> {
    /// Its first and last sample.
    samples: Option<(u64, u64)>,
    decoder: &'a str,
    pub(super) item: Item,
}

impl<'a> Annotation<'a> {
    /// `None` for any other line, such as a single bit.
    pub(super) fn parse(line: &'a str) -> Option<Self> {
        let numbered = line.split_once([' ', '\t']).and_then(|(samples, rest)| {
            let (first, last) = samples.split_once('-')?;
            Some(((first.parse().ok()?, last.parse().ok()?), rest))
        });
        let (samples, line) = numbered.map_or((None, line), |it| (Some(it.0), it.1));
        let mut parts = line.rsplit(':').map(str::trim);
        let (last, label) = (parts.next()?, parts.next()?.to_lowercase());
        let number = Number::parse_hex(last);
        let item = match (label.as_str(), last.to_lowercase().as_str()) {
            ("address write", _) => Item::Address(number, Direction::Write),
            ("address read", _) => Item::Address(number, Direction::Read),
            ("data write" | "data read", _) => Item::Data(number),
            (_, "stop") => Item::Stop,
            (_, "ack") => Item::Acknowledge,
            (_, "nack") => Item::NoAcknowledge,
            _ => return None,
        };
        Some(Self {
            samples,
            decoder: parts.next_back().or(line.split(':').next())?.trim(),
            item,
        })
    }
}

/// Turns sample numbers into times. The file has no sample rate, so it takes the bus for 100 kHz.
#[derive(Default)]
pub(super) struct Annotations {
    /// In samples.
    shortest_byte: Option<u64>,
}

impl Annotations {
    const BYTE_NANOS: f64 = 80_000.0;

    pub(super) fn has_times(&self) -> bool {
        self.shortest_byte.is_some()
    }

    pub(super) fn row(&mut self, line: &str) -> Option<Row> {
        let Annotation {
            samples,
            decoder,
            item,
        } = Annotation::parse(line)?;
        if let (Some((first, last)), Item::Address(..) | Item::Data(_)) = (samples, item) {
            let length = last.saturating_sub(first).max(1);
            self.shortest_byte = Some(self.shortest_byte.unwrap_or(length).min(length));
        }
        let sample_nanos = Self::BYTE_NANOS / self.shortest_byte.unwrap_or(1) as f64;
        Some(Row {
            nanos: samples.map(|(first, _)| first as f64 * sample_nanos),
            analyser: decoder.to_owned(),
            items: vec![item],
        })
    }
}
