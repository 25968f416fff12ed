//! Text that wraps and scrolls, as the chip's model shows it.

use chip_models::mtv121::{self as model, Font};
use mtv121::{Area, CharMap, Color, Console, Position, Screen, Style};

use crate::support::rig::Rig;
use crate::support::setup::{Bus, Setup};

/// Three rows of ten columns, between two marks that must stay.
fn console() -> (Console, Screen<'static>) {
    let mut screen = Screen::with_map(CharMap::STAND_IN);
    let white = Style::new(Color::White);
    for (row, column) in [(0, 1), (1, 0), (3, 11), (4, 1)] {
        let at = Position::new(row, column).unwrap();
        screen.text(at, "#", white).unwrap();
    }
    let area = Area::new(Position::at::<1, 1>(), Position::at::<3, 10>());
    (Console::new(area), screen)
}

#[test]
fn text_wraps_scrolls_and_obeys_its_control_characters() {
    for (text, rows) in [
        ("a\nb\nc\n", ["a", "b", "c"]),
        ("a\nb\nc\nd", ["b", "c", "d"]),
        ("a\nb\nc\n\n\n", ["c", "", ""]),
        ("0123456789\r\nx", ["0123456789", "x", ""]),
        ("\n\n0123456789°C", ["", "0123456789", "°C"]),
        ("100%\r 5", [" 50%", "", ""]),
        ("a\tb\t\tc", ["a       b", "c", ""]),
        ("1234567\tx\n12345678\tx", ["1234567 x", "12345678", "x"]),
        ("a\nb\nc\nd\x0Ce", ["e", "", ""]),
        ("a\x07\x7F\u{85}b€!", ["ab !", "", ""]),
    ] {
        let (mut console, mut screen) = console();
        console.write(&mut screen, text);
        let shown = Rig::showing(Setup::on(Bus::Spi), &screen).chip.text();
        let [first, second, third] = rows;
        let middle = [
            format!("#{first}"),
            format!(" {second}"),
            format!(" {third:10}#"),
        ];
        assert_eq!(
            shown[1..4],
            middle.map(|row| row.trim_end().to_owned()),
            "{text:?}"
        );
        assert_eq!([&shown[0], &shown[4]], [" #", " #"]);
    }
}

#[test]
fn a_style_scrolls_with_its_text() {
    let (mut console, mut screen) = console();
    console.write(&mut screen, "\n");
    console.set_style(console.style().on(Color::Red));
    console.write(&mut screen, "a\n\n\n");
    let cells = Rig::showing(Setup::on(Bus::Spi), &screen)
        .chip
        .cells()
        .unwrap();
    let backgrounds = [1, 2, 3].map(|row| cells[row][1].background);
    assert_eq!(backgrounds, [Some(model::Color::Red), None, None]);
}

#[test]
fn the_stand_in_map_and_the_models_font_agree_on_every_glyph() {
    let map = CharMap::STAND_IN;
    for code in (0..=u8::MAX).filter(|code| !map.bar().contains(code)) {
        let character = Font::stand_in_character(code);
        let is_mapped = map.runs().iter().any(|run| run.codes().contains(&code));
        assert_eq!(is_mapped, character != ' ' || code == b' ', "{code:#04X}");
        assert!(
            !is_mapped || map.glyph(character) == Ok(code),
            "{code:#04X}"
        );
    }
    let bars = map.bar().iter().map(|&code| Font::stand_in_character(code));
    assert_eq!(bars.collect::<String>(), "▏▍▌▋▉█");
}

#[test]
fn formatted_text_reaches_the_screen() {
    use std::fmt::Write;

    let (mut console, mut screen) = console();
    write!(console.on(&mut screen), "{:>4}°C", 48).unwrap();
    let shown = Rig::showing(Setup::on(Bus::Spi), &screen).chip.text();
    assert_eq!(shown[1], "#  48°C");
}
