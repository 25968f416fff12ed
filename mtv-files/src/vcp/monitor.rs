//! Which monitor a settings file came from.

use std::fmt;
use std::ops::Range;

use ddc_edid::Edid;
use ddc_edid::edid::{Block, TextField};

use crate::ErrorKind::Damaged;
use crate::{Error, Result, printable};

/// The bytes of an EDID that hold the maker, the product code, the serial number and the date.
const IDENTITY: Range<usize> = 8..18;

/// What a file says of its monitor. It displays as the name and serial number.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Monitor {
    /// The maker's three letters.
    pub manufacturer: Option<String>,
    /// The product name.
    pub name: Option<String>,
    /// The maker's number for the model.
    pub product_code: Option<u16>,
    /// The serial number as text.
    pub serial_text: Option<String>,
    /// The first block of its EDID.
    pub edid: Option<Block>,
}

/// Whether a file came from the monitor that is connected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Likeness {
    /// All that the file says of its monitor is true of this one.
    Same,
    /// The two differ in this, such as "serial number".
    Other(&'static str),
    /// The file does not say.
    Unknown,
}

impl Monitor {
    /// The monitor that has this EDID.
    #[must_use]
    pub fn of(edid: Edid<'_>) -> Self {
        // Of two descriptors of a kind, ddcutil takes the last, and its `loadvcp` compares them.
        let text = |field: TextField| {
            let last = edid
                .descriptors()
                .filter_map(|found| field.of(&found))
                .last()?;
            Some(String::from_utf8_lossy(last.as_bytes()).trim().to_owned())
                .filter(|text| !text.is_empty())
        };
        Self {
            manufacturer: Some(edid.manufacturer().to_string()),
            name: text(TextField::Name),
            product_code: Some(edid.product_code()),
            serial_text: text(TextField::Serial),
            edid: Some(*edid.base_block()),
        }
    }

    /// Compares only what tells one monitor from another, so an edited mode makes no difference.
    #[must_use]
    pub fn likeness(&self, connected: Edid<'_>) -> Likeness {
        let here = Self::of(connected);
        let in_edid = self
            .edid
            .as_ref()
            .and_then(|block| Edid::new(block).ok())
            .map(Self::of);
        let difference = [Some(self), in_edid.as_ref()]
            .into_iter()
            .flatten()
            .find_map(|one| one.difference(&here));
        match difference {
            Some(what) => Likeness::Other(what),
            None if *self == Self::default() => Likeness::Unknown,
            None => Likeness::Same,
        }
    }

    fn difference(&self, here: &Self) -> Option<&'static str> {
        let differs = |ours: &Option<String>, theirs: &Option<String>| {
            let plain = |text: &String| printable::line(text).to_uppercase();
            ours.is_some() && ours.as_ref().map(plain) != theirs.as_ref().map(plain)
        };
        let identity = |edid: Option<Block>| edid.map(|block| block[IDENTITY].to_vec());
        let checks = [
            ("maker", differs(&self.manufacturer, &here.manufacturer)),
            ("name", differs(&self.name, &here.name)),
            (
                "product code",
                self.product_code.is_some() && self.product_code != here.product_code,
            ),
            (
                "serial number",
                differs(&self.serial_text, &here.serial_text),
            ),
            (
                "serial number or date",
                self.edid.is_some() && identity(self.edid) != identity(here.edid),
            ),
        ];
        checks
            .into_iter()
            .find_map(|(what, differs)| differs.then_some(what))
    }
}

impl fmt::Display for Monitor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts = [
            self.manufacturer.clone(),
            self.name.as_ref().map(|name| format!("\"{name}\"")),
            self.serial_text
                .as_ref()
                .map(|serial| format!("number {serial}")),
        ];
        let words = Vec::from_iter(parts.into_iter().flatten()).join(" ");
        f.write_str(&printable::line(if words.is_empty() {
            "an unnamed monitor"
        } else {
            &words
        }))
    }
}

pub(super) fn base_block(digits: &str) -> Result<Block> {
    let block = hex::decode(digits)
        .ok()
        .and_then(|bytes| bytes.first_chunk().copied());
    block.ok_or_else(|| {
        Error::new(
            Damaged,
            "the EDID is not 256 hex digits; mend this line, or delete it",
        )
    })
}
