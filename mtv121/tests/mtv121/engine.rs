//! The engine, on designs that are written by hand. `mtv-files` tests it on screen files.

use std::time::Duration;

use chip_models::Sim;
use chip_models::mtv121::Mtv121Model;
use mtv121::ui::*;
use mtv121::{Area, CharMap, Color, Config, DrawError, Edge, Field, Frame, GlyphRun, Menu, Mtv121};
use mtv121::{Position, Row, RowSize, Screen, Window, WindowId};
use proptest::prelude::*;

use crate::support::minimum::{ATTRIBUTES, Problem};
use crate::support::{at, row_backgrounds, row_text, seeded};

const HOME: PageId = PageId::FIRST;
const MENU: PageId = PageId::new(1);
const SOUND: PageId = PageId::new(2);
const VOLUME: NumberId = NumberId::new(0);
const TILT: NumberId = NumberId::new(1);
const INPUT: ChoiceId = ChoiceId::new(2);
const NOTE: TextId = TextId::new(3).with_lines(2);
const RESET: ActionId = ActionId::new(0);
const VGA: Choice = Choice::new(INPUT, 0, "VGA");
const BNC: Choice = Choice::new(INPUT, 1, "BNC");

const AREA: Area = Area::new(Position::at::<0, 0>(), Position::at::<2, 29>());
const TILT_SLIDER: Slider = (Slider::new("Tilt", TILT).with_min(-10).with_max(10))
    .with_step(4)
    .with_unit("d");
const ENTRIES: &[Entry] = &[
    Entry::Slider(TILT_SLIDER),
    Entry::Submenu("More", &[Entry::Selector(Selector::new("In", &[VGA, BNC]))]),
    Entry::Button(Button::new("Sound").with_page(SOUND)),
    Entry::Button(
        (Button::new("Reset").with_action(RESET))
            .with_page(HOME)
            .with_confirmation(true),
    ),
];
const PAGES: &[Page] = &[
    Page::EMPTY.with_elements(&[
        Element::Text(Text::at(Position::at::<0, 0>(), "one").with_value(NOTE)),
        Element::Text(
            Text::at(Position::at::<1, 0>(), "two")
                .with_value(NOTE)
                .with_line(1),
        ),
    ]),
    Page::EMPTY
        .with_menu(PageMenu::new(Menu::new(AREA), ENTRIES))
        .with_windows(&[(WindowId::Two, Window::new(AREA, Color::Black))])
        .with_opening_keys(&[Key::Select])
        .with_timeout(Duration::from_secs(10)),
    Page::EMPTY
        .with_frame(Frame {
            config: Config::new().with_edge(Edge::None),
            blank_video: true,
        })
        .with_row_sizes(&[(Row::of::<5>(), RowSize::Double)])
        .with_elements(&[Element::Bar(
            Bar::new(Field::row(Row::of::<0>()), 0, 3).with_value(VOLUME),
        )])
        .with_opening_values(&[VOLUME.as_text()])
        .with_timeout(Duration::from_secs(1)),
];
const DESIGN: Design = Design::new(PAGES, CharMap::ASCII);

type Full = Engine<'static, [Slot; 5], [Place; 3]>;
const START: Full = Engine::new(DESIGN, [Slot::EMPTY; 5], [Place::START; 3]);

fn screen<const S: usize, const H: usize>(
    engine: &Engine<'static, [Slot; S], [Place; H]>,
) -> Screen<'static> {
    let mut screen = Screen::new();
    engine.draw(&mut screen).unwrap();
    screen
}

fn press<const S: usize, const H: usize>(
    engine: &mut Engine<'static, [Slot; S], [Place; H]>,
    keys: &[Key],
) -> Vec<Event<'static>> {
    keys.iter().flat_map(|&key| engine.press(key)).collect()
}

#[test]
fn a_key_opens_the_menu_and_back_closes_it() {
    let mut engine = START;
    assert_eq!(press(&mut engine, &[Key::Back, Key::Up, Key::Left]), []);
    let opened = [Event::Closed(HOME), Event::Opened(MENU)];
    assert_eq!(press(&mut engine, &[Key::Select, Key::Down]), opened);
    let closed = [Event::Closed(MENU), Event::Opened(HOME)];
    assert_eq!(press(&mut engine, &[Key::Back]), closed);
    assert_eq!(press(&mut engine, &[Key::Select]), opened);
    assert_eq!(engine.place().selected, 0);
}

#[test]
fn back_retraces_the_way_through_pages_and_submenus() {
    let mut engine = START;
    let chosen = press(
        &mut engine,
        &[Key::Select, Key::Down, Key::Right, Key::Left],
    );
    assert_eq!(chosen[2..], [Event::Chosen(BNC)]);
    let turned = press(&mut engine, &[Key::Back, Key::Down, Key::Right]);
    assert_eq!(turned, [Event::Closed(MENU), Event::Opened(SOUND)]);
    engine.press(Key::Back);
    assert_eq!((engine.place().page, engine.place().selected), (MENU, 2));

    // A page that the program opened leads back to the first.
    engine.open(SOUND);
    engine.press(Key::Back);
    assert_eq!(engine.place(), Place::START);
}

#[test]
fn a_slider_has_a_minimum_and_a_unit() {
    let mut engine = START;
    let events = press(
        &mut engine,
        &[Key::Select, Key::Left, Key::Left, Key::Left, Key::Left],
    );
    assert_eq!(
        events[2..],
        [-4, -8, -10].map(|it| Event::Changed(TILT, it))
    );
    assert_eq!(
        row_text(&screen(&engine), 0),
        "Tilt...........----------.-10d"
    );
    engine.set_number(TILT, 0);
    assert_eq!(
        row_text(&screen(&engine), 0),
        "Tilt...........|||||-----...0d"
    );
    engine.set_number(TILT, i32::MAX);
    assert_eq!(
        row_text(&screen(&engine), 0),
        "Tilt...........||||||||||..10d"
    );
    assert_eq!(
        press(&mut engine, &[Key::Right, Key::Left]),
        [Event::Changed(TILT, 6)]
    );
}

#[test]
fn a_confirmation_takes_select_twice_and_nothing_else() {
    let mut engine = START;
    press(&mut engine, &[Key::Select, Key::Up, Key::Select]);
    assert_eq!(engine.selection(), Some((Row::of::<2>(), &ENTRIES[3])));
    assert_eq!(
        press(&mut engine, &[Key::Up, Key::Right, Key::Left, Key::Back]),
        []
    );
    assert_eq!(press(&mut engine, &[Key::Right, Key::Select]), []);
    let done = [
        Event::Pressed(RESET),
        Event::Closed(MENU),
        Event::Opened(HOME),
    ];
    assert_eq!(press(&mut engine, &[Key::Select]), done);
}

#[test]
fn only_a_key_or_an_opening_starts_the_time_again() {
    let (mut engine, second) = (START, Duration::from_secs(1));
    assert_eq!(engine.tick(Duration::MAX).count(), 0);
    press(&mut engine, &[Key::Select, Key::Select]);
    engine.tick(9 * second);
    engine.press(Key::Up);
    engine.tick(9 * second);
    engine.set_number(TILT, 1);
    assert_eq!(engine.time_left(), Some(second));
    assert_eq!(engine.tick(second - Duration::from_nanos(1)).count(), 0);
    let events = Vec::from_iter(engine.tick(Duration::from_nanos(1)));
    assert_eq!(events, [Event::TimedOut(MENU), Event::Opened(HOME)]);
    assert_eq!((engine.time_left(), engine.is_engaged()), (None, false));
}

#[test]
fn a_value_opens_its_page_only_when_it_is_new() {
    let mut engine = START;
    assert_eq!(
        engine.set_number(VOLUME, 2).last(),
        Some(Event::Opened(SOUND))
    );
    engine.tick(Duration::from_millis(900));
    assert_eq!(engine.set_number(VOLUME, 1).count(), 0);
    engine.tick(Duration::from_millis(900));
    assert_eq!(engine.place().page, SOUND);
    engine.set_text(VOLUME.as_text(), "1");
    engine.tick(Duration::from_millis(100));
    assert_eq!(engine.set_number(VOLUME, 1).count(), 0);
    assert_eq!(engine.place().page, HOME);
}

#[test]
fn with_no_memory_a_slider_moves_from_its_initial_value() {
    let mut engine = Engine::new(DESIGN, [Slot::EMPTY; 0], [Place::START; 0]);
    let events = press(
        &mut engine,
        &[Key::Select, Key::Right, Key::Right, Key::Down, Key::Select],
    );
    assert_eq!(events[2..], [Event::Changed(TILT, 4); 2]);
    assert_eq!(engine.place().selected, 1, "the submenu cannot open");
    press(&mut engine, &[Key::Down, Key::Select, Key::Back]);
    assert_eq!(engine.place(), Place::START);
}

#[test]
fn draw_replaces_a_screen_and_its_map_and_draw_over_keeps_both() {
    let mut other = Screen::with_map(CharMap::ALPHANUMERIC);
    other.text(at(5, 0), "0", Color::Red.into()).unwrap();
    START.draw_over(&mut other).unwrap();
    assert_eq!([0, 5].map(|row| other.cell(at(row, 0)).glyph), [51, 1]);
    START.draw(&mut other).unwrap();
    assert_eq!(other, screen(&START));
}

#[test]
fn a_missing_glyph_is_an_error_only_in_the_designs_own_text() {
    let mut engine = START;
    engine.set_text(NOTE, "5 €");
    assert_eq!(row_text(&screen(&engine), 0)[..4], *"5 ?.");
    const DIGITS: CharMap = CharMap::new(&[GlyphRun::new('0', 1..=10)]);
    let engine = START.with_design(Design::new(PAGES, DIGITS));
    assert_eq!(
        engine.draw(&mut Screen::new()),
        Err(DrawError::MissingGlyph('o'))
    );
}

/// Each map lacks more than the last. Whatever is left, the bar and its track differ from each
/// other and from the row, and only the last map needs cell backgrounds for them.
#[test]
fn a_slider_shows_its_track_in_any_font_and_colour() {
    const DIGITS: CharMap = CharMap::new(&[GlyphRun::new('0', 1..=10)]);
    let colors = Color::ALL.map(Some).into_iter().chain([None]);
    for map in [
        CharMap::STAND_IN,
        CharMap::ASCII,
        CharMap::ALPHANUMERIC,
        DIGITS,
    ] {
        for color in colors.clone().filter(|&it| it != Some(Color::Black)) {
            let mut slider = Slider::new("", TILT).with_initial(50);
            slider.color = color;
            let entries = [Entry::Slider(slider); 2];
            let pages = [Page::EMPTY.with_menu(PageMenu::new(Menu::new(AREA), &entries))];
            let engine = Engine::new(
                Design::new(&pages, map),
                [Slot::EMPTY; 0],
                [Place::START; 0],
            );
            let mut screen = Screen::new();
            engine.draw(&mut screen).unwrap();
            for row in 0..2 {
                let [label, bar, track] = [0, 15, 25].map(|column| screen.cell(at(row, column)));
                assert!(bar != track, "{map:?} {color:?}");
                for cell in [bar, track] {
                    let is_glyph = cell.glyph != map.blank();
                    let ink = if is_glyph {
                        Some(cell.style.color())
                    } else {
                        cell.style.background()
                    };
                    assert!(ink != label.style.background() && is_glyph == (map != DIGITS));
                }
            }
        }
    }
}

#[test]
fn a_change_of_page_sends_the_fewest_bytes_with_its_frame() {
    let sim = Sim::new();
    let (chip, spi) = Mtv121Model::spi_pair(&sim);
    let (mut osd, mut engine) = (Mtv121::new_spi(spi.clone()).buffered(), START);
    osd.show(&screen(&engine)).unwrap();
    for (page, switches) in [
        (MENU, 0xC0),
        (SOUND, 0x88),
        (HOME, 0xC0),
        (SOUND, 0x88),
        (MENU, 0xC0),
    ] {
        let (before, earlier) = (chip.registers(), spi.stats());
        engine.open(page);
        osd.stage_frame(engine.page().frame);
        assert_eq!(spi.stats().bytes, earlier.bytes);
        osd.show(&screen(&engine)).unwrap();
        let least = Problem::between(&before, &chip.registers(), &[0, ATTRIBUTES], 0).minimum();
        assert_eq!((spi.stats() - earlier).bytes, least);
        assert_eq!(chip.registers().control[17], switches);
    }
    sim.assert_no_violations();
}

fn bar_cells(text: &str) -> usize {
    let mut engine = START;
    engine.set_text(VOLUME.as_text(), text);
    row_backgrounds(&screen(&engine), 0).matches('7').count()
}

#[test]
fn a_bar_reads_every_way_to_write_a_number() {
    let halves = [
        "1.5",
        " +1.50 %",
        "15e-1",
        ".15E+1",
        "0000000000001.5",
        "1500000000000e-12",
    ];
    assert_eq!(halves.map(bar_cells), [15; 6]);
    assert_eq!(["1e300", "99999999999999", "3."].map(bar_cells), [30; 3]);
    assert_eq!(
        ["-1.5", "1e-300", "-1e300", "0e999999999", "", "x"].map(bar_cells),
        [0; 6]
    );
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_slider_rounds_as_floating_point_does(number in -12.0..12.0_f64, is_scientific: bool) {
        let mut engine = START;
        engine.open(MENU);
        let text = if is_scientific { format!("{number:e}") } else { number.to_string() };
        engine.set_text(TILT.as_text(), &text);
        let shown = format!(".{}d", (number.round() as i32).clamp(-10, 10));
        prop_assert!(row_text(&screen(&engine), 0).ends_with(&shown));
    }

    #[test]
    fn a_text_has_the_lines_that_std_finds(text in "([ab]{0,35}(\n|\r\n|\r)?){0,4}") {
        let mut engine = START;
        engine.set_text(NOTE, &text);
        let mut lines = text.lines();
        for row in 0..3 {
            let line = lines.next().filter(|_| row < 2).unwrap_or("").replace('\r', "?");
            prop_assert_eq!(row_text(&screen(&engine), row), format!("{line:.<30.30}"));
        }
    }

    /// Ids from another design, and too little memory, must do no harm.
    #[test]
    fn back_always_gets_to_the_first_page(steps in prop::collection::vec((0..9_usize, 0..6_usize), 0..60)) {
        let mut engine = Engine::new(DESIGN, [Slot::EMPTY; 4], [Place::START; 1]);
        for (kind, index) in steps {
            let keys = [Key::Up, Key::Down, Key::Left, Key::Right, Key::Select, Key::Back];
            match kind {
                0 => engine.open(PageId::new(index)),
                1 => engine.set_text(TextId::new(index.wrapping_sub(1)).with_lines(3), "-9\n\nx"),
                2 => engine.choose(Choice::new(ChoiceId::new(index), index, "x")),
                _ => engine.press(keys[index]),
            };
            _ = screen(&engine);
        }
        press(&mut engine, &[Key::Back; 3]);
        prop_assert_eq!(engine.place(), Place::START);
    }
}
