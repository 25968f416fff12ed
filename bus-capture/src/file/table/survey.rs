//! What only the whole of one analyser's rows can tell: its number format, its form of address, and
//! what it leaves out.

use std::collections::BTreeSet;

use super::Item;
use super::number::{Number, Radix};
use crate::Direction;

/// From here up, 7-bit addresses are reserved.
const FIRST_RESERVED: u8 = 0x78;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum AddressForm {
    SevenBits,
    /// Shifted left, as on the wire.
    EightBits,
    /// The table fits both, and is taken to have seven.
    Either,
}

#[derive(Default)]
pub(super) struct Survey {
    pub(super) has_stops: bool,
    pub(super) has_acknowledges: bool,
    /// How many cells are no byte, under each of [`Radix::ALL`].
    misfits: [u64; 3],
    written: BTreeSet<Number>,
    read: BTreeSet<Number>,
}

impl Survey {
    pub(super) fn count(&mut self, item: Item) {
        match item {
            Item::Address(number, Direction::Write) => _ = self.written.insert(number),
            Item::Address(number, Direction::Read) => _ = self.read.insert(number),
            Item::Stop => self.has_stops = true,
            Item::Acknowledge | Item::NoAcknowledge => self.has_acknowledges = true,
            _ => {}
        }
        if let Item::Address(number, _) | Item::Data(number) = item {
            for radix in Radix::ALL {
                self.misfits[radix as usize] += u64::from(number.value(radix).is_none());
            }
        }
    }

    pub(super) fn is_i2c(&self) -> bool {
        !self.written.is_empty() || !self.read.is_empty()
    }

    pub(super) fn radix(&self) -> Radix {
        let best = (Radix::ALL.into_iter()).min_by_key(|&radix| self.misfits[radix as usize]);
        best.unwrap_or(Radix::Decimal)
    }

    pub(super) fn address_form(&self) -> AddressForm {
        let values = |numbers: &BTreeSet<Number>| {
            Vec::from_iter(numbers.iter().filter_map(|it| it.value(self.radix())))
        };
        let (written, read) = (values(&self.written), values(&self.read));
        let is_odd = |address: &u8| address & 1 == 1;
        if written.iter().any(is_odd) {
            AddressForm::SevenBits
        } else if written.iter().chain(&read).any(|&it| it >= FIRST_RESERVED) {
            AddressForm::EightBits
        } else if !read.iter().all(is_odd) {
            AddressForm::SevenBits
        } else if read.iter().any(|it| written.contains(&(it - 1))) {
            AddressForm::EightBits
        } else {
            AddressForm::Either
        }
    }
}
