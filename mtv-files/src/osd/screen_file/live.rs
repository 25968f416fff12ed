//! The ids in a screen file, and the values that they have been given.

use std::borrow::Borrow;
use std::collections::BTreeMap;

use serde::Deserialize;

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

impl Borrow<str> for Id {
    fn borrow(&self) -> &str {
        &self.0
    }
}

/// What an item takes. Where several share an id, the last of these counts.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::osd) enum Takes {
    Nothing,
    Text,
    Number,
    OneOf(Vec<String>),
}

#[derive(Clone, Debug)]
struct Slot {
    takes: Takes,
    /// A menu item's value in the file, which other items of its id show too.
    first: Option<String>,
    given: Option<String>,
}

#[derive(Clone, Debug, Default)]
pub(in crate::osd) struct Values(BTreeMap<Id, Slot>);

impl Values {
    pub(super) fn declare(&mut self, id: &Id, takes: Takes, first: Option<String>) {
        let slot = self.0.entry(id.clone()).or_insert(Slot {
            takes: Takes::Nothing,
            first: None,
            given: None,
        });
        if takes > slot.takes || slot.first.is_none() {
            slot.first = first;
        }
        slot.takes = takes.max(slot.takes.clone());
    }

    pub(in crate::osd) fn has(&self, id: &str) -> bool {
        self.0.contains_key(id)
    }

    pub(super) fn get(&self, id: &Id) -> Option<&str> {
        let slot = self.0.get(id)?;
        slot.given.as_deref().or(slot.first.as_deref())
    }

    pub(super) fn number(&self, id: &Id) -> Option<f64> {
        number(self.get(id)?)
    }

    pub(in crate::osd) fn set(&mut self, id: &str, value: &str) -> Result<(), String> {
        let Some(slot) = self.0.get_mut(id) else {
            return Err(format!("the screen has no id `{id}`"));
        };
        let value = match &slot.takes {
            Takes::Nothing => return Err(format!("`{id}` is an action, and has no value")),
            Takes::Number if number(value).is_none() => {
                return Err(format!("`{id}` takes a number"));
            }
            Takes::Text | Takes::Number => value,
            Takes::OneOf(choices) => {
                let chosen = choice(choices, value).map(|nth| &choices[nth]);
                chosen.ok_or_else(|| format!("`{id}` takes one of: {}", choices.join(", ")))?
            }
        };
        slot.given = Some(value.to_owned());
        Ok(())
    }

    /// Takes over what was given for an earlier version of the file, as far as it still suits.
    pub(in crate::osd) fn inherit(&mut self, earlier: &Self) {
        for (id, slot) in &earlier.0 {
            if let Some(value) = &slot.given {
                _ = self.set(&id.0, value);
            }
        }
    }
}

fn number(text: &str) -> Option<f64> {
    let digits = text.trim().trim_end_matches('%').trim_end();
    digits
        .parse()
        .ok()
        .filter(|number: &f64| number.is_finite())
}

/// The place of `value` among `choices`: as it is written, or else in any letter case.
pub(super) fn choice(choices: &[String], value: &str) -> Option<usize> {
    let loosely = |choice: &String| choice.to_lowercase() == value.trim().to_lowercase();
    let exact = choices.iter().position(|choice| choice == value);
    exact.or_else(|| choices.iter().position(loosely))
}
