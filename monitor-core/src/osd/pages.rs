//! The menu and the notices, as a design for the driver's engine.

use core::time::Duration;

use mtv121::ui::{ActionId, Button, Design, Element, Entry, NumberId, Page, PageId, PageMenu};
use mtv121::ui::{Key, Slider, Text};
use mtv121::{Align, Area, CharMap, Color, Field, Menu, Position, Row, RowSize, ShadowSize};
use mtv121::{Style, Window, WindowId};

use crate::Knob;

pub(crate) const MENU: PageId = PageId::new(1);
pub(crate) const NO_SIGNAL: PageId = PageId::new(2);
pub(crate) const OUT_OF_RANGE: PageId = PageId::new(3);

pub(crate) const DEGAUSS: ActionId = ActionId::new(0);
pub(crate) const FACTORY_RESET: ActionId = ActionId::new(1);

pub(crate) const DEGAUSS_ENTRY: Entry<'static> =
    Entry::Button(Button::new("± Degauss").with_action(DEGAUSS));
pub(crate) const RESET_ENTRY: Entry<'static> = Entry::Button(
    (Button::new("⏻ Factory reset").with_action(FACTORY_RESET)).with_confirmation(true),
);

/// From the last key.
pub(crate) const MENU_TIMEOUT: Duration = Duration::from_secs(15);
pub(crate) const FIRST_ENTRY_ROW: u8 = 2;
pub(crate) const CYAN: Style = Style::new(Color::Cyan);

/// The menu's entries and size depend on the monitor and the mode, so they are added when needed.
pub(crate) const PAGES: [Page<'static>; 4] = [
    Page::EMPTY,
    Page::EMPTY
        .with_opening_keys(&[Key::Select])
        .with_timeout(MENU_TIMEOUT)
        .with_row_sizes(&[(Row::of::<0>(), RowSize::Double)]),
    NOTICE.with_elements(&[line(5, "No signal"), line(7, "Check the video cable")]),
    NOTICE.with_elements(&[line(5, "Out of range"), line(7, "Choose another mode")]),
];
/// Its map is never used: the screen has the board's.
pub(crate) const DESIGN: Design<'static> = Design::new(&PAGES, CharMap::ASCII);

const NOTICE: Page<'static> = Page::EMPTY
    .with_row_sizes(&[(Row::of::<5>(), RowSize::Double)])
    .with_windows(&[
        (WindowId::Three, band(5, 5, Color::Red)),
        (WindowId::Four, panel(5, 9)),
    ]);

/// The slider of the knob with this index.
pub(crate) fn slider(index: usize, knob: &Knob, value: u8) -> Slider<'static> {
    Slider::new(knob.label, NumberId::new(index))
        .with_max(Knob::MAX.into())
        .with_initial(value.into())
}

/// A menu that ends above the row `footer`. A window marks the selected row, since a window can be
/// as wide as the screen.
pub(crate) const fn menu<'a>(entries: &'a [Entry<'a>], footer: u8) -> PageMenu<'a> {
    let layout = Menu::new(Area::new(at(FIRST_ENTRY_ROW, 1), at(footer - 1, 29)))
        .with_value_width(15)
        .with_selected_style(Style::new(Color::White))
        .with_scroll_marks("▲", "▼");
    PageMenu::new(layout, entries).with_engaged_style(Style::new(Color::Yellow))
}

const fn line(row: u8, text: &str) -> Element<'_> {
    Element::Text(Text::in_field(centered(row), text))
}

pub(crate) const fn panel(top: u8, bottom: u8) -> Window {
    band(top, bottom, Color::Black).with_shadow(ShadowSize::Four, ShadowSize::Four)
}

pub(crate) const fn band(top: u8, bottom: u8, color: Color) -> Window {
    Window::new(Area::new(at(top, 0), at(bottom, 29)), color)
}

pub(crate) const fn centered(row: u8) -> Field {
    Field::new(at(row, 0), 30).aligned(Align::Center)
}

/// The layout is fixed and fits the screen, so the fallback is never used.
pub(crate) const fn at(row: u8, column: u8) -> Position {
    match Position::new(row, column) {
        Ok(position) => position,
        Err(_) => Position::at::<0, 0>(),
    }
}
