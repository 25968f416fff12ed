//! The video modes that an MTV003 measured, and the DAC values that each was given.
//!
//! Firmware learns of a new mode only by reading the chip, so whatever it wrote before the first
//! reading that differs belongs to the old one.

use std::collections::BTreeMap;
use std::time::Duration;

use bus_capture::{Access, Direction};
use mtv003::{HRate, Polarity, VRate, VideoMode};
use serde::Serialize;

use super::sync::{DACS, RESET, STATUS};

/// Two counts this close together, with no DAC written between, are one measurement.
const ONE_MEASUREMENT: Duration = Duration::from_millis(150);
const MOST_MODES: usize = 256;

/// A video mode that the monitor measured.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct MeasuredMode {
    /// The standard mode that fits, such as `1024x768@60`.
    pub name: Option<String>,
    /// The line rate: the standard's, or else as counted.
    pub h_hz: u32,
    /// The frame rate, likewise.
    pub v_millihertz: u32,
    /// The last level of each DAC whose level is known, by the name of its pin.
    pub dacs: BTreeMap<&'static str, u8>,
}

/// The H count and then the V count, and the status bits for presence and polarity.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Reading {
    pub(super) counts: [Option<u16>; 2],
    pub(super) status: Option<u8>,
}

impl Reading {
    /// A steady signal may give either of two neighbouring counts.
    pub(super) fn agrees_with(self, other: Self) -> bool {
        let is_near = |nth: usize| {
            self.counts[nth]
                .zip(other.counts[nth])
                .is_none_or(|(a, b)| a.abs_diff(b) <= 1 + a / 200)
        };
        is_near(0) && is_near(1) && self.status.zip(other.status).is_none_or(|(a, b)| a == b)
    }

    pub(super) fn rates(self) -> Option<(HRate, VRate)> {
        HRate::from_count(self.counts[0]?)
            .ok()
            .zip(VRate::from_count(self.counts[1]?).ok())
    }

    pub(super) fn merge(&mut self, news: Self) {
        self.counts = [0, 1].map(|nth| news.counts[nth].or(self.counts[nth]));
        self.status = news.status.or(self.status);
    }

    /// Of H and V, unless the status was not read or the sync is composite.
    pub(super) fn polarities(self) -> Option<[Polarity; 2]> {
        let status = self.status.filter(|status| status & 0x10 != 0)?;
        Some([0x80, 0x40].map(|bit| {
            if status & bit == 0 {
                Polarity::Negative
            } else {
                Polarity::Positive
            }
        }))
    }
}

/// Puts the counts together from their two registers.
#[derive(Default)]
pub(super) struct Halves([[Option<u8>; 2]; 2]);

impl Halves {
    /// What this access adds to what is known of the input, if anything.
    pub(super) fn hear(&mut self, access: &Access) -> Option<Reading> {
        let (mut news, register) = (Reading::default(), usize::from(access.register));
        match (access.direction, access.register) {
            (Direction::Write, 0 | 2) => self.0[register / 2] = [None; 2],
            (Direction::Read, STATUS) => {
                // The polarity of an absent sync means nothing.
                let present = access.value & 0x38;
                news.status = Some(present | access.value & (present << 2) & 0xC0);
            }
            (Direction::Read, 1..=4) => {
                let (nth, flag) = if register <= 2 { (0, 0x08) } else { (1, 0x02) };
                self.0[nth][(register + 1) % 2] = Some(access.value);
                match self.0[nth] {
                    [Some(high), _] if high & flag == 0 => self.0[nth] = [None; 2],
                    [Some(high), Some(low)] => {
                        (news.counts[nth], self.0[nth]) = (
                            Some(u16::from_be_bytes([high & (flag - 1), low])),
                            [None; 2],
                        );
                    }
                    _ => {}
                }
            }
            _ => {}
        }
        (news != Reading::default()).then_some(news)
    }
}

#[derive(Default)]
pub(super) struct Modes {
    halves: Halves,
    dacs: BTreeMap<&'static str, u8>,
    current: Reading,
    /// How often each count has been read in the current mode.
    reads: [u32; 2],
    was_given_levels: bool,
    /// When a count was last read, unless a DAC has been written since.
    last_count: Option<Duration>,
    found: Vec<(Reading, MeasuredMode)>,
}

impl Modes {
    pub(super) fn hear(&mut self, access: &Access) {
        if let Some(news) = self.halves.hear(access) {
            if !news.agrees_with(self.current) {
                self.keep(2);
                let is_recent = self
                    .last_count
                    .is_some_and(|time| access.start - time < ONE_MEASUREMENT);
                if !is_recent || news.status.is_some() {
                    self.current.counts = [None; 2];
                }
                (self.reads, self.was_given_levels) = ([0; 2], false);
            }
            self.current.merge(news);
            for nth in (0..2).filter(|&nth| news.counts[nth].is_some()) {
                (self.reads[nth], self.last_count) =
                    (self.reads[nth].saturating_add(1), Some(access.start));
            }
        } else if access.direction == Direction::Write {
            if let Some((_, name)) = DACS.iter().find(|dac| dac.0 == access.register) {
                self.dacs.insert(name, access.value);
                self.was_given_levels |= self.current.rates().is_some();
                self.last_count = None;
            } else if access.register == RESET {
                self.dacs = DACS.iter().map(|dac| (dac.1, 128)).collect();
            }
        }
    }

    /// A reading that was neither acted on nor repeated may have been of a change of mode.
    fn keep(&mut self, least_reads: u32) {
        let is_real = self.was_given_levels || self.reads.iter().all(|&reads| reads >= least_reads);
        let Some((h, v)) = self
            .current
            .rates()
            .filter(|_| is_real && self.found.len() < MOST_MODES)
        else {
            return;
        };
        let polarities = self.current.polarities();
        let mut fitting = VideoMode::all().iter().filter(|mode| mode.has_rates(h, v));
        let standard = fitting
            .find(|mode| polarities.is_none_or(|it| it == [mode.h_polarity(), mode.v_polarity()]));
        let mode = MeasuredMode {
            name: standard.map(ToString::to_string),
            h_hz: standard.map_or(h.hz(), |mode| mode.h_hz()),
            v_millihertz: standard.map_or(v.millihertz(), |mode| mode.v_millihertz()),
            dacs: self.dacs.clone(),
        };
        match self
            .found
            .iter_mut()
            .find(|earlier| earlier.0.agrees_with(self.current))
        {
            Some(earlier) => earlier.1 = mode,
            None => self.found.push((self.current, mode)),
        }
    }

    pub(super) fn finish(mut self) -> Vec<MeasuredMode> {
        self.keep(1);
        self.found.into_iter().map(|(_, mode)| mode).collect()
    }
}

/// Rust for the firmware's `with_presets`.
pub(super) fn presets(modes: &[MeasuredMode]) -> String {
    let mut lines = vec![
        "// Each output must be that of a knob `for_each_mode`. Delete any that is not.".to_owned(),
    ];
    let is_shared = |name, level| {
        modes.len() > 1 && modes.iter().all(|mode| mode.dacs.get(name) == Some(level))
    };
    let shared = modes[0]
        .dacs
        .iter()
        .filter(|&(name, level)| is_shared(name, level));
    lines
        .extend(shared.map(|(name, level)| {
            format!("// {name} is {level} in every mode, so it is left out.")
        }));
    lines.push("const PRESETS: &[Preset] = &[".to_owned());
    for mode in modes {
        let own = mode
            .dacs
            .iter()
            .filter(|&(name, level)| !is_shared(name, level));
        let levels = own.map(|(name, level)| {
            format!(
                "(Output::Dac(Dac::{}{}), {level})",
                &name[..1],
                name[1..].to_lowercase()
            )
        });
        lines.extend(mode.name.iter().map(|name| format!("    // {name}")));
        lines.push(format!(
            "    Preset::new({}, {}, &[{}]),",
            mode.h_hz,
            mode.v_millihertz,
            Vec::from_iter(levels).join(", ")
        ));
    }
    lines.join("\n") + "\n];\n"
}
