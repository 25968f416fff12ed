//! Bar graphs.

use super::field::Slots;
use crate::{Cell, Field, Screen, Style};

/// How full a bar is: a value out of a maximum.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Level {
    value: u16,
    max: u16,
}

impl Level {
    /// `value` out of `max`. A larger value counts as `max`.
    #[must_use]
    pub const fn new(value: u16, max: u16) -> Self {
        Self {
            value: if value < max { value } else { max },
            max,
        }
    }

    /// The value.
    #[must_use]
    pub const fn value(self) -> u16 {
        self.value
    }

    /// The value at which the bar is full.
    #[must_use]
    pub const fn max(self) -> u16 {
        self.max
    }

    /// How many of `steps` are filled: rounded down, but at least one if the value is not 0.
    fn filled(self, steps: u32) -> u32 {
        let filled = (u32::from(self.value) * steps).checked_div(u32::from(self.max));
        filled.unwrap_or(0).max(u32::from(self.value != 0))
    }
}

impl Screen<'_> {
    /// Replaces a field with a bar that grows from the left, in the style's colour, on a track of
    /// the style's background. Only 0 looks empty, and only the maximum looks full, as long as the
    /// bar has more than one step.
    ///
    /// With [bar glyphs](crate::CharMap::with_bar) it moves in parts of a cell. Without, it is
    /// made of cell backgrounds, which work with any font ROM but cannot be black.
    pub fn bar(&mut self, field: Field, level: Level, style: Style) {
        let empty = Cell::new(self.map().blank(), style);
        self.bar_on_track(field, level, style, self.map().bar(), empty);
    }

    /// A bar of these `glyphs`, thinnest first, with `track` in its empty cells.
    pub(crate) fn bar_on_track(
        &mut self,
        field: Field,
        level: Level,
        style: Style,
        glyphs: &[u8],
        track: Cell,
    ) {
        let slots = Slots::of(field, self);
        // The ROM has 256 glyphs, and the bound keeps the product in `filled` within 32 bits.
        let steps_per_cell = glyphs.len().clamp(1, 256) as u32;
        let mut left = level.filled(slots.count as u32 * steps_per_cell);
        for slot in 0..slots.count {
            let steps = left.min(steps_per_cell);
            left -= steps;
            let cell = match steps.checked_sub(1).map(|index| glyphs.get(index as usize)) {
                None => track,
                Some(Some(&glyph)) => Cell::new(glyph, style),
                Some(None) => Cell::new(self.map().blank(), style.on(style.color())),
            };
            slots.set(self, slot, cell);
        }
    }
}
