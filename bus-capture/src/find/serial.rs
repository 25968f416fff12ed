//! For one clock, trying every select and every data wire at once.
//!
//! A select is low for whole words. The data wire is the one whose first bits are those of a command,
//! or, for a chip that is neither of ours, one that moves in step with the clock.

use super::Candidate;
use crate::signal::{MOST_CHANNELS, Mask, Nanos};
use crate::{Bus, Change, Channel, Edge, Level, Serial};

/// Enough to reach the first bit of the MTV121's second byte.
const KEPT_BITS: usize = 9;

/// Any signal frames a few bursts of a clock by chance, so one bad frame outweighs this many good ones.
const BAD_FRAME_WEIGHT: u64 = 4;

/// The levels of all channels for each of the first bits.
type Samples = [Mask; KEPT_BITS];

#[derive(Clone, Copy)]
enum Chip {
    Mtv003,
    Mtv121,
}

impl Chip {
    const BOTH: [Self; 2] = [Self::Mtv003, Self::Mtv121];

    /// The channels on which a transfer of this many clocks would be a command.
    fn plausible(self, clocks: usize, bit: &Samples) -> Mask {
        match self {
            // A write with its two reserved bits clear, or a read of one of the first registers.
            Self::Mtv003 if clocks.is_multiple_of(16) => {
                bit[5] & !bit[6] & !bit[7] | !(bit[5] | bit[0] | bit[1])
            }
            // A row byte, a column byte and data.
            Self::Mtv121 if clocks.is_multiple_of(8) && clocks >= 24 => bit[0] & !bit[1] & !bit[8],
            _ => 0,
        }
    }
}

/// One period during which a select wire is low.
#[derive(Clone, Copy)]
struct Selection {
    idle: Level,
    edges: usize,
    /// At the leading edges, and just before the trailing ones.
    samples: [Samples; 2],
    moved: Mask,
    /// In the first byte: while the clock was idle, and while it was active.
    moved_by_phase: [Mask; 2],
    lows: Mask,
    /// The clock's last edge before it, if there was one.
    clock_before: Option<Nanos>,
    /// The leading edges of the first byte.
    clock_times: [Nanos; 8],
}

impl Selection {
    /// Whether it holds whole clocks at an even pace, which began after a pause. A signal that merely
    /// overlaps a running clock has no such pause, and data that is taken for a clock has no such pace.
    fn is_a_frame(&self) -> bool {
        if self.edges < 2 * self.clock_times.len() || !self.edges.is_multiple_of(2) {
            return false;
        }
        let periods = self.clock_times.windows(2).map(|pair| pair[1] - pair[0]);
        let (shortest, longest) = (
            periods.clone().min().unwrap_or(0),
            periods.max().unwrap_or(0),
        );
        let pause = self.clock_before.map(|before| self.clock_times[0] - before);
        longest <= 3 * shortest && pause.is_none_or(|pause| pause >= shortest / 10 * 9)
    }
}

#[derive(Clone, Copy, Default)]
struct Tally {
    /// Valid commands during which the wire changed. `faulty` counts transfers that are not commands.
    valid: u64,
    faulty: u64,
}

/// The evidence that one channel is the data wire for one select.
#[derive(Clone, Copy, Default)]
struct Data {
    /// By chip, and then by edge as in `Selection::samples`.
    tallies: [[Tally; 2]; 2],
    /// For any other chip.
    frames: Tally,
    /// Its edges while the clock is active, minus its edges while the clock is idle.
    late_moves: i64,
}

struct Select {
    channel: Channel,
    selection: Option<Selection>,
    /// Transfers that began with the clock high, minus those that began with it low.
    high_idles: i64,
    /// Transfers that were frames, minus those that were not.
    frames: i64,
    lows: Mask,
    data: [Data; MOST_CHANNELS],
}

pub(super) struct Search {
    clock: Channel,
    moving: Mask,
    selects: Vec<Select>,
    last_clock: Option<Nanos>,
}

impl Search {
    pub(super) fn new(clock: Channel, moving: Mask) -> Self {
        let moving = moving & !clock.bit();
        let select = |channel| Select {
            channel,
            selection: None,
            high_idles: 0,
            frames: 0,
            lows: 0,
            data: [Data::default(); MOST_CHANNELS],
        };
        Self {
            clock,
            moving,
            selects: Channel::all_in(moving).map(select).collect(),
            last_clock: None,
        }
    }

    pub(super) fn step(&mut self, change: Change) {
        for select in &mut self.selects {
            let others = self.moving & !select.channel.bit();
            select.step(change, (self.clock, self.last_clock), others);
        }
        self.last_clock = (change.edge(self.clock).map(|_| change.nanos)).or(self.last_clock);
    }

    pub(super) fn finish(self) -> Vec<Candidate> {
        let mut found = Vec::new();
        for mut select in self.selects {
            let others = self.moving & !select.channel.bit();
            // The last transfer's whole bytes still count.
            if let Some(mut cut) = select.selection.take().filter(|it| it.edges >= 2 * 24) {
                cut.edges -= cut.edges % 16;
                select.close(&cut, others);
            }
            for data in Channel::all_in(others) {
                found.extend(select.candidates(self.clock, data));
            }
        }
        found
    }
}

impl Select {
    fn step(
        &mut self,
        change: Change,
        (clock, last_clock): (Channel, Option<Nanos>),
        others: Mask,
    ) {
        if change.edge(self.channel) == Some(Edge::Falling) {
            let idle = change.level_before(clock);
            self.selection = Some(Selection {
                idle,
                edges: 0,
                samples: Default::default(),
                moved: 0,
                moved_by_phase: [0; 2],
                lows: Mask::MAX,
                clock_before: last_clock,
                clock_times: [0; 8],
            });
        }
        let Some(selection) = &mut self.selection else {
            return;
        };
        selection.moved |= change.moved;
        if change.edge(clock).is_some() {
            let (bit, phase) = (selection.edges / 2, selection.edges % 2);
            if let Some(sample) = selection.samples[phase].get_mut(bit) {
                *sample = [change.levels, change.before()][phase];
            }
            selection.lows &= !change.levels | !change.before();
            if let (0, Some(time)) = (phase, selection.clock_times.get_mut(bit)) {
                *time = change.nanos;
            }
            selection.edges += 1;
        }
        // Use only the first byte: in a read, the chip drives the later bits.
        if (1..16).contains(&selection.edges) {
            selection.moved_by_phase[selection.edges % 2] |= change.moved;
            let lateness = if selection.edges % 2 == 1 { 1 } else { -1 };
            Channel::all_in(change.moved & others)
                .for_each(|it| self.data[it.0].late_moves += lateness);
        }
        if change.edge(self.channel) == Some(Edge::Rising) {
            let selection = self.selection.take().filter(|it| it.edges > 0);
            selection.iter().for_each(|it| self.close(it, others));
        }
    }

    fn close(&mut self, selection: &Selection, others: Mask) {
        self.high_idles += if selection.idle == Level::High { 1 } else { -1 };
        self.lows |= selection.lows;
        let is_a_frame = selection.is_a_frame();
        self.frames += if is_a_frame { 1 } else { -1 };
        let [early, late] = selection.moved_by_phase;
        for data in Channel::all_in(others) {
            let tally = &mut self.data[data.0].frames;
            if !is_a_frame {
                tally.faulty += BAD_FRAME_WEIGHT;
            } else if early & late & data.bit() != 0 {
                tally.faulty += 1;
            } else {
                tally.valid += u64::from(selection.moved & data.bit() != 0);
            }
        }
        for chip in Chip::BOTH {
            for (phase, samples) in selection.samples.iter().enumerate() {
                let plausible = chip.plausible(selection.edges.div_ceil(2), samples);
                for data in Channel::all_in(others) {
                    let tally = &mut self.data[data.0].tallies[chip as usize][phase];
                    tally.valid += u64::from(plausible & selection.moved & data.bit() != 0);
                    tally.faulty += u64::from(plausible & data.bit() == 0);
                }
            }
        }
    }

    fn candidates(&self, clock: Channel, data: Channel) -> [Candidate; 3] {
        let evidence = self.data[data.0];
        let idle = if self.high_idles > 0 {
            Level::High
        } else {
            Level::Low
        };
        let candidate = |bus: fn(Serial) -> Bus, [leading, trailing]: [Tally; 2]| {
            let is_late = evidence.late_moves > 0 && trailing.faulty <= leading.faulty;
            let (tally, valid_from) = match is_late {
                true => (trailing, Edge::to(idle)),
                false => (leading, Edge::to(idle).opposite()),
            };
            let bus = bus(Serial {
                select: self.channel,
                clock,
                data,
                idle,
                valid_from,
            });
            Candidate {
                valid: tally.valid,
                faulty: tally.faulty,
                lows: self.lows,
                is_ill_framed: self.frames < 0,
                ..Candidate::new(bus)
            }
        };
        [
            candidate(Bus::ThreeWire, evidence.tallies[Chip::Mtv003 as usize]),
            candidate(Bus::Spi, evidence.tallies[Chip::Mtv121 as usize]),
            candidate(Bus::OtherSpi, [evidence.frames; 2]),
        ]
    }
}
