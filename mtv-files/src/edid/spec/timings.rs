//! The entries of a spec's `modes` and `detailed_timings`.

use std::fmt;

use ddc_edid::edid::{Axis, DetailedTiming, Mode, Polarity};
use serde::de::value::MapAccessDeserializer;
use serde::{Deserialize, Deserializer, de};

use crate::ErrorKind::Invalid;
use crate::edid::mode::{VideoMode, with_valid_clock};
use crate::video::{ModeName, Modeline};
use crate::words::Word;
use crate::{Error, Result};

/// A detailed timing, given as a table, a modeline or a standard mode's name.
pub(super) struct Timing {
    pub(super) timing: DetailedTiming,
    /// How that differs from what was given.
    pub(super) remarks: Vec<String>,
}

/// Such as `800x600@60` or `1024x768i@87`, or a modeline.
pub(super) enum ModeEntry {
    Coded(Mode),
    Modeline(Timing),
}

#[derive(Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Table {
    modeline: Option<String>,
    pixel_clock_khz: Option<u32>,
    h_active: Option<u16>,
    h_front_porch: Option<u16>,
    h_sync_width: Option<u16>,
    h_back_porch: Option<u16>,
    h_polarity: Option<Word<Polarity>>,
    v_active: Option<u16>,
    v_front_porch: Option<u16>,
    v_sync_width: Option<u16>,
    v_back_porch: Option<u16>,
    v_polarity: Option<Word<Polarity>>,
    interlaced: bool,
    image_mm: [u16; 2],
}

impl Timing {
    fn of_text(text: &str) -> Result<Self> {
        let mut remarks = Vec::new();
        let timing = text.parse::<VideoMode>()?.timing(&mut remarks)?;
        Ok(Self { timing, remarks })
    }

    fn of_table(mut table: Table) -> Result<Self> {
        let image_mm = std::mem::take(&mut table.image_mm);
        let mut entry = match table.modeline.take() {
            Some(text) if table == Table::default() => Self::of_text(&text)?,
            Some(_) => bail!(
                Invalid,
                "a modeline has every figure but `image_mm`; leave the others out"
            ),
            None => {
                let mut remarks = Vec::new();
                let timing = with_valid_clock(table.figures()?, &mut remarks);
                Self { timing, remarks }
            }
        };
        [
            entry.timing.horizontal.image_mm,
            entry.timing.vertical.image_mm,
        ] = image_mm;
        Ok(entry)
    }
}

impl Table {
    fn figures(&self) -> Result<DetailedTiming> {
        fn given<T>(value: Option<T>, key: &str) -> Result<T> {
            value.ok_or_else(|| Error::new(Invalid, format_args!("missing field `{key}`")))
        }
        let mut timing = DetailedTiming::new(
            given(self.pixel_clock_khz, "pixel_clock_khz")?,
            Axis::new(
                given(self.h_active, "h_active")?,
                given(self.h_front_porch, "h_front_porch")?,
                given(self.h_sync_width, "h_sync_width")?,
                given(self.h_back_porch, "h_back_porch")?,
            ),
            Axis::new(
                given(self.v_active, "v_active")? / (1 + u16::from(self.interlaced)),
                given(self.v_front_porch, "v_front_porch")?,
                given(self.v_sync_width, "v_sync_width")?,
                given(self.v_back_porch, "v_back_porch")?,
            ),
        );
        timing.interlaced = self.interlaced;
        let polarity = |word: Option<Word<Polarity>>| word.unwrap_or_default().0;
        Ok(timing.with_polarities(polarity(self.h_polarity), polarity(self.v_polarity)))
    }
}

/// serde's untagged enums would lose the line and the cause of a mistake.
impl<'de> Deserialize<'de> for Timing {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(TextOrTable)
    }
}

struct TextOrTable;

impl<'de> de::Visitor<'de> for TextOrTable {
    type Value = Timing;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a table, a modeline or a mode's name")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Timing, E> {
        Timing::of_text(text).map_err(E::custom)
    }

    fn visit_map<M: de::MapAccess<'de>>(self, map: M) -> Result<Timing, M::Error> {
        Timing::of_table(Table::deserialize(MapAccessDeserializer::new(map))?)
            .map_err(de::Error::custom)
    }
}

/// An error from within a visitor gets the line of its own entry, and not that of the list.
impl<'de> Deserialize<'de> for ModeEntry {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_str(NameOrModeline)
    }
}

struct NameOrModeline;

impl de::Visitor<'_> for NameOrModeline {
    type Value = ModeEntry;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a mode like \"800x600@60\", or a modeline")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<ModeEntry, E> {
        if Modeline::is_meant(text) {
            return TextOrTable.visit_str(text).map(ModeEntry::Modeline);
        }
        let mode = ModeName::parse(text).and_then(ModeName::coded);
        mode.map(ModeEntry::Coded).ok_or_else(|| {
            E::custom(format_args!(
                "{text:?} is not a mode; write one like \"800x600@60\", or a modeline"
            ))
        })
    }
}
