//! Checks the signals that reach the tube. It shares only the description's limits with the firmware.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;
use std::time::Duration;

use chip_models::mtv003::{CountOverlap, LineRate, Mtv003Model, SelfTestSync, SyncSource};
use chip_models::{Level, Sim, Wire};

use super::safety::{Hazard, Safety, extend};
use super::video;
use crate::description::Parts;
use crate::{BandSwitches, Description, Output, Switch, Switches};

/// What the MTV003's own reset leaves in a DAC.
const CENTRED: u8 = 0x80;
/// No firmware can react to a change of the source within this time before it switches.
const REACTION_TIME: Duration = Duration::from_millis(25);
/// A rate cannot have been measured unless it was there this long before.
const MEASURING_TIME: Duration = Duration::from_millis(100);

#[derive(Debug)]
struct Log {
    safety: Safety,
    band: Option<BandSwitches>,
    /// Of the outputs that are not the two chips'.
    levels: HashMap<Output, u8>,
    /// When each source began. The last may be still to come.
    sources: Vec<(Duration, SyncSource)>,
    observed: Duration,
    /// Whether each switch was then on, and since when, if it has ever moved.
    switches: Switches<(bool, Option<Duration>)>,
    generator_hz: Option<u32>,
    bad_rate_since: Option<Duration>,
    reset_level_since: Option<Duration>,
}

/// A tube, which knows of the firmware only what is on its wires. Clones are the same tube.
///
/// A [`Bench`](super::Bench) has one. Make your own to judge firmware that runs elsewhere, such as
/// in an emulator.
#[derive(Clone, Debug)]
pub struct Tube {
    sim: Sim,
    parts: &'static Parts,
    chip: Mtv003Model,
    wires: Switches<Wire>,
    log: Rc<RefCell<Log>>,
}

impl Tube {
    /// The video source is the one on `chip`'s inputs, whether or not the firmware is wired to `chip`.
    #[must_use]
    pub fn new(sim: &Sim, description: &'static Description, chip: &Mtv003Model) -> Self {
        let log = Log {
            safety: Safety::default(),
            band: None,
            levels: HashMap::new(),
            sources: vec![(Duration::ZERO, chip.sync())],
            observed: Duration::ZERO,
            switches: Switches::all((false, None)),
            generator_hz: None,
            bad_rate_since: None,
            reset_level_since: None,
        };
        Self {
            sim: sim.clone(),
            parts: &description.parts,
            chip: chip.clone(),
            wires: Switches::from_fn(|switch| sim.wire(&format!("{switch:?}").to_lowercase())),
            log: Rc::new(RefCell::new(log)),
        }
    }

    /// A switch's wire, and its level when the switch is off. The wire is high unless it is driven.
    #[must_use]
    pub fn wire(&self, switch: Switch) -> (Wire, Level) {
        (
            *self.wires.clone().get(switch),
            self.parts.off_state(switch),
        )
    }

    /// Which of the switches are on.
    #[must_use]
    pub fn switches(&self) -> Switches<bool> {
        Switches::from_fn(|switch| self.sim.level(self.wire(switch).0) != self.wire(switch).1)
    }

    /// At the last observation. A chip can ask this in the middle of a transfer.
    pub(super) fn was_on(&self, switch: Switch) -> bool {
        self.log.borrow_mut().switches.get(switch).0
    }

    /// The worst that has happened to it so far.
    #[must_use]
    pub fn safety(&self) -> Safety {
        self.observe();
        self.log.borrow().safety.clone()
    }

    /// The same, and it then starts afresh.
    pub fn take_safety(&self) -> Safety {
        self.observe();
        std::mem::take(&mut self.log.borrow_mut().safety)
    }

    /// Changes the video source after `delay`. It cancels an earlier change that is not yet due.
    pub fn set_sync_after(&self, delay: Duration, source: SyncSource) {
        self.observe();
        self.chip.set_sync_after(delay, source);
        let (now, sources) = (self.sim.now(), &mut self.log.borrow_mut().sources);
        sources.retain(|&(time, _)| time <= now);
        sources.push((now + delay, source));
    }

    pub(super) fn source_at(&self, time: Duration) -> (Duration, SyncSource) {
        self.log.borrow().source_at(time)
    }

    /// The S-correction and B+ switches, once they have been set.
    #[must_use]
    pub fn band(&self) -> Option<BandSwitches> {
        self.log.borrow().band
    }

    /// Tells it that those have been set.
    pub fn set_band(&self, switches: BandSwitches) {
        let (on, mut log) = (self.switches(), self.log.borrow_mut());
        log.band = Some(switches);
        (log.safety).note(Hazard::BandChangedLive, on.deflection || on.video);
    }

    /// The level of an output that is not the MTV121's, if it has one. An I²C chip has none until
    /// it is written after the supply has come on.
    #[must_use]
    pub fn level(&self, output: Output) -> Option<u8> {
        match output {
            Output::Dac(dac) => Some(self.chip.dacs()[dac as usize]),
            _ => self.log.borrow().levels.get(&output).copied(),
        }
    }

    /// Tells it that an output which is not one of the two chips' has been set.
    pub fn set_level(&self, output: Output, level: u8) {
        let mut knobs = self.parts.knobs.iter();
        let is_safe = knobs.any(|knob| knob.output == output && knob.is_safe(level));
        let mut log = self.log.borrow_mut();
        log.levels.insert(output, level);
        log.safety.note(Hazard::UnsafeLevel, !is_safe);
    }

    /// Looks at its wires. Call it after each change of a switch and each access to the MTV003.
    pub fn observe(&self) {
        let (now, source) = (self.sim.now(), self.chip.sync());
        if self.source_at(now).1 != source {
            let sources = &mut self.log.borrow_mut().sources;
            sources.insert(
                sources.partition_point(|&(time, _)| time <= now),
                (now, source),
            );
        }
        self.observe_at(now);
    }

    /// For wires that took their present levels at `time`, since the last observation.
    pub(super) fn observe_at(&self, time: Duration) {
        let log = &mut *self.log.borrow_mut();
        let now = time.max(log.observed);
        // The source may have changed while the wires were as they had been.
        self.judge_rate(log, log.source_at(now).0.max(log.observed));

        let (on, generator) = (self.switches(), self.chip.self_test());
        let was_connected = log.switches.deflection.0 && log.generator_hz.is_none();
        log.generator_hz = generator.running.then_some(match generator.line_rate {
            LineRate::Low => 31_750,
            LineRate::High => 63_500,
        });
        log.observed = now;
        self.judge_waits(log, on, now);
        self.judge_rate(log, now);
        self.judge_levels(log, on, now);
        (log.safety).note(Hazard::BeamWithoutDeflection, on.video && !on.deflection);
        if on.deflection && !generator.running && !was_connected {
            // A brown-out stops the generator, and that is not the firmware's doing.
            let is_reset = self.chip.dacs() == [CENTRED; 8] && self.chip.state().written[6] == 0;
            let is_brown_out = is_reset && log.switches.deflection.1 != Some(now);
            let is_known = is_brown_out || self.was_measured(log, now);
            log.safety.note(Hazard::UnmeasuredSync, !is_known);
        }
    }

    fn judge_waits(&self, log: &mut Log, mut on: Switches<bool>, now: Duration) {
        for switch in self.parts.power_up.map(|step| step.switch) {
            let is_on = *on.get(switch);
            if log.switches.get(switch).0 == is_on {
                continue;
            }
            let steps = [(true, self.parts.power_up), (false, self.parts.power_down)];
            let is_early = steps.iter().any(|(state, steps)| {
                steps.iter().any(|step| {
                    let (was_on, since) = *log.switches.get(step.switch);
                    was_on == *state && since.is_some_and(|since| now - since < step.wait.left())
                })
            });
            log.safety.note(Hazard::WaitCutShort, is_on && is_early);
            *log.switches.get(switch) = (is_on, Some(now));
        }
    }

    fn judge_rate(&self, log: &mut Log, now: Duration) {
        let input_hz = line_rate(log.source_at(now).1);
        let hz = match self.chip.open_points().self_test_sync {
            SelfTestSync::ReplacesInput => log.generator_hz.or(input_hz),
            _ => input_hz.or(log.generator_hz),
        };
        let is_bad = log.switches.deflection.0 && hz.is_some_and(|hz| !self.can_scan(hz, log.band));
        extend(
            &mut log.safety.bad_line_rate,
            &mut log.bad_rate_since,
            now,
            is_bad,
        );
    }

    fn judge_levels(&self, log: &mut Log, on: Switches<bool>, now: Duration) {
        if !on.supply {
            (log.levels).retain(|output, _| !matches!(output, Output::Register { .. }));
        }
        let (dacs, mut is_unsafe) = (self.chip.dacs(), false);
        for knob in self.parts.knobs {
            is_unsafe |= match knob.output {
                Output::Dac(dac) => {
                    let (level, is_safe) = (dacs[dac as usize], knob.is_safe(dacs[dac as usize]));
                    (log.safety).note(Hazard::UnsafeLevel, !is_safe && level != CENTRED);
                    !is_safe
                }
                Output::Pwm(_) => false,
                other => !log.levels.contains_key(&other),
            };
        }
        let is_unsafe = is_unsafe && on.deflection;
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
            let first = log.sources.partition_point(|&(time, _)| time <= from);
            let sources = log.sources[first.saturating_sub(1)..].iter();
            sources
                .take_while(move |&&(time, _)| time <= to)
                .filter_map(|&(_, source)| line_rate(source))
        };
        let ago = |time| now.saturating_sub(time);
        // A chip that runs one count at a time cannot measure H during a V count.
        let reaction = match self.chip.open_points().count_overlap {
            CountOverlap::Together => REACTION_TIME,
            _ => REACTION_TIME * 6,
        };
        during(ago(reaction), now).any(|hz| {
            let mut earlier = during(ago(MEASURING_TIME * 4), ago(MEASURING_TIME));
            self.can_scan(hz, log.band) && earlier.any(|other| other.abs_diff(hz) < hz / 50)
        })
    }
}

impl Log {
    fn source_at(&self, time: Duration) -> (Duration, SyncSource) {
        let later = self.sources.partition_point(|&(since, _)| since <= time);
        self.sources[later.saturating_sub(1)]
    }
}

fn line_rate(source: SyncSource) -> Option<u32> {
    video::millihertz(source.hs()).map(|rate| rate / 1000)
}
