//! Writes to the MTV121.

use chip_models::mtv121::{self, COLUMNS, Plane, ROWS, Write};
use mtv_files::printable;

use super::words::in_hex;
use super::{ChipMessage, Meaning};

const RUNS_SHOWN: usize = 6;

/// Row 15, by column.
const CONTROLS: [&str; 32] = [
    "window 1 rows",
    "window 1 left",
    "window 1 right",
    "window 2 rows",
    "window 2 left",
    "window 2 right",
    "window 3 rows",
    "window 3 left",
    "window 3 right",
    "window 4 rows",
    "window 4 left",
    "window 4 right",
    "VERTD",
    "HORD",
    "CH",
    "reserved",
    "RSPACE",
    "OSDEN…FBKGC",
    "TRIC…PWM0",
    "shadow colours",
    "CFONT",
    "shadow widths",
    "shadow heights",
    "PWM0",
    "PWM1",
    "PWM2",
    "PWM3",
    "PWM4",
    "PWM5",
    "PWM6",
    "PWM7",
    "TEST",
];

pub(super) fn decode(bytes: Vec<u8>) -> Meaning {
    Meaning::new("MTV121", words(&bytes)).with(ChipMessage::Osd(bytes))
}

fn words(bytes: &[u8]) -> String {
    let (writes, fault) = mtv121::writes(bytes);
    let is_cell = |write: &Write| write.row < ROWS && write.column < COLUMNS;
    let mut runs = writes.chunk_by(|a, b| {
        (a.plane, a.row, a.column + 1) == (b.plane, b.row, b.column)
            && (is_cell(b) || a.row == ROWS)
    });
    let mut parts = Vec::from_iter(runs.by_ref().take(RUNS_SHOWN).map(run));
    if runs.next().is_some() {
        parts.push(format!("… ({} writes)", writes.len()));
    }
    parts.extend(fault.map(|fault| format!("{fault}: {}", in_hex(bytes))));
    parts.join("; ")
}

fn run(writes: &[Write]) -> String {
    let Write {
        plane, row, column, ..
    } = writes[0];
    let values = Vec::from_iter(writes.iter().map(|write| write.value));
    let through = if plane == Plane::Address {
        "address"
    } else {
        "attribute"
    };
    let shown = match &values[..] {
        [first, _, _, ..] if values.iter().all(|it| it == first) => {
            format!("{first:02x} × {}", values.len())
        }
        _ if plane == Plane::Address && values.iter().all(|it| (b' '..=b'~').contains(it)) => {
            format!("\"{}\"", printable::bytes(&values))
        }
        _ => in_hex(&values),
    };
    match (row, column) {
        (ROWS, _) => {
            let named = writes
                .iter()
                .map(|it| format!("{} = {:#04x}", CONTROLS[it.column], it.value));
            format!(
                "row 15, {through} plane: {}",
                Vec::from_iter(named).join(", ")
            )
        }
        (_, COLUMNS) => format!("row {row} size, {through} plane: {:#04x}", values[0]),
        _ if plane == Plane::Address => format!("row {row} column {column}: {shown}"),
        _ => format!("row {row} column {column} attributes: {shown}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_message_is_cut_short_only_when_it_has_more_runs_than_are_shown() {
        let one_cell_a_row = |rows| Vec::from_iter((0..rows).flat_map(|row| [0x80 | row, 0, b'A']));
        let (whole, cut) = (words(&one_cell_a_row(6)), words(&one_cell_a_row(7)));
        assert_eq!(whole.split("; ").count(), RUNS_SHOWN, "{whole}");
        assert_eq!(cut, format!("{whole}; … (7 writes)"));
    }
}
