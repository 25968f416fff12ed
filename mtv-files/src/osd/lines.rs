//! Text of several lines.

use mtv121::{Fit, Position, Screen};

use super::map;
use crate::ErrorKind::Invalid;
use crate::Result;

/// Draws each line of `text` under the one before.
pub(super) fn draw_lines(
    screen: &mut Screen<'_>,
    start: Position,
    text: &str,
    mut draw: impl FnMut(&mut Screen<'_>, Position, &str) -> Result<Fit, mtv121::DrawError>,
) -> Result<Fit> {
    let mut fit = Fit::Whole;
    // Empty text is still one line, so that it can fill a field with its background.
    let lines = text.lines().chain(text.is_empty().then_some(""));
    for (row, line) in (start.row().get()..).zip(lines) {
        let Ok(at) = Position::new(row, start.column()) else {
            bail!(Invalid, "the text runs below row 14; start it higher up");
        };
        if draw(screen, at, &map::characters(line))? == Fit::Clipped {
            fit = Fit::Clipped;
        }
    }
    Ok(fit)
}
