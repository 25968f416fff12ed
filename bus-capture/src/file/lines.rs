//! Lines of text with any ending, in bounded memory.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::BufRead;

use crate::Error;

const LONGEST: usize = 1 << 20;

pub(super) struct Lines<'a> {
    file: &'a mut dyn BufRead,
    line: Vec<u8>,
    number: u64,
    /// The byte that ended the line, unless the file did.
    ending: Option<u8>,
}

impl<'a> Lines<'a> {
    pub(super) fn new(file: &'a mut dyn BufRead) -> Self {
        Self {
            file,
            line: Vec::new(),
            number: 0,
            ending: None,
        }
    }

    /// Goes on to the next line that is not blank, and says whether there is one.
    pub(super) fn advance(&mut self) -> Result<bool, Error> {
        loop {
            self.line.clear();
            let previous = self.ending.take();
            while self.ending.is_none() && self.line.len() <= LONGEST {
                let piece = self.file.fill_buf()?;
                if piece.is_empty() {
                    break;
                }
                let end = piece.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
                self.line.extend(&piece[..end.unwrap_or(piece.len())]);
                self.ending = end.map(|end| piece[end]);
                let used = end.map_or(piece.len(), |end| end + 1);
                self.file.consume(used);
            }
            let ends_crlf =
                self.line.is_empty() && (previous, self.ending) == (Some(b'\r'), Some(b'\n'));
            self.number += u64::from(!ends_crlf);
            if self.line.len() > LONGEST {
                return Err(self.error("it is over 1 MiB long, so this is not a capture"));
            }
            let is_blank = self.bytes().is_empty();
            if !is_blank || self.ending.is_none() {
                return Ok(!is_blank);
            }
        }
    }

    pub(super) fn bytes(&self) -> &[u8] {
        let without_bom = self.line.strip_prefix(b"\xEF\xBB\xBF");
        let line = without_bom.unwrap_or(&self.line);
        line.strip_suffix(b"\x1A").unwrap_or(line).trim_ascii()
    }

    pub(super) fn text(&self) -> Cow<'_, str> {
        String::from_utf8_lossy(self.bytes())
    }

    /// Whether the file stops in this line, which may then be only half written.
    pub(super) fn is_cut(&self) -> bool {
        self.ending.is_none()
    }

    pub(super) fn error(&self, why: impl Display) -> Error {
        Error::format(format_args!("line {}: {why}", self.number))
    }
}
