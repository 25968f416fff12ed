//! The rows of hex in a line, whatever stands around them.

use ddc_edid::edid::HEADER;

use super::text::Line;

/// Every run of this many bytes is a row. Of shorter ones, only a line's longest is.
const LONG_RUN: usize = 16;

/// Words of hex digits, all of one width, with only spaces or commas between them.
pub(super) struct Row<'a> {
    pub(super) line: usize,
    pub(super) bytes: Vec<u8>,
    /// Whether words come before it, such as a time stamp or a value's name.
    pub(super) is_labelled: bool,
    /// The text after it.
    pub(super) tail: &'a str,
    /// A long word in it that is not quite hex.
    pub(super) mistyped_word: Option<&'a str>,
    /// Whether just one odd word separates it from more hex, as a typing mistake would.
    pub(super) is_interrupted: bool,
    width: usize,
}

pub(super) fn of<'a>(line: &Line<'a>) -> Vec<Row<'a>> {
    let mut runs: Vec<Row<'a>> = Vec::new();
    // How many words back the last run ended, if only separators and words have come since.
    let mut distance = None;
    for (index, (gap, word, tail)) in words(line.text).enumerate() {
        distance = distance
            .filter(|_| only_separates(gap))
            .map(|words| words + 1);
        let Some((bytes, mistyped_word)) = read_word(word) else {
            continue;
        };
        let last = runs.last_mut().filter(|run| run.width == bytes.len());
        match (last, distance.replace(0)) {
            (Some(run), Some(1)) => {
                run.bytes.extend(bytes);
                (run.tail, run.mistyped_word) = (tail, run.mistyped_word.or(mistyped_word));
            }
            (last, distance) => {
                let is_interrupted = last.is_some() && distance == Some(2);
                last.into_iter()
                    .for_each(|run| run.is_interrupted |= is_interrupted);
                let (line, width, is_labelled) = (line.number, bytes.len(), index > 0);
                runs.push(Row {
                    line,
                    bytes,
                    is_labelled,
                    tail,
                    mistyped_word,
                    is_interrupted,
                    width,
                });
            }
        }
    }
    let is_row = |run: &Row<'_>| {
        run.bytes.len() >= LONG_RUN || run.bytes.windows(HEADER.len()).any(|start| start == HEADER)
    };
    if runs.iter().any(is_row) {
        runs.retain(is_row);
        return runs;
    }
    runs.into_iter()
        .max_by_key(|run| run.bytes.len())
        .into_iter()
        .collect()
}

/// Each word, between the gap before it and all the text after it.
fn words(mut rest: &str) -> impl Iterator<Item = (&str, &str, &str)> {
    std::iter::from_fn(move || {
        let (gap, text) = rest.split_at(rest.find(char::is_alphanumeric)?);
        let end = text.find(|c: char| !c.is_alphanumeric());
        let (word, tail) = text.split_at(end.unwrap_or(text.len()));
        rest = tail;
        Some((gap, word, tail))
    })
}

fn only_separates(gap: &str) -> bool {
    matches!(gap, ":" | "-" | "+" | "\\" | "', '" | "\", \"")
        || gap.chars().all(|c| c.is_whitespace() || c == ',')
}

/// A word's bytes, and the word itself if they had to be guessed.
fn read_word(word: &str) -> Option<(Vec<u8>, Option<&str>)> {
    let digits = match word.as_bytes() {
        [b'0', b'x' | b'X', digit] => &[b'0', *digit][..],
        // That is a number, such as the flags in an INF file.
        [b'0', b'x' | b'X', digits @ ..] if (3..2 * LONG_RUN).contains(&digits.len()) => {
            return None;
        }
        [b'0', b'x' | b'X', digits @ ..] | [b'x' | b'X', digits @ ..] | digits => digits,
    };
    if let Ok(bytes) = hex::decode(digits) {
        return (!bytes.is_empty()).then_some((bytes, None));
    }
    let strays = digits
        .iter()
        .filter(|digit| !digit.is_ascii_hexdigit())
        .count();
    let guess = |pair| hex::decode(pair).map_or(0, |byte| byte[0]);
    let has_header = digits
        .get(..2 * HEADER.len())
        .is_some_and(|start| hex::decode(start) == Ok(HEADER.into()));
    (digits.len() >= 2 * LONG_RUN - 1 && (strays <= 2 || has_header))
        .then(|| (digits.chunks(2).map(guess).collect(), Some(word)))
}
