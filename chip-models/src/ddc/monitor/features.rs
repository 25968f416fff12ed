//! The display's VCP features: when a set takes effect, and what a get reports.

use std::collections::BTreeMap;
use std::time::Duration;

use super::fault::{Faults, MonitorFault};

const RESTORE_FACTORY_DEFAULTS: u8 = 0x04;
const SETTINGS: u8 = 0xB0;
const SETTINGS_RESTORE: u16 = 2;

/// One VCP feature.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Control {
    /// Its present value.
    pub value: u16,
    /// A higher value is set as this one.
    pub maximum: u16,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Due {
    At(Duration),
    OnSave,
}

#[derive(Default)]
pub(super) struct Features {
    pub(super) controls: BTreeMap<u8, Control>,
    pub(super) factory: BTreeMap<u8, Control>,
    /// Every set that arrived, as its code and value.
    pub(super) sets: Vec<(u8, u16)>,
    pub(super) saves: u64,
    pending: Vec<(Due, u8, u16)>,
}

impl Features {
    pub(super) fn set(&mut self, now: Duration, faults: &mut Faults, source: u8, set: (u8, u16)) {
        let (code, value) = set;
        self.sets.push(set);
        if matches!(
            set,
            (RESTORE_FACTORY_DEFAULTS, 1..) | (SETTINGS, SETTINGS_RESTORE)
        ) {
            self.controls.clone_from(&self.factory);
            return;
        }
        let wrong_source = faults.find(|fault| match fault {
            MonitorFault::NeedsSource { code: c, source: s } if c == code && s != source => {
                Some(())
            }
            _ => None,
        });
        if wrong_source.is_some()
            || !self.controls.contains_key(&code)
            || faults.triggers(MonitorFault::IgnoresSet)
        {
            return;
        }
        let due = faults.find(|fault| match fault {
            MonitorFault::SetNeedsSave => Some(Due::OnSave),
            MonitorFault::LateSet(delay) => Some(Due::At(now + delay)),
            _ => None,
        });
        self.pending
            .push((due.unwrap_or(Due::At(now)), code, value));
    }

    pub(super) fn save(&mut self, now: Duration) {
        self.saves += 1;
        for (due, ..) in self.pending.iter_mut().filter(|set| set.0 == Due::OnSave) {
            *due = Due::At(now);
        }
    }

    /// Applies the pending sets that are due.
    pub(super) fn catch_up(&mut self, now: Duration) {
        for (_, code, value) in self.pending.extract_if(.., |set| set.0 <= Due::At(now)) {
            if let Some(control) = self.controls.get_mut(&code) {
                control.value = value.min(control.maximum);
            }
        }
    }

    /// `None` if the display says that it lacks the feature.
    pub(super) fn report(&self, faults: &mut Faults, code: u8) -> Option<Control> {
        let control = self.controls.get(&code);
        let Some(&Control { value, maximum }) =
            control.filter(|_| !faults.triggers(MonitorFault::WriteOnly { code }))
        else {
            let (value, maximum) = (0, 0);
            return (faults.triggers(MonitorFault::ZeroOfZeroForUnsupported))
                .then_some(Control { value, maximum });
        };
        let reported = faults.find(|fault| match fault {
            MonitorFault::ReadsBackAs {
                code: c,
                value: v,
                reads,
            } if (c, v) == (code, value) => Some(reads),
            MonitorFault::JunkHighByte { code: c, junk } if c == code => {
                Some(u16::from_be_bytes([junk, value as u8]))
            }
            _ => None,
        });
        let value = reported.unwrap_or(value);
        Some(Control { value, maximum })
    }
}
