//! One model for each reading of a datasheet. All get the same transfers, and those whose answers
//! differ least from the real chip's settle the open points.

use std::time::Duration;

use chip_models::Sim;

use super::{Difference, Settled, Trial};

const MOST_DIFFERENCES: usize = 20;
/// A model with this many more wrong answers than the best is dropped, to save time.
const MOST_EXTRA_MISSES: u64 = 20;

pub(super) struct Candidate<M> {
    pub(super) model: M,
    /// Its simulations. Only the first one's violations are reported.
    sims: Vec<Sim>,
    readings: Vec<(&'static str, String)>,
    misses: u64,
}

impl<M> Candidate<M> {
    pub(super) fn new(model: M, sims: Vec<Sim>, readings: Vec<(&'static str, String)>) -> Self {
        Self {
            model,
            sims,
            readings,
            misses: 0,
        }
    }
}

impl<M> Drop for Candidate<M> {
    fn drop(&mut self) {
        self.sims.iter().for_each(|sim| drop(sim.take_violations()));
    }
}

pub(super) struct Candidates<M> {
    chip: &'static str,
    pub(super) models: Vec<Candidate<M>>,
    compared: u64,
    differences: Vec<Difference>,
}

impl<M> Candidates<M> {
    pub(super) fn new(chip: &'static str, models: impl IntoIterator<Item = Candidate<M>>) -> Self {
        Self {
            chip,
            models: models.into_iter().collect(),
            compared: 0,
            differences: Vec::new(),
        }
    }

    /// `mismatch` plays one transfer to a model, and says how its answer differs from the chip's.
    pub(super) fn compare(
        &mut self,
        time: Duration,
        mut mismatch: impl FnMut(&mut M) -> Option<String>,
    ) {
        self.compared += 1;
        let mut mismatches =
            Vec::from_iter(self.models.iter_mut().map(|it| mismatch(&mut it.model)));
        let best = self.fewest_misses();
        // It is a difference only if every one of the best models so far gives another answer.
        let mut of_best = self
            .models
            .iter()
            .zip(&mismatches)
            .filter(|it| it.0.misses == best)
            .map(|it| it.1.clone());
        let unexplained = of_best
            .next()
            .flatten()
            .filter(|_| of_best.all(|it| it.is_some()));
        if let Some(text) = unexplained {
            let has_room = self.differences.len() < MOST_DIFFERENCES;
            match self.differences.iter_mut().find(|it| it.text == text) {
                Some(earlier) => earlier.count += 1,
                None if has_room => self.differences.push(Difference {
                    seconds: time.as_secs_f64(),
                    chip: self.chip,
                    text,
                    count: 1,
                }),
                None => {}
            }
        }
        for (candidate, mismatch) in self.models.iter_mut().zip(&mut mismatches) {
            candidate.misses += u64::from(mismatch.is_some());
        }
        self.models
            .retain(|it| it.misses <= best + MOST_EXTRA_MISSES);
    }

    fn fewest_misses(&self) -> u64 {
        self.models.iter().map(|it| it.misses).min().unwrap_or(0)
    }

    /// Gives the violations that the best model recorded.
    pub(super) fn finish(mut self, trial: &mut Trial) -> Vec<chip_models::Violation> {
        let best = self.fewest_misses();
        self.models.retain(|it| it.misses == best);
        trial.compared += self.compared;
        trial.differences.append(&mut self.differences);
        let Some(first) = self.models.first() else {
            return Vec::new();
        };
        let agreed = first
            .readings
            .iter()
            .filter(|reading| self.models.iter().all(|it| it.readings.contains(reading)));
        trial
            .settled
            .extend(agreed.cloned().map(|(point, reading)| Settled {
                chip: self.chip,
                point,
                reading,
            }));
        first.sims[0].take_violations()
    }
}
