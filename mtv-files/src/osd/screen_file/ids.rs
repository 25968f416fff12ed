//! The ids in a screen file, and the engine's names for them.

use std::borrow::Borrow;
use std::collections::BTreeMap;

use mtv121::ui::{ActionId, PageId, TextId};
use serde::Deserialize;
use toml::Spanned;

use crate::Result;
use crate::osd::sources::Source;

/// The id in `page=volume`, in a file that has pages.
pub(in crate::osd) const TURN_PAGE: &str = "page";

/// What a script calls an item. It fits on the left of an `id=value` line.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize, derive_more::Display)]
#[serde(try_from = "String")]
pub(in crate::osd) struct Id(String);

impl TryFrom<String> for Id {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let is_plain = |c: char| c.is_alphanumeric() || "_-.".contains(c);
        match !text.is_empty() && text.chars().all(is_plain) {
            true => Ok(Self(text)),
            false => Err("an id is made of letters, digits, `_`, `-` and `.`"),
        }
    }
}

impl Id {
    pub(in crate::osd) fn as_str(&self) -> &str {
        &self.0
    }
}

impl Borrow<str> for Id {
    fn borrow(&self) -> &str {
        &self.0
    }
}

/// What an id stands for. Where several items share a value, it takes the last of their kinds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, derive_more::Display)]
pub(in crate::osd) enum Kind {
    #[display("a page")]
    Page,
    #[display("an action")]
    Action,
    #[display("a text")]
    Text,
    #[display("a number")]
    Number,
    #[display("a choice")]
    Choice,
}

#[derive(Debug)]
pub(in crate::osd) struct Value {
    pub(in crate::osd) id: Id,
    pub(in crate::osd) kind: Kind,
    pub(in crate::osd) slot: usize,
    pub(in crate::osd) lines: u8,
    /// The words of every choice that has this id, and the index of each.
    pub(super) words: BTreeMap<String, usize>,
    /// A menu item's `value` in the file, which other items of its id start with too.
    pub(super) initial: Option<String>,
}

impl Value {
    pub(in crate::osd) fn as_text(&self) -> TextId {
        TextId::new(self.slot).with_lines(self.lines)
    }

    /// In the order of their indexes.
    pub(in crate::osd) fn words(&self) -> Vec<&str> {
        let mut words = Vec::from_iter(self.words.keys().map(String::as_str));
        words.sort_by_key(|&word| self.words[word]);
        words
    }
}

/// Each list is in the order of the engine's ids.
#[derive(Debug, Default)]
pub(in crate::osd) struct Ids {
    /// Empty if the file has no `[[page]]`.
    pub(in crate::osd) pages: Vec<Id>,
    pub(in crate::osd) actions: Vec<Id>,
    pub(in crate::osd) values: Vec<Value>,
    /// Where each id is in those lists. Values are all under [`Kind::Text`].
    places: BTreeMap<Kind, BTreeMap<Id, usize>>,
}

impl Ids {
    fn place(&self, kind: Kind, id: &str) -> Option<usize> {
        self.places.get(&kind)?.get(id).copied()
    }

    pub(in crate::osd) fn page(&self, id: &str) -> Result<PageId, String> {
        let missing = || match self.pages.is_empty() {
            true => format!("there is no page `{id}`, since the file has no [[page]]"),
            false => {
                let pages = Vec::from_iter(self.pages.iter().map(Id::as_str));
                format!(
                    "there is no page `{id}`; the pages are: {}",
                    pages.join(", ")
                )
            }
        };
        (self.place(Kind::Page, id).map(PageId::new)).ok_or_else(missing)
    }

    pub(in crate::osd) fn action(&self, id: &str) -> Option<ActionId> {
        self.place(Kind::Action, id).map(ActionId::new)
    }

    pub(in crate::osd) fn value(&self, id: &str) -> Option<&Value> {
        Some(&self.values[self.place(Kind::Text, id)?])
    }

    pub(in crate::osd) fn in_slot(&self, slot: usize) -> &Value {
        &self.values[self.values.partition_point(|value| value.slot < slot)]
    }

    pub(in crate::osd) fn slot_count(&self) -> usize {
        (self.values.last()).map_or(0, |last| last.slot + usize::from(last.lines))
    }

    /// Records a use of `id`, and gives its place in the list of its kind. Pages go first.
    pub(super) fn declare(
        &mut self,
        id: &Spanned<Id>,
        kind: Kind,
        source: &Source,
    ) -> Result<usize> {
        let name = id.get_ref();
        if let Some(why) = self.conflict(&name.0, kind) {
            return Err(source.error(id, why));
        }
        let (list, next) = match kind {
            Kind::Page => (kind, self.pages.len()),
            Kind::Action => (kind, self.actions.len()),
            _ => (Kind::Text, self.values.len()),
        };
        let places = self.places.entry(list).or_default();
        let place = *places.entry(name.clone()).or_insert(next);
        match list {
            Kind::Text if place < next => {
                self.values[place].kind = kind.max(self.values[place].kind)
            }
            _ if place < next => {}
            Kind::Page => self.pages.push(name.clone()),
            Kind::Action => self.actions.push(name.clone()),
            _ => self.values.push(Value {
                id: name.clone(),
                kind,
                slot: self.slot_count(),
                lines: 1,
                words: BTreeMap::new(),
                initial: None,
            }),
        }
        Ok(place)
    }

    /// Moves the slots apart, once each text's `lines` is known.
    pub(super) fn make_room_for_lines(&mut self) {
        let mut next = 0;
        for value in &mut self.values {
            value.slot = next;
            next += usize::from(value.lines);
        }
    }

    /// A file with no pages may use an id in any way, as it could before there were pages.
    fn conflict(&self, id: &str, kind: Kind) -> Option<String> {
        self.pages.first()?;
        if id == TURN_PAGE && kind != Kind::Page {
            return Some("the id `page` is kept for turning pages; choose another".to_owned());
        }
        let earlier = ([Kind::Page, Kind::Action].into_iter())
            .find(|&list| self.place(list, id).is_some())
            .or_else(|| Some(self.value(id)?.kind))?;
        match (earlier.min(kind), earlier.max(kind)) {
            (Kind::Page, Kind::Page) => Some(format!("two pages have the id `{id}`; rename one")),
            // A text can show any value.
            (Kind::Text, _) => None,
            _ if earlier == kind => None,
            _ => Some(format!(
                "`{id}` is {kind} here, and {earlier} elsewhere in the file; rename one"
            )),
        }
    }
}

/// The place of `value` among `words`: as it is written, or else in any letter case.
pub(in crate::osd) fn choice(words: &[&str], value: &str) -> Option<usize> {
    let loosely = |word: &&str| word.to_lowercase() == value.trim().to_lowercase();
    let exact = words.iter().position(|&word| word == value);
    exact.or_else(|| words.iter().position(loosely))
}
