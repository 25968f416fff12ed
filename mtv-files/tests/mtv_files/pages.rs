//! `[[page]]`, and the files that were written before there were pages.

use std::time::Duration;

use mtv_files::osd::Panel;
use mtv121::{Edge, Position};

const TELEVISION: &str = r#"
frame = { edge = "none", row_spacing = 3 }

[[page]]
id = "main"
text = [{ id = "clock", row = 0, width = 5, text = "12:00" }]

[[page]]
id = "volume"
timeout = 1
open_on_values = ["level"]
frame = { edge = "shadow" }
text = [{ row = 0, text = "Volume" }, { row = 0, col = 7, id = "level" }]

[[page]]
id = "menu"
open_on_keys = ["select"]
timeout = 2.5
[[page.menu]]
row = 0
col = 0
width = 30
item = [
  { label = "Sound", page = "volume" },
  { label = "Level", id = "level", value = 5 },
  { label = "Done", id = "save", page = "main" },
]
"#;

fn panel(text: &str) -> Panel {
    Panel::parse(text.as_bytes(), None).unwrap()
}

fn top_row(panel: &mut Panel) -> String {
    let screen = panel.design().screen();
    let glyphs = (0..30).map(|column| screen.cell(Position::new(0, column).unwrap()).glyph);
    let row = String::from_iter(glyphs.map(|glyph| char::from(glyph.max(b' '))));
    Vec::from_iter(row.split_whitespace()).join(" ")
}

/// Each word is a line of input, or a wait in milliseconds. Gives the events and warnings.
fn run(panel: &mut Panel, input: &str) -> String {
    let said = input
        .split_whitespace()
        .flat_map(|word| match word.parse() {
            Ok(millis) => panel.tick(Duration::from_millis(millis)),
            Err(_) => {
                let response = panel.feed(word);
                [response.changes, response.warnings].concat()
            }
        });
    Vec::from_iter(said).join(" ")
}

#[test]
fn input_turns_pages_and_each_turn_is_an_event() {
    let (there, back) = ("main=closed volume=opened", "volume=timeout main=opened");
    for (input, events, row) in [
        ("page=main 99999", String::new(), "12:00"),
        ("page=volume 999 page=volume 999", there.into(), "Volume 5"),
        (
            r#"{"page":"volume"} clock=1:23 1000"#,
            format!("{there} {back}"),
            "1:23",
        ),
        ("level=7 999 level=8 999", there.into(), "Volume 8"),
        ("level=7 999 level=7 1", format!("{there} {back}"), "12:00"),
        (
            "select 2499 up 2499 back",
            "main=closed menu=opened menu=closed main=opened".into(),
            "12:00",
        ),
        (
            "select down right up select",
            "main=closed menu=opened level=6 menu=closed volume=opened".into(),
            "Volume 6",
        ),
        (
            "select up select",
            "main=closed menu=opened save=pressed menu=closed main=opened".into(),
            "12:00",
        ),
        (
            "page=sound",
            "there is no page `sound`; the pages are: main, volume, menu".into(),
            "12:00",
        ),
        (
            "menu=opened",
            "`menu` is a page; turn to it with page=menu".into(),
            "12:00",
        ),
    ] {
        let mut panel = panel(TELEVISION);
        assert_eq!(
            (run(&mut panel, input), top_row(&mut panel)),
            (events, row.into()),
            "{input}"
        );
    }
}

#[test]
fn a_page_takes_the_frame_keys_that_it_lacks_from_the_file() {
    let mut panel = panel(TELEVISION);
    let first = panel.design().config();
    run(&mut panel, "page=volume");
    let second = panel.design().config();
    assert_eq!(
        (first.edge(), first.geometry().row_spacing.lines()),
        (Edge::None, 3)
    );
    assert_eq!(second, first.with_edge(Edge::Shadow(mtv121::Color::Black)));
}

#[test]
fn a_newer_file_keeps_the_page_and_the_values() {
    let mut old = panel(TELEVISION);
    run(&mut old, "clock=1:23 level=8 select down right page=main");
    old.update(panel(TELEVISION));
    assert_eq!(top_row(&mut old), "1:23", "an old value opens no page");
    run(&mut old, "page=volume");
    old.update(panel(&TELEVISION.replace("Volume", "Sound")));
    assert_eq!(top_row(&mut old), "Sound 9");
    old.update(panel(&TELEVISION.replace("\"volume\"", "\"sound\"")));
    assert_eq!(top_row(&mut old), "1:23");
}

/// Nine lines, which end in a second page.
const START: &str = "[[page]]\nid = 'a'\nopen_on_keys = ['up']\nopen_on_values = ['n']\n\
    text = [{ row = 0, id = 't' }]\nbar = [{ row = 1, col = 0, width = 4, id = 'n' }]\n\
    map = 'ascii'\n[[page]]\nid = 'b'\n";

/// Its one item is on its second line.
fn menu(keys: &str) -> String {
    format!("menu = [{{ row = 0, col = 0, width = 20, item = [\n{{ label = 'x', {keys} }}] }}]")
}

#[test]
fn a_mistake_has_its_line() {
    for (rest, line, phrase) in [
        (menu("page = 'c'"), 11, "no page `c`; the pages are: a, b"),
        (
            menu("id = 'b'"),
            11,
            "`b` is an action here, and a page elsewhere",
        ),
        (
            menu("id = 't'"),
            11,
            "`t` is an action here, and a text elsewhere",
        ),
        (
            menu("id = 'n', choices = ['x']"),
            11,
            "`n` is a choice here, and a number elsewhere",
        ),
        (
            menu("id = 'z' },\n{ label = 'y', id = 'z', max = 1"),
            12,
            "a number here, and an action",
        ),
        (
            menu("id = 'z', page = 'a', max = 1"),
            11,
            "only a `label`, and perhaps an `id`",
        ),
        (menu("id = 'z', min = 100"), 11, "at least 1 over its `min`"),
        (menu("id = 'z', min = -1, max = 65535"), 11, "within 65535"),
        (
            menu("id = 'z', min = 5, value = 4"),
            11,
            "from 5 to its `max`",
        ),
        (menu("id = 'z', unit = '€'"), 11, "no glyph for '€'"),
        (
            menu("id = 'z', unit = '%', choices = ['x']"),
            11,
            "for sliders",
        ),
        (
            "text = [{ row = 0, id = 'a' }]".into(),
            10,
            "`a` is a text here, and a page",
        ),
        (
            "text = [{ row = 0, id = 'page' }]".into(),
            10,
            "kept for turning pages",
        ),
        (
            "text = [{ row = 0, text = 'ö' }]".into(),
            10,
            "the map `stand-in` has it",
        ),
        (
            "\n[[page]]\nid = 'a'".into(),
            12,
            "two pages have the id `a`",
        ),
        ("\n[[page]]\ntimeout = 1".into(), 11, "a page needs an `id`"),
        (
            "\n[[text]]\nrow = 0\ntext = 'x'".into(),
            11,
            "[[page.text]]",
        ),
        ("[[page.page]]\nid = 'c'".into(), 10, "cannot hold pages"),
        ("version = 1".into(), 10, "at the top of the file"),
        ("timeout = 0".into(), 10, "seconds from 0.001"),
        ("timeout = nan".into(), 10, "seconds from 0.001"),
        ("timeout = '1s'".into(), 10, "seconds from 0.001"),
        (
            "open_on_keys = ['UP']".into(),
            10,
            "`up` opens another page",
        ),
        ("open_on_keys = ['menu']".into(), 10, "not one of: up, down"),
        (
            "open_on_values = ['n']".into(),
            10,
            "`n` opens another page",
        ),
        ("open_on_values = ['m']".into(), 10, "has the id `m`"),
    ] {
        let error = Panel::parse(format!("{START}{rest}").as_bytes(), None).unwrap_err();
        assert!(
            error.line() == Some(line) && error.to_string().contains(phrase),
            "{rest}: {error}"
        );
    }
}

#[test]
fn page_keys_need_pages_and_pages_share_one_map() {
    for (text, phrase) in [
        ("\ntimeout = 1".into(), "under a [[page]]"),
        (menu("page = 'a'"), "no [[page]]"),
    ] {
        let error = Panel::parse(text.as_bytes(), None).unwrap_err();
        assert!(
            error.line() == Some(2) && error.to_string().contains(phrase),
            "{error}"
        );
    }

    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("s.toml");
    std::fs::write(&file, format!("{START}map = 'stand-in'")).unwrap();
    assert_eq!(Panel::open(&file).unwrap_err().line(), Some(10));
}

#[test]
fn a_hidden_page_gets_its_warnings_too() {
    let text = "frame.mode = '240p'\n[[page]]\nid = 'a'\ntimeout = 1\n[[page]]\nid = 'b'\n\
                text = [{ row = 14, width = 1, text = 'ab' }]";
    let mut panel = panel(text);
    let warnings = panel.warnings().join("\n");
    for phrase in [
        "line 4: the first page",
        "line 7: the text does not fit",
        "first 13 rows",
    ] {
        assert!(warnings.contains(phrase), "{warnings}");
    }
    assert_eq!(
        (panel.time_left(), top_row(&mut panel)),
        (None, String::new())
    );
}

#[test]
fn a_file_with_no_pages_uses_its_ids_as_it_likes_and_has_no_page_events() {
    let mut panel = panel(
        "text = [{ row = 0, id = 'page' }, { row = 0, col = 4, id = 'go' }]
         bar = [{ row = 0, col = 8, width = 4, id = 'size', track = '-' }]
         menu = [{ row = 1, col = 0, width = 20, item = [
           { label = 'a', id = 'size', choices = ['25', '75'] }, { label = 'b', id = 'go' } ] }]",
    );
    assert_eq!(run(&mut panel, "page=3/4 go=on back back 99999"), "");
    assert_eq!(top_row(&mut panel), "3/4 on ---");
    assert_eq!(run(&mut panel, "right down select"), "size=75 go=pressed");
    assert_eq!(top_row(&mut panel), "3/4 on -");
}

#[test]
fn the_engine_sets_no_limit_on_a_files_size() {
    let wide = String::from_iter(
        (0..400).map(|nth| format!("{{ label = 'w{nth}', id = 'w{nth}', max = 9 }},")),
    );
    let deep =
        (1..=30).map(|depth| format!("[[menu{}]]\nlabel = 'd{depth}'\n", ".item".repeat(depth)));
    let start = "[[menu]]\nrow = 0\ncol = 0\nwidth = 9\nheight = 1\n";
    let mut long = panel(&format!("{start}item = [{wide}]"));
    assert_eq!(run(&mut long, "w399=4 up right"), "w399=5");
    let mut nested = panel(&format!("{start}{}id = 'end'", String::from_iter(deep)));
    assert_eq!(run(&mut nested, &"select ".repeat(30)), "end=pressed");
    run(&mut nested, &"back ".repeat(28));
    assert_eq!(top_row(&mut nested), "d2 >");
}
