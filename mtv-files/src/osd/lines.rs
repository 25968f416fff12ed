//! Text of several lines.

use std::borrow::Cow;

use mtv121::Position;

use super::map;
use crate::ErrorKind::Invalid;
use crate::Result;

/// Each line of `text`, and its place under the one before.
pub(super) fn lines(start: Position, text: &str) -> Result<Vec<(Position, Cow<'_, str>)>> {
    // Empty text is still one line, so that it can fill a field with its background.
    let lines = text.lines().chain(text.is_empty().then_some(""));
    let placed = |(row, line)| match Position::new(row, start.column()) {
        Ok(at) => Ok((at, map::characters(line))),
        Err(_) => bail!(Invalid, "the text runs below row 14; start it higher up"),
    };
    (start.row().get()..).zip(lines).map(placed).collect()
}
