//! Waveform recording.

use std::io;
use std::time::Duration;

use vcd::{SimulationCommand, TimescaleUnit};

use super::{Level, Sim, Wire};

#[derive(Debug)]
pub(super) struct Recording {
    wires: Vec<Wire>,
    names: Vec<String>,
    initial: Vec<Level>,
    start: Duration,
    end: Option<Duration>,
    changes: Vec<Change>,
}

#[derive(Clone, Copy, Debug)]
struct Change {
    nanos: u64,
    signal: usize,
    level: Level,
}

impl Recording {
    pub(super) fn note(&mut self, now: Duration, wire: Wire, level: Level) {
        if self.end.is_some() {
            return;
        }
        let Some(signal) = self.wires.iter().position(|&watched| watched == wire) else {
            return;
        };
        let nanos = nanos(now - self.start);
        // A wire handed from one output to another in the same instant never really moved.
        let glitch = (self.changes.iter().rev())
            .take_while(|change| change.nanos == nanos)
            .position(|change| change.signal == signal);
        match glitch {
            Some(from_end) => drop(self.changes.remove(self.changes.len() - 1 - from_end)),
            None => self.changes.push(Change {
                nanos,
                signal,
                level,
            }),
        }
    }

    /// The coarsest time step that loses nothing. Decoders expand a file into one sample a step, so
    /// this decides whether they take a moment or minutes.
    fn step_nanos(&self) -> u32 {
        let fits = |step: &u32| (self.changes.iter()).all(|c| c.nanos % u64::from(*step) == 0);
        [1000, 100, 10].into_iter().find(fits).unwrap_or(1)
    }

    fn write_vcd(&self, now: Duration, out: impl io::Write) -> io::Result<()> {
        let mut vcd = vcd::Writer::new(out);
        let step = self.step_nanos();
        match step {
            1000 => vcd.timescale(1, TimescaleUnit::US)?,
            _ => vcd.timescale(step, TimescaleUnit::NS)?,
        }
        vcd.add_module("bus")?;
        let ids = (self.names.iter())
            .map(|name| vcd.add_wire(1, name))
            .collect::<io::Result<Vec<_>>>()?;
        vcd.upscope()?;
        vcd.enddefinitions()?;

        vcd.timestamp(0)?;
        vcd.begin(SimulationCommand::Dumpvars)?;
        for (&id, &level) in ids.iter().zip(&self.initial) {
            vcd.change_scalar(id, bool::from(level))?;
        }
        vcd.end()?;

        // One step of margin at each end lets a decoder see the very first and last edges.
        let stamp = |nanos: u64| nanos / u64::from(step) + 1;
        for instant in self.changes.chunk_by(|a, b| a.nanos == b.nanos) {
            vcd.timestamp(stamp(instant[0].nanos))?;
            for change in instant {
                vcd.change_scalar(ids[change.signal], bool::from(change.level))?;
            }
        }
        vcd.timestamp(stamp(nanos(self.end.unwrap_or(now) - self.start)) + 1)?;
        vcd.flush()
    }
}

fn nanos(time: Duration) -> u64 {
    u64::try_from(time.as_nanos()).unwrap_or(u64::MAX)
}

/// A recording of some wires, made by [`Sim::trace`].
#[derive(Clone, Debug)]
pub struct Trace {
    sim: Sim,
    index: usize,
}

impl Sim {
    /// Starts recording `wires`. The recording's time counts from now.
    #[must_use]
    pub fn trace(&self, wires: &[Wire]) -> Trace {
        let index = self.with_board(|board| {
            board.recordings.push(Recording {
                wires: wires.to_vec(),
                names: wires.iter().map(|&w| board.name(w).to_owned()).collect(),
                initial: wires.iter().map(|&w| board.level(w)).collect(),
                start: board.now(),
                end: None,
                changes: Vec::new(),
            });
            board.recordings.len() - 1
        });
        Trace {
            sim: self.clone(),
            index,
        }
    }
}

impl Trace {
    /// Stops recording and keeps what there is.
    pub fn stop(&self) {
        self.sim.with_board(|board| {
            let now = board.now();
            board.recordings[self.index].end.get_or_insert(now);
        });
    }

    /// Writes the recording so far as a Value Change Dump, for a waveform viewer or sigrok.
    ///
    /// # Errors
    ///
    /// Returns the error of `out`.
    pub fn write_vcd(&self, out: impl io::Write) -> io::Result<()> {
        self.sim.with_board(|board| {
            board.recordings[self.index].write_vcd(board.now(), io::BufWriter::new(out))
        })
    }
}
