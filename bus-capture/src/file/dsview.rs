//! DSView's `.dsl` files. Entry `L-C/B` holds block B of channel C, with eight samples in a byte and
//! the earliest in bit 0.

use std::collections::BTreeSet;
use std::io::{Read, Seek};

use zip::ZipArchive;

use super::archive::{MOST_UNPACKED_BYTES, Settings, damaged};
use super::{Header, whole_nanos};
use crate::Error;
use crate::signal::Mask;
use crate::spool::Recorder;

/// Twice what DSView writes. One block of every channel is in memory at a time.
const LONGEST_BLOCK: u64 = 4 << 20;
const MOST_PROBES: usize = 128;

pub(super) fn read(
    archive: &mut ZipArchive<impl Read + Seek>,
    settings: &Settings,
    recorder: &mut Recorder,
) -> Result<Header, Error> {
    let has_samples = |probe: &usize| archive.index_for_name(&format!("L-{probe}/0")).is_some();
    let folders = BTreeSet::from_iter((0..MOST_PROBES).filter(has_samples));
    if folders.is_empty() {
        return Err(Error::format(
            "the .dsl file has no logic samples, or is from a DSView that is too old; export it as \
             VCD",
        ));
    }
    let hz = settings.sample_hz()?;
    let total: Option<u64> = settings.get("total samples").and_then(|it| it.parse().ok());
    let total = total.ok_or_else(|| damaged("it does not say how many samples it has"))?;
    let unpacked = (total / 8).saturating_mul(folders.len() as u64);
    if unpacked > MOST_UNPACKED_BYTES {
        return Err(Error::TooLarge(unpacked));
    }
    let mut header = channels(settings, &folders)?;
    header.sample_hz = Some(hz);

    let nanos = |sample: u64| whole_nanos(sample as f64 * 1e9 / hz);
    let (mut blocks, mut taken, mut levels) = (vec![Vec::new(); folders.len()], 0, 0);
    for number in 0.. {
        if taken == total {
            break;
        }
        for (folder, block) in folders.iter().zip(&mut blocks) {
            let entry = archive.by_name(&format!("L-{folder}/{number}"));
            let entry = entry.map_err(|_| damaged("some of its samples are missing"))?;
            block.clear();
            (entry.take(LONGEST_BLOCK + 1).read_to_end(block)).map_err(damaged)?;
        }
        let length = blocks[0].len();
        if !(1..=LONGEST_BLOCK).contains(&(length as u64))
            || blocks.iter().any(|block| block.len() != length)
        {
            return Err(damaged("a block of samples has the wrong length"));
        }
        let count = (8 * length as u64).min(total - taken) as usize;
        let mut sample = 0;
        while sample < count {
            let (byte, bit) = (sample / 8, sample % 8);
            let level = |block: &Vec<u8>| Mask::from(block[byte] >> bit & 1);
            levels = (blocks.iter()).rfold(0, |levels, block| levels << 1 | level(block));
            recorder.record(nanos(taken + sample as u64), levels)?;
            sample += match bit {
                0 => (8 * steady_bytes(&blocks, byte)).max(1),
                _ => 1,
            };
        }
        taken += count as u64;
    }
    recorder.record(nanos(total), levels)?;
    Ok(header)
}

/// Some versions of DSView number the names from 0 whichever probes were on, and others by probe.
fn channels(settings: &Settings, folders: &BTreeSet<usize>) -> Result<Header, Error> {
    let name = |probe: usize| settings.get(&format!("probe{probe}"));
    let is_by_probe = folders.iter().all(|&probe| name(probe).is_some());
    let mut header = Header::default();
    for (nth, &probe) in folders.iter().enumerate() {
        let name = name(if is_by_probe { probe } else { nth });
        header.add(name.unwrap_or(&probe.to_string()))?;
    }
    Ok(header)
}

/// For how many bytes from `start` no channel moves. It looks only a short way ahead, since a still
/// channel would otherwise be searched to its end at every edge of a busy one.
fn steady_bytes(blocks: &[Vec<u8>], start: usize) -> usize {
    blocks.iter().fold(64, |most, block| {
        let steady = u8::MAX * (block[start] & 1);
        let bytes = block[start..].iter().take(most);
        bytes.take_while(|&&byte| byte == steady).count()
    })
}
