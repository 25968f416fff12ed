//! Screen, map and font files.

use chip_models::mtv121::Font;
use mtvctl::read;

use crate::shown;

/// `data` is a screen or a font, and may go on with a NUL and a map.
pub fn check(data: &[u8]) {
    let Ok(text) = str::from_utf8(data) else {
        return drop(shown(read::screen(data, None)));
    };
    let (text, map) = text.split_once('\0').unwrap_or((text, ""));
    let draw = |screen: &str, map: Option<&str>| {
        shown(read::screen(screen.as_bytes(), map.map(str::as_bytes)))
    };
    let is_sound = read_twice(map, |map| draw("version = 1", Some(map)));
    read_twice(text, |text| draw(text, is_sound.then_some(map)));
    feed(text);
    press_keys(text);
    read_twice(text, |text| {
        Font::parse(text).map_err(|error| error.to_string())
    });
}

/// The same text as live input, to a screen with every kind of item.
fn feed(text: &str) {
    let screen = br#"
        text = [{ row = 14, id = "a", width = 3, align = "center" }]
        bar = [{ row = 1, col = 0, width = 9, id = "b", max = 3 }]
        menu = [{ row = 2, col = 0, width = 9, height = 2, item = [
            { label = "b", id = "b", max = 65535, step = 65535 },
            { label = "c", id = "c", choices = ["x", "y"] },
            { label = "d", item = [{ label = "d", id = "d" }] },
        ] }]"#;
    let mut panel = read::panel(screen, None).expect("the screen is sound");
    for line in text.lines().take(50) {
        let response = panel.feed(line);
        assert!(response.changes.iter().all(|change| change.contains('=')));
        panel.design();
    }
}

/// Whatever pages and menus the text describes, keys and time must bring them to no harm.
fn press_keys(text: &str) {
    let Ok(mut panel) = read::panel(text.as_bytes(), None) else {
        return;
    };
    for byte in text.bytes().take(100) {
        let keys = ["up", "down", "left", "right", "select", "back"];
        panel.feed(keys[usize::from(byte) % keys.len()]);
        panel.tick(std::time::Duration::from_millis(u64::from(byte) * 10));
        panel.design();
    }
}

/// A blank line at the top must change nothing but the line that an error names.
fn read_twice<T: PartialEq>(text: &str, read: impl Fn(&str) -> Result<T, String>) -> bool {
    // These make a file look like another encoding, or end its lines in another way.
    if text.trim().is_empty() || text.contains(['\u{feff}', '\0', '\r', '\x1a']) {
        drop(read(text));
        return false;
    }
    let [first, second] = [text.to_owned(), format!("\n{text}")]
        .map(|text| read(&text).map_err(|message| line_of(&message)));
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
    first.is_ok()
}

fn line_of(message: &str) -> usize {
    let rest = message.split_once("line ").map(|(_, rest)| rest);
    let number = rest.and_then(|rest| rest.split(':').next()?.parse().ok());
    number.unwrap_or_else(|| panic!("no line is named: {message}"))
}
