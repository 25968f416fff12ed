//! The stored form of the settings. `docs/firmware.md` has its tables.
//!
//! Version 2 names each value by its VCP code, so it can be read with any list of knobs. Version 1
//! is the same with the codes left out, and is still written for the list that it implies.

use mtv003::{HRate, VRate, VideoMode};

use crate::Signal;
use crate::description::{Access, Knob, Parts, Rates, Scope};
use crate::storage::Record;
use crate::sync::COUNT_TOLERANCE;

const VERSION_1_SHARED: &[u8] = &[0x10, 0x12, 0x16, 0x18, 0x1A];
const VERSION_1_EACH_MODE: &[u8] = &[0x22, 0x20, 0x32, 0x30, 0x24, 0x42];
const MAX_ENTRIES: usize = 32;
const KEY_LEN: usize = 4;
/// In the first number of a key: the entry is a preset from the service menu.
const PRESET: u16 = 0x8000;
/// The value of a knob that was added after its entry was made.
const UNSET: u8 = 0xFF;

/// 0 and the ID of a standard mode, or the H and V counts of another.
#[derive(Clone, Copy, Debug)]
pub(super) struct ModeKey(u16, u16);

impl ModeKey {
    pub(super) fn of(signal: &Signal) -> Self {
        match signal.mode {
            Some(mode) => Self(0, mode.id().into()),
            None => Self(signal.h.count(), signal.v.count()),
        }
    }

    pub(super) fn matches(self, other: Self) -> bool {
        let tolerance = if self.0 == 0 { 0 } else { COUNT_TOLERANCE };
        self.0.abs_diff(other.0) <= tolerance && self.1.abs_diff(other.1) <= tolerance
    }

    pub(super) fn rates(self) -> Option<Rates> {
        let (h_hz, v_millihertz) = match HRate::from_count(self.0) {
            Ok(h) => (h.hz(), VRate::from_count(self.1).ok()?.millihertz()),
            Err(_) => VideoMode::from_id(self.1 as u8).map(|m| (m.h_hz(), m.v_millihertz()))?,
        };
        Some(Rates { h_hz, v_millihertz })
    }
}

/// Values, each with its VCP code.
#[derive(Clone, Copy, Default)]
pub(super) struct Values<'a> {
    codes: &'a [u8],
    values: &'a [u8],
}

impl Values<'_> {
    pub(super) fn get(self, knob: &Knob) -> Option<u8> {
        let index = self.codes.iter().position(|&code| code == knob.code.0)?;
        let value = self.values.get(index).filter(|&&value| value != UNSET)?;
        Some(Knob::MAX.min(*value))
    }
}

/// One mode's values.
#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    pub(super) key: ModeKey,
    pub(super) owner: Access,
    values: Values<'a>,
    shared: Values<'a>,
}

impl Entry<'_> {
    /// A knob that used to be for all modes keeps that value.
    pub(super) fn get(&self, knob: &Knob) -> Option<u8> {
        self.values.get(knob).or(self.shared.get(knob))
    }
}

/// A parsed record. The default is an empty one.
#[derive(Clone, Copy, Default)]
pub(super) struct Stored<'a> {
    pub(super) shared: Values<'a>,
    mode_codes: &'a [u8],
    entries: &'a [u8],
}

impl<'a> Stored<'a> {
    /// `None` for a format that is not known.
    pub(super) fn parse(record: &'a Record) -> Option<Self> {
        let (codes, mode_codes, rest) = match record.as_bytes() {
            [] => return Some(Self::default()),
            [1, rest @ ..] => (VERSION_1_SHARED, VERSION_1_EACH_MODE, rest),
            [2, 0, 0, ..] => return None,
            &[2, shared, each_mode, ref rest @ ..] => {
                let (codes, rest) = rest.split_at_checked(shared.into())?;
                let (mode_codes, rest) = rest.split_at_checked(each_mode.into())?;
                (codes, mode_codes, rest)
            }
            _ => return None,
        };
        let (values, entries) = rest.split_at_checked(codes.len())?;
        Some(Self {
            shared: Values { codes, values },
            mode_codes,
            entries,
        })
    }

    /// The most recently adjusted first.
    pub(super) fn entries(self) -> impl Iterator<Item = Entry<'a>> + Clone {
        let (mut rest, codes) = (self.entries, self.mode_codes);
        core::iter::from_fn(move || {
            let (&[a, b, c, d], after_key) = rest.split_first_chunk::<KEY_LEN>()?;
            let (values, after_values) = after_key.split_at_checked(codes.len())?;
            rest = after_values;
            let first = u16::from_le_bytes([a, b]);
            Some(Entry {
                key: ModeKey(first & !PRESET, u16::from_le_bytes([c, d])),
                owner: if first & PRESET == 0 {
                    Access::User
                } else {
                    Access::Service
                },
                values: Values { codes, values },
                shared: self.shared,
            })
        })
    }
}

/// Makes a record for a list of knobs.
pub(super) struct Writer {
    parts: &'static Parts,
    pub(super) record: Record,
}

impl Writer {
    /// Starts with the values that all modes share.
    pub(super) fn new(parts: &'static Parts, value: &dyn Fn(&Knob) -> Option<u8>) -> Self {
        let mut writer = Self {
            parts,
            record: Record::EMPTY,
        };
        let codes = |scope| knobs(parts, scope).map(|knob| knob.code.0);
        let (shared, each_mode) = (codes(Scope::AllModes), codes(Scope::EachMode));
        let is_version_1 = parts.service_key.is_none()
            && shared.clone().eq(VERSION_1_SHARED.iter().copied())
            && each_mode.clone().eq(VERSION_1_EACH_MODE.iter().copied());
        if is_version_1 {
            writer.record.extend([1]);
        } else {
            let counts = [&shared, &each_mode].map(|codes| codes.clone().count() as u8);
            let header = [2].into_iter().chain(counts).chain(shared).chain(each_mode);
            writer.record.extend(header);
        }
        writer.push_values(Scope::AllModes, value);
        writer
    }

    /// How many entries fit a record of `capacity` bytes. Ask before pushing any.
    pub(super) fn room(&self, capacity: usize) -> usize {
        let entry_len = KEY_LEN + knobs(self.parts, Scope::EachMode).count();
        let free = capacity.saturating_sub(self.record.as_bytes().len());
        free.checked_div(entry_len).unwrap_or(0).min(MAX_ENTRIES)
    }

    pub(super) fn push(
        &mut self,
        key: ModeKey,
        owner: Access,
        value: &dyn Fn(&Knob) -> Option<u8>,
    ) {
        let flag = if owner == Access::Service { PRESET } else { 0 };
        let ([a, b], [c, d]) = ((key.0 | flag).to_le_bytes(), key.1.to_le_bytes());
        self.record.extend([a, b, c, d]);
        self.push_values(Scope::EachMode, value);
    }

    fn push_values(&mut self, scope: Scope, value: &dyn Fn(&Knob) -> Option<u8>) {
        let values = knobs(self.parts, scope).map(|knob| value(knob).unwrap_or(UNSET));
        self.record.extend(values);
    }
}

fn knobs(parts: &Parts, scope: Scope) -> impl Iterator<Item = &'static Knob> + Clone {
    parts.knobs.iter().filter(move |knob| knob.scope == scope)
}
