//! Lines from a script, in bounded memory.

use std::collections::HashSet;
use std::io::BufRead;

use anyhow::{Context, Result, anyhow, bail};

use super::Shared;
use super::timed::TimedPanel;
use crate::ui;

const LONGEST_LINE: usize = 64 << 10;
const MOST_WARNINGS: usize = 100;

/// Gives each warning once, since a script repeats its mistake with every update.
#[derive(Default)]
struct Warnings(HashSet<String>);

impl Warnings {
    fn give(&mut self, message: &str) {
        if self.0.len() == MOST_WARNINGS {
            return;
        }
        let message = ui::describe(&anyhow!("{message}"));
        if self.0.insert(message.clone()) {
            warn!("{message}");
            if self.0.len() == MOST_WARNINGS {
                warn!("further mistakes in the input are not reported");
            }
        }
    }
}

/// Passes on each piece of `input` as it arrives, until the end.
pub(in crate::osd) fn read_pieces(
    mut input: impl BufRead,
    mut take: impl FnMut(&[u8]),
) -> Result<()> {
    let mut is_first = true;
    loop {
        let mut piece = input.fill_buf().context("cannot read standard input")?;
        let length = piece.len();
        if std::mem::take(&mut is_first) {
            if let [0xFF, 0xFE, ..]
            | [0xFE, 0xFF, ..]
            | [1..=0xFF, 0, 1..=0xFF, 0, ..]
            | [0, 1..=0xFF, 0, 1..=0xFF, ..] = piece
            {
                bail!("standard input is UTF-16 or UTF-32; send UTF-8");
            }
            piece = piece.strip_prefix("\u{feff}".as_bytes()).unwrap_or(piece);
        }
        if length == 0 {
            return Ok(());
        }
        take(piece);
        input.consume(length);
    }
}

pub(super) fn feed(input: impl BufRead, panel: &Shared<TimedPanel>) -> Result<()> {
    let mut warnings = Warnings::default();
    let mut finish = |line: &mut Vec<u8>| {
        if line.len() > LONGEST_LINE {
            warnings.give("a line of over 64 KiB was left out");
        } else if !line.is_empty() {
            let text = String::from_utf8_lossy(line);
            if text.len() != line.len() {
                warnings.give("a line is not UTF-8, so some of its characters were replaced");
            }
            panel.give(|panel| {
                let response = panel.feed(&text);
                response.warnings.iter().for_each(|why| warnings.give(why));
                response.changes
            });
        }
        line.clear();
    };
    let mut line = Vec::new();
    read_pieces(input, |piece| {
        for (nth, part) in piece.split(|byte| b"\r\n".contains(byte)).enumerate() {
            if nth > 0 {
                finish(&mut line);
            }
            if line.len() <= LONGEST_LINE {
                line.extend_from_slice(part);
            }
        }
    })?;
    finish(&mut line);
    Ok(())
}
