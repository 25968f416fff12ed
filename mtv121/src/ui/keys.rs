//! What the keys do.

use super::engine::Origin;
use super::{Button, Engine, Entry, Event, Events, PageId, Place, Selector, Slider, Slot};

/// A key. Up, down, select and back are enough to reach everything in a menu.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Key {
    /// The entry above, or a step up for a slider that is being adjusted.
    Up,
    /// The entry below, or a step down.
    Down,
    /// A lower value, or the menu above.
    Left,
    /// A higher value, or the menu below.
    Right,
    /// Uses the selected entry.
    Select,
    /// Leaves a slider, a submenu or a page.
    Back,
}

#[derive(Clone, Copy)]
enum Direction {
    Lower,
    Higher,
}

impl<'a, S, H> Engine<'a, S, H>
where
    S: AsRef<[Slot]> + AsMut<[Slot]>,
    H: AsRef<[Place]> + AsMut<[Place]>,
{
    /// Takes a key, and starts the page's time-out again.
    ///
    /// A menu uses every key, except `Back` in the first page's top list. With no menu, `Back`
    /// leaves any page but the first. A key that is not used opens the page that names it.
    pub fn press(&mut self, key: Key) -> Events<'a> {
        self.restart_timeout();
        let old = self.place.page;
        let is_at_root = self.way_back().is_empty() && old == PageId::FIRST;
        let mut event = None;
        match (key, self.entries().get(self.place.selected)) {
            (_, Some(entry)) if self.is_engaged => event = self.press_engaged(key, entry),
            (Key::Back, _) if !is_at_root => self.go_back(),
            (Key::Back, _) | (_, None) => self.open_first(|page| page.opening_keys.contains(&key)),
            (_, Some(entry)) => event = self.press_in_list(key, entry),
        }
        let mut events = Events::of_turn(old, self.place.page);
        events.of_menu = event;
        events
    }

    fn press_in_list(&mut self, key: Key, entry: &Entry<'a>) -> Option<Event<'a>> {
        match (key, entry) {
            (Key::Up, _) => self.move_selection(Direction::Higher),
            (Key::Down, _) => self.move_selection(Direction::Lower),
            (Key::Left, Entry::Submenu(..) | Entry::Button(_)) => self.go_back(),
            (Key::Left, _) => return self.adjust(entry, Direction::Lower),
            (Key::Select, Entry::Slider(_)) => self.is_engaged = true,
            (Key::Select, Entry::Button(button)) if button.confirmation => self.is_engaged = true,
            (_, Entry::Button(button)) if key == Key::Select || self.is_like_submenu(entry) => {
                return self.use_button(button);
            }
            (_, Entry::Submenu(..)) => _ = self.descend(self.place.page),
            _ => return self.adjust(entry, Direction::Higher),
        }
        None
    }

    fn press_engaged(&mut self, key: Key, entry: &Entry<'a>) -> Option<Event<'a>> {
        self.is_engaged = !matches!(key, Key::Select | Key::Back);
        match (key, entry) {
            (Key::Up | Key::Right, _) => self.adjust(entry, Direction::Higher),
            (Key::Down | Key::Left, _) => self.adjust(entry, Direction::Lower),
            (Key::Select, Entry::Button(button)) => self.use_button(button),
            _ => None,
        }
    }

    fn use_button(&mut self, button: &Button<'a>) -> Option<Event<'a>> {
        if let Some(page) = button.page {
            self.turn(page, Origin::PresentPage);
        }
        button.action.map(Event::Pressed)
    }

    fn go_back(&mut self) {
        match (self.way_back().last()).map_or(PageId::FIRST, |place| place.page) {
            page if page == self.place.page => _ = self.ascend(page),
            page => self.turn(page, Origin::FirstPage),
        }
    }

    /// The list that is showing: the page's menu, or one of its submenus.
    pub(super) fn entries(&self) -> &'a [Entry<'a>] {
        let top = (self.page().menu.as_ref()).map_or(&[][..], |menu| menu.entries);
        let above = self.way_back().iter();
        (above.filter(|place| place.page == self.place.page)).fold(top, |entries, place| {
            match entries.get(place.selected) {
                Some(Entry::Submenu(_, below)) => below,
                _ => entries,
            }
        })
    }

    /// Whether an entry only leads further in: it does not act, go back or close the menu.
    pub(super) fn is_like_submenu(&self, entry: &Entry<'_>) -> bool {
        let is_new =
            |page| page != PageId::FIRST && self.way_back().iter().all(|it| it.page != page);
        match entry {
            Entry::Button(button) if button.action.is_some() || button.confirmation => false,
            Entry::Button(button) => button.page.is_some_and(is_new),
            _ => matches!(entry, Entry::Submenu(..)),
        }
    }

    fn move_selection(&mut self, direction: Direction) {
        let (Some(mut layout), count) = (self.layout(), self.entries().len()) else {
            return;
        };
        match direction {
            Direction::Higher => layout.select_previous(count),
            Direction::Lower => layout.select_next(count),
        }
        layout.scroll(count);
        (self.place.selected, self.place.first_shown) = (layout.selected, layout.first_shown);
    }

    fn adjust(&mut self, entry: &Entry<'a>, direction: Direction) -> Option<Event<'a>> {
        match entry {
            Entry::Slider(slider) => self.slide(slider, direction),
            Entry::Selector(selector) => self.step_choice(selector, direction),
            _ => None,
        }
    }

    fn slide(&mut self, slider: &Slider<'a>, direction: Direction) -> Option<Event<'a>> {
        let old = self.values().position(slider);
        let new = slider.limited(match direction {
            Direction::Higher => old.saturating_add(slider.step.into()),
            Direction::Lower => old.saturating_sub(slider.step.into()),
        });
        (new != old).then(|| {
            self.store_number(slider.value, new);
            Event::Changed(slider.value, new)
        })
    }

    fn step_choice(&mut self, selector: &Selector<'a>, direction: Direction) -> Option<Event<'a>> {
        let (choices, old) = (selector.choices, self.values().chosen(selector));
        let choice = match direction {
            _ if choices.len() < 2 => None,
            Direction::Higher => choices.get(old.wrapping_add(1)).or(choices.first()),
            Direction::Lower => choices.get(old.wrapping_sub(1)).or(choices.last()),
        }?;
        self.store_choice(choice);
        Some(Event::Chosen(*choice))
    }
}
