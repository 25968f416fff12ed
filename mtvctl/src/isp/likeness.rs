//! Whether a chip is the one that a job was writing.
//!
//! The chip has no serial number, so only its contents can tell. A chip that holds what the job
//! started from tells nothing, since every board of that model does.

use std::ops::Range;

use isp_client::{BLOCK_SIZE, ERASED, FLASH_SIZE, Memory};

use super::contents::{Contents, is_erased, lacks_firmware};
use super::job::{Found, Job, Stage};

/// The most wrong bytes that may be blamed on a fault which the record does not list.
const MOST_STRAY_BYTES: usize = 16;

/// For each such byte, how many must match a half-done job.
const EVIDENCE_PER_STRAY_BYTE: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Likeness {
    /// The chip shows no sign of the job.
    None,
    /// It holds all that the job was writing.
    Finished,
    /// It is just as the job would be left part of the way.
    HalfDone,
    /// It is nearly so, or the job knows too little of its chip to be sure.
    Uncertain,
}

impl Job {
    pub(super) fn likeness(&self, flash: &[u8], memory: Memory) -> Likeness {
        let Contents(target) = &self.target;
        let block_size = self.block_size(memory);
        match &self.before {
            // An erase is not done until there is firmware again.
            _ if flash == target && lacks_firmware(memory, flash) => Likeness::HalfDone,
            _ if flash == target => Likeness::Finished,
            Some(Contents(before)) if flash == before => match self.follows {
                Some(_) if self.found == Found::NotWhole => Likeness::HalfDone,
                _ => Likeness::None,
            },
            Some(Contents(before)) => self.likeness_by_block(flash, before, block_size),
            None => self.likeness_with_no_before(flash, block_size),
        }
    }

    fn block_size(&self, memory: Memory) -> usize {
        if self.is_version_1() {
            BLOCK_SIZE
        } else {
            memory.erase_size()
        }
    }

    /// Each block must be as it was, or erased and programmed some of the way. One run takes them in
    /// order, unless a fault sends it back.
    fn likeness_by_block(&self, flash: &[u8], before: &[u8], block_size: usize) -> Likeness {
        let (mut stray, mut from_before, mut from_target) = (0, 0, 0);
        let (mut is_past_the_stop, mut is_in_order, mut is_torn) = (false, true, false);
        for block in blocks(block_size) {
            let [now, before, target] = [flash, before, &self.target.0]
                .map(|bytes| self.without_suspect_bytes(bytes, &block));
            let may_be_rewritten = before != target || now.len() < block.len();
            let changed = differences(&now, &before);
            stray += match may_be_rewritten {
                true => changed.min(stray_bytes_on_the_way(&now, &target)),
                false => changed,
            };
            from_before += changed;
            from_target += differences(&now, &target);
            is_in_order &= !is_past_the_stop || now == before;
            is_past_the_stop |= now != target;
            is_torn |= now != before && now != target;
        }
        // Version 1 used one record for several runs.
        let must_be_in_order = self.unsure.is_empty() && !self.is_version_1();
        match classify(flash, stray, from_before.min(from_target)) {
            Likeness::HalfDone if must_be_in_order && !is_in_order && is_torn => {
                Likeness::Uncertain
            }
            Likeness::HalfDone if must_be_in_order && !is_in_order => Likeness::None,
            likeness => likeness,
        }
    }

    fn likeness_with_no_before(&self, flash: &[u8], block_size: usize) -> Likeness {
        let on_the_way = |range: &Range<usize>| {
            let [now, target] =
                [flash, &self.target.0].map(|bytes| self.without_suspect_bytes(bytes, range));
            (
                stray_bytes_on_the_way(&now, &target),
                differences(&now, &target),
            )
        };
        let (stray, to_come) = on_the_way(&(0..FLASH_SIZE));
        if stray == 0 || self.stage != Stage::Rewriting {
            return classify(flash, stray, to_come);
        }
        // The blocks that the job had not reached hold a firmware that it never read.
        let mut unfinished = blocks(block_size).map(|block| (block.start, on_the_way(&block)));
        match unfinished.find(|&(_, (_, to_come))| to_come > 0) {
            Some((_, (0, _))) | None => Likeness::HalfDone,
            Some((0, (stray, to_come))) => classify(flash, stray, to_come),
            Some(_) => Likeness::Uncertain,
        }
    }

    /// The bytes of `range` that no fault has touched.
    fn without_suspect_bytes(&self, bytes: &[u8], range: &Range<usize>) -> Vec<u8> {
        if self.unsure.is_empty() {
            return bytes[range.clone()].to_vec();
        }
        let trusted = range
            .clone()
            .filter(|&at| !self.unsure.contains(&(at as u16)));
        trusted.map(|at| bytes[at]).collect()
    }
}

fn blocks(size: usize) -> impl Iterator<Item = Range<usize>> {
    (0..FLASH_SIZE)
        .step_by(size)
        .map(move |start| start..FLASH_SIZE.min(start + size))
}

/// `from_nearer_end` counts the bytes by which the chip differs from the job's start or its end.
fn classify(flash: &[u8], stray: usize, from_nearer_end: usize) -> Likeness {
    // A chip with only a few bytes in it is close to being erased for any job.
    let programmed = flash.iter().filter(|&&byte| byte != ERASED).count();
    let evidence = from_nearer_end.min(programmed.saturating_sub(stray));
    match stray {
        0 => Likeness::HalfDone,
        ..=MOST_STRAY_BYTES if stray * EVIDENCE_PER_STRAY_BYTE <= evidence => Likeness::Uncertain,
        _ => Likeness::None,
    }
}

fn differences(some: &[u8], other: &[u8]) -> usize {
    some.iter().zip(other).filter(|(a, b)| a != b).count()
}

/// How many bytes keep `now` from being erased and then programmed with some first part of `target`.
fn stray_bytes_on_the_way(now: &[u8], target: &[u8]) -> usize {
    let done = now.iter().zip(target).take_while(|(a, b)| a == b).count();
    // A cable pulled in mid-byte leaves the rest of its bits high. With nothing still to come, that
    // could not be told from another chip's serial number.
    if let ([torn, rest @ ..], [meant, to_come @ ..]) = (&now[done..], &target[done..])
        && torn & meant == *meant
        && is_erased(rest)
        && !is_erased(to_come)
    {
        return 0;
    }
    let mut stray = now.iter().filter(|&&byte| byte != ERASED).count();
    let mut fewest = stray;
    for (&found, &meant) in now.iter().zip(target) {
        stray = stray + usize::from(found != meant) - usize::from(found != ERASED);
        fewest = fewest.min(stray);
    }
    fewest
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Blocks 1 and 2 go from 0x11 to 0x22, and the rest stay 0x11.
    fn job() -> Job {
        let mut target = vec![0x11; FLASH_SIZE];
        target[0x200..0x600].fill(0x22);
        Job::new(String::new(), Some(&[0x11; FLASH_SIZE]), &target)
    }

    /// The flash with its second rewritten block programmed up to `end`.
    fn programmed_up_to(end: usize) -> Vec<u8> {
        let mut flash = job().target.0;
        flash[end..0x600].fill(0xFF);
        flash
    }

    fn changed(mut flash: Vec<u8>, address: usize, bytes: &[u8]) -> Vec<u8> {
        flash[address..][..bytes.len()].copy_from_slice(bytes);
        flash
    }

    fn likeness(job: &Job, flash: &[u8]) -> Likeness {
        job.likeness(flash, Memory::Mtv312m)
    }

    #[test]
    fn every_stage_of_the_job_is_known_but_its_start() {
        let torn_byte = changed(programmed_up_to(0x500), 0x500, &[0x2F]);
        let between_blocks = changed(job().target.0, 0x400, &[0x11; 0x200]);
        for flash in [
            programmed_up_to(0x400),
            programmed_up_to(0x5FF),
            torn_byte,
            between_blocks,
        ] {
            assert_eq!(likeness(&job(), &flash), Likeness::HalfDone);
        }
        assert_eq!(likeness(&job(), &job().target.0), Likeness::Finished);
        for flash in [[0x11; FLASH_SIZE], [0xFF; FLASH_SIZE]] {
            assert_eq!(likeness(&job(), &flash), Likeness::None);
        }
    }

    #[test]
    fn a_later_block_is_not_written_before_an_earlier_one_except_in_a_repair() {
        for (first_block, expected) in [(0x11, Likeness::None), (0xFF, Likeness::Uncertain)] {
            let (mut job, flash) = (job(), changed(job().target.0, 0x200, &[first_block; 0x200]));
            assert_eq!(likeness(&job, &flash), expected);
            job.unsure.insert(0x200);
            assert_eq!(likeness(&job, &flash), Likeness::HalfDone);
        }
    }

    #[test]
    fn one_byte_rules_out_a_whole_chip_and_makes_a_half_written_one_uncertain() {
        let untouched = || vec![0x11; FLASH_SIZE];
        for (flash, address, byte, expected) in [
            (untouched(), 0xFFFF, 0xFF, Likeness::None),
            (untouched(), 0x3FF, 0xFF, Likeness::None),
            (programmed_up_to(0x600), 0x5FF, 0x23, Likeness::None),
            (programmed_up_to(0x500), 0x8000, 0x10, Likeness::Uncertain),
            (programmed_up_to(0x500), 0x500, 0x20, Likeness::Uncertain),
            (programmed_up_to(0x500), 0x502, 0x22, Likeness::Uncertain),
        ] {
            let (mut job, flash) = (job(), changed(flash, address, &[byte]));
            assert_eq!(likeness(&job, &flash), expected, "{address:#x}");
            job.unsure.insert(address as u16);
            assert_eq!(likeness(&job, &flash), Likeness::HalfDone, "{address:#x}");
        }
        for (count, expected) in [(16, Likeness::Uncertain), (17, Likeness::None)] {
            let flash = changed(programmed_up_to(0x500), 0x8000, &vec![0; count]);
            assert_eq!(likeness(&job(), &flash), expected);
        }
    }

    #[test]
    fn a_job_that_never_read_the_chip_knows_what_it_can_have_written() {
        let target = job().target.0;
        let after_blank = changed(target.clone(), 0x300, &[0xFF; FLASH_SIZE - 0x300]);
        let between_blocks = changed(target.clone(), 0x400, &[0x33; FLASH_SIZE - 0x400]);
        let in_a_block = changed(between_blocks.clone(), 0x300, &[0xFF; 0x100]);
        for (flash, begun, rewriting) in [
            (after_blank, Likeness::HalfDone, Likeness::HalfDone),
            (in_a_block, Likeness::None, Likeness::HalfDone),
            (between_blocks, Likeness::None, Likeness::Uncertain),
            (vec![0x33; FLASH_SIZE], Likeness::None, Likeness::None),
            (
                changed(vec![0xFF; FLASH_SIZE], 0, &[0x11, 0x80, 0xFE]),
                Likeness::None,
                Likeness::None,
            ),
        ] {
            let mut job = Job::new(String::new(), None, &target);
            assert_eq!(likeness(&job, &flash), begun);
            job.stage = Stage::Rewriting;
            assert_eq!(likeness(&job, &flash), rewriting);
        }
    }
}
