//! An array in C, or in any language that writes one much the same way.

use super::found::{Found, MOST_EDIDS, Problem, damage_at, header_likeness};
use super::text::quoted;

/// Every bracketed list of numbers that starts like an EDID. If there is one, the text is code, and
/// comes back without its comments.
pub(super) fn find(text: &str) -> (Vec<Found>, String) {
    let code = without_comments(text);
    let found = lists(&code);
    let rest = if found.is_empty() {
        text.to_owned()
    } else {
        code
    };
    (found, rest)
}

fn lists(code: &str) -> Vec<Found> {
    let mut tokens = tokens(code).peekable();
    let mut found = Vec::new();
    while let Some((line, token)) = tokens.next() {
        if !matches!(token, "{" | "[") {
            continue;
        }
        let mut bytes = Vec::new();
        let (mut closed, mut last_line) = (false, line);
        // Inner brackets are passed over, since an array of blocks is still one EDID.
        while let Some(&(number, token)) = tokens.peek() {
            match (token, byte(token)) {
                ("{" | "[" | "}" | "]", _) => closed = matches!(token, "}" | "]"),
                (_, Some(byte)) => {
                    bytes.push(byte);
                    closed = false;
                }
                _ => break,
            }
            last_line = number;
            tokens.next();
        }
        if header_likeness(&bytes).is_some() && found.len() < MOST_EDIDS {
            let problem = (tokens.peek().filter(|_| !closed)).map(|(line, token)| {
                let token = quoted(token);
                Problem::Broken(damage_at(
                    *line,
                    format_args!("{token} is not a byte; write one like 0x2a or 42"),
                ))
            });
            found.push(Found {
                lines: line..=last_line,
                bytes,
                problem,
            });
        }
    }
    found
}

/// Keeps the line ends, so that lines keep their numbers.
fn without_comments(mut text: &str) -> String {
    let mut code = String::new();
    while let Some(at) = text.find(['/', '#']) {
        let (before, rest) = text.split_at(at);
        code.push_str(before);
        let length = match rest.as_bytes() {
            [b'/', b'*', ..] => rest[2..].find("*/").map_or(rest.len(), |end| end + 4),
            [b'/', b'/', ..] | [b'#', ..] => rest.find('\n').unwrap_or(rest.len()),
            _ => {
                code.push('/');
                1
            }
        };
        code.push(' ');
        code.extend(rest[..length].matches('\n'));
        text = &rest[length..];
    }
    code + text
}

/// Words and punctuation, each with its line. Commas only separate.
fn tokens(code: &str) -> impl Iterator<Item = (usize, &str)> {
    const MARKS: [char; 6] = ['{', '}', '[', ']', ';', '='];
    code.lines().zip(1..).flat_map(|(line, number)| {
        let words = line.split(|c: char| c.is_whitespace() || matches!(c, ',' | '\\'));
        let pieces = words.flat_map(|word| word.split_inclusive(MARKS));
        let parts = pieces.flat_map(|piece| {
            let word = piece.trim_end_matches(MARKS);
            [word, &piece[word.len()..]]
        });
        parts
            .filter(|part| !part.is_empty())
            .map(move |part| (number, part))
    })
}

fn byte(token: &str) -> Option<u8> {
    let token = token.to_ascii_lowercase();
    let digits = token.trim_end_matches("u8").trim_end_matches(['u', '_']);
    match (digits.strip_prefix("0x"), digits.strip_prefix("0b")) {
        (Some(hex), _) => u8::from_str_radix(hex, 16),
        (_, Some(binary)) => u8::from_str_radix(binary, 2),
        _ if digits.starts_with('0') => u8::from_str_radix(digits, 8),
        _ => digits.parse(),
    }
    .ok()
}
