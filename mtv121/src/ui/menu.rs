//! A page's menu and its entries.

use super::number::Number;
use super::{ActionId, ChoiceId, NumberId, PageId};
use crate::{Color, Menu, Style};

/// A list of entries that the keys work.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
#[must_use]
pub struct PageMenu<'a> {
    /// Its area and styles. Of the bar style, only the colour is used.
    pub layout: Menu,
    /// From the top.
    pub entries: &'a [Entry<'a>],
    /// The style of the selected entry while it [is engaged](super::Engine::is_engaged). By default
    /// it is the selected style on red, or on another colour if that has red in it already.
    pub engaged_style: Style,
}

impl<'a> PageMenu<'a> {
    /// A menu of these entries. A list that is longer than the layout's area scrolls.
    pub const fn new(layout: Menu, entries: &'a [Entry<'a>]) -> Self {
        let selected = layout.selected_style();
        let background = match (selected.color(), selected.background()) {
            (Color::Red, Some(Color::White)) => Color::Yellow,
            (Color::Red, _) => Color::White,
            (Color::Blue, Some(Color::Red)) => Color::Cyan,
            (_, Some(Color::Red)) => Color::Blue,
            _ => Color::Red,
        };
        Self {
            layout,
            entries,
            engaged_style: selected.on(background),
        }
    }

    setters! { with_engaged_style(engaged_style: Style); }
}

/// One row of a [`PageMenu`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Entry<'a> {
    /// A number within limits.
    Slider(Slider<'a>),
    /// One of several words.
    Selector(Selector<'a>),
    /// An action, or the way to another page.
    Button(Button<'a>),
    /// A label, and the entries that it leads to.
    Submenu(&'a str, &'a [Entry<'a>]),
}

/// A number that the keys move between two limits, shown with a bar. Keep the limits within two
/// million of 0, and within 65,535 of each other.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
#[must_use]
pub struct Slider<'a> {
    /// The text on the left.
    pub label: &'a str,
    /// The value that it changes.
    pub value: NumberId,
    /// What it starts from until its value is set. The default is 0.
    pub initial: i32,
    /// The default is 0.
    pub min: i32,
    /// The default is 100.
    pub max: i32,
    /// How far a key moves it. The default is 1.
    pub step: u16,
    /// It follows the number.
    pub unit: &'a str,
    /// The bar's. By default it is the layout's, or in the selected row that of the text.
    pub color: Option<Color>,
    /// That of the bar's empty part. By default it is the bar's.
    pub track_color: Option<Color>,
}

impl<'a> Slider<'a> {
    /// A slider from 0 to 100.
    pub const fn new(label: &'a str, value: NumberId) -> Self {
        Self {
            label,
            value,
            initial: 0,
            min: 0,
            max: 100,
            step: 1,
            unit: "",
            color: None,
            track_color: None,
        }
    }

    setters! {
        with_initial(initial: i32);
        with_min(min: i32);
        with_max(max: i32);
        with_step(step: u16);
        with_unit(unit: &'a str);
        with_color(color: Color) => Some;
        with_track_color(track_color: Color) => Some;
    }

    pub(super) fn limited(&self, number: i32) -> i32 {
        // `clamp` would panic if the limits were the wrong way round.
        number.min(self.max).max(self.min)
    }
}

/// One of the words that a value can be.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct Choice<'a> {
    /// The value.
    pub value: ChoiceId,
    /// Which of that value's words it is.
    pub index: usize,
    /// What shows.
    pub word: &'a str,
    /// What a bar shows for it.
    pub(super) number: Number,
}

impl<'a> Choice<'a> {
    /// Each choice of a value needs an `index` of its own.
    pub const fn new(value: ChoiceId, index: usize, word: &'a str) -> Self {
        let number = Number::parse(word);
        Self {
            value,
            index,
            word,
            number,
        }
    }
}

/// A value that the keys step through its choices, from the last round to the first.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
#[must_use]
pub struct Selector<'a> {
    /// The text on the left.
    pub label: &'a str,
    /// All of one value.
    pub choices: &'a [Choice<'a>],
    /// The place in `choices` of what shows until the value is set. The default is 0.
    pub initial: usize,
}

impl<'a> Selector<'a> {
    /// A selector that starts at the first of `choices`.
    pub const fn new(label: &'a str, choices: &'a [Choice<'a>]) -> Self {
        Self {
            label,
            choices,
            initial: 0,
        }
    }

    setters! { with_initial(initial: usize); }
}

/// An entry that reports an action, opens a page, or does both.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
#[must_use]
pub struct Button<'a> {
    /// Its text.
    pub label: &'a str,
    /// What it reports.
    pub action: Option<ActionId>,
    /// What it opens.
    pub page: Option<PageId>,
    /// Whether it takes [`Select`](super::Key::Select) twice, with `Back` to cancel. Off by default.
    pub confirmation: bool,
}

impl<'a> Button<'a> {
    /// A button that does nothing yet.
    pub const fn new(label: &'a str) -> Self {
        Self {
            label,
            action: None,
            page: None,
            confirmation: false,
        }
    }

    setters! {
        with_action(action: ActionId) => Some;
        with_page(page: PageId) => Some;
        with_confirmation(confirmation: bool);
    }
}
