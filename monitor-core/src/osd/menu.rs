//! Running the [pages](super::pages) on the driver's engine, with the monitor's settings.

use core::time::Duration;

use mtv121::ui::{self, Design, Entry, Event, PageId, Place, Slot};
use mtv121::{Color, DrawError, ROWS, Screen, WindowId};

use super::heading::{self, Name};
use super::pages::{self, CYAN, FIRST_ENTRY_ROW, MENU, OUT_OF_RANGE, band, centered};
use crate::description::{MAX_KNOBS, Parts};
use crate::settings::Settings;
use crate::timer::Elapsed;
use crate::{Key, Signal};

/// It keeps no values, since they are in the settings, and it has no submenus to come back from.
type Engine<'a> = ui::Engine<'a, [Slot; 0], [Place; 0]>;

#[derive(Debug)]
pub(crate) struct Menu {
    engine: Engine<'static>,
    /// How many the picture has room for.
    pub(crate) rows: u8,
}

/// What the menu is made from.
#[derive(Clone, Copy)]
pub(crate) struct Controls<'a> {
    pub(crate) parts: &'a Parts,
    pub(crate) settings: &'a Settings,
}

/// What is drawn round the menu's entries.
pub(crate) struct Labels<'a> {
    pub(crate) name: &'a Name,
    pub(crate) signal: Option<&'a Signal>,
    pub(crate) warning: Option<&'a str>,
}

impl Menu {
    pub(crate) const fn new() -> Self {
        Self {
            engine: Engine::new(pages::DESIGN, [], []),
            rows: ROWS,
        }
    }

    /// Starts afresh on `page`.
    pub(crate) fn open(&mut self, page: PageId) {
        self.engine = Self::new().engine;
        self.engine.open(page);
    }

    /// Says whether the menu has just timed out.
    pub(crate) fn tick(&mut self, elapsed: Elapsed) -> bool {
        let elapsed = Duration::from_micros(elapsed.micros.into());
        self.engine.tick(elapsed).next().is_some()
    }

    /// A slider's id is the index of its knob.
    pub(crate) fn press(&mut self, key: Key, controls: Controls<'_>) -> Option<Event<'static>> {
        self.run(controls, |engine, _| {
            match engine.press(key.into()).next()? {
                Event::Changed(id, value) => Some(Event::Changed(id, value)),
                Event::Pressed(action) => Some(Event::Pressed(action)),
                _ => None,
            }
        })
    }

    pub(crate) fn draw(
        &mut self,
        screen: &mut Screen<'_>,
        controls: Controls<'_>,
        labels: &Labels<'_>,
    ) {
        screen.clear();
        // The font has a replacement glyph, so drawing cannot fail.
        _ = self.run(controls, |engine, footer| {
            engine.draw_over(screen)?;
            draw_labels(screen, engine, footer, labels)
        });
    }

    /// Gives `call` the engine with the entries that the access level may use, and the row below them.
    fn run<T>(
        &mut self,
        Controls { parts, settings }: Controls<'_>,
        call: impl FnOnce(&mut Engine<'_>, u8) -> T,
    ) -> T {
        let knobs = settings.all().enumerate();
        let knobs = knobs.filter(|(_, (knob, _))| knob.access <= settings.access);
        let mut entries = [pages::RESET_ENTRY; MAX_KNOBS + 2];
        let mut count = 0;
        for (entry, (index, (knob, value))) in entries.iter_mut().zip(knobs) {
            let mut slider = pages::slider(index, knob, value);
            slider.color = (count != self.engine.place().selected).then_some(knob.color);
            *entry = Entry::Slider(slider);
            count += 1;
        }
        if let (Some(_), Some(entry)) = (parts.degauss, entries.get_mut(count)) {
            *entry = pages::DEGAUSS_ENTRY;
            count += 1;
        }
        // The next entry is the factory reset already.
        count += 1;

        let footer = (FIRST_ENTRY_ROW + count as u8).min(self.rows - 1);
        let mut pages = pages::PAGES;
        let [_, menu, ..] = &mut pages;
        menu.menu = Some(pages::menu(entries.get(..count).unwrap_or(&[]), footer));
        let mut engine = self
            .engine
            .clone()
            .with_design(Design::new(&pages, pages::DESIGN.map));
        let result = call(&mut engine, footer);
        self.engine = engine.with_design(pages::DESIGN);
        result
    }
}

fn draw_labels(
    screen: &mut Screen<'_>,
    engine: &Engine<'_>,
    footer: u8,
    labels: &Labels<'_>,
) -> Result<(), DrawError> {
    let (signal, (row, entry)) = match (engine.place().page, labels.signal, engine.selection()) {
        (OUT_OF_RANGE, Some(signal), _) => return heading::rates(screen, 8, signal),
        (MENU, Some(signal), Some(selection)) => (signal, selection),
        _ => return Ok(()),
    };
    let (highlight, hint) = match entry {
        _ if !engine.is_engaged() => (
            Color::Blue,
            labels.warning.unwrap_or("▲▼ Select   MENU Adjust"),
        ),
        Entry::Slider(_) => (Color::Red, "▲▼ Adjust   MENU Done"),
        _ => (Color::Red, "MENU Reset all  EXIT Cancel"),
    };
    screen.set_window(WindowId::One, Some(band(row.get(), row.get(), highlight)));
    screen.set_window(WindowId::Three, const { Some(band(0, 1, Color::Blue)) });
    screen.set_window(WindowId::Four, Some(pages::panel(0, footer)));
    heading::title(screen, labels.name);
    heading::rates(screen, 1, signal)?;
    screen.text_in(centered(footer), hint, CYAN).map(drop)
}
