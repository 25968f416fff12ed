//! Which page is showing, for how long, and with what values.

use core::time::Duration;

use super::slot::Values;
use super::{Choice, Design, Events, NumberId, Page, PageId, Slot, TextId};

/// A page, and the selection in one list of its menu.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Place {
    /// The page.
    pub page: PageId,
    /// The index of the selected entry.
    pub selected: usize,
    /// The index of the entry in the menu's first row.
    pub(super) first_shown: usize,
}

impl Place {
    /// The top of the first page.
    pub const START: Self = Self::top_of(PageId::FIRST);

    pub(super) const fn top_of(page: PageId) -> Self {
        Self {
            page,
            selected: 0,
            first_shown: 0,
        }
    }
}

/// Runs a [`Design`]. The [module](super) has an example.
///
/// Its memory is two arrays, or anything else that gives a slice. An exported design has them in
/// the right sizes.
///
/// - `S` has a [`Slot`] for each value. A value with no slot is not kept, so a slider then moves
///   from its `initial`. That suits a program that builds its entries from its own settings.
/// - `H` has a [`Place`] for each step of the longest way into pages and submenus. When it is full,
///   no submenu opens, and a page does not remember the one that opened it.
#[derive(Debug, Clone)]
pub struct Engine<'a, S, H> {
    pub(super) design: Design<'a>,
    slots: S,
    /// The first `depth` of these are the way back, from the first page on.
    history: H,
    depth: usize,
    pub(super) place: Place,
    pub(super) is_engaged: bool,
    /// Not a `Duration`, whose subtraction links a panic.
    nanos_left: Option<u64>,
}

impl<'a, S, H> Engine<'a, S, H> {
    /// An engine on the design's first page. The slots should be [`Slot::EMPTY`].
    pub const fn new(design: Design<'a>, slots: S, history: H) -> Self {
        Self {
            design,
            slots,
            history,
            depth: 0,
            place: Place::START,
            is_engaged: false,
            nanos_left: None,
        }
    }

    /// The same state on another design, such as one with the same pages in another language.
    pub fn with_design<'b>(self, design: Design<'b>) -> Engine<'b, S, H> {
        Engine {
            design,
            slots: self.slots,
            history: self.history,
            depth: self.depth,
            place: self.place,
            is_engaged: self.is_engaged,
            nanos_left: self.nanos_left,
        }
    }

    /// The design that it runs.
    pub const fn design(&self) -> Design<'a> {
        self.design
    }

    /// The page that is showing.
    pub fn page(&self) -> &'a Page<'a> {
        let page = self.design.pages.get(self.place.page.index());
        page.unwrap_or(&Page::EMPTY)
    }

    /// The id of that page, and the selection in its menu.
    pub const fn place(&self) -> Place {
        self.place
    }

    /// Whether the selected entry has the keys: a slider that up and down now move, or a button
    /// that waits for its confirmation.
    pub const fn is_engaged(&self) -> bool {
        self.is_engaged
    }

    /// How long until the page times out, if it does. Nothing else changes with time.
    pub fn time_left(&self) -> Option<Duration> {
        self.nanos_left.map(Duration::from_nanos)
    }
}

impl<'a, S, H> Engine<'a, S, H>
where
    S: AsRef<[Slot]> + AsMut<[Slot]>,
    H: AsRef<[Place]> + AsMut<[Place]>,
{
    /// Lets time pass. Call it before each key or value, with the time since the last call.
    pub fn tick(&mut self, elapsed: Duration) -> Events<'a> {
        self.nanos_left = self
            .nanos_left
            .map(|left| left.saturating_sub(nanos(elapsed)));
        let old = self.place.page;
        if self.nanos_left == Some(0) {
            self.turn(PageId::FIRST, Origin::FirstPage);
        }
        let mut events = Events::of_turn(old, self.place.page);
        events.has_timed_out = true;
        events
    }

    /// Turns to a page, from which [`Back`](super::Key::Back) leads to the first. If it is showing
    /// already, its time-out starts again. An id that is not in the design does nothing.
    pub fn open(&mut self, page: PageId) -> Events<'a> {
        let old = self.place.page;
        self.turn(page, Origin::FirstPage);
        Events::of_turn(old, self.place.page)
    }

    /// Sets a number, whether or not its page is showing. Bars and sliders stop at their ends.
    pub fn set_number(&mut self, id: NumberId, number: i32) -> Events<'a> {
        let has_changed = self.store_number(id, number);
        self.announce(id.as_text(), has_changed)
    }

    /// Sets a text, whether or not its page is showing. A character with no glyph becomes the
    /// map's replacement, or `?`. Bars and sliders read it as a decimal number, to thousandths.
    pub fn set_text(&mut self, id: TextId, text: &str) -> Events<'a> {
        let mut has_changed = false;
        for line in 0..id.lines {
            let slot = Slot::of_line(text, line, &self.design.map);
            has_changed |= self.store(id.index.saturating_add(line.into()), &slot);
        }
        self.announce(id, has_changed)
    }

    /// Sets a value to one of its choices, whether or not its page is showing.
    pub fn choose(&mut self, choice: Choice<'_>) -> Events<'a> {
        let has_changed = self.store_choice(&choice);
        self.announce(choice.value.as_text(), has_changed)
    }

    pub(super) fn values(&self) -> Values<'_> {
        Values(self.slots.as_ref())
    }

    pub(super) fn store_number(&mut self, id: NumberId, number: i32) -> bool {
        self.store(id.index(), &Slot::of_number(number, &self.design.map))
    }

    pub(super) fn store_choice(&mut self, choice: &Choice<'_>) -> bool {
        let slot = Slot::of_choice(choice, &self.design.map);
        self.store(choice.value.index(), &slot)
    }

    /// Says whether that changed anything.
    fn store(&mut self, index: usize, new: &Slot) -> bool {
        let slot = self.slots.as_mut().get_mut(index);
        slot.is_some_and(|slot| core::mem::replace(slot, *new) != *new)
    }

    fn announce(&mut self, id: TextId, has_changed: bool) -> Events<'a> {
        let is_opened = |page: &Page<'_>| page.opening_values.iter().any(|it| it.index == id.index);
        let old = self.place.page;
        if has_changed {
            self.open_first(is_opened);
        }
        Events::of_turn(old, self.place.page)
    }

    pub(super) fn open_first(&mut self, suits: impl Fn(&Page<'_>) -> bool) {
        if let Some(index) = self.design.pages.iter().position(suits) {
            self.turn(PageId::new(index), Origin::FirstPage);
        }
    }

    pub(super) fn way_back(&self) -> &[Place] {
        self.history.as_ref().get(..self.depth).unwrap_or(&[])
    }

    /// Goes to the top of a list on `page`, and says whether there was room to remember this place.
    pub(super) fn descend(&mut self, page: PageId) -> bool {
        let Some(free) = self.history.as_mut().get_mut(self.depth) else {
            return false;
        };
        *free = core::mem::replace(&mut self.place, Place::top_of(page));
        self.depth += 1;
        true
    }

    /// Goes back to the latest place on `page`, and says whether there was one.
    pub(super) fn ascend(&mut self, page: PageId) -> bool {
        let mut places = self.way_back().iter().copied().enumerate();
        let Some(found) = places.rfind(|(_, place)| place.page == page) else {
            return false;
        };
        (self.depth, self.place) = found;
        true
    }

    /// A page that is on the way back is returned to, so no page is ever on it twice.
    pub(super) fn turn(&mut self, page: PageId, origin: Origin) {
        let old = self.place.page;
        if page.index() >= self.design.pages.len() {
            return;
        }
        if page != old {
            if !self.ascend(page) {
                if origin == Origin::FirstPage && old != PageId::FIRST {
                    self.ascend(PageId::FIRST);
                }
                if !self.descend(page) {
                    self.place = Place::top_of(page);
                }
            }
            self.is_engaged = false;
        }
        self.restart_timeout();
    }

    pub(super) fn restart_timeout(&mut self) {
        let timeout = (self.page().timeout).filter(|_| self.place.page != PageId::FIRST);
        self.nanos_left = timeout.map(nanos);
    }
}

fn nanos(time: Duration) -> u64 {
    time.as_nanos().try_into().unwrap_or(u64::MAX)
}

/// Where the key `Back` leads from a page that is being opened.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    FirstPage,
    PresentPage,
}
