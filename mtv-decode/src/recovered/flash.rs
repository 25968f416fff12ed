//! The code flash, and the MTV230M's font.

use chip_models::mtv312m::EchoBits;
use isp_client::{COMMAND_BITS, FLASH_SIZE, FONT_SIZE};

use super::memory::Memory;
use crate::messages::isp::{FONT_FORMS, FlashAccess, IspMessage, best_font_form};

pub(crate) struct FlashContents {
    pub(crate) code: Memory,
    /// The font under each of [`FONT_FORMS`].
    fonts: [Memory; 2],
    font_misfits: [u64; 2],
    /// A bit for each value that the echo's undefined bits had.
    echo_bits: u8,
}

impl FlashContents {
    pub(super) fn new() -> Self {
        Self {
            code: Memory::new(FLASH_SIZE),
            fonts: FONT_FORMS.map(|_| Memory::new(FONT_SIZE)),
            font_misfits: [0; 2],
            echo_bits: 0,
        }
    }

    pub(super) fn add(&mut self, message: &IspMessage) {
        self.font_misfits = message.font_misfits;
        if let Some(echo) = message.echo {
            self.echo_bits |= 1 << (echo & !COMMAND_BITS);
        }
        for (addressing, access) in &message.accesses {
            let memory = match FONT_FORMS.iter().position(|form| form == addressing) {
                Some(form) => &mut self.fonts[form],
                None => &mut self.code,
            };
            match access {
                FlashAccess::Read(bytes) => {
                    (bytes.iter()).for_each(|&(place, byte)| memory.was_read(place, byte));
                }
                FlashAccess::Program(bytes) => {
                    (bytes.iter()).for_each(|&(place, byte)| memory.was_programmed(place, byte));
                }
                FlashAccess::Erase(places) => {
                    (places.iter()).for_each(|&place| memory.was_changed(place, None));
                }
            }
        }
    }

    /// The font, under the form of address that fits the capture best.
    pub(crate) fn font(&self) -> &Memory {
        &self.fonts[best_font_form(self.font_misfits)]
    }

    /// Whether the capture fits both forms of the font's address, and they place its bytes differently.
    pub(crate) fn is_font_ambiguous(&self) -> bool {
        let [first, second] = &self.fonts;
        self.font_misfits[0] == self.font_misfits[1] && first.latest != second.latest
    }

    pub(crate) fn echo_bits(&self) -> Option<EchoBits> {
        match self.echo_bits {
            0 => None,
            0x01 => Some(EchoBits::Zeros),
            0x80 => Some(EchoBits::Ones),
            _ => Some(EchoBits::Changing),
        }
    }
}
