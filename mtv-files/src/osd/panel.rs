//! A screen file with its live values and its menu.

use std::path::Path;

use serde_json::Value;

use super::design::{Design, Overrides};
use super::map::Map;
use super::screen_file::{Key, LiveState, ScreenFile};
use super::sources::{Source, Sources};
use crate::{Result, words};

/// More than the whole screen holds.
const LONGEST_VALUE: usize = 512;

/// A screen file that takes the lines of `mtvctl osd show --live`.
#[derive(derive_more::Debug)]
#[debug("Panel({state:?})")]
pub struct Panel {
    file: ScreenFile,
    state: LiveState,
    design: Design,
    warnings: Vec<String>,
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
    /// The screen file at `path`, drawn with the character map that it names.
    ///
    /// # Errors
    /// Either file cannot be read, or has a mistake.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let sources = &mut Sources::default();
        let file = ScreenFile::read(path.as_ref(), sources)?;
        let design = Design::blank(Some(&file), &Overrides::default(), sources)?;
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

    /// `file`, drawn with the map and frame settings of `design`.
    ///
    /// # Errors
    /// The file has a mistake, or a character that the map lacks.
    pub fn new(file: ScreenFile, mut design: Design) -> Result<Self> {
        let mut state = file.start(&design.map)?;
        let mut warnings = file.warnings(design.draw(|screen| file.draw(screen, &mut state))?);
        warnings.extend(design.cut_off_warning());
        Ok(Self {
            file,
            state,
            design,
            warnings,
        })
    }

    /// Sentences about what the file has that is cut off.
    #[must_use]
    pub fn warnings(&self) -> &[String] {
        &self.warnings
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
            ..
        } = self;
        // Whatever can fail did so when the file was first drawn: live text has no missing glyph.
        _ = design.draw(|screen| file.draw(screen, state));
        design
    }

    /// Whether the file has a `[[menu]]`.
    #[must_use]
    pub fn has_menu(&self) -> bool {
        self.state.has_menu()
    }

    /// Gives a key to the menu, and returns the `id=value` line for whatever it changed.
    pub fn press(&mut self, key: Key) -> Option<String> {
        self.state.press(key)
    }

    /// Becomes a newer version of the file, and keeps the values.
    pub fn update(&mut self, mut newer: Self) {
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
            (words::parse(value).map_err(|why| why.to_string()))
                .map(|key| self.take_key(key, response))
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
