//! The settings of every mode, and their stored form.
//!
//! | Bytes | Version 1 |
//! | --- | --- |
//! | 0 | The version |
//! | 1 to 5 | Brightness, contrast, red, green, blue |
//! | 10 for each mode, the most recently adjusted first | A [`ModeKey`], then width, horizontal position, height, vertical position, pincushion, keystone |

use crate::signal::COUNT_TOLERANCE;
use crate::storage::Record;
use crate::{Adjustment, Fault, Signal, adjustment};

const VERSION: u8 = 1;
const MAX_MODES: usize = 32;
const HEADER_LEN: usize = 6;
const KEY_LEN: usize = 4;
const ENTRY_LEN: usize = 10;

const SHARED: [Adjustment; HEADER_LEN - 1] = [
    Adjustment::Brightness,
    Adjustment::Contrast,
    Adjustment::Red,
    Adjustment::Green,
    Adjustment::Blue,
];
const PER_MODE: [Adjustment; ENTRY_LEN - KEY_LEN] = [
    Adjustment::Width,
    Adjustment::HorizontalPosition,
    Adjustment::Height,
    Adjustment::VerticalPosition,
    Adjustment::Pincushion,
    Adjustment::Keystone,
];

const _: () = assert!(HEADER_LEN + MAX_MODES * ENTRY_LEN <= Record::CAPACITY);

type Entry = [u8; ENTRY_LEN];

/// Two little-endian numbers: 0 and the ID of a standard mode, or the H and V counts of another.
#[derive(Clone, Copy, Debug)]
struct ModeKey(u16, u16);

impl ModeKey {
    fn of(signal: &Signal) -> Self {
        match signal.mode {
            Some(mode) => Self(0, mode.id().into()),
            None => Self(signal.h.count(), signal.v.count()),
        }
    }

    fn matches(self, &[a, b, c, d, ..]: &Entry) -> bool {
        let tolerance = if self.0 == 0 { 0 } else { COUNT_TOLERANCE };
        self.0.abs_diff(u16::from_le_bytes([a, b])) <= tolerance
            && self.1.abs_diff(u16::from_le_bytes([c, d])) <= tolerance
    }

    fn new_entry(self) -> Entry {
        let ([a, b], [c, d]) = (self.0.to_le_bytes(), self.1.to_le_bytes());
        [a, b, c, d, 0, 0, 0, 0, 0, 0]
    }
}

/// The values in force, and the record that holds every mode's. A change of mode reads no storage.
#[derive(Debug)]
#[repr(C)] // The record last, so that the rest is within reach of Thumb's short offsets.
pub(crate) struct Settings {
    values: [u8; adjustment::COUNT],
    mode: Option<ModeKey>,
    pub(crate) record: Record,
}

impl Settings {
    /// The factory settings.
    pub(crate) fn new() -> Self {
        let mut settings = Self {
            values: [0; adjustment::COUNT],
            mode: None,
            record: Record::EMPTY,
        };
        settings.reset();
        settings
    }

    pub(crate) fn get(&self, adjustment: Adjustment) -> u8 {
        self.values.get(adjustment as usize).copied().unwrap_or(0)
    }

    /// Says whether anything changed. Geometry cannot be changed without a mode.
    pub(crate) fn set(&mut self, adjustment: Adjustment, value: u8) -> bool {
        let is_shared = SHARED
            .iter()
            .any(|&shared| shared as u8 == adjustment as u8);
        if value.min(Adjustment::MAX) == self.get(adjustment) {
            return false;
        }
        if is_shared {
            self.put(adjustment, value);
            self.encode(&SHARED, 1);
        } else if let Some(mode) = self.mode {
            self.put(adjustment, value);
            self.move_to_front(mode);
            self.encode(&PER_MODE, HEADER_LEN + KEY_LEN);
        } else {
            return false;
        }
        true
    }

    /// Brings a mode's geometry into force.
    pub(crate) fn select(&mut self, signal: Option<&Signal>) {
        self.mode = signal.map(ModeKey::of);
        let index = self.mode.and_then(|mode| self.find(mode));
        let start = index.map(|index| HEADER_LEN + index * ENTRY_LEN + KEY_LEN);
        self.decode(&PER_MODE, start.unwrap_or(Record::CAPACITY));
    }

    /// Goes back to the factory values, for every mode.
    pub(crate) fn reset(&mut self) {
        self.record.len = 0;
        self.decode(&SHARED, 0);
        self.decode(&PER_MODE, 0);
        (self.record.bytes[0], self.record.len) = (VERSION, HEADER_LEN);
        self.encode(&SHARED, 1);
    }

    /// Takes up a record that has just been loaded.
    pub(crate) fn adopt_record(&mut self) -> Result<(), Fault> {
        match self.record.as_bytes() {
            [] => self.reset(),
            [VERSION, _, _, _, _, _, ..] => self.decode(&SHARED, 1),
            _ => return Err(Fault::UnknownSettings),
        }
        Ok(())
    }

    fn put(&mut self, adjustment: Adjustment, value: u8) {
        if let Some(slot) = self.values.get_mut(adjustment as usize) {
            *slot = value.min(Adjustment::MAX);
        }
    }

    /// Whatever lies past the end of the record takes its factory value.
    fn decode(&mut self, adjustments: &[Adjustment], start: usize) {
        for (&adjustment, index) in adjustments.iter().zip(start..usize::MAX) {
            let stored = self.record.as_bytes().get(index).copied();
            self.put(adjustment, stored.unwrap_or(adjustment.factory_value()));
        }
    }

    fn encode(&mut self, adjustments: &[Adjustment], start: usize) {
        for (&adjustment, index) in adjustments.iter().zip(start..usize::MAX) {
            let value = self.get(adjustment);
            if let Some(slot) = self.record.bytes.get_mut(index) {
                *slot = value;
            }
        }
    }

    fn entries(&self) -> &[Entry] {
        let entries = self.record.as_bytes().get(HEADER_LEN..);
        entries.unwrap_or_default().as_chunks().0
    }

    fn find(&self, mode: ModeKey) -> Option<usize> {
        self.entries().iter().position(|entry| mode.matches(entry))
    }

    /// In a full table, a new mode takes the place of the one adjusted longest ago.
    fn move_to_front(&mut self, mode: ModeKey) {
        let last = self.find(mode).unwrap_or_else(|| {
            let count = (self.entries().len() + 1).min(MAX_MODES);
            self.record.len = HEADER_LEN + count * ENTRY_LEN;
            count - 1
        });
        let mut carried = mode.new_entry();
        let (entries, _) = self.record.bytes[HEADER_LEN..].as_chunks_mut();
        for entry in entries.iter_mut().take(last + 1) {
            carried = core::mem::replace(entry, carried);
        }
    }
}
