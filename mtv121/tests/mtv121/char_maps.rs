//! Character maps.

use mtv121::{CharMap, DrawError, GlyphRun};

/// Every character up to U+02FF that has a glyph, with its code.
fn contents(map: CharMap<'_>) -> Vec<(char, u8)> {
    ('\0'..='\u{2FF}')
        .filter_map(|character| Some((character, map.glyph(character).ok()?)))
        .collect()
}

#[test]
fn the_default_is_printable_ascii_and_nothing_else() {
    let expected: Vec<_> = (b' '..=b'~').map(|code| (char::from(code), code)).collect();
    assert_eq!(contents(CharMap::default()), expected);
    assert_eq!((CharMap::ASCII.blank(), CharMap::ASCII.bar()), (0, &[][..]));
}

#[test]
fn the_alphanumeric_map_is_one_run_from_0() {
    let characters = " 0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
    assert_eq!(
        contents(CharMap::ALPHANUMERIC),
        characters.chars().zip(0..).collect::<Vec<_>>()
    );
}

#[test]
fn a_map_can_be_built_at_run_time() {
    let runs: Vec<_> = "é→A"
        .chars()
        .zip(200..)
        .map(|(character, code)| GlyphRun::single(character, code))
        .collect();
    let map = CharMap::new(&runs).with_blank(7);
    assert_eq!(
        ['é', '→', 'A', ' '].map(|character| map.glyph(character)),
        [Ok(200), Ok(201), Ok(202), Ok(7)]
    );
}

#[test]
fn a_code_never_wraps_round_to_a_wrong_glyph() {
    let runs = [GlyphRun::new('a', 254..=255)];
    assert_eq!(
        contents(CharMap::new(&runs)),
        [(' ', 0), ('a', 254), ('b', 255)]
    );
    assert_eq!(
        CharMap::ASCII.glyph(char::MAX),
        Err(DrawError::MissingGlyph(char::MAX))
    );
}

#[test]
fn the_earlier_run_counts_and_the_replacement_comes_last() {
    let runs = [GlyphRun::single('B', 9), GlyphRun::new('A', 1..=3)];
    let map = CharMap::new(&runs).with_replacement(63);
    assert_eq!(
        ['A', 'B', 'C', 'D', ' '].map(|character| map.glyph(character)),
        [Ok(1), Ok(9), Ok(3), Ok(63), Ok(0)]
    );
}
