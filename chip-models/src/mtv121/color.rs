//! The eight colours of three output pins.

/// The levels of ROUT, GOUT and BOUT.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Color {
    /// None of them.
    #[default]
    Black,
    /// B.
    Blue,
    /// G.
    Green,
    /// G and B.
    Cyan,
    /// R.
    Red,
    /// R and B.
    Magenta,
    /// R and G.
    Yellow,
    /// All three.
    White,
}

const BY_BITS: [Color; 8] = [
    Color::Black,
    Color::Blue,
    Color::Green,
    Color::Cyan,
    Color::Red,
    Color::Magenta,
    Color::Yellow,
    Color::White,
];

impl Color {
    /// The colour in the lowest three bits, R the highest.
    pub(super) fn from_bits(bits: u8) -> Self {
        BY_BITS[usize::from(bits & 0b111)]
    }

    pub(super) fn from_letter(letter: char) -> Option<Self> {
        (BY_BITS.into_iter()).find(|color| color.letter() == letter.to_ascii_uppercase())
    }

    /// Its initial, or `K` for black.
    #[must_use]
    pub fn letter(self) -> char {
        char::from(b"KBGCRMYW"[self as usize])
    }

    /// Red, green and blue, each 0 or 255.
    #[must_use]
    pub fn rgb(self) -> [u8; 3] {
        [0b100, 0b010, 0b001].map(|bit| if self as u8 & bit == 0 { 0 } else { 255 })
    }
}
