//! A byte, in any of the number formats that an analyser offers.

/// What a cell with no prefix is written in. `4` and `50` fit several, so the whole table decides.
#[derive(Clone, Copy)]
pub(super) enum Radix {
    Decimal,
    Ascii,
    Hex,
}

impl Radix {
    /// The likeliest first.
    pub(super) const ALL: [Self; 3] = [Self::Decimal, Self::Ascii, Self::Hex];
}

/// A cell's value under each of [`Radix::ALL`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Number([Option<u8>; 3]);

impl Number {
    pub(super) fn value(self, radix: Radix) -> Option<u8> {
        self.0[radix as usize]
    }

    pub(super) fn is_a_byte(self) -> bool {
        self.0.iter().any(Option::is_some)
    }

    pub(super) fn parse(cell: &str) -> Self {
        let text = cell.trim();
        match stating_its_radix(text) {
            Some(value) => Self([Some(value); 3]),
            None => Self([text.parse().ok(), ascii(cell), two_hex_digits(text)]),
        }
    }

    /// For a program that writes only hex, and with no prefix.
    pub(super) fn parse_hex(cell: &str) -> Self {
        let text = cell.trim();
        Self([stating_its_radix(text).or(two_hex_digits(text)); 3])
    }
}

/// `0x50`, `0b 0101 0000`, or `P (0x50)`.
fn stating_its_radix(text: &str) -> Option<u8> {
    let in_brackets = text.strip_suffix(')').and_then(|it| it.rsplit_once('('));
    let text = in_brackets.map_or(text, |(_, number)| number);
    match text.split_at_checked(2)? {
        ("0x" | "0X", digits) => u8::from_str_radix(digits, 16).ok(),
        ("0b" | "0B", digits) => u8::from_str_radix(&digits.replace(' ', ""), 2).ok(),
        _ => None,
    }
}

fn two_hex_digits(text: &str) -> Option<u8> {
    u8::from_str_radix(text, 16)
        .ok()
        .filter(|_| text.len() == 2)
}

/// Logic 1 writes a byte that has no character in decimal, as `'160'`, and Logic 2 as `\xA0`.
fn ascii(cell: &str) -> Option<u8> {
    let text = if cell == " " { cell } else { cell.trim() };
    match text.as_bytes() {
        &[character] => Some(character),
        b"' '" => Some(b' '),
        b"COMMA" => Some(b','),
        br"\0" => Some(0),
        br"\t" => Some(b'\t'),
        br"\n" => Some(b'\n'),
        br"\r" => Some(b'\r'),
        br"\\" => Some(b'\\'),
        [b'\\', b'x', ..] => two_hex_digits(&text[2..]),
        _ => text.strip_prefix('\'')?.strip_suffix('\'')?.parse().ok(),
    }
}
