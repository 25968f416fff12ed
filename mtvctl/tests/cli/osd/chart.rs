//! `font-chart`, and the way from it to a map.

use chip_models::mtv121::Registers;

use super::{saved, simulate};
use crate::support::Sandbox;

/// The chart's glyph codes, by row and from the left: its white cells.
fn rows(chip: &Registers) -> Vec<Vec<u8>> {
    let white = |(codes, attributes): (&[u8; 30], &[u8; 30])| {
        let cells = codes.iter().zip(attributes);
        Vec::from_iter(cells.filter_map(|(&code, bits)| (bits & 7 == 7).then_some(code)))
    };
    let rows = chip.codes.iter().zip(&chip.attributes).map(white);
    rows.filter(|row| !row.is_empty()).collect()
}

#[test]
fn every_code_is_shown_in_order_twenty_to_a_row() {
    let sandbox = Sandbox::new();
    let codes = Vec::from_iter(0..=255);
    for (flag, cfont, last_background) in [("", 0, 0x10), ("--color-font", 1, 0)] {
        let chip = simulate(&sandbox, &format!("font-chart {flag}"));
        assert_eq!(rows(&chip), Vec::from_iter(codes.chunks(20)));
        assert_eq!(chip.control[20], cfont);
        assert_eq!(chip.attributes[13][4] & 0x70, last_background);
        let marked = (0..15).filter(|&row| chip.attributes[row].contains(&0x22));
        let first_codes = marked.map(|row| chip.codes[row][4]);
        assert_eq!(Vec::from_iter(first_codes), [0, 100, 200]);
    }
}

#[test]
fn copying_the_chart_into_the_printed_file_makes_a_working_map() {
    // A ROM with the capitals backwards from code 95, across two rows of the chart.
    let glyph = |code: u8| match code {
        95..=120 => char::from(b'Z' - (code - 95)),
        _ => ' ',
    };
    let sandbox = Sandbox::new();
    let outcome = sandbox.mtvctl("osd font-chart --sim=chips");
    let mut map = outcome.succeeds().to_owned();
    for row in rows(&saved(&sandbox, "registers")) {
        let typed: String = row.into_iter().map(glyph).collect();
        map = map.replacen("\"\"", &format!("'{typed}'"), 1);
    }
    sandbox.write("rom.toml", map);
    let chip = simulate(&sandbox, "text --row 0 --col 0 ZUA --map rom.toml");
    assert_eq!(chip.codes[0][..4], [95, 100, 120, 0]);
}
