//! Screen, map and font files.

#[allow(dead_code)]
#[path = "../../mtvctl/src/osd/design.rs"]
mod design;
#[path = "../../mtvctl/src/osd/map.rs"]
mod map;
#[path = "../../mtvctl/src/osd/mode.rs"]
mod mode;
#[path = "../../mtvctl/src/osd/screen_file/mod.rs"]
mod screen_file;
#[allow(dead_code)]
#[path = "../../mtvctl/src/osd/sources.rs"]
mod sources;
#[path = "../../mtvctl/src/osd/values.rs"]
mod values;

use anyhow::Result;
use chip_models::mtv121::Font;
use mtv121::Screen;

use crate::{files, shown};
use map::Map;
use screen_file::{Frame, ScreenFile};
use sources::Source;

/// `data` is a screen or a font, and may go on with a NUL and a map.
pub fn check(data: &[u8]) {
    let Ok(text) = shown(files::decode_text(data)) else {
        return;
    };
    let (text, map) = text.split_once('\0').unwrap_or((&text, ""));
    let map = (!map.is_empty()).then(|| read_twice(map, |source| Map::parse(&source)));
    let map = map.flatten().unwrap_or_else(Map::ascii);
    if read_twice(text, |source| draw(source, &map)).is_some() {
        map.preview_font();
    }
    read_twice(text, |source| Ok(Font::parse(&source.text)?));
}

/// As with `--map`, the file's own `map` is not followed: it could name any path on this machine.
fn draw<'a>(source: Source, map: &'a Map) -> Result<(Frame, Screen<'a>)> {
    let file = ScreenFile::parse(source)?;
    let frame = file.frame(None, map)?;
    let mut screen = Screen::with_map(map.char_map());
    file.draw(&mut screen)?;
    Ok((frame, screen))
}

/// A blank line at the top must change nothing but the line that an error names.
fn read_twice<T: PartialEq>(text: &str, read: impl Fn(Source) -> Result<T>) -> Option<T> {
    // Only at the very start is it a byte-order mark.
    let text = text.trim_start_matches('\u{feff}');
    let [first, second] = [text.to_owned(), format!("\n{text}")].map(|text| {
        let path = "file".into();
        shown(read(Source { path, text })).map_err(|message| line_of(&message))
    });
    match (&first, &second) {
        (Ok(first), Ok(second)) => assert!(first == second),
        // What is missing from the whole file is put on line 1.
        (Err(1), Err(1)) => {}
        (&Err(first), &Err(second)) => {
            assert_eq!(first + 1, second);
            assert!(first <= text.split('\n').count());
        }
        _ => panic!("a blank line decided whether the file is sound"),
    }
    first.ok()
}

fn line_of(message: &str) -> usize {
    let rest = message.trim_start_matches("file: ").strip_prefix("line ");
    let number = rest.and_then(|rest| rest.split(':').next()?.parse().ok());
    number.unwrap_or_else(|| panic!("no line is named: {message}"))
}
