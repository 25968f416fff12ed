//! The Rust names of a file's ids.

use std::collections::{BTreeMap, BTreeSet};

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::layout::indented;
use crate::osd::screen_file::{Ids, Kind};

/// Each list is in the order of the engine's ids.
pub(super) struct Names {
    pub(super) pages: Vec<String>,
    pub(super) actions: Vec<String>,
    /// By slot.
    values: BTreeMap<usize, (String, Kind)>,
    /// By slot and index.
    pub(super) choices: BTreeMap<(usize, usize), String>,
}

impl Names {
    pub(super) fn of(ids: &Ids) -> Self {
        let mut pages = constants(ids.pages.iter().map(|id| id.to_string()));
        if pages.is_empty() {
            pages.push("MAIN".to_owned());
        }
        let values = constants(ids.values.iter().map(|value| value.id.to_string()));
        let values = (ids.values.iter().zip(values)).map(|(it, name)| (it.slot, (name, it.kind)));
        let choices = ids.values.iter().flat_map(|value| {
            let words = value.words().into_iter().enumerate();
            words.map(|(index, word)| ((value.slot, index), format!("{}_{word}", value.id)))
        });
        let (keys, choices): (Vec<_>, Vec<_>) = choices.unzip();
        Self {
            pages,
            actions: constants(ids.actions.iter().map(|id| id.to_string())),
            values: values.collect(),
            choices: keys.into_iter().zip(constants(choices)).collect(),
        }
    }

    /// The value in `slot`, as the id of `wanted` kind.
    pub(super) fn value(&self, slot: usize, wanted: Kind) -> String {
        match &self.values[&slot] {
            (name, kind) if *kind == wanted => format!("value::{name}"),
            (name, _) if wanted == Kind::Text => format!("value::{name}.as_text()"),
            // A bar that shows a choice of numbers.
            (name, _) => format!("mtv121::ui::NumberId::new(value::{name}.index())"),
        }
    }

    pub(super) fn modules(&self, ids: &Ids) -> Vec<String> {
        let pages = self.pages.iter().enumerate().map(|(index, name)| {
            let id = ids.pages.get(index).map_or("main", |id| id.as_str());
            constant(id, name, "PageId", &format!("new({index})"))
        });
        let values = ids.values.iter().map(|value| {
            let (slot, id) = (value.slot, value.id.as_str());
            let (name, plain) = (&self.values[&slot].0, format!("new({slot})"));
            match (value.kind, value.lines) {
                (Kind::Number, _) => constant(id, name, "NumberId", &plain),
                (Kind::Choice, _) => constant(id, name, "ChoiceId", &plain),
                (_, 1) => constant(id, name, "TextId", &plain),
                (_, lines) => constant(id, name, "TextId", &format!("{plain}.with_lines({lines})")),
            }
        });
        let choices = ids.values.iter().flat_map(|value| {
            let words = value.words().into_iter().enumerate();
            words.map(|(index, word)| {
                let (name, of) = (
                    &self.choices[&(value.slot, index)],
                    self.value(value.slot, Kind::Choice),
                );
                let arguments = format!("new(super::{of}, {index}, {word:?})");
                constant(
                    &format!("{}={word}", value.id),
                    name,
                    "Choice<'static>",
                    &arguments,
                )
            })
        });
        let actions =
            (ids.actions.iter().zip(&self.actions).enumerate()).map(|(index, (id, name))| {
                constant(id.as_str(), name, "ActionId", &format!("new({index})"))
            });
        let modules = [
            module(
                "page",
                "`open`, and the events `Opened`, `Closed` and `TimedOut`",
                "PageId",
                pages,
            ),
            module(
                "value",
                "`set_number` and `set_text`, and the event `Changed`",
                "{ChoiceId, NumberId, TextId}",
                values,
            ),
            module(
                "choice",
                "`choose`, and the event `Chosen`",
                "Choice",
                choices,
            ),
            module("action", "the event `Pressed`", "ActionId", actions),
        ];
        modules.into_iter().flatten().collect()
    }
}

fn constant(id: &str, name: &str, rust_type: &str, call: &str) -> String {
    let (id, maker) = (id.escape_debug(), rust_type.trim_end_matches("<'static>"));
    format!("/// `{id}`\npub const {name}: {rust_type} = {maker}::{call};")
}

fn module(
    name: &str,
    uses: &str,
    types: &str,
    constants: impl Iterator<Item = String>,
) -> Option<String> {
    let body = String::from_iter(constants.map(|constant| indented(&constant)));
    let start =
        format!("/// The names for {uses}.\npub mod {name} {{\n    use mtv121::ui::{types};");
    (!body.is_empty()).then(|| format!("{start}\n{body}\n}}"))
}

/// A name in capitals for each id. One that would repeat an earlier name gets a number.
fn constants(ids: impl IntoIterator<Item = String>) -> Vec<String> {
    let (mut taken, mut repeats) = (BTreeSet::new(), BTreeMap::<String, usize>::new());
    let unique = |id: String| {
        let plain = capitals(&id);
        let mut name = plain.clone();
        while !taken.insert(name.clone()) {
            let count = repeats.entry(plain.clone()).or_insert(1);
            *count += 1;
            name = format!("{plain}_{count}");
        }
        name
    };
    ids.into_iter().map(unique).collect()
}

/// Only ASCII, because rustc warns of other letters that look alike.
fn capitals(id: &str) -> String {
    let mut name = String::new();
    for character in id.nfkd().flat_map(char::to_uppercase) {
        match character {
            'A'..='Z' | '0'..='9' => name.push(character),
            _ if is_combining_mark(character) => {}
            _ if character.is_alphanumeric() => name += &format!("U{:04X}", u32::from(character)),
            _ => name.push('_'),
        }
    }
    match name == "_" || name.starts_with(|it: char| it.is_ascii_digit()) {
        true => format!("_{name}"),
        false => name,
    }
}
