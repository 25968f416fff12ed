//! Splitting the `vcp(…)` and `cmds(…)` lists of a capabilities string into codes and values.

/// Finds `keyword(`, in any case. Returns the text before it and all the text after it.
pub(super) fn split_at_keyword<'a>(text: &'a [u8], keyword: &str) -> Option<(&'a [u8], &'a [u8])> {
    (0..text.len()).find_map(|start| {
        let (before, rest) = text.split_at_checked(start)?;
        let (word, rest) = rest.split_at_checked(keyword.len())?;
        let rest = (word.eq_ignore_ascii_case(keyword.as_bytes())).then_some(rest)?;
        Some((before, rest.trim_ascii_start().strip_prefix(b"(")?))
    })
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Code(u8),
    /// A number in the brackets after a code.
    Value(u8),
    /// A word that is not hex, a missing bracket, or one too many.
    Malformed,
}

/// The tokens of every list with one keyword, in a single pass over the text.
#[derive(Clone, Debug)]
pub(super) struct Tokens<'a> {
    keyword: &'static str,
    rest: &'a [u8],
    /// The hex digits of the last word that have not been returned yet.
    digits: &'a [u8],
    /// How many brackets are open, counting the list's own. `None` between lists.
    depth: Option<usize>,
}

impl<'a> Tokens<'a> {
    pub(super) const fn new(text: &'a [u8], keyword: &'static str) -> Self {
        Self {
            keyword,
            rest: text,
            digits: &[],
            depth: None,
        }
    }

    /// Reads one word or punctuation mark, and returns whether it is well formed.
    fn read_word(&mut self, depth: usize) -> bool {
        let is_in_word = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'_';
        let length = self.rest.iter().take_while(is_in_word).count().max(1);
        let Some((word, rest)) = self.rest.split_at_checked(length) else {
            self.depth = None;
            return depth == 0;
        };
        let mut is_well_formed = true;
        match (word, hex_digits(word), depth) {
            (b"(", ..) => self.depth = Some(depth.max(1) + 1),
            (b")", ..) => self.depth = Some(depth.saturating_sub(1)),
            ([b',' | b' ' | b'\0' | b'\t' | b'\r' | b'\n'], ..) => {}
            // One bracket too many ends the list early, but single codes after it still belong.
            ([_, _], Some(digits), 0) => {
                (self.digits, self.depth, is_well_formed) = (digits, Some(1), false);
            }
            (_, Some(digits), 1 | 2) => self.digits = digits,
            // The values of a value, which are left out.
            (_, Some(_), 3..) => {}
            (_, None, 1..) if length < 3 || !rest.trim_ascii_start().starts_with(b"(") => {
                is_well_formed = false;
            }
            // The list has ended, or the next keyword has come with a bracket still open. The word
            // stays unread, since it may start another list.
            _ => {
                self.depth = None;
                return depth == 0;
            }
        }
        self.rest = rest;
        is_well_formed
    }
}

impl Iterator for Tokens<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        while self.digits.is_empty() {
            let Some(depth) = self.depth else {
                (_, self.rest) = split_at_keyword(core::mem::take(&mut self.rest), self.keyword)?;
                self.depth = Some(1);
                continue;
            };
            if !self.read_word(depth) {
                return Some(Token::Malformed);
            }
        }
        let (pair, digits) = (self.digits.split_at_checked(2)).unwrap_or((self.digits, &[]));
        self.digits = digits;
        let nibbles = pair.iter().filter_map(|&b| char::from(b).to_digit(16));
        let number = nibbles.fold(0, |number, nibble| number << 4 | nibble as u8);
        Some(match self.depth {
            Some(1) => Token::Code(number),
            _ => Token::Value(number),
        })
    }
}

/// The digits of a word that is one hex digit, or pairs of them. One number may follow `0x`.
fn hex_digits(word: &[u8]) -> Option<&[u8]> {
    let digits = match word {
        [b'0', b'x' | b'X', digits @ ..] if matches!(digits.len(), 1 | 2) => digits,
        _ => word,
    };
    let is_whole = digits.len() == 1 || digits.len() % 2 == 0;
    (is_whole && digits.iter().all(u8::is_ascii_hexdigit)).then_some(digits)
}
