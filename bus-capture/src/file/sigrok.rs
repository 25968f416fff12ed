//! sigrok's session files: a zip archive of `metadata` and of every sample.

use std::io::{self, BufRead, BufReader, Read, Seek};

use zip::ZipArchive;

use super::archive::{MOST_UNPACKED_BYTES, Settings, damaged};
use super::{Header, whole_nanos};
use crate::Error;
use crate::signal::Mask;
use crate::spool::Recorder;

const LONGEST_SAMPLE: usize = 8;

pub(super) fn read(
    archive: &mut ZipArchive<impl Read + Seek>,
    keys: &Settings,
    recorder: &mut Recorder,
) -> Result<Header, Error> {
    let (header, mut samples) = Samples::new(keys)?;
    let stem = keys.get("capturefile").unwrap_or("logic-1");
    let (mut chunks, mut total) = (Vec::new(), 0_u64);
    for index in 0..archive.len() {
        let entry = archive.by_index_raw(index).map_err(damaged)?;
        let number = match entry.name_raw().strip_prefix(stem.as_bytes()) {
            Some([]) => Some(0_u64),
            Some([b'-', digits @ ..]) => str::from_utf8(digits).ok().and_then(|it| it.parse().ok()),
            _ => None,
        };
        if let Some(number) = number {
            total = total.saturating_add(entry.size());
            chunks.push((number, index));
        }
    }
    if total > MOST_UNPACKED_BYTES {
        return Err(Error::TooLarge(total));
    }
    chunks.sort_unstable();
    if chunks.first().is_none_or(|first| first.0 > 1)
        || chunks.windows(2).any(|it| it[0].0 + 1 != it[1].0)
    {
        return Err(damaged("some of its logic samples are missing"));
    }
    for (_, index) in chunks {
        let entry = archive.by_index(index).map_err(damaged)?;
        let mut remaining = entry.size();
        let mut entry = BufReader::with_capacity(1 << 16, entry);
        while let piece @ [_, ..] = entry.fill_buf().map_err(damaged)? {
            let length = piece.len();
            remaining = (remaining.checked_sub(length as u64))
                .ok_or_else(|| damaged("it unpacks to more than it says"))?;
            samples.take(piece, recorder)?;
            entry.consume(length);
        }
    }
    recorder.record(samples.nanos(samples.taken), samples.levels)?;
    Ok(header)
}

struct Samples {
    size: usize,
    period_nanos: f64,
    /// For each channel, its bit in a sample.
    places: Vec<usize>,
    taken: u64,
    levels: Mask,
    unused: Vec<u8>,
}

impl Samples {
    fn new(keys: &Settings) -> Result<(Header, Self), Error> {
        let size = keys.get("unitsize").and_then(|size| size.parse().ok());
        let size = size.filter(|size| (1..=LONGEST_SAMPLE).contains(size));
        let size =
            size.ok_or_else(|| Error::format("the .sr file has no logic channels, or over 64"))?;
        let hz = keys.sample_hz()?;
        let (mut header, mut places) = (Header::default(), Vec::new());
        header.sample_hz = Some(hz);
        for place in 0..8 * size {
            if let Some(name) = keys.get(format!("probe{}", place + 1).as_str()) {
                header.add(name)?;
                places.push(place);
            }
        }
        let samples = Self {
            size,
            period_nanos: 1e9 / hz,
            places,
            taken: 0,
            levels: 0,
            unused: Vec::new(),
        };
        Ok((header, samples))
    }

    /// A piece may begin or end in mid-sample.
    fn take(&mut self, piece: &[u8], recorder: &mut Recorder) -> io::Result<()> {
        self.unused.extend(piece);
        let whole = self.unused.len() / self.size * self.size;
        let mut rest = &self.unused[..whole];
        while !rest.is_empty() {
            let sample =
                (rest[..self.size].iter()).rfold(0, |sum, &byte| sum << 8 | u64::from(byte));
            let bit = |place: &usize| (sample >> place & 1) as Mask;
            self.levels = (self.places.iter()).rfold(0, |levels, place| levels << 1 | bit(place));
            recorder.record(self.nanos(self.taken), self.levels)?;
            let run = 1 + common_length(rest, &rest[self.size..]) / self.size;
            (rest, self.taken) = (&rest[run * self.size..], self.taken + run as u64);
        }
        self.unused.drain(..whole);
        Ok(())
    }

    fn nanos(&self, samples: u64) -> u64 {
        whole_nanos(samples as f64 * self.period_nanos)
    }
}

/// The length of the common prefix. Most samples repeat, so it compares eight bytes at a time.
fn common_length(first: &[u8], second: &[u8]) -> usize {
    let words = std::iter::zip(first.as_chunks::<8>().0, second.as_chunks::<8>().0);
    let skipped = 8 * words.take_while(|(a, b)| a == b).count();
    let bytes = first[skipped..].iter().zip(&second[skipped..]);
    skipped + bytes.take_while(|(a, b)| a == b).count()
}
