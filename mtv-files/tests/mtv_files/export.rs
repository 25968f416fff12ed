//! An exported design must be the design of its screen file.
//!
//! The files in `exported/` are what `mtvctl osd export` writes. A test holds them to that.

#[path = "exported/everything.rs"]
mod everything;
#[path = "exported/menu.rs"]
mod menu;
#[path = "exported/pages.rs"]
mod pages;

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use mtv_files::osd::{Overrides, Panel, export};
use mtv_files::words::Named;
use mtv121::ui::{ActionId, Choice, Engine, Event, Key, NumberId, PageId, Place, Slot, TextId};
use mtv121::{CharMap, Screen};

use crate::sampling::Cases;

const MENU: &str = "../examples/pi/menu.toml";
const PAGES: &str = "../examples/screens/pages.toml";
const EVERYTHING: &str = "tests/mtv_files/exported/everything.toml";

fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(name)
}

fn exported(screen: impl AsRef<Path>) -> String {
    export(screen, &Overrides::default()).unwrap().rust
}

#[test]
fn the_stored_exports_are_what_is_written_today() {
    for (screen, stored) in [
        (MENU, include_str!("exported/menu.rs")),
        (PAGES, include_str!("exported/pages.rs")),
        (EVERYTHING, include_str!("exported/everything.rs")),
    ] {
        let is_same = exported(path(screen)) == stored.replace("\r\n", "\n");
        assert!(is_same, "run `mtvctl osd export` on {screen} again");
    }
}

/// What a script calls each typed name.
#[derive(Default)]
struct Ids<'a> {
    pages: &'a [(&'a str, PageId)],
    numbers: &'a [(&'a str, NumberId)],
    texts: &'a [(&'a str, TextId)],
    choices: &'a [(&'a str, Choice<'static>)],
    actions: &'a [(&'a str, ActionId)],
}

impl Ids<'_> {
    fn line(&self, event: Event<'static>) -> String {
        fn name<'a, T: PartialEq>(list: &[(&'a str, T)], wanted: T) -> &'a str {
            list.iter().find(|(_, id)| *id == wanted).unwrap().0
        }
        match event {
            Event::Changed(id, number) => format!("{}={number}", name(self.numbers, id)),
            Event::Chosen(choice) => format!("{}={}", name(self.choices, choice), choice.word),
            Event::Pressed(id) => format!("{}=pressed", name(self.actions, id)),
            Event::Opened(id) => format!("{}=opened", name(self.pages, id)),
            Event::Closed(id) => format!("{}=closed", name(self.pages, id)),
            Event::TimedOut(id) => format!("{}=timeout", name(self.pages, id)),
            _ => unreachable!(),
        }
    }
}

/// Gives the same random input to both, and returns each different event.
fn compare<const S: usize, const H: usize>(
    screen_file: &str,
    mut engine: Engine<'static, [Slot; S], [Place; H]>,
    ids: &Ids<'_>,
    steps: u32,
) -> BTreeSet<String> {
    let mut panel = Panel::open(path(screen_file)).unwrap();
    let (mut random, mut seen) = (fastrand::Rng::with_seed(21), BTreeSet::new());
    for step in 0..steps {
        let mut feed = |id: &str, value: &str| {
            let response = panel.feed(&serde_json::json!({ id: value }).to_string());
            assert_eq!(response.warnings, [""; 0]);
            response.changes
        };
        let number = random.i32(-20..130);
        let text = String::from_iter(
            (0..random.usize(..40))
                .map(|_| random.choice(['a', '7', ' ', '\n', 'é', '€']).unwrap()),
        );
        let (lines, events) = match (
            random.u8(..40),
            random.choice(ids.pages),
            random.choice(ids.numbers),
            random.choice(ids.texts),
            random.choice(ids.choices),
        ) {
            (0, Some(&(name, id)), ..) => (feed("page", name), engine.open(id)),
            (1 | 2, _, Some(&(name, id)), ..) => (
                feed(name, &number.to_string()),
                engine.set_number(id, number),
            ),
            (3, _, Some(&(name, id)), ..) => {
                let text = format!("{}%", f64::from(number) / 8.0);
                (feed(name, &text), engine.set_text(id.as_text(), &text))
            }
            (4, .., Some(&(name, id)), _) => (feed(name, &text), engine.set_text(id, &text)),
            (5, .., Some(&(name, choice))) => (feed(name, choice.word), engine.choose(choice)),
            (6..9, ..) => {
                let wait = Duration::from_millis(1 << random.u8(..15));
                (panel.tick(wait), engine.tick(wait))
            }
            _ => {
                let &(name, key) = random.choice(Key::NAMES).unwrap();
                (feed("key", name), engine.press(key))
            }
        };
        assert_eq!(
            lines,
            Vec::from_iter(events.map(|event| ids.line(event))),
            "step {step}"
        );
        seen.extend(lines);
        let mut screen = Screen::new();
        engine.draw(&mut screen).unwrap();
        assert!(
            screen.remapped(CharMap::ASCII) == *panel.design().screen(),
            "step {step}"
        );
        assert_eq!(engine.page().frame, panel.design().frame());
        assert_eq!(engine.time_left(), panel.time_left());
    }
    seen
}

#[track_caller]
fn assert_reached(seen: &BTreeSet<String>, events: &[&str]) {
    let missed = Vec::from_iter(events.iter().filter(|&&event| !seen.contains(event)));
    assert!(missed.is_empty(), "the input never caused {missed:?}");
}

sampled!(the_pis_menu_is_the_same_both_ways, 1 in 20);
fn the_pis_menu_is_the_same_both_ways(cases: &Cases) {
    use menu::{action, value};
    let ids = Ids {
        numbers: &[
            ("brightness", value::BRIGHTNESS),
            ("contrast", value::CONTRAST),
        ],
        actions: &[("quit", action::QUIT)],
        ..Ids::default()
    };
    let seen = compare(MENU, menu::engine(), &ids, cases.count(20_000));
    assert_reached(&seen, &["quit=pressed", "brightness=0", "contrast=5"]);
}

sampled!(the_design_of_five_pages_is_the_same_both_ways, 1 in 10);
fn the_design_of_five_pages_is_the_same_both_ways(cases: &Cases) {
    use pages::{action, choice, page, value};
    let ids = Ids {
        pages: &[
            ("home", page::HOME),
            ("menu", page::MENU),
            ("colour", page::COLOUR),
            ("sound", page::SOUND),
            ("alarm", page::ALARM),
        ],
        numbers: &[
            ("brightness", value::BRIGHTNESS),
            ("contrast", value::CONTRAST),
            ("sharpness", value::SHARPNESS),
            ("width", value::WIDTH),
            ("height", value::HEIGHT),
            ("warmth", value::WARMTH),
            ("red", value::RED),
            ("green", value::GREEN),
            ("blue", value::BLUE),
            ("volume", value::VOLUME),
            ("heat", value::HEAT),
        ],
        texts: &[("clock", value::CLOCK)],
        choices: &[
            ("input", choice::INPUT_VGA),
            ("input", choice::INPUT_SCART),
            ("input", choice::INPUT_BNC),
        ],
        actions: &[("degauss", action::DEGAUSS)],
    };
    let seen = compare(PAGES, pages::engine(), &ids, cases.count(40_000));
    assert_reached(
        &seen,
        &[
            "menu=timeout",
            "sound=timeout",
            "alarm=opened",
            "colour=closed",
            "input=BNC",
        ],
    );
}

sampled!(every_key_of_the_format_is_the_same_both_ways, 1 in 20);
fn every_key_of_the_format_is_the_same_both_ways(cases: &Cases) {
    use everything::{action, choice, page, value};
    let choices = [
        choice::_3D_4_3,
        choice::_3D_4_3_2,
        choice::_3D__,
        choice::_3D_,
        choice::_3D___,
    ];
    let ids = Ids {
        pages: &[("self", page::SELF), ("_", page::__), ("2", page::_2)],
        numbers: &[("a-b", value::A_B), ("type", value::TYPE)],
        texts: &[
            ("größe", value::GROSSE),
            ("a_b", value::A_B_2),
            ("色", value::U8272),
        ],
        choices: &choices.map(|choice| ("3d", choice)),
        actions: &[("Some", action::SOME)],
    };
    let seen = compare(EVERYTHING, everything::engine(), &ids, cases.count(40_000));
    assert_reached(
        &seen,
        &["_=timeout", "Some=pressed", "2=closed", "3d=4/3", "type=-1"],
    );
}

/// What `cargo clippy` says of a `no_std` crate that has `modules` and depends only on the driver.
fn complaints(folder: &Path, edition: u16, modules: &str) -> String {
    let manifest = format!(
        "package = {{ name = 'firmware', edition = '{edition}' }}\nlib.path = 'lib.rs'\n\
         dependencies.mtv121.path = {:?}\n[workspace]",
        path("../mtv121")
    );
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::copy(path("../Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    let start = "//! A test.\n#![no_std]\n#![deny(warnings, missing_docs, unreachable_pub)]\n";
    fs::write(folder.join("lib.rs"), format!("{start}{modules}")).unwrap();
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["clippy", "--quiet", "--offline", "--target-dir", "target"]);
    let output = cargo.current_dir(folder).output().unwrap();
    let text = String::from_utf8_lossy(&output.stderr).into_owned();
    assert_eq!(output.status.success(), text.is_empty(), "{text}");
    text
}

#[test]
#[ignore = "needs clippy and the whole workspace"]
fn every_example_compiles_alone_and_a_wrong_id_does_not() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    fs::write(folder.join("empty.toml"), "version = 1").unwrap();
    // Only a file with no pages may show a choice as a bar.
    let mixed = "bar = [{ row = 0, col = 0, width = 9, id = 'a' }]\n\
                 menu = [{ row = 1, col = 0, width = 9, item = [{ label = '', id = 'a', choices = ['1'] }] }]";
    fs::write(folder.join("mixed.toml"), mixed).unwrap();
    let folders = [
        path("../examples/screens"),
        path("../examples/pi"),
        folder.to_owned(),
    ];
    let screens = folders
        .iter()
        .flat_map(|folder| fs::read_dir(folder).unwrap());
    let screens = (screens.map(|entry| entry.unwrap().path()))
        .filter(|path| path.extension() == Some("toml".as_ref()));
    let mut modules = String::new();
    for (nth, screen) in Vec::from_iter(screens.chain([path(EVERYTHING)]))
        .iter()
        .enumerate()
    {
        fs::write(folder.join(format!("ui{nth}.rs")), exported(screen)).unwrap();
        modules += &format!(
            "mod ui{nth};\n/// The same.\npub mod as{nth} {{ include!(\"ui{nth}.rs\"); }}\n"
        );
    }
    assert!(modules.contains("ui11"));
    for edition in [2018, 2021, 2024] {
        assert_eq!(complaints(folder, edition, &modules), "");
    }

    fs::write(folder.join("ui.rs"), exported(path(PAGES))).unwrap();
    for (call, error) in [
        ("set_number(ui::value::VOLUME, 1)", None),
        ("set_number(ui::value::VOLUMES, 1)", Some("E0425")),
        ("set_number(ui::value::CLOCK, 1)", Some("E0308")),
        ("set_text(ui::value::INPUT, \"DVI\")", Some("E0308")),
        ("open(ui::action::DEGAUSS)", Some("E0308")),
    ] {
        let text = complaints(
            folder,
            2024,
            &format!("mod ui;\n/// Runs.\npub fn run() {{ ui::engine().{call}; }}"),
        );
        assert!(
            error.map_or(text.is_empty(), |code| text.contains(code)),
            "{call}: {text}"
        );
    }
}
