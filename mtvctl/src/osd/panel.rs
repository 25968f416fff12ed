//! A screen file with its live values and its menu.

use std::path::Path;

use anyhow::Result;
use serde_json::Value;

use super::design::{Design, DesignOptions};
use super::map::Map;
use super::screen_file::{Key, LiveState, ScreenFile};
use super::sources::{Source, Sources};
use crate::words;

/// More than the whole screen holds.
const LONGEST_VALUE: usize = 512;

/// A screen file that takes the lines of `mtvctl osd show --live`.
#[derive(derive_more::Debug)]
#[debug("Panel({state:?})")]
pub struct Panel {
    file: ScreenFile,
    state: LiveState,
    design: Design,
}

/// What came of one line.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Response {
    /// An `id=value` line for each thing that a key changed in the menu.
    pub changes: Vec<String>,
    /// Why any part of it was left out.
    pub warnings: Vec<String>,
}

impl Panel {
    pub(crate) fn open(path: &Path) -> Result<Self> {
        Self::load(path, &DesignOptions::default(), &mut Sources::default())
    }

    pub(crate) fn parse(screen: &[u8], map: Option<&[u8]>) -> Result<Self> {
        let map = map.map(|map| Map::parse(&Source::decode("map".into(), map)?));
        let map = map.transpose()?.unwrap_or_else(Map::ascii);
        let file = ScreenFile::parse(Source::decode("screen".into(), screen)?)?;
        let frame = file.frame(None, &map)?;
        Self::new(file, Design::blank(map, frame, None))
    }

    pub(super) fn load(
        path: &Path,
        options: &DesignOptions,
        sources: &mut Sources,
    ) -> Result<Self> {
        let file = ScreenFile::read(path, sources)?;
        let design = Design::framed(Some(&file), options, sources)?;
        Self::new(file, design)
    }

    fn new(file: ScreenFile, mut design: Design) -> Result<Self> {
        let mut state = file.start(&design.map)?;
        file.warn_of(design.draw(|screen| file.draw(screen, &mut state))?);
        design.warn_if_cut_off();
        Ok(Self {
            file,
            state,
            design,
        })
    }

    /// Takes `id=value`, a JSON object of such pairs, or a key: `up`, `down`, `left`, `right`,
    /// `select` or `back`, alone or as the value of `key`.
    pub fn feed(&mut self, line: &str) -> Response {
        let mut response = Response::default();
        let start = line.trim_start();
        if start.starts_with('{') {
            match serde_json::from_str::<serde_json::Map<String, Value>>(start) {
                Ok(pairs) => {
                    for (id, value) in pairs {
                        self.take_json(&id, value, &mut response);
                    }
                }
                Err(error) => response
                    .warnings
                    .push(format!("a line is not JSON: {error}")),
            }
        } else if let Some((id, value)) = line.split_once('=') {
            self.take(id.trim(), value.trim_end(), &mut response);
        } else if let Ok(key) = words::parse(line) {
            self.take_key(key, &mut response);
        } else if !start.is_empty() {
            let start: String = start.chars().take(40).collect();
            let why = "is not id=value, a JSON object or a key";
            response.warnings.push(format!("{start:?} {why}"));
        }
        response
    }

    /// The screen as it now stands.
    pub fn design(&mut self) -> &Design {
        let Self {
            file,
            state,
            design,
        } = self;
        // Whatever can fail did so when the file was first drawn: live text has no missing glyph.
        _ = design.draw(|screen| file.draw(screen, state));
        design
    }

    pub(super) fn has_menu(&self) -> bool {
        self.state.has_menu()
    }

    pub(super) fn press(&mut self, key: Key) -> Option<String> {
        self.state.press(key)
    }

    /// Becomes a newer version of the file, and keeps the values.
    pub(super) fn update(&mut self, mut newer: Self) {
        newer.state.values.inherit(&self.state.values);
        *self = newer;
    }

    fn take_json(&mut self, id: &str, value: Value, response: &mut Response) {
        match value {
            Value::String(text) => self.take(id, &text, response),
            Value::Null => self.take(id, "", response),
            other => self.take(id, &other.to_string(), response),
        }
    }

    fn take(&mut self, id: &str, value: &str, response: &mut Response) {
        let outcome = if id == "key" && !self.state.values.has(id) {
            words::parse(value).map(|key| self.take_key(key, response))
        } else {
            let end = value.char_indices().nth(LONGEST_VALUE);
            self.state
                .values
                .set(id, end.map_or(value, |(end, _)| &value[..end]))
        };
        response.warnings.extend(outcome.err());
    }

    fn take_key(&mut self, key: Key, response: &mut Response) {
        if !self.has_menu() {
            response
                .warnings
                .push("the screen has no [[menu]] to take a key".to_owned());
        }
        response.changes.extend(self.press(key));
    }
}
