//! Encoding the established and standard timings, bytes 35 to 53.

use super::error::{BuildError, attempt, invalid, require};
use super::{Builder, Writer};
use crate::edid::mode::ESTABLISHED;
use crate::edid::{Mode, ScanRates};

pub(in crate::edid) const UNUSED_SLOT: [u8; 2] = [1, 1];

struct Listing {
    established: u32,
    standard: [[u8; 2]; 8],
}

impl Builder<'_> {
    pub(super) const fn push_modes(&self, out: &mut Writer) -> Result<(), BuildError> {
        let mut listing = Listing {
            established: 0,
            standard: [UNUSED_SLOT; 8],
        };
        let (mut modes, mut entry) = (self.modes, 0);
        while let [mode, rest @ ..] = modes {
            attempt!(self.list_mode(mode, &mut listing), entry);
            (modes, entry) = (rest, entry + 1);
        }
        let [first, second, third, _] = listing.established.to_be_bytes();
        out.push(&[first, second, third]);
        out.push(listing.standard.as_flattened());
        Ok(())
    }

    const fn list_mode(&self, mode: &Mode, listing: &mut Listing) -> Result<(), BuildError> {
        match established_flag(mode) {
            Some(flag) => listing.established |= flag,
            None => attempt!(fill_slot(
                &mut listing.standard,
                attempt!(standard_code(mode))
            )),
        }
        require!(
            attempt!(scan_rates(mode)).are_within(self.range_limits),
            "modes",
            "this mode is outside the range limits; widen them or drop it"
        );
        Ok(())
    }
}

pub(in crate::edid) const fn scan_rates(mode: &Mode) -> Result<ScanRates, BuildError> {
    match ScanRates::of_mode(mode) {
        Some(rates) => Ok(rates),
        None => Err(invalid!(
            "modes",
            "this mode is too small for GTF; use a detailed timing"
        )),
    }
}

/// The bit of `mode` in bytes 35 to 37, taken as the top of a big-endian word.
pub(in crate::edid) const fn established_flag(mode: &Mode) -> Option<u32> {
    let (mut table, mut flag) = (ESTABLISHED.as_slice(), 1 << 31);
    while let [known, rest @ ..] = table {
        if known.width == mode.width
            && known.height == mode.height
            && known.refresh_hz == mode.refresh_hz
            && known.interlaced == mode.interlaced
            && !mode.reduced_blanking
        {
            return Some(flag);
        }
        (table, flag) = (rest, flag >> 1);
    }
    None
}

pub(in crate::edid) const fn standard_code(mode: &Mode) -> Result<[u8; 2], BuildError> {
    let (width, height) = (mode.width as u32, mode.height as u32);
    let plain = !mode.interlaced && !mode.reduced_blanking;
    require!(
        plain,
        "modes",
        "an interlaced or reduced-blanking mode needs a detailed timing"
    );
    require!(
        matches!(width, 264..=2288) && width.is_multiple_of(8),
        "modes",
        "the width must be a multiple of 8 from 264 to 2288; use a detailed timing"
    );
    require!(
        matches!(mode.refresh_hz, 60..=123),
        "modes",
        "the refresh rate must be 60 to 123 Hz; use a detailed timing"
    );
    let shape = match height {
        _ if height == width * 10 / 16 => 0x00,
        _ if height == width * 3 / 4 => 0x40,
        _ if height == width * 4 / 5 => 0x80,
        _ if height == width * 9 / 16 => 0xC0,
        _ => {
            return Err(invalid!(
                "modes",
                "the shape must be 16:10, 4:3, 5:4 or 16:9; use a detailed timing"
            ));
        }
    };
    let code = [(width / 8 - 31) as u8, shape + (mode.refresh_hz - 60)];
    require!(
        !matches!(&code, b"  "),
        "modes",
        "hosts take this mode's code for padding; use a detailed timing"
    );
    Ok(code)
}

/// A mode given twice takes one slot.
const fn fill_slot(mut slots: &mut [[u8; 2]], code: [u8; 2]) -> Result<(), BuildError> {
    while let [slot, rest @ ..] = slots {
        if matches!(*slot, UNUSED_SLOT) || u16::from_le_bytes(*slot) == u16::from_le_bytes(code) {
            *slot = code;
            return Ok(());
        }
        slots = rest;
    }
    Err(invalid!(
        "modes",
        "only eight modes fit besides the established ones"
    ))
}
