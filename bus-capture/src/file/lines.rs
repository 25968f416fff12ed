//! Lines of text with any ending, in bounded memory.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, BufRead, BufReader, Seek};

use tempfile::SpooledTempFile;

use crate::Error;
use crate::spool::{KEPT_IN_MEMORY, cannot_copy};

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
            // A table that was copied from a forum may still be in its Markdown fence.
            let is_blank = matches!(self.bytes(), [] | [b'`', b'`', b'`', ..]);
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

    pub(super) const fn number(&self) -> u64 {
        self.number
    }

    pub(super) fn error(&self, why: impl Display) -> Error {
        at_line(self.number, why)
    }
}

pub(super) fn at_line(number: u64, why: impl Display) -> Error {
    Error::format(format_args!("line {number}: {why}"))
}

/// Text that must be read twice, although it may come from a pipe.
pub(super) struct TextCopy(SpooledTempFile);

impl TextCopy {
    pub(super) fn of(file: &mut dyn BufRead) -> io::Result<Self> {
        let mut copy = SpooledTempFile::new(KEPT_IN_MEMORY);
        io::copy(file, &mut copy).map_err(cannot_copy)?;
        Ok(Self(copy))
    }

    pub(super) fn read<T>(
        &mut self,
        read: impl FnOnce(&mut Lines<'_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.0.rewind()?;
        read(&mut Lines::new(&mut BufReader::new(&mut self.0)))
    }
}
