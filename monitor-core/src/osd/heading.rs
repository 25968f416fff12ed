//! The texts that the firmware works out: the monitor's name and the input's rates.

use mtv121::{Cell, Color, DrawError, Screen, Style};

use super::pages::{CYAN, at, centered};
use crate::Signal;

/// A monitor's name, padded with spaces. An EDID holds 13 characters.
pub(crate) type Name = [u8; 13];

pub(crate) const fn padded(mut text: &[u8]) -> Name {
    let mut name = [b' '; size_of::<Name>()];
    let mut unfilled: &mut [u8] = &mut name;
    while let ([slot, slots @ ..], [byte, bytes @ ..]) = (unfilled, text) {
        *slot = *byte;
        (unfilled, text) = (slots, bytes);
    }
    name
}

/// The name may come from any EDID, so it is bytes, and what is not ASCII shows as `?`.
pub(crate) fn title(screen: &mut Screen<'_>, name: &Name) {
    let name = name.trim_ascii_end();
    let mut column = (15 - name.len() as u8) / 2 * 2;
    for &byte in name {
        let is_printable = matches!(byte, b' '..=b'~');
        let character = char::from(if is_printable { byte } else { b'?' });
        let glyph = screen.map().glyph(character).unwrap_or_default();
        screen.set_cell(at(0, column), Cell::new(glyph, Style::new(Color::White)));
        column += 2;
    }
}

/// Such as `1024x768  48.5 kHz  60 Hz`.
pub(crate) fn rates(screen: &mut Screen<'_>, row: u8, signal: &Signal) -> Result<(), DrawError> {
    let mut line = screen.writer(centered(row), CYAN);
    let mut v_hz = (signal.v.millihertz() + 500) / 1000;
    if let Some(mode) = signal.mode {
        line.number(mode.width().into())?.text("x")?;
        line.number(mode.height().into())?;
        line.text(if mode.is_interlaced() { "i " } else { "  " })?;
        v_hz = mode.refresh_hz();
    }
    let tenths = (signal.h.hz() + 50) / 100;
    line.number((tenths / 10) as i32)?.text(".")?;
    line.number((tenths % 10) as i32)?.text(" kHz  ")?;
    line.number(v_hz as i32)?.text(" Hz")?;
    Ok(())
}
