//! Telling which chip an image was built for, by the registers that it writes.

use crate::mtv312m::Part;
use crate::mtv312m::mcu::XfrBits;
use crate::mtv312m::part::{Field, SLAVE_ADDRESSES};

const SLAVE_ENABLED: u8 = 0x80;

/// The other chip of the family, if more of the registers written belong to that one.
pub(super) fn likelier_than(part: Part, written: &XfrBits) -> Option<Part> {
    let other = match part {
        Part::Mtv312m => Part::Mtv230m,
        Part::Mtv230m => Part::Mtv312m,
    };
    (evidence_for(other, part, written) > evidence_for(part, other, written)).then_some(other)
}

/// How many of the registers written are `part`'s and not `other`'s.
fn evidence_for(part: Part, other: Part, written: &XfrBits) -> usize {
    let is_only_here = |&low: &u8| has_register(part, low) && !has_register(other, low);
    let registers = (0..=u8::MAX).filter(|&low| written.of(low).is_some());
    // The MTV230M's HIICE is where the MTV312M has a DAC, so it counts only for firmware that
    // gives a slave an address and would receive nothing without it.
    let sets = |Field(low, mask)| written.of(low).is_some_and(|bits| bits & mask != 0);
    let listens = SLAVE_ADDRESSES
        .into_iter()
        .any(|low| sets(Field(low, SLAVE_ENABLED)));
    let enables_pins = listens && sets(part.layout().host_pins) && !sets(other.layout().host_pins);
    registers.filter(is_only_here).count() + usize::from(enables_pins)
}

fn has_register(part: Part, low: u8) -> bool {
    let is_osd = part == Part::Mtv230m && matches!(low, 0xA0..=0xA3 | 0xC0..=0xD9);
    is_osd || part.xfr(low).is_some()
}
