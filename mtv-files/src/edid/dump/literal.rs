//! A string with escapes, as Python prints bytes: `b'\x00\xff\xff…Rt4\x12'`. C's and Rust's are alike.

use ddc_edid::edid::{BLOCK_LEN, HEADER};

use super::found::{Found, MOST_EDIDS, Problem, damage_at, declared_length, header_likeness};
use super::text::quoted;

/// The letters that stand for bytes 7 to 13 after a backslash.
const CONTROL_LETTERS: &str = "abtnvfr";

/// One literal, or several in a row, part of the way through being read.
struct Literal<'a> {
    rest: &'a str,
    bytes: Vec<u8>,
    has_characters: bool,
}

/// Every literal that starts like an EDID. One of nothing but `\x` escapes is left to the readers of
/// plain hex, which allow more between its rows.
pub(super) fn find(text: &str) -> Vec<Found> {
    let (mut found, mut rest) = (Vec::new(), text);
    let (mut counted, mut line) = (0, 1);
    let mut line_of = |rest: &str| {
        let at = text.len() - rest.len();
        line += text[std::mem::replace(&mut counted, at)..at]
            .matches('\n')
            .count();
        line
    };
    while let Some(at) = rest.find(['\'', '"'])
        && found.len() < MOST_EDIDS
    {
        let mut literal = Literal {
            rest: &rest[at..],
            bytes: Vec::new(),
            has_characters: false,
        };
        let outcome = literal.read();
        if header_likeness(&literal.bytes).is_none() {
            rest = &rest[at + 1..];
            continue;
        }
        let lines = line_of(&rest[at..])..=line_of(literal.rest);
        let Literal {
            bytes,
            has_characters,
            ..
        } = literal;
        rest = literal.rest;
        let short = (!bytes.len().is_multiple_of(BLOCK_LEN)).then(|| {
            format!(
                "the string ends after {} bytes, which is no whole number of blocks; a web page \
                 may have joined its spaces",
                bytes.len()
            )
        });
        let problem =
            (outcome.err().or(short)).map(|why| Problem::Broken(damage_at(*lines.end(), why)));
        found.extend(has_characters.then_some(Found {
            lines,
            bytes,
            problem,
        }));
    }
    found
}

impl Literal<'_> {
    /// Stops early if the bytes are no EDID's.
    fn read(&mut self) -> Result<(), String> {
        let mut ahead = self.rest;
        while let Some(quote @ ('\'' | '"')) = ahead.chars().next() {
            self.rest = &ahead[1..];
            while let Some(byte) = self.next_byte(quote)? {
                self.bytes.push(byte);
                if self.bytes.len() == HEADER.len() && header_likeness(&self.bytes).is_none() {
                    return Ok(());
                }
            }
            if self.bytes.is_empty() {
                break;
            }
            // After a comma, the next string is part of the EDID only if that needs more.
            let needs_more = self.bytes.len() < declared_length(&self.bytes);
            let joins =
                |c: char| c.is_whitespace() || matches!(c, '+' | '\\') || c == ',' && needs_more;
            ahead = self.rest.trim_start_matches(joins);
            ahead = ahead.strip_prefix(['b', 'B']).unwrap_or(ahead);
        }
        Ok(())
    }

    fn next_byte(&mut self, quote: char) -> Result<Option<u8>, String> {
        let start = self.rest;
        let byte = match self.next_character()? {
            end if end == quote => return Ok(None),
            '\\' => match self.next_character()? {
                'x' | 'X' => {
                    let digits =
                        String::from_iter([self.next_character()?, self.next_character()?]);
                    hex::decode(digits).ok().map(|byte| byte[0])
                }
                first @ '0'..='7' => {
                    let more = self
                        .rest
                        .bytes()
                        .take(2)
                        .take_while(|digit| matches!(digit, b'0'..=b'7'));
                    let (digits, rest) = self.rest.split_at(more.count());
                    (self.rest, self.has_characters) = (rest, true);
                    u8::from_str_radix(&format!("{first}{digits}"), 8).ok()
                }
                letter => {
                    self.has_characters = true;
                    let control = CONTROL_LETTERS.find(letter).map(|place| 7 + place as u8);
                    control.or(matches!(letter, '\\' | '\'' | '"').then_some(letter as u8))
                }
            },
            plain => {
                self.has_characters = true;
                matches!(plain, ' '..='~').then_some(plain as u8)
            }
        };
        let word = &start[..start.len() - self.rest.len()];
        byte.map(Some)
            .ok_or_else(|| format!("{} is not a byte", quoted(word)))
    }

    /// A line end within a string is where a terminal or a mail has wrapped it.
    fn next_character(&mut self) -> Result<char, String> {
        let mut characters = self.rest.trim_start_matches('\n').chars();
        let character = characters.next().ok_or("the string has no closing quote")?;
        self.rest = characters.as_str();
        Ok(character)
    }
}
