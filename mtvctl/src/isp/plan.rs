//! Choosing how to write the flash, and telling the user.

use anyhow::Result;
use isp_client::{Block, GLYPH_SIZE, Memory, Update};

use super::chip::message_limit;
use super::job::Job;
use super::journal::Journal;
use super::options::Check;
use super::simulated;
use super::survey::Dump;
use crate::session::Session;

/// Whether Blank may be sent to a chip that has not been read. One flipped bit makes it a reset,
/// after which a half-written chip could not enter ISP again.
pub(super) fn may_blank(journal: &Journal) -> Result<bool> {
    Ok(journal.memory.takes_blank() && journal.unfinished()?.is_empty())
}

/// Works out the least that must be rewritten, and prints it.
pub(super) fn choose(dump: Option<&Dump>, target: &[u8], journal: &Journal) -> Result<Update> {
    let memory = journal.memory;
    let (size, all) = (memory.erase_size(), memory.size() / memory.erase_size());
    let bytes_of = |index: usize| index * size..(index + 1) * size;
    let blocks_of = |index| bytes_of(index).map(|address| Block::containing(address as u16));
    let differing = match dump.filter(|dump| dump.readable().is_some()) {
        Some(dump) => Vec::from_iter((0..all).filter(|&index| {
            dump.bytes[bytes_of(index)] != target[bytes_of(index)]
                || blocks_of(index).any(|block| dump.disturbed.contains(block))
        })),
        None if !may_blank(journal)? => Vec::from_iter(0..all),
        None => {
            say!("Plan:     erase the whole flash, then program it");
            return Ok(Update::after_blank());
        }
    };
    let spans = differing.chunk_by(|a, b| a + 1 == *b).map(|run| {
        let (first, last) = (bytes_of(run[0]).start, bytes_of(run[run.len() - 1]).end - 1);
        match memory {
            Memory::Mtv230mFont => format!("glyphs {}-{}", first / GLYPH_SIZE, last / GLYPH_SIZE),
            _ => format!("{first:#06x}-{last:#06x}"),
        }
    });
    match differing.len() {
        0 => say!("Plan:     rewrite 0 of {all} blocks, since the chip already holds this"),
        count => say!(
            "Plan:     rewrite {count} of {all} blocks: {}",
            Vec::from_iter(spans).join(", ")
        ),
    }
    Ok(Update::new(
        differing.into_iter().flat_map(blocks_of).collect(),
    ))
}

/// Prints how long `update` takes on the model. Linux does not tell us the adapter's clock.
pub(super) fn print_time(
    session: &Session,
    memory: Memory,
    job: &Job,
    update: Update,
    check: Check,
) -> Result<()> {
    let limit = message_limit(session)?;
    let seconds = |hz| simulated::time(memory, job, update, limit, hz).map(|t| t.as_secs_f64());
    let (slow, fast, how) = (seconds(100_000)?, seconds(140_000)?, check.words());
    say!("Time:     {slow:.2} s at 100 kHz or {fast:.2} s at 140 kHz, to write and verify {how}");
    Ok(())
}
