//! What an engine reports.

use super::{ActionId, Choice, NumberId, PageId};

/// Something that happened. A value that the program itself set is not reported back.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Event<'a> {
    /// A key moved a slider to this number.
    Changed(NumberId, i32),
    /// A key moved a selector to this choice.
    Chosen(Choice<'a>),
    /// A button was used.
    Pressed(ActionId),
    /// This page went away, other than by its time-out. `Opened` follows.
    Closed(PageId),
    /// This page's time ran out. `Opened` follows.
    TimedOut(PageId),
    /// This page is now showing.
    Opened(PageId),
}

/// The [`Event`]s of one call, in order.
#[derive(Debug, Clone)]
pub struct Events<'a> {
    pub(super) of_menu: Option<Event<'a>>,
    pub(super) has_timed_out: bool,
    /// The pages before and after the call, until each has been reported.
    old_page: Option<PageId>,
    new_page: Option<PageId>,
}

impl Events<'_> {
    pub(super) fn of_turn(old: PageId, new: PageId) -> Self {
        Self {
            of_menu: None,
            has_timed_out: false,
            old_page: (old != new).then_some(old),
            new_page: (old != new).then_some(new),
        }
    }
}

impl<'a> Iterator for Events<'a> {
    type Item = Event<'a>;

    fn next(&mut self) -> Option<Event<'a>> {
        self.of_menu.take().or_else(|| match self.old_page.take() {
            Some(page) if self.has_timed_out => Some(Event::TimedOut(page)),
            Some(page) => Some(Event::Closed(page)),
            None => self.new_page.take().map(Event::Opened),
        })
    }
}
