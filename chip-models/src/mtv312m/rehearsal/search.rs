//! Searching for inputs that enter ISP. The likely and quick ones are tried first.

use std::time::Duration;

use super::trial::Trial;
use super::{Context, Effort, Entry, Progress, Sighting, Surroundings, TIME_LIMIT, Task, Way};
use crate::Level;
use crate::mtv312m::{AdcChannel, Inputs, PortPin};

/// The times after boot at which the search is made.
const AGES: [Duration; 5] = [
    Duration::from_millis(5),
    Duration::from_millis(100),
    Duration::from_secs(1),
    Duration::from_secs(6),
    TIME_LIMIT,
];

/// ADC readings and pairs of pins are tried only up to this time, because there are many.
const PAIRS_UNTIL: Duration = AGES[2];
const PINS_UNTIL: Duration = AGES[3];

/// How long firmware gets to act on a message: at first, and if that finds nothing.
const SHORT_WAIT: Duration = Duration::from_millis(5);
const LONG_WAIT: Duration = Duration::from_secs(2);

/// A longer message has too many one-byte variations to try.
const LONGEST_VARIED: usize = 8;

impl Context<'_> {
    /// Gives the ways in, or else what the firmware did.
    pub(super) fn search(
        &self,
        progress: &mut impl FnMut(Progress),
    ) -> (Vec<Entry>, Vec<Sighting>) {
        let mut baselines: Vec<(Surroundings, Trial<'_>)> = Vec::new();
        let mut found = Vec::new();
        for (round, age) in AGES.into_iter().enumerate() {
            for (nth, around) in self.surroundings().enumerate() {
                progress(Progress {
                    task: Task::Searching,
                    done: round * Surroundings::ALL.len() + nth,
                    total: AGES.len() * Surroundings::ALL.len(),
                });
                if nth == baselines.len() {
                    baselines.push((around, Trial::new(self, around, self.rehearsal.inputs)));
                }
                let (_, trial) = &mut baselines[nth];
                trial.wait(age.saturating_sub(trial.age()));
                if let Some(entry) = trial.entry(Way::ByItself) {
                    return (vec![entry], Vec::new());
                }
                if trial.is_running() {
                    self.search_at(age, around, trial, &mut found);
                }
                if self.has_enough(&found) || self.is_out_of_time() {
                    break;
                }
            }
            if self.has_enough(&found) {
                break;
            }
        }
        if !found.is_empty() {
            return (found, Vec::new());
        }
        let sightings = baselines.into_iter().map(|(_, trial)| {
            // If a message makes the firmware try to enter and fail, report that, not its main loop.
            let mut probed = trial.clone();
            let has_stopped = trial.is_running() && !survives_every_byte(&mut probed, SHORT_WAIT);
            if has_stopped && !self.is_out_of_time() {
                probed
            } else {
                trial
            }
            .sighting(None)
        });
        (found, sightings.collect())
    }

    fn has_enough(&self, found: &[Entry]) -> bool {
        self.rehearsal.effort == Effort::Quick && !found.is_empty()
    }

    fn search_at(
        &self,
        age: Duration,
        around: Surroundings,
        trial: &Trial<'_>,
        found: &mut Vec<Entry>,
    ) {
        let has = |found: &[Entry], is_kind: fn(&Way) -> bool| {
            found.iter().any(|entry| is_kind(&entry.way))
        };
        if !has(found, |way| matches!(way, Way::Message(..))) {
            found.extend(messages(trial, age));
        }
        if let Some((address, bytes)) = &self.rehearsal.message
            && self.rehearsal.effort == Effort::Thorough
            && (PAIRS_UNTIL..=PINS_UNTIL).contains(&age)
            && !has(found, |way| matches!(way, Way::Message(..)))
        {
            found.extend(similar_message(trial, *address, bytes));
        }
        let held = |inputs: Inputs, way| {
            let mut trial = Trial::new(self, around, inputs);
            trial.wait(age);
            trial.entry(way)
        };
        let pins_held = |pins: Vec<PortPin>| {
            let press = |inputs: Inputs, pin: &PortPin| inputs.with_pin(*pin, Level::Low);
            held(
                pins.iter().fold(self.rehearsal.inputs, press),
                Way::Pins(pins),
            )
        };
        let pins = trial.sensed_pins();
        for &pin in pins.iter().filter(|_| age <= PINS_UNTIL) {
            if !self.has_enough(found)
                && !found.iter().any(|entry| entry.way == Way::Pins(vec![pin]))
            {
                found.extend(pins_held(vec![pin]));
            }
        }
        if age > PAIRS_UNTIL || self.has_enough(found) {
            return;
        }
        if !has(found, |way| matches!(way, Way::Pins(_))) {
            // A second key may be read only once the first is down, so any pin may be the second.
            let pairs = pins.iter().flat_map(|&first| {
                let mut pressed = Trial::new(
                    self,
                    around,
                    self.rehearsal.inputs.with_pin(first, Level::Low),
                );
                pressed.wait(age);
                let is_new = |second: &PortPin| *second > first || !pins.contains(second);
                let seconds = Vec::from_iter(pressed.sensed_pins().into_iter().filter(is_new));
                seconds.into_iter().map(move |second| vec![first, second])
            });
            found.extend(pairs.filter_map(pins_held));
        }
        if !has(found, |way| matches!(way, Way::Adc(..))) {
            for channel in AdcChannel::ALL
                .into_iter()
                .filter(|&channel| trial.record().adc_read[channel as usize])
            {
                let readings = (0..=AdcChannel::FULL_SCALE).filter_map(|reading| {
                    held(
                        self.rehearsal.inputs.with_adc(channel, reading),
                        Way::Adc(channel, reading..=reading),
                    )
                });
                readings.for_each(|entry| add_reading(found, entry));
            }
        }
    }
}

/// Joins neighbouring readings into one entry.
fn add_reading(found: &mut Vec<Entry>, entry: Entry) {
    match (found.last_mut().map(|last| &mut last.way), &entry.way) {
        (Some(Way::Adc(channel, run)), Way::Adc(next, reading))
            if channel == next && run.end() + 1 == *reading.end() =>
        {
            *run = *run.start()..=*reading.end();
        }
        _ => found.push(entry),
    }
}

/// The one-byte messages that enter, each tried on its own copy of `trial`.
fn messages(trial: &Trial<'_>, age: Duration) -> Vec<Entry> {
    let each_alone = |timeout| {
        let candidates = trial
            .firmware_addresses()
            .into_iter()
            .flat_map(|address| (0..=u8::MAX).map(move |byte| (address, byte)));
        let enters = |(address, byte)| entry_on(trial, address, vec![byte], timeout);
        Vec::from_iter(candidates.filter_map(enters))
    };
    let mut found = each_alone(SHORT_WAIT);
    if found.is_empty() && age >= PAIRS_UNTIL {
        // A long wait after each byte is slow, so first check whether sending them all enters ISP.
        let mut flooded = trial.clone();
        survives_every_byte(&mut flooded, 10 * SHORT_WAIT);
        if flooded.entry(Way::ByItself).is_some() {
            found = each_alone(LONG_WAIT);
        }
    }
    found
}

/// The first message that enters ISP and differs from the given one in its address or by one byte.
fn similar_message(trial: &Trial<'_>, address: u8, bytes: &[u8]) -> Option<Entry> {
    let firmware_addresses = trial.firmware_addresses();
    let moved = (firmware_addresses.iter().filter(|&&other| other != address))
        .map(|&other| (other, bytes.to_vec()));
    let is_varied = firmware_addresses.contains(&address) && bytes.len() <= LONGEST_VARIED;
    let varied = (0..=bytes.len()).filter(|_| is_varied).flat_map(|at| {
        let (before, from) = bytes.split_at(at);
        let after = from.get(1..).unwrap_or_default();
        let changed_or_added = (0..=u8::MAX)
            .flat_map(move |byte| [after, from].map(|rest| [before, &[byte], rest].concat()));
        [[before, after].concat()]
            .into_iter()
            .chain(changed_or_added)
    });
    (moved.chain(varied.map(|bytes| (address, bytes))))
        .find_map(|(address, bytes)| entry_on(trial, address, bytes, SHORT_WAIT))
}

fn entry_on(trial: &Trial<'_>, address: u8, bytes: Vec<u8>, timeout: Duration) -> Option<Entry> {
    let mut trial = trial.clone();
    trial.send(address, &bytes);
    trial.wait(timeout);
    trial.entry(Way::Message(address, bytes))
}

fn survives_every_byte(trial: &mut Trial<'_>, pause: Duration) -> bool {
    for address in trial.firmware_addresses() {
        for byte in 0..=u8::MAX {
            trial.send(address, &[byte]);
            trial.wait(pause);
        }
        trial.wait(LONG_WAIT);
    }
    trial.is_running()
}
