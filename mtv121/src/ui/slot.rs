//! Where an engine keeps a value.

use super::number::Number;
use super::{Choice, NumberId, Selector, Slider, TextId};
use crate::{COLUMNS, CharMap};

/// Room for one value, or for one line of a text. An [`Engine`](super::Engine) takes an array of them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Slot {
    /// Text is kept as glyphs, so that any text that can show fits.
    glyphs: [u8; COLUMNS as usize],
    len: u8,
    /// How many lines the value has: 0 until it is set. Only its first slot has this and the rest.
    lines: u8,
    number: Number,
    choice: Option<usize>,
}

impl Slot {
    /// A value that has not been set.
    pub const EMPTY: Self = Self {
        glyphs: [0; COLUMNS as usize],
        len: 0,
        lines: 0,
        number: Number::ZERO,
        choice: None,
    };

    pub(super) fn of_number(number: i32, map: &CharMap<'_>) -> Self {
        let mut slot = Self::EMPTY;
        (slot.lines, slot.number) = (1, Number::whole(number));
        if number < 0 {
            slot.push('-', map);
        }
        slot.push_digits(number.unsigned_abs(), map);
        slot
    }

    pub(super) fn of_choice(choice: &Choice<'_>, map: &CharMap<'_>) -> Self {
        let mut slot = Self::EMPTY;
        (slot.lines, slot.number, slot.choice) = (1, choice.number, Some(choice.index));
        (choice.word.chars()).for_each(|character| slot.push(character, map));
        slot
    }

    /// The line of `text` with this index. The line ends are those of `str::lines`.
    pub(super) fn of_line(text: &str, line: u8, map: &CharMap<'_>) -> Self {
        let mut slot = Self::EMPTY;
        (slot.lines, slot.number) = (1, Number::parse(text));
        let (mut characters, mut present) = (text.chars(), 0_u8);
        while let Some(character) = characters.next() {
            slot.lines = present.saturating_add(1);
            match character {
                '\n' => present = slot.lines,
                '\r' if matches!(characters.as_str().as_bytes(), [b'\n', ..]) => {}
                _ if present == line => slot.push(character, map),
                _ => {}
            }
        }
        slot
    }

    fn push_digits(&mut self, number: u32, map: &CharMap<'_>) {
        if number >= 10 {
            self.push_digits(number / 10, map);
        }
        self.push(char::from(b'0' + (number % 10) as u8), map);
    }

    fn push(&mut self, character: char, map: &CharMap<'_>) {
        if let Some(glyph) = self.glyphs.get_mut(usize::from(self.len)) {
            let found = map.glyph(character).or_else(|_| map.glyph('?'));
            *glyph = found.unwrap_or(map.blank());
            self.len += 1;
        }
    }

    pub(super) fn glyphs(&self) -> &[u8] {
        self.glyphs.get(..self.len.into()).unwrap_or(&[])
    }
}

/// What the values are now.
#[derive(Clone, Copy)]
pub(super) struct Values<'a>(pub(super) &'a [Slot]);

impl<'a> Values<'a> {
    fn given(self, index: usize) -> Option<&'a Slot> {
        self.0.get(index).filter(|slot| slot.lines > 0)
    }

    pub(super) fn is_set(self, id: TextId) -> bool {
        self.given(id.index).is_some()
    }

    pub(super) fn line(self, id: TextId, line: u8) -> Option<&'a Slot> {
        self.given(id.index).filter(|first| line < first.lines)?;
        self.0.get(id.index + usize::from(line))
    }

    pub(super) fn number(self, id: NumberId) -> Option<Number> {
        self.given(id.index()).map(|slot| slot.number)
    }

    pub(super) fn position(self, slider: &Slider<'_>) -> i32 {
        let number = self.number(slider.value);
        slider.limited(number.map_or(slider.initial, Number::rounded))
    }

    /// The place in the selector's list of the present choice.
    pub(super) fn chosen(self, selector: &Selector<'_>) -> usize {
        let place = selector.choices.iter().position(|choice| {
            (self.given(choice.value.index())).is_some_and(|slot| slot.choice == Some(choice.index))
        });
        place.unwrap_or(selector.initial)
    }
}
