//! The MTV003's counters. Its input is known only from its own answers, so each measurement is held
//! back until it is complete, and then replayed to models that are fed that input.

use bus_capture::{Access, Direction};
use chip_models::Sim;
use chip_models::mtv003::{
    CountOverlap, CountPace, Crystal, Mtv003Model, OpenPoints, Polarity, SyncSource,
    UnspecifiedBits,
};
use chip_models::spi::SpiController;
use embedded_hal::spi::{MODE_0, SpiDevice};
use mtv003::register::{Readable, Writable};

use super::Trial;
use super::candidates::{Candidate, Candidates};
use crate::messages::sync_reading::{
    CountReader, H_FINISHED, Reading, V_FINISHED, register_read, register_written,
};
use crate::recovered::BusContents;

const MOST_HELD: usize = 20_000;

/// A real count ends between the quickest and the slowest model's, so there is one of each.
type Pair = [(Sim, Mtv003Model, SpiController); 2];

pub(super) struct SyncTrial {
    candidates: Candidates<Pair>,
    counts: CountReader,
    held: Vec<Access>,
    reading: Reading,
    previous: Reading,
    is_steady: bool,
    /// Whether the capture has the start of each count.
    was_started: [bool; 2],
}

pub(super) fn model(sim: &Sim, contents: &BusContents<'_>, open: OpenPoints) -> Mtv003Model {
    let crystal = if contents.sync.has_slow_crystal {
        Crystal::Mhz4
    } else {
        Crystal::Mhz8
    };
    Mtv003Model::new(sim)
        .with_open_points(open)
        .with_crystal(crystal)
        .already_initialised()
}

impl SyncTrial {
    pub(super) fn new(contents: &BusContents<'_>) -> Self {
        let overlaps = [CountOverlap::Together, CountOverlap::OneAtATime];
        let readings = overlaps.map(|overlap| {
            [UnspecifiedBits::Zeros, UnspecifiedBits::Ones].map(|bits| (overlap, bits))
        });
        let models = readings.as_flattened().iter().map(|&(overlap, bits)| {
            let pair = [CountPace::Shortest, CountPace::Longest].map(|pace| {
                let (sim, mut open) = (Sim::new(), OpenPoints::default());
                (open.count_overlap, open.unspecified_bits, open.count_pace) =
                    (overlap, bits, pace);
                let chip = model(&sim, contents, open);
                let spi = chip.spi(MODE_0, 2_500_000);
                (sim, chip, spi)
            });
            let sims = pair.iter().map(|it| it.0.clone()).collect();
            Candidate::new(
                pair,
                sims,
                vec![
                    ("count_overlap", format!("{overlap:?}")),
                    ("unspecified_bits", format!("{bits:?}")),
                ],
            )
        });
        Self {
            candidates: Candidates::new("MTV003", models),
            counts: CountReader::default(),
            held: Vec::new(),
            reading: Reading::default(),
            previous: Reading::default(),
            is_steady: true,
            was_started: [false; 2],
        }
    }

    pub(super) fn replay(&mut self, access: Access) {
        if let Some(news) = self.counts.read(&access) {
            self.is_steady &= news.agrees_with(self.reading) && news.agrees_with(self.previous);
            self.reading.merge(news);
        }
        // Of a run of equal reads, only the first and the last show when the count finished.
        let is_like = |other: &Access| {
            (other.register, other.direction, other.value)
                == (access.register, Direction::Read, access.value)
        };
        if access.direction == Direction::Read
            && matches!(&self.held[..], [.., a, b] if is_like(a) && is_like(b))
        {
            self.held.pop();
        }
        self.held.push(access);
        if self.reading.rates().is_some() || self.held.len() == MOST_HELD {
            self.release();
        }
    }

    fn release(&mut self) {
        self.previous = std::mem::take(&mut self.reading);
        let source = self.previous.rates().map(|(h, v)| {
            SyncSource::separate(
                h.hz() - h.tolerance_hz() / 2,
                Polarity::Negative,
                v.millihertz() - v.tolerance_millihertz() / 2,
                Polarity::Negative,
            )
        });
        let is_steady = std::mem::replace(&mut self.is_steady, true) && source.is_some();
        let models = self.candidates.models.iter().flat_map(|it| &it.model);
        models.for_each(|(_, chip, _)| chip.set_sync(source.unwrap_or(SyncSource::NONE)));
        if !is_steady {
            self.was_started = [false; 2];
        }
        for access in std::mem::take(&mut self.held) {
            if access.direction == Direction::Write {
                match register_written(&access) {
                    Some(Writable::StartHCount) => self.was_started[0] |= is_steady,
                    Some(Writable::StartVCount) => self.was_started[1] |= is_steady,
                    _ => {}
                }
                (self.candidates.models.iter_mut())
                    .for_each(|it| _ = answers(&mut it.model, access));
                continue;
            }
            let finished = match register_read(&access) {
                Some(Readable::HCountHigh) if self.was_started[0] => H_FINISHED,
                Some(Readable::VCountHigh) if self.was_started[1] => V_FINISHED,
                _ => continue,
            };
            // The flag, and the bits above it that have no meaning.
            let compared = !(finished - 1);
            self.candidates.compare(access.start, |pair| {
                let ours = answers(pair, access).map(|it| it & compared);
                let (real, register) = (access.value & compared, access.register);
                (!ours.contains(&real)).then(|| {
                    format!(
                        "the finished flag and the bits above it in Reg{register} were \
                         {real:#04x}, and the model sends {:#04x}",
                        ours[0]
                    )
                })
            });
        }
    }

    /// The models' violations are dropped, since [`Pins`](super::pins::Pins) checks the host's timing.
    pub(super) fn finish(self, trial: &mut Trial) {
        self.candidates.finish(trial);
    }
}

fn answers(pair: &mut Pair, access: Access) -> [u8; 2] {
    pair.each_mut().map(|(sim, _, spi)| {
        let mut word = match access.direction {
            Direction::Write => [access.register << 3 | 0x04, access.value.reverse_bits()],
            Direction::Read => [access.register << 3, 0xFF],
        };
        sim.advance_to(access.start);
        spi.transfer_in_place(&mut word).map_or(0xFF, |()| word[1])
    })
}
