//! A screen file, running on the driver's engine.

use std::collections::BTreeMap;
use std::panic::AssertUnwindSafe;
use std::path::Path;
use std::time::Duration;

use bumpalo::Bump;
use mtv121::Screen;
use mtv121::ui::{self, Choice, ChoiceId, Entry, Event, Events, Key, PageId, Place, Slot};
use self_cell::{MutBorrow, self_cell};

use super::design::{Design, Overrides};
use super::map::{self, Map};
use super::screen_file::{Details, Ids, Kind, ScreenFile};
use super::sources::{Source, Sources};
use crate::ErrorKind::Invalid;
use crate::{Error, Result};

type Engine<'a> = ui::Engine<'a, Vec<Slot>, Vec<Place>>;

self_cell! {
    /// An engine, with the memory that its design borrows.
    struct OwnedEngine {
        owner: MutBorrow<Bump>,
        #[covariant]
        dependent: Engine,
    }
}

/// A screen file with its pages, live values and menus.
///
/// Each event is a line as `mtvctl osd show --live` prints it, such as `level=70` or `menu=opened`.
#[derive(derive_more::Debug)]
#[debug("Panel({given:?})")]
pub struct Panel {
    /// Nothing changes the arena once the design is in it.
    engine: AssertUnwindSafe<OwnedEngine>,
    details: Details,
    design: Design,
    /// The latest text of each value, for a newer version of the file.
    given: BTreeMap<String, String>,
}

impl Panel {
    /// The screen file at `path`, drawn with the character map that it names.
    ///
    /// # Errors
    /// Either file cannot be read, or has a mistake.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::read(
            path.as_ref(),
            &Overrides::default(),
            &mut Sources::default(),
        )
    }

    /// The same with `overrides`. Each file is added to `sources`.
    ///
    /// # Errors
    /// A file cannot be read, or has a mistake.
    pub fn read(path: &Path, overrides: &Overrides, sources: &mut Sources) -> Result<Self> {
        let file = ScreenFile::read(path, sources)?;
        let design = Design::blank(Some(&file), overrides, sources)?;
        Self::new(file, design)
    }

    /// The bytes of a screen file, drawn with the map file `map` or else in ASCII. It opens no file,
    /// so the screen's own `map` key is not followed.
    ///
    /// # Errors
    /// Either file has a mistake.
    pub fn parse(screen: &[u8], map: Option<&[u8]>) -> Result<Self> {
        let map = map.map(|map| Map::parse(&Source::decode("map".into(), map)?));
        let map = map.transpose()?.unwrap_or_else(Map::ascii);
        let file = ScreenFile::parse(Source::decode("screen".into(), screen)?)?;
        let frame = file.frame(None, &map)?;
        Self::new(file, Design::new(map, frame))
    }

    /// `file`, drawn with the map of `design`, and with its frame settings on the first page.
    ///
    /// # Errors
    /// The file has a mistake, or a character that the map lacks.
    pub fn new(file: ScreenFile, design: Design) -> Result<Self> {
        let mut details = Details::default();
        let engine = OwnedEngine::try_new(MutBorrow::new(Bump::new()), |arena| {
            let pages = file.compile(&design, arena.borrow_mut(), &mut details)?;
            let slots = vec![Slot::EMPTY; details.ids.slot_count()];
            let history = vec![Place::START; history_length(&pages)];
            Ok::<_, Error>(Engine::new(pages, slots, history))
        })?;
        let mut panel = Self {
            engine: AssertUnwindSafe(engine),
            details,
            design,
            given: BTreeMap::new(),
        };
        // Backwards, so as to end on the first page.
        let pages = (0..panel.details.frames.len()).rev().map(PageId::new);
        let cut_off = pages.fold(None, |later, page| {
            panel.run(|engine| engine.open(page));
            panel.design().cut_off_warning().or(later)
        });
        panel.details.warnings.extend(cut_off);
        Ok(panel)
    }

    /// Sentences about what the file has that is cut off, or has no effect.
    #[must_use]
    pub fn warnings(&self) -> &[String] {
        &self.details.warnings
    }

    /// The page that is showing, as it now stands.
    pub fn design(&mut self) -> &Design {
        let (engine, mut screen) = (self.engine.borrow_dependent(), Screen::new());
        // Each glyph was looked up when the file was read.
        _ = engine.draw(&mut screen);
        self.design.frame = self.details.frames[engine.place().page.index()];
        self.design.screen = screen.remapped(mtv121::CharMap::ASCII);
        &self.design
    }

    /// Whether the file has a `[[menu]]`, or a page that a key opens.
    #[must_use]
    pub fn has_menu(&self) -> bool {
        let mut pages = self.pages().pages.iter();
        pages.any(|page| page.menu.is_some() || !page.opening_keys.is_empty())
    }

    /// Takes a key, and gives its events.
    pub fn press(&mut self, key: Key) -> Vec<String> {
        self.run(|engine| engine.press(key))
    }

    /// Lets time pass, and gives the events of any time-out.
    pub fn tick(&mut self, elapsed: Duration) -> Vec<String> {
        self.run(|engine| engine.tick(elapsed))
    }

    /// How long until the page times out, if it does.
    #[must_use]
    pub fn time_left(&self) -> Option<Duration> {
        self.engine.borrow_dependent().time_left()
    }

    /// Turns to the page with this id, and gives the events.
    ///
    /// # Errors
    /// The file has no such page.
    pub fn turn_to(&mut self, id: &str) -> Result<Vec<String>> {
        let page = self.ids().page(id);
        let page = page.map_err(|why| Error::new(Invalid, why))?;
        Ok(self.run(|engine| engine.open(page)))
    }

    /// Sets the value with this id, and gives the events if that opens a page.
    ///
    /// # Errors
    /// The file has no such value, or it does not take `text`.
    pub fn set(&mut self, id: &str, text: &str) -> Result<Vec<String>> {
        let Some(value) = self.ids().value(id) else {
            let is_action = self.ids().action(id).is_some();
            ensure!(!is_action, Invalid, "`{id}` is an action, and has no value");
            let is_page = self.ids().page(id).is_ok();
            ensure!(
                !is_page,
                Invalid,
                "`{id}` is a page; turn to it with page={id}"
            );
            bail!(Invalid, "the screen has no id `{id}`");
        };
        let (slot, text_id) = (ChoiceId::new(value.slot), value.as_text());
        let events = if value.kind == Kind::Choice {
            let words = value.words();
            let Some(index) = super::screen_file::choice(&words, text) else {
                bail!(Invalid, "`{id}` takes one of: {}", words.join(", "));
            };
            let word = words[index].to_owned();
            self.run(|engine| engine.choose(Choice::new(slot, index, &word)))
        } else {
            let is_suitable = value.kind == Kind::Text || is_number(text);
            ensure!(is_suitable, Invalid, "`{id}` takes a number");
            self.run(|engine| engine.set_text(text_id, &map::characters(text)))
        };
        self.given.insert(id.to_owned(), text.to_owned());
        Ok(events)
    }

    /// Becomes a newer version of the file. It keeps the values and the page, as far as they still
    /// suit.
    pub fn update(&mut self, mut newer: Self) {
        for (id, text) in &self.given {
            _ = newer.set(id, text);
        }
        newer.run(|engine| engine.open(PageId::FIRST));
        let page = self.engine.borrow_dependent().place().page;
        if let Some(id) = self.ids().pages.get(page.index()) {
            _ = newer.turn_to(id.as_str());
        }
        *self = newer;
    }

    pub(super) fn pages(&self) -> ui::Design<'_> {
        self.engine.borrow_dependent().design()
    }

    pub(super) fn ids(&self) -> &Ids {
        &self.details.ids
    }

    fn run(&mut self, call: impl for<'a> FnOnce(&mut Engine<'a>) -> Events<'a>) -> Vec<String> {
        let (ids, given) = (&self.details.ids, &mut self.given);
        let mut changed = |slot: usize, text: String| {
            let id = &ids.in_slot(slot).id;
            let line = format!("{id}={text}");
            given.insert(id.to_string(), text);
            line
        };
        let of_page = |page: PageId, what: &str| format!("{}={what}", ids.pages[page.index()]);
        self.engine.with_dependent_mut(|_, engine| {
            let lines = call(engine).filter_map(|event| match event {
                Event::Changed(id, number) => Some(changed(id.index(), number.to_string())),
                Event::Chosen(choice) => Some(changed(choice.value.index(), choice.word.into())),
                Event::Pressed(id) => Some(format!("{}=pressed", ids.actions[id.index()])),
                Event::Opened(page) => Some(of_page(page, "opened")),
                Event::Closed(page) => Some(of_page(page, "closed")),
                Event::TimedOut(page) => Some(of_page(page, "timeout")),
                _ => None,
            });
            lines.collect()
        })
    }
}

/// Enough places for a way that goes to the deepest submenu of every page.
pub(super) fn history_length(design: &ui::Design<'_>) -> usize {
    fn depth(entries: &[Entry<'_>]) -> usize {
        let below = entries.iter().map(|entry| match entry {
            Entry::Submenu(_, below) => 1 + depth(below),
            _ => 0,
        });
        below.max().unwrap_or(0)
    }
    let menus = design.pages.iter().filter_map(|page| page.menu.as_ref());
    design.pages.len() - 1 + menus.map(|menu| depth(menu.entries)).sum::<usize>()
}

fn is_number(text: &str) -> bool {
    let digits = text.trim().trim_end_matches('%').trim_end();
    digits.parse().is_ok_and(f64::is_finite)
}
