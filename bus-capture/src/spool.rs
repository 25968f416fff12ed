//! A capture's changes in a temporary file, so that they can be read many times.

use std::io::{self, BufWriter, Read, Seek, Write};

use tempfile::SpooledTempFile;

use crate::signal::{Change, Mask, Nanos};
use crate::statistics::Statistics;

const BATCH: usize = 4096;
pub(crate) const KEPT_IN_MEMORY: usize = 1 << 20;

/// Takes the levels at each time, and keeps what changed.
pub(crate) struct Recorder {
    file: BufWriter<SpooledTempFile>,
    first_levels: Option<Mask>,
    written: (Nanos, Mask),
    /// Not yet written, because a later call may replace the levels at the same time.
    latest: Option<(Nanos, Mask)>,
    count: u64,
    statistics: Statistics,
}

impl Recorder {
    pub(crate) fn new() -> Self {
        Self {
            file: BufWriter::new(SpooledTempFile::new(KEPT_IN_MEMORY)),
            first_levels: None,
            written: (0, 0),
            latest: None,
            count: 0,
            statistics: Statistics::default(),
        }
    }

    /// `nanos` is never less than it was in the last call.
    pub(crate) fn record(&mut self, nanos: Nanos, levels: Mask) -> io::Result<()> {
        match self.latest.replace((nanos, levels)) {
            Some(earlier) if earlier.0 < nanos => self.write(earlier).map_err(cannot_copy),
            _ => Ok(()),
        }
    }

    fn write(&mut self, (nanos, levels): (Nanos, Mask)) -> io::Result<()> {
        if self.first_levels.is_none() {
            (self.first_levels, self.written.1) = (Some(levels), levels);
        }
        let moved = levels ^ self.written.1;
        if moved != 0 {
            let mut gap = nanos - self.written.0;
            if gap > u32::MAX.into() {
                // A record with no changed channel holds the upper 32 bits of a long gap.
                self.file.write_all(&(gap >> 32).to_le_bytes())?;
                (gap, self.count) = (gap & u64::from(u32::MAX), self.count + 1);
            }
            self.file
                .write_all(&(gap | u64::from(moved) << 32).to_le_bytes())?;
            self.statistics.note(Change {
                nanos,
                moved,
                levels,
            });
            (self.written, self.count) = ((nanos, levels), self.count + 1);
        }
        Ok(())
    }

    pub(crate) fn finish(mut self) -> io::Result<(Spool, Statistics)> {
        let last = self.latest.unwrap_or_default();
        self.write(last).map_err(cannot_copy)?;
        let spool = Spool {
            file: self
                .file
                .into_inner()
                .map_err(|unwritten| cannot_copy(unwritten.into_error()))?,
            first_levels: self.first_levels.unwrap_or(0),
            count: self.count,
            end: last.0,
        };
        Ok((spool, self.statistics))
    }
}

/// Without these words, a full or missing temporary folder would seem to be the capture's fault.
pub(crate) fn cannot_copy(error: io::Error) -> io::Error {
    let why = format!("cannot keep a temporary copy of it: {error}; TMPDIR chooses the folder");
    io::Error::new(error.kind(), why)
}

#[derive(Debug)]
pub(crate) struct Spool {
    file: SpooledTempFile,
    pub(crate) first_levels: Mask,
    pub(crate) count: u64,
    pub(crate) end: Nanos,
}

impl Spool {
    /// Gives the first `most` changes in batches.
    pub(crate) fn read(
        &mut self,
        most: u64,
        mut take: impl FnMut(&[(Nanos, Mask)]),
    ) -> io::Result<()> {
        self.file.rewind()?;
        let (mut records, mut batch) = (vec![[0; 8]; BATCH], Vec::with_capacity(BATCH));
        let (mut nanos, mut left) = (0, self.count.min(most));
        while left > 0 {
            let records = &mut records[..left.min(BATCH as u64) as usize];
            self.file.read_exact(records.as_flattened_mut())?;
            left -= records.len() as u64;
            batch.clear();
            batch.extend(records.iter().map(|&record| {
                let record = u64::from_le_bytes(record);
                let (gap, moved) = (record & u64::from(u32::MAX), (record >> 32) as Mask);
                nanos += if moved == 0 { gap << 32 } else { gap };
                (nanos, moved)
            }));
            take(&batch);
        }
        Ok(())
    }
}
