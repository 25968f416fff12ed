//! `--png`.

use std::fs;
use std::io::Cursor;
use std::path::Path;

use super::with_samples;
use crate::support::{Sandbox, run};

/// A picture just the size of the display, so that cell (0, 0) is at its corner.
const SNUG: &str = "frame = { mode = '12 360 361 400 410 270 271 273 276', edge = 'none' }";

/// Where `mtvctl osd LINE` puts white pixels.
fn white_pixels(sandbox: &Sandbox, line: &str) -> Vec<(usize, usize)> {
    let outcome = sandbox.mtvctl(&format!("osd {line} --png out.png"));
    outcome.succeeds();
    let decoder = png::Decoder::new(Cursor::new(sandbox.read("out.png")));
    let mut reader = decoder.read_info().unwrap();
    let mut rgb = vec![0; reader.output_buffer_size().unwrap()];
    let width = reader.next_frame(&mut rgb).unwrap().width as usize;
    (rgb.chunks(3).enumerate())
        .filter(|(_, pixel)| *pixel == [255; 3])
        .map(|(index, _)| (index % width, index / width))
        .collect()
}

#[test]
fn with_no_flag_both_corners_are_inside_the_picture() {
    let sandbox = Sandbox::new();
    let letter = |at| white_pixels(&sandbox, &format!("text {at} H"));
    let first = letter("--row 0 --col 0");
    assert!(first.len() > 40, "{first:?}");
    let moved = first.iter().map(|(x, y)| (x + 29 * 12, y + 14 * 18));
    assert_eq!(letter("--row 14 --col 29"), Vec::from_iter(moved));
}

#[test]
fn the_preview_font_follows_the_map() {
    let sandbox = with_samples();
    let text = "text = [{ row = 1, text = 'A 2?' }]";
    sandbox.write("s.toml", format!("{SNUG}\n{text}"));
    assert_eq!(
        white_pixels(&sandbox, "show s.toml --map map.toml"),
        white_pixels(&sandbox, "show s.toml"),
    );
}

#[test]
fn latin_1_is_drawn_for_the_stand_in_and_for_a_users_map() {
    let sandbox = Sandbox::new();
    sandbox.write("rom.toml", "glyphs = { 100 = 'Größe°CÿÀ' }");
    let pixels = |text, map| {
        white_pixels(
            &sandbox,
            &format!("text --row 0 --col 0 {text} --map {map}"),
        )
    };
    assert_eq!(
        pixels("Größe°CÿÀ", "rom.toml"),
        pixels("Größe°CÿÀ", "stand-in")
    );
    assert!(pixels("ö", "stand-in").len() > pixels("o", "stand-in").len());
    assert!(('\u{A0}'..='ÿ').all(|it| {
        mtv121::CharMap::STAND_IN
            .glyph(it)
            .is_ok_and(|code| code < 0xF0)
    }));
}

#[test]
fn a_code_that_the_map_does_not_name_is_a_box() {
    let sandbox = with_samples();
    let pixels = |item, map| {
        sandbox.write("s.toml", format!("{SNUG}\ntext = [{{ row = 1, {item} }}]"));
        white_pixels(&sandbox, &format!("show s.toml --map {map}"))
    };
    let a_box = pixels("text = '□'", "stand-in");
    assert_eq!(pixels("codes = [0x41]", "map.toml"), a_box);
}

#[test]
fn the_users_font_is_drawn_dot_for_dot() {
    let sandbox = Sandbox::new();
    let text = "text = [{ row = 2, col = 3, text = 'A' }]";
    sandbox.write("s.toml", format!("{SNUG}\n{text}"));
    let glyph = "............\n".repeat(17) + "#..........#";
    sandbox.write("rom.txt", format!("mtv121-font 1\nglyph 65\n{glyph}"));
    let line = "show s.toml --font rom.txt";
    assert_eq!(white_pixels(&sandbox, line), [(36, 53), (47, 53)]);

    sandbox.write("rom.txt", "mtv121-font 1\nglyph 65\n#");
    let outcome = sandbox.mtvctl(&format!("osd {line} --png out.png"));
    outcome.fails_with(&["rom.txt: line 3: "]);
}

#[test]
fn every_example_shows_without_a_warning() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/screens");
    let paths = fs::read_dir(&folder).unwrap();
    let paths = paths.map(|entry| entry.unwrap().path());
    let screens = Vec::from_iter(paths.filter(|path| path.extension() == Some("toml".as_ref())));
    assert!(screens.len() >= 6);
    let sandbox = Sandbox::new();
    for screen in screens {
        let outcome = run(sandbox.command("osd show --sim").arg(screen));
        assert!(outcome.succeeds().starts_with("Sent"), "{outcome:#?}");
        assert_eq!(outcome.stderr, "");
    }
    let mut mapped = sandbox.command("osd show --sim");
    mapped.arg(folder.join("hello.toml")).arg("--map");
    run(mapped.arg(folder.join("maps/capitals.toml"))).succeeds();
}
