//! TOML, with errors that lead to the mistake.

use serde::de::DeserializeOwned;

use crate::ErrorKind::Toml;
use crate::text::line_at;
use crate::{Error, Result};

/// Parses TOML, with the line of the mistake in the error.
pub(crate) fn parse_toml<T: DeserializeOwned>(text: &str) -> Result<T> {
    toml::from_str(text).map_err(|error| {
        let Some(span) = error.span() else {
            return Error::new(Toml, error.message());
        };
        let number = line_at(text, span.start);
        // Inside a string these characters are fine, so they explain only an error of syntax.
        let line = (text.lines().nth(number - 1)).filter(|_| text.parse::<toml::Table>().is_err());
        let message = match line.and_then(|line| line.chars().find_map(lookalike)) {
            Some(hint) => format!("{}; it has {hint}", error.message()),
            None => error.message().to_owned(),
        };
        Error::new(Toml, message).at_line(number)
    })
}

/// What word processors and web pages put in place of the characters that TOML needs.
fn lookalike(character: char) -> Option<&'static str> {
    match character {
        '‘' | '’' | '“' | '”' | '„' => {
            Some("a curly quote, where TOML needs a straight one")
        }
        '\u{200b}' | '\u{feff}' => Some("an invisible character, so type it again"),
        _ if character.is_whitespace() && !character.is_ascii() => {
            Some("a no-break or other special space, where TOML needs a plain one")
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use super::*;

    fn error(text: &str) -> String {
        let parsed = parse_toml::<HashMap<String, u8>>(text);
        parsed.unwrap_err().to_string()
    }

    #[test]
    fn an_error_names_its_line() {
        assert!(error("a = 1\n\nb = ?\n").starts_with("line 3: "));
    }

    #[test]
    fn pasted_lookalikes_are_named() {
        assert!(error("a = 1\nb =\u{a0}2\n").contains("no-break"));
        assert!(error("a = “b”\n").contains("curly quote"));
        assert!(error("a\u{200b} = 1\n").contains("invisible"));
        assert!(!error("a = \"“b”\"\n").contains("curly quote"));
    }
}
