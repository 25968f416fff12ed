//! The lines that a script sends to `mtvctl osd show --live`.

use mtv121::ui::Key;
use serde_json::Value;

use super::Panel;
use super::screen_file::TURN_PAGE;
use crate::ErrorKind::Invalid;
use crate::{Error, Result, words};

/// More than the whole screen holds.
const LONGEST_VALUE: usize = 512;

/// What came of one line.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Response {
    /// An `id=value` line for each event: a change that a key made, or a change of page.
    pub changes: Vec<String>,
    /// Why any part of it was left out.
    pub warnings: Vec<String>,
}

impl Response {
    fn add(&mut self, outcome: Result<Vec<String>>) {
        match outcome {
            Ok(events) => self.changes.extend(events),
            Err(why) => self.warnings.push(why.to_string()),
        }
    }
}

impl Panel {
    /// Takes `id=value`, `page=id`, a JSON object of such pairs, or a key: `up`, `down`, `left`,
    /// `right`, `select` or `back`, alone or as the value of `key`.
    pub fn feed(&mut self, line: &str) -> Response {
        let mut response = Response::default();
        let start = line.trim_start();
        if start.starts_with('{') {
            match serde_json::from_str::<serde_json::Map<String, Value>>(start) {
                Ok(pairs) => {
                    for (id, value) in pairs {
                        response.add(self.take_json(&id, value));
                    }
                }
                Err(error) => (response.warnings).push(format!("a line is not JSON: {error}")),
            }
        } else if let Some((id, value)) = line.split_once('=') {
            response.add(self.take(id.trim(), value.trim_end()));
        } else if let Ok(key) = words::parse(line) {
            response.add(self.take_key(key));
        } else if !start.is_empty() {
            let start: String = start.chars().take(40).collect();
            let why = "is not id=value, a JSON object or a key";
            response.warnings.push(format!("{start:?} {why}"));
        }
        response
    }

    fn take_json(&mut self, id: &str, value: Value) -> Result<Vec<String>> {
        match value {
            Value::String(text) => self.take(id, &text),
            Value::Null => self.take(id, ""),
            other => self.take(id, &other.to_string()),
        }
    }

    fn take(&mut self, id: &str, value: &str) -> Result<Vec<String>> {
        let ids = self.ids();
        if id == TURN_PAGE && !ids.pages.is_empty() {
            self.turn_to(value.trim())
        } else if id == "key" && ids.value(id).is_none() && ids.action(id).is_none() {
            self.take_key(words::parse(value)?)
        } else {
            let end = value.char_indices().nth(LONGEST_VALUE);
            self.set(id, end.map_or(value, |(end, _)| &value[..end]))
        }
    }

    fn take_key(&mut self, key: Key) -> Result<Vec<String>> {
        let events = self.press(key);
        match events.is_empty() && !self.has_menu() {
            true => Err(Error::new(
                Invalid,
                "the screen has no [[menu]] to take a key",
            )),
            false => Ok(events),
        }
    }
}
