//! Choosing how to write the flash, and telling the user.

use anyhow::Result;
use isp_client::{Block, Memory, Plan, SliceImage, Update};

use super::chip::message_limit;
use super::journal::Journal;
use super::options::Check;
use super::simulated;
use super::survey::Dump;
use crate::session::Session;

/// Works out the least that must be rewritten, and prints it.
pub(super) fn choose(
    memory: Memory,
    dump: Option<&Dump>,
    target: &[u8],
    journal: &Journal,
) -> Result<Update> {
    let plan = match dump.filter(|dump| dump.protected_as().is_none()) {
        Some(dump) => {
            let (mut old, mut new) = (SliceImage::new(&dump.bytes)?, SliceImage::new(target)?);
            let Ok(mut plan) = Plan::between(&mut old, &mut new);
            plan.extend(dump.disturbed.blocks());
            plan
        }
        // One flipped bit makes Blank a reset, which a half-written chip would not survive.
        None if journal.any_open()?.is_some() => memory.blocks(),
        None if !memory.takes_blank() => memory.blocks(),
        None => {
            say!("Plan:     erase the whole flash, then program it");
            return Ok(Update::after_blank());
        }
    };
    let all = memory.blocks().len();
    match plan.len() {
        0 => say!("Plan:     rewrite 0 of {all} blocks, since the chip already holds this"),
        count => say!(
            "Plan:     rewrite {count} of {all} blocks: {}",
            spans(&plan)
        ),
    }
    Ok(Update::new(plan))
}

fn spans(plan: &Plan) -> String {
    let blocks: Vec<Block> = plan.blocks().collect();
    let runs = blocks.chunk_by(|a, b| a.index() + 1 == b.index());
    let spans = runs.map(|run| {
        let (first, last) = (run[0].start(), run[run.len() - 1].range().end - 1);
        format!("{first:#06x}-{last:#06x}")
    });
    spans.collect::<Vec<_>>().join(", ")
}

/// Prints how long `update` takes on the model. Linux does not tell us the adapter's clock.
pub(super) fn print_time(
    session: &Session,
    memory: Memory,
    target: &[u8],
    update: Update,
    check: Check,
) -> Result<()> {
    let limit = message_limit(session)?;
    let seconds = |hz| simulated::time(memory, target, update, limit, hz).map(|t| t.as_secs_f64());
    let (slow, fast, how) = (seconds(100_000)?, seconds(140_000)?, check.words());
    say!("Time:     {slow:.2} s at 100 kHz or {fast:.2} s at 140 kHz, to write and verify {how}");
    Ok(())
}
