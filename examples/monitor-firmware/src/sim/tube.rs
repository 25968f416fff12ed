//! Checks the signals that reach the tube. It shares only the description's limits with the firmware.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use chip_models::mtv003::{LineRate, Mtv003Model};
use chip_models::{Level, Sim, Wire};
use mtv003::Polarity;

use super::video;
use crate::description::Parts;
use crate::{BandSwitches, Output, Switch, Switches};

/// What the MTV003's own reset leaves in a DAC.
const CENTRED: u8 = 0x80;
/// No firmware can react to a change of the source within this time before it switches.
const REACTION_TIME: Duration = Duration::from_millis(25);
/// A rate cannot have been measured unless it was there this long before.
const MEASURING_TIME: Duration = Duration::from_millis(100);

/// Something that must never happen to a tube.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Hazard {
    /// The input was switched to the deflection when it was out of range, or too new to be known.
    UnmeasuredSync,
    /// The band's switches moved while the video or the deflection was on.
    BandChangedLive,
    /// The video was on with no deflection, which burns the screen.
    BeamWithoutDeflection,
    /// A DAC was given a level outside its safe ones.
    UnsafeLevel,
}

/// The worst that has happened to the tube. It is updated after each change of a switch and each
/// access to the MTV003.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Safety {
    /// The longest that a line rate outside the range or the selected band was on the deflection.
    pub bad_line_rate: Duration,
    /// The longest that the deflection ran with a DAC that a reset had put outside its safe levels.
    pub reset_level: Duration,
    /// Each kind that has happened.
    pub hazards: Vec<Hazard>,
}

#[derive(Debug, Default)]
struct Log {
    safety: Safety,
    band: Option<BandSwitches>,
    /// When each line rate began at the input.
    rates: Vec<(Duration, Option<u32>)>,
    input_is_connected: bool,
    bad_rate_since: Option<Duration>,
    reset_level_since: Option<Duration>,
}

/// Clones are the same tube.
#[derive(Clone, Debug)]
pub(super) struct Tube {
    sim: Sim,
    parts: &'static Parts,
    chip: Mtv003Model,
    wires: Switches<Wire>,
    log: Rc<RefCell<Log>>,
}

impl Tube {
    pub(super) fn new(sim: &Sim, parts: &'static Parts, chip: &Mtv003Model) -> Self {
        let [heater, supply, deflection, video] =
            ["heater", "supply", "deflection", "video"].map(|name| sim.wire(name));
        Self {
            sim: sim.clone(),
            parts,
            chip: chip.clone(),
            wires: Switches {
                heater,
                supply,
                deflection,
                video,
            },
            log: Rc::default(),
        }
    }

    /// A switch's wire, and its level when the switch is off.
    pub(super) fn wire(&self, switch: Switch) -> (Wire, Level) {
        let (mut wires, mut polarity) = (self.wires, self.parts.switch_polarity);
        (
            *wires.get(switch),
            (*polarity.get(switch) == Polarity::Negative).into(),
        )
    }

    pub(super) fn is_on(&self, switch: Switch) -> bool {
        let (wire, off) = self.wire(switch);
        self.sim.level(wire) != off
    }

    pub(super) fn safety(&self) -> Safety {
        self.observe();
        self.log.borrow().safety.clone()
    }

    pub(super) fn band(&self) -> Option<BandSwitches> {
        self.log.borrow().band
    }

    pub(super) fn set_band(&self, switches: BandSwitches) {
        let mut log = self.log.borrow_mut();
        log.band = Some(switches);
        log.note(
            Hazard::BandChangedLive,
            self.is_on(Switch::Deflection) || self.is_on(Switch::Video),
        );
    }

    pub(super) fn observe(&self) {
        let (now, log) = (self.sim.now(), &mut *self.log.borrow_mut());
        let input_hz = video::millihertz(self.chip.sync().hs()).map(|rate| rate / 1000);
        if log.rates.last().map(|&(_, hz)| hz) != Some(input_hz) {
            log.rates.push((now, input_hz));
        }
        let (scans, generator) = (self.is_on(Switch::Deflection), self.chip.self_test());
        log.note(
            Hazard::BeamWithoutDeflection,
            self.is_on(Switch::Video) && !scans,
        );

        let is_connected = scans && !generator.running;
        let dacs = self.chip.dacs();
        // A brown-out stops the generator, and that is not the firmware's doing.
        let is_reset = dacs == [CENTRED; 8] && self.chip.state().written[6] == 0;
        if !std::mem::replace(&mut log.input_is_connected, is_connected) && is_connected {
            let is_known = is_reset || self.was_measured(log, now);
            log.note(Hazard::UnmeasuredSync, !is_known);
        }
        let hz = match generator.line_rate {
            _ if !generator.running => input_hz,
            LineRate::Low => Some(31_750),
            LineRate::High => Some(63_500),
        };
        let is_bad = scans && hz.is_some_and(|hz| !self.can_scan(hz, log.band));
        extend(
            &mut log.safety.bad_line_rate,
            &mut log.bad_rate_since,
            now,
            is_bad,
        );

        let unsafe_levels = self
            .parts
            .knobs
            .iter()
            .filter_map(|knob| match knob.output {
                Output::Dac(dac) => Some(dacs[dac as usize])
                    .filter(|level| !(knob.lowest..=knob.highest).contains(level)),
                _ => None,
            });
        log.note(
            Hazard::UnsafeLevel,
            unsafe_levels.clone().any(|level| level != CENTRED),
        );
        let is_unsafe = scans && unsafe_levels.count() > 0;
        extend(
            &mut log.safety.reset_level,
            &mut log.reset_level_since,
            now,
            is_unsafe,
        );
    }

    /// With the firmware's 1% of slack, and as much again for the step of a count.
    fn can_scan(&self, hz: u32, band: Option<BandSwitches>) -> bool {
        let within =
            |lowest: u32, highest: u32| (lowest * 98 / 100..=highest * 102 / 100).contains(&hz);
        let (range, bands) = (self.parts.range, self.parts.bands);
        let mut selected = bands.iter().filter(|each| Some(each.switches) == band);
        within(
            u32::from(range.min_horizontal_khz) * 1000,
            u32::from(range.max_horizontal_khz) * 1000,
        ) && (bands.is_empty() || selected.any(|band| within(band.lowest_hz, band.highest_hz)))
    }

    fn was_measured(&self, log: &Log, now: Duration) -> bool {
        let during = |from: Duration, to: Duration| {
            let first = log.rates.partition_point(|&(time, _)| time <= from);
            let rates = log.rates[first.saturating_sub(1)..].iter();
            rates
                .take_while(move |&&(time, _)| time <= to)
                .filter_map(|&(_, hz)| hz)
        };
        let ago = |time| now.saturating_sub(time);
        // A chip that runs one count at a time cannot measure H during a V count.
        let reaction = match self.chip.open_points().count_overlap {
            chip_models::mtv003::CountOverlap::Together => REACTION_TIME,
            _ => REACTION_TIME * 6,
        };
        during(ago(reaction), now).any(|hz| {
            let mut earlier = during(ago(MEASURING_TIME * 4), ago(MEASURING_TIME));
            self.can_scan(hz, log.band) && earlier.any(|other| other.abs_diff(hz) < hz / 50)
        })
    }
}

impl Log {
    fn note(&mut self, hazard: Hazard, happened: bool) {
        if happened && !self.safety.hazards.contains(&hazard) {
            self.safety.hazards.push(hazard);
        }
    }
}

/// Keeps `longest` up to date with a period that began at `since` and may have ended.
fn extend(longest: &mut Duration, since: &mut Option<Duration>, now: Duration, continues: bool) {
    *longest = since.map_or(*longest, |start| (now - start).max(*longest));
    *since = continues.then(|| since.unwrap_or(now));
}
