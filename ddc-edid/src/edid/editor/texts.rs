//! Editing the name, the serial number as text, and free text.

use super::{EditError, Editor};
use crate::edid::builder::descriptors::text_slot;
use crate::edid::builder::error::invalid;
use crate::edid::descriptor::{NAME_TAG, SERIAL_TAG, TEXT_TAG};
use crate::edid::{Descriptor, Text};

/// A kind of descriptor that holds text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum TextField {
    /// The product name.
    Name,
    /// The serial number.
    Serial,
    /// Any other text.
    Text,
}

impl TextField {
    /// The text of `descriptor`, if it is of this kind.
    pub const fn of<'a>(self, descriptor: &Descriptor<'a>) -> Option<Text<'a>> {
        match (self, descriptor) {
            (Self::Name, Descriptor::Name(text))
            | (Self::Serial, Descriptor::Serial(text))
            | (Self::Text, Descriptor::Text(text)) => Some(*text),
            _ => None,
        }
    }
}

impl Editor<'_> {
    /// Replaces the first text of this kind, or else puts one in a free slot.
    ///
    /// # Errors
    /// [`EditError::Invalid`] unless it is 1 to 13 ASCII characters, or [`EditError::NoFreeSlot`].
    pub fn set_text(&mut self, field: TextField, text: &str) -> Result<(), EditError> {
        let slot = match field {
            TextField::Name => text_slot!(text, NAME_TAG, "name"),
            TextField::Serial => text_slot!(text, SERIAL_TAG, "serial_text"),
            TextField::Text => text_slot!(text, TEXT_TAG, "text"),
        }?;
        let old = self
            .descriptors()
            .find_map(|(at, found)| Some((at, field.of(&found)?)));
        match old {
            // The same text may be padded in another way.
            Some((_, old)) if old.as_bytes() == text.as_bytes() => {}
            Some((at, _)) => self.write(at, &slot),
            None => self.write(self.slot_for_descriptor()?, &slot),
        }
        Ok(())
    }

    /// Frees the slot of every text of this kind.
    pub fn remove_text(&mut self, field: TextField) {
        self.free_slots(|found| field.of(found).is_some());
    }
}
