//! One model for each reading of a datasheet, all hearing the same host.

use std::time::Duration;

use chip_models::Sim;

use super::{Difference, Settled, Trial};

const MOST_DIFFERENCES: usize = 20;
/// A model that is this far behind the best will not catch up, and only takes time.
const HOPELESS: u64 = 20;

pub(super) struct Juror<M> {
    pub(super) model: M,
    /// Its circuits. The first one's violations count.
    sims: Vec<Sim>,
    readings: Vec<(&'static str, String)>,
    misses: u64,
}

impl<M> Juror<M> {
    pub(super) fn new(model: M, sims: Vec<Sim>, readings: Vec<(&'static str, String)>) -> Self {
        Self {
            model,
            sims,
            readings,
            misses: 0,
        }
    }
}

impl<M> Drop for Juror<M> {
    fn drop(&mut self) {
        self.sims.iter().for_each(|sim| drop(sim.take_violations()));
    }
}

pub(super) struct Jury<M> {
    chip: &'static str,
    pub(super) jurors: Vec<Juror<M>>,
    compared: u64,
    differences: Vec<Difference>,
}

impl<M> Jury<M> {
    pub(super) fn new(chip: &'static str, jurors: impl IntoIterator<Item = Juror<M>>) -> Self {
        Self {
            chip,
            jurors: jurors.into_iter().collect(),
            compared: 0,
            differences: Vec::new(),
        }
    }

    /// `objection` plays one transfer to a model, and says how its answer differs from the chip's.
    pub(super) fn hear(
        &mut self,
        time: Duration,
        mut objection: impl FnMut(&mut M) -> Option<String>,
    ) {
        self.compared += 1;
        let mut objections =
            Vec::from_iter(self.jurors.iter_mut().map(|it| objection(&mut it.model)));
        let best = self.fewest_misses();
        // It is news if none of the best so far can explain it.
        let mut of_best = self
            .jurors
            .iter()
            .zip(&objections)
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
        for (juror, objection) in self.jurors.iter_mut().zip(&mut objections) {
            juror.misses += u64::from(objection.is_some());
        }
        self.jurors.retain(|it| it.misses <= best + HOPELESS);
    }

    fn fewest_misses(&self) -> u64 {
        self.jurors.iter().map(|it| it.misses).min().unwrap_or(0)
    }

    /// Gives the violations that the best model recorded.
    pub(super) fn finish(mut self, trial: &mut Trial) -> Vec<chip_models::Violation> {
        let best = self.fewest_misses();
        self.jurors.retain(|it| it.misses == best);
        trial.compared += self.compared;
        trial.differences.append(&mut self.differences);
        let Some(first) = self.jurors.first() else {
            return Vec::new();
        };
        let agreed = first
            .readings
            .iter()
            .filter(|reading| self.jurors.iter().all(|it| it.readings.contains(reading)));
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
