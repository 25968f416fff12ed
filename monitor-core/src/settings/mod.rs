//! The current mode's values, and those of every other mode.

mod format;

use ddc_edid::ci::VcpCode;

use crate::description::{Access, MAX_KNOBS, Parts, Rates, Scope};
use crate::storage::Record;
use crate::{Band, Fault, Knob, Preset, Signal, ValueError};
use format::{Entry, ModeKey, Stored, Writer};

/// The record holds every mode's values, so a change of mode reads no storage.
#[derive(Debug)]
pub(crate) struct Settings {
    parts: &'static Parts,
    /// The menu's access level: user or service.
    pub(crate) access: Access,
    /// The longest record that the storage takes.
    capacity: usize,
    mode: Option<ModeKey>,
    /// What the deflection scans, which chooses the preset.
    rates: Option<Rates>,
    /// The factory's preset, if this mode started from one.
    preset: Option<&'static Preset>,
    values: [u8; MAX_KNOBS],
    pub(crate) record: Record,
}

impl Settings {
    /// The factory settings.
    pub(crate) fn new(parts: &'static Parts, capacity: usize) -> Self {
        let mut settings = Self {
            parts,
            access: Access::User,
            capacity: capacity.min(Record::CAPACITY),
            mode: None,
            rates: None,
            preset: None,
            values: [0; MAX_KNOBS],
            record: Record::EMPTY,
        };
        settings.load_values();
        settings
    }

    /// Each knob with its value.
    pub(crate) fn all(&self) -> impl Iterator<Item = (&'static Knob, u8)> + Clone {
        self.parts.knobs.iter().zip(self.values.iter().copied())
    }

    pub(crate) fn get(&self, code: VcpCode) -> Option<u8> {
        let found = self.all().find(|(knob, _)| knob.code == code);
        found.map(|(_, value)| value)
    }

    /// The level of the knob with this index. Values are coarser than levels, so a knob that is
    /// still at its preset gives the preset's own level.
    pub(crate) fn level(&self, index: usize) -> u8 {
        self.all().nth(index).map_or(0, |(knob, value)| {
            let preset = self.preset.and_then(|preset| preset.level(knob.output));
            let untouched = preset.filter(|&level| knob.value(level) == value);
            untouched.unwrap_or(knob.level(value))
        })
    }

    /// Says whether anything changed.
    pub(crate) fn set(&mut self, code: VcpCode, value: u8) -> Result<bool, ValueError> {
        let mut knobs = self.parts.knobs.iter().zip(&mut self.values);
        let found = knobs.find(|(knob, _)| knob.code == code);
        let (knob, slot) = found.ok_or(ValueError::NoSuchKnob)?;
        let mode = match knob.scope {
            _ if value > Knob::MAX => return Err(ValueError::TooHigh),
            Scope::EachMode => Some(self.mode.ok_or(ValueError::NoMode)?),
            Scope::AllModes => None,
        };
        if *slot == value {
            return Ok(false);
        }
        *slot = value;
        // A new preset replaces the user's values for the mode too, or it would not show.
        let is_replaced = |entry: &Entry<'_>| {
            entry.owner <= self.access && mode.is_some_and(|mode| mode.matches(entry.key))
        };
        self.record = self.rewritten(&|knob| self.get(knob.code), mode, &is_replaced);
        Ok(true)
    }

    /// Loads a mode's values, or with no signal the preset nearest to `otherwise`.
    pub(crate) fn select(&mut self, signal: Option<&Signal>, otherwise: Option<Rates>) {
        self.mode = signal.map(ModeKey::of);
        self.rates = signal.map(Signal::rates).or(otherwise);
        self.load_values();
    }

    /// Resets everything that this access level can change, in every mode.
    pub(crate) fn reset(&mut self, level: Access) {
        let shared = |knob: &Knob| match knob.access > level {
            true => self.get(knob.code),
            false => Some(knob.default),
        };
        self.record = self.rewritten(&shared, None, &|entry| entry.owner <= level);
        self.load_values();
    }

    /// Applies a record that has just been loaded, or the factory settings if it is unusable.
    pub(crate) fn adopt_record(&mut self, loaded: Result<(), Fault>) -> Result<(), Fault> {
        let known = Stored::parse(&self.record).ok_or(Fault::UnknownSettings);
        let result = loaded.and(known.map(drop));
        if result.is_err() {
            self.record.set(&[]);
        }
        self.load_values();
        result
    }

    fn load_values(&mut self) {
        let stored = Stored::parse(&self.record).unwrap_or_default();
        let is_this_mode = |entry: &Entry<'_>| self.mode.is_some_and(|key| key.matches(entry.key));
        let users = (stored.entries()).find(|e| e.owner == Access::User && is_this_mode(e));

        // Another band's levels suit other switches, and its B+ can harm this band.
        let distance = |other| {
            let rates = (self.rates).filter(|&ours| Band::is_shared(self.parts.bands, ours, other));
            rates.map(|rates| rates.distance(other))
        };
        let presets = self.parts.presets.iter();
        let factory = presets.filter_map(|preset| Some((distance(preset.rates)?, preset)));
        let factory = factory.min_by_key(|&(distance, _)| distance);
        let serviced = (stored.entries().filter(|e| e.owner == Access::Service))
            .filter_map(|entry| match is_this_mode(&entry) {
                true => Some((0, entry)),
                // Allow 1% for counting error, so that it beats the factory preset that it corrects.
                false => Some((distance(entry.key.rates()?)?.saturating_sub(10), entry)),
            })
            .min_by_key(|&(distance, _)| distance)
            .filter(|&(distance, _)| factory.is_none_or(|(other, _)| distance <= other));
        self.preset = factory.map(|(_, preset)| preset);

        for (knob, value) in self.parts.knobs.iter().zip(&mut self.values) {
            let is_users = knob.access.max(self.access) == Access::User;
            let found = match knob.scope {
                // One that used to be for each mode keeps its latest value.
                Scope::AllModes => (stored.shared.get(knob))
                    .or_else(|| stored.entries().find_map(|entry| entry.get(knob))),
                Scope::EachMode => (users.filter(|_| is_users).and_then(|e| e.get(knob)))
                    .or_else(|| serviced?.1.get(knob))
                    .or_else(|| Some(knob.value(self.preset?.level(knob.output)?))),
            };
            *value = found.unwrap_or(knob.default);
        }
    }

    /// The record with these shared values, `front` with the values in force, and the entries that
    /// are not dropped. If the table is full, the user's oldest entries are left out.
    fn rewritten(
        &self,
        shared: &dyn Fn(&Knob) -> Option<u8>,
        front: Option<ModeKey>,
        is_dropped: &dyn Fn(&Entry<'_>) -> bool,
    ) -> Record {
        let stored = Stored::parse(&self.record).unwrap_or_default();
        let kept = stored.entries().filter(|entry| !is_dropped(entry));
        let mut writer = Writer::new(self.parts, shared);
        let mut room = writer.room(self.capacity);
        let mut presets_to_come = kept.clone().filter(|e| e.owner == Access::Service).count();
        if let Some(key) =
            front.filter(|_| room > presets_to_come || self.access == Access::Service)
        {
            writer.push(key, self.access, &|knob| self.get(knob.code));
            room = room.saturating_sub(1);
        }
        for entry in kept {
            let is_preset = entry.owner == Access::Service;
            if room > presets_to_come || (is_preset && room > 0) {
                writer.push(entry.key, entry.owner, &|knob| entry.get(knob));
                room -= 1;
            }
            presets_to_come -= usize::from(is_preset);
        }
        writer.record
    }
}
