//! Rows of equal words, as xxd, od, hexdump and i2cdump print them.

use ddc_edid::edid::{BLOCK_LEN, MAX_LEN};

use super::found::damage_at;
use super::text::{Line, Reading, quoted};

/// The radix of a word, its size in bytes, and its digits if it is padded with zeros.
const WORDS: [(u32, usize, Option<usize>); 11] = [
    (16, 1, Some(2)),
    (16, 2, Some(4)),
    (16, 4, Some(8)),
    (16, 8, Some(16)),
    (16, 16, Some(32)),
    (8, 1, Some(3)),
    (8, 2, Some(6)),
    (8, 4, Some(11)),
    (10, 1, None),
    (10, 2, None),
    (2, 1, Some(8)),
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Order {
    HighByteFirst,
    LowByteFirst,
}

#[derive(Clone, Copy)]
pub(super) struct Layout {
    radix: u32,
    size: usize,
    digits: Option<usize>,
    order: Order,
    pub(super) has_offsets: bool,
}

/// A table part of the way through being read.
struct Table {
    layout: Layout,
    bytes: Vec<u8>,
    /// No more bytes than this are wanted, however many a `*` stands for.
    enough: usize,
    /// The length of the first row. What follows that many bytes in a row is its text column.
    row_length: Option<usize>,
    /// Only needed without offsets.
    has_text_column: bool,
    offset_radix: u32,
    /// The line of a `*` whose number of rows the next offset will give.
    repeat: Option<usize>,
    /// The line of a short row, which is at fault if the next offset does not follow.
    short_row: Option<usize>,
}

impl Layout {
    pub(super) fn all_with_offsets() -> impl Iterator<Item = Self> {
        Self::all_without_offsets().map(|layout| Self {
            has_offsets: true,
            ..layout
        })
    }

    pub(super) fn all_without_offsets() -> impl Iterator<Item = Self> {
        WORDS.into_iter().flat_map(|(radix, size, digits)| {
            let orders = [Order::HighByteFirst, Order::LowByteFirst].into_iter();
            orders.take(size).map(move |order| Self {
                radix,
                size,
                digits,
                order,
                has_offsets: false,
            })
        })
    }

    /// Whether a dump's first row can start with `word`.
    pub(super) fn can_start_with(self, word: &str) -> bool {
        if self.has_offsets {
            matches!(word.as_bytes(), [b'0', ..])
        } else {
            self.word(word).is_some()
        }
    }

    fn word(self, word: &str) -> Option<impl Iterator<Item = u8>> {
        if self.digits.is_some_and(|digits| digits != word.len()) {
            return None;
        }
        let value = u128::from_str_radix(word, self.radix).ok()?;
        let bytes = value.to_le_bytes();
        let fits = bytes[self.size..].iter().all(|&byte| byte == 0);
        fits.then(|| {
            (0..self.size).map(move |index| match self.order {
                Order::LowByteFirst => bytes[index],
                Order::HighByteFirst => bytes[self.size - 1 - index],
            })
        })
    }

    /// Only the offsets together show their radix, since one after a `*` may fit several.
    pub(super) fn read(self, lines: &[Line<'_>], enough: usize) -> Reading {
        let mut best = self.read_with_offsets_in(16, lines, enough);
        for radix in [8, 10] {
            if self.has_offsets && best.problem.is_some() {
                let other = self.read_with_offsets_in(radix, lines, enough);
                if (other.lines_used, other.bytes.len()) > (best.lines_used, best.bytes.len()) {
                    best = other;
                }
            }
        }
        best
    }

    fn read_with_offsets_in(self, offset_radix: u32, lines: &[Line<'_>], enough: usize) -> Reading {
        let mut table = Table {
            layout: self,
            bytes: Vec::new(),
            enough,
            row_length: None,
            has_text_column: false,
            offset_radix,
            repeat: None,
            short_row: None,
        };
        let mut reading = Reading::default();
        for line in lines {
            match table.take(*line) {
                Ok(true) => reading.lines_used += 1,
                Ok(false) => break,
                Err(problem) => {
                    reading.problem =
                        Some(damage_at(table.short_row.unwrap_or(line.number), problem));
                    break;
                }
            }
            if table.bytes.len() >= enough {
                break;
            }
        }
        let unfinished_repeat = table.repeat.map(|line| {
            let why = "'*' hides repeated lines, and no offset follows to say how many; dump it \
                       again with -v (or xxd without -a)";
            damage_at(line, why)
        });
        reading.problem = reading.problem.or(unfinished_repeat);
        reading.bytes = table.bytes;
        reading
    }
}

impl Table {
    /// Says whether `line` belongs to the table.
    fn take(&mut self, line: Line<'_>) -> Result<bool, String> {
        if line.text == "*" {
            let is_usable = self.layout.has_offsets && !self.bytes.is_empty();
            return Ok(self.repeat.replace(line.number).is_none() && is_usable);
        }
        let mut words = line.text.split_whitespace().peekable();
        if self.layout.has_offsets && !self.take_offset(words.next().unwrap_or_default())? {
            return Ok(false);
        }
        self.short_row = None;
        // A bare list of numbers may be wrapped anywhere.
        let is_ragged = !self.layout.has_offsets && !self.has_text_column;
        let most = self.row_length.filter(|_| !is_ragged).unwrap_or(MAX_LEN);
        let start = self.bytes.len();
        while self.bytes.len() - start < most
            && let Some(bytes) = words.peek().and_then(|word| self.layout.word(word))
        {
            self.bytes.extend(bytes);
            words.next();
        }
        let length = self.bytes.len() - start;
        if length == 0 && (start == 0 || !self.layout.has_offsets) {
            return Ok(false);
        }
        let row_length = *self.row_length.get_or_insert(length);
        if self.layout.has_offsets && (1..row_length).contains(&length) {
            self.short_row = Some(line.number);
        }
        let Some(word) = words.next() else {
            return Ok(true);
        };
        // The first row sets the length of the rest, so a typing mistake must not pass for the start
        // of its text column. A real one shows the header as dots.
        let shows_header = start == 0
            && (word.starts_with(['>', '|']) || word.starts_with(&".".repeat(length.min(5))));
        let fits = if is_ragged {
            self.has_text_column = shows_header;
            self.has_text_column || word.starts_with(['#', '/'])
        } else if start == 0 && !length.is_power_of_two() {
            shows_header || word.starts_with(['#', '/'])
        } else {
            // A short last row may still have its text column, between two marks.
            length == row_length || word.len() + words.map(str::len).sum::<usize>() <= length + 2
        };
        if !fits {
            return Err(format!("{} does not fit this dump", quoted(word)));
        }
        Ok(true)
    }

    /// Checks a row's offset against the bytes so far, first filling in the rows of a `*`.
    fn take_offset(&mut self, word: &str) -> Result<bool, String> {
        let digits = word.trim_end_matches(':');
        let digits = digits.trim_start_matches("0x").trim_start_matches("0X");
        let value = |radix| usize::from_str_radix(digits, radix).ok();
        match (value(16), self.bytes.is_empty()) {
            (Some(0), at_start) => return Ok(at_start),
            (_, true) => return Ok(false),
            // Within a block it is a mistyped offset, and after one the end of the dump.
            (None, _) if self.repeat.is_some() || self.bytes.len().is_multiple_of(BLOCK_LEN) => {
                return Ok(false);
            }
            _ => {}
        }
        let (length, row) = (self.bytes.len(), self.row_length.unwrap_or(1));
        let fits = |offset: usize| match self.repeat {
            Some(_) => {
                (length..=MAX_LEN).contains(&offset) && (offset - length).is_multiple_of(row)
            }
            None => offset == length,
        };
        let Some(offset) = value(self.offset_radix).filter(|&offset| fits(offset)) else {
            return Err(format!(
                "offset {} does not follow from the {length} bytes before it; a line is missing \
                 or changed",
                quoted(word)
            ));
        };
        self.repeat = None;
        while self.bytes.len() < offset.min(self.enough) {
            self.bytes.extend_from_within(length - row..length);
        }
        Ok(true)
    }
}
