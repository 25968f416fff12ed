//! Three chips on two buses, with random flashes, fonts, erases, patches, kills and cable swaps.
//!
//! The test keeps its own account of which images are whole, and looks only at the chips.

use std::cell::Cell;
use std::collections::BTreeMap;

use chip_models::mtv312m::{Mode, Part};
use fastrand::Rng;

use super::font::font;
use super::rig::{Rig, firmware};
use super::{backups, padded, patched};
use crate::support::{Outcome, Sandbox};

const PATCH_OFFSETS: [usize; 4] = [0x3FE, 0x700, 0x4000, 0xFFF0];

/// Firmware of a few blocks, so that a kill often falls at the start or the end of a job.
fn image(number: usize) -> Vec<u8> {
    match number {
        0 => firmware(0)[..0x900].to_vec(),
        // The next version, which starts the same.
        1 => patched(&firmware(0)[..0xB00], 0x650, b"version 2"),
        _ => firmware(7)[..0x180].to_vec(),
    }
}

/// A command that was cut off, and what it was to leave.
struct Unfinished {
    line: String,
    result: Vec<u8>,
    /// The firmware that must be in a backup.
    old: Option<Vec<u8>>,
}

struct Board<'a> {
    rig: Rig<'a>,
    part: Part,
    first_unfinished: Option<Unfinished>,
}

struct Scenario<'a> {
    sandbox: &'a Sandbox,
    boards: [Board<'a>; 3],
    rng: Rng,
    /// What the chips came with, and what each command would make of a whole image.
    whole: Vec<Vec<u8>>,
    log: Vec<String>,
    counts: BTreeMap<&'static str, usize>,
}

impl<'a> Scenario<'a> {
    fn new(sandbox: &'a Sandbox, seed: u64) -> Self {
        let old = padded(&image(0));
        let third = match seed % 3 {
            0 => padded(&[]),
            1 => patched(&old, 0x7F0, b"serial 3"),
            _ => firmware(3),
        };
        let board = |(flash, part): (&Vec<u8>, Part)| Board {
            rig: Rig::new(sandbox, flash)
                .with_chip(|chip| chip.with_part(part).with_font(&font(1))),
            part,
            first_unfinished: None,
        };
        let boards = [
            (&old, Part::Mtv312m),
            (&old, Part::Mtv230m),
            (&third, Part::Mtv312m),
        ]
        .map(board);
        (0..3).for_each(|number| sandbox.write(&format!("{number}.bin"), image(number)));
        sandbox.write("font.bin", &font(2)[..720]);
        Self {
            sandbox,
            boards,
            rng: Rng::with_seed(seed),
            whole: Vec::from_iter([old, third].into_iter().filter(|flash| flash[0] != 0xFF)),
            log: vec![format!("seed {seed}")],
            counts: BTreeMap::new(),
        }
    }

    #[track_caller]
    fn check(&self, holds: bool, what: &str) {
        assert!(holds, "{what}, after:\n{}", self.log.join("\n"));
    }

    fn count(&mut self, what: &'static str) {
        *self.counts.entry(what).or_default() += 1;
    }

    fn is_whole(&self, nth: usize) -> bool {
        self.whole.contains(&self.boards[nth].rig.chip.flash())
    }

    /// Runs a command on either bus, and checks what the chip restarts with, if it does.
    fn run(&mut self, nth: usize, line: &str, may_be_cut: bool) -> Outcome {
        let board = &mut self.boards[nth];
        board.rig.bus_number = self.rng.u32(1..=2);
        let (rig, resets) = (&board.rig, board.rig.chip.counters().resets);
        let chip = if board.part == Part::Mtv230m {
            " --chip mtv230m"
        } else {
            ""
        };
        let line = format!("{line}{chip} --enter 0x2a:77 --yes");
        let outcome = match may_be_cut {
            true => cut_off(rig, &line, &mut self.rng),
            false => rig.isp(&line),
        };
        let (bus, has_restarted) = (rig.bus_number, rig.chip.counters().resets > resets);
        // A pulled cable leaves the chip with half a message.
        drop(rig.sim.take_violations());
        let printed = outcome.stdout.clone() + &outcome.stderr;
        self.log.push(format!(
            "== chip {nth} on bus {bus}: {line}: {}\n{printed}",
            outcome.status
        ));
        self.count("commands");
        if has_restarted {
            self.count("restarts");
            self.check(self.is_whole(nth), "a chip restarted with a broken image");
        }
        outcome
    }

    /// A command that writes code, and what it makes of `flash` if that is whole.
    fn choose_write(&mut self, flash: &[u8]) -> (String, Vec<u8>) {
        let number = self.rng.usize(0..3);
        let file = format!("flash {number}.bin");
        match self.rng.u8(0..8) {
            0 => ("erase".to_owned(), padded(&[])),
            1 => (format!("{file} --erase-all"), padded(&image(number))),
            2 => (
                format!("{file} --erase-all --no-backup --verify crc"),
                padded(&image(number)),
            ),
            3 | 4 => (file, patched(flash, 0, &image(number))),
            _ => {
                let (offset, bytes) = (
                    self.rng.choice(PATCH_OFFSETS).unwrap(),
                    [b'v', number as u8, 0, 1],
                );
                self.sandbox.write(&format!("patch{number}.bin"), bytes);
                (
                    format!("flash patch{number}.bin --offset {offset}"),
                    patched(flash, offset, &bytes),
                )
            }
        }
    }

    fn write_code(&mut self, nth: usize) {
        let (old, was_whole) = (self.boards[nth].rig.chip.flash(), self.is_whole(nth));
        let (line, result) = self.choose_write(&old);
        let (is_patch, is_erase) = (line.contains("patch"), line == "erase");
        let is_sure = was_whole || line.contains("--erase-all") || old == padded(&[]) && !is_patch;
        if is_sure && !is_erase {
            self.whole.push(result.clone());
        } else if !is_erase {
            // A half-written chip may get the file over any whole image, and never over itself.
            let changed = Vec::from_iter((0..old.len()).filter(|&at| names(&line, at)));
            for mut state in [
                self.whole.clone(),
                vec![padded(&[]); usize::from(!is_patch)],
            ]
            .concat()
            {
                changed.iter().for_each(|&at| state[at] = result[at]);
                self.whole
                    .extend((!self.whole.contains(&state)).then_some(state));
            }
        }
        let may_be_cut = self.rng.bool();
        let outcome = self.run(nth, &line, may_be_cut);
        let now = self.boards[nth].rig.chip.flash();
        if !may_be_cut && (was_whole || line.contains("--erase-all")) {
            self.check(
                outcome.status.success() && now == result,
                "a sound command failed",
            );
        }
        if self.is_whole(nth) {
            self.boards[nth].first_unfinished = None;
        } else if was_whole {
            self.count("chips left unfinished");
            let old = (!line.contains("--no-backup")).then_some(old);
            self.boards[nth].first_unfinished = Some(Unfinished { line, result, old });
        }
    }

    fn reset(&mut self, nth: usize) {
        let is_whole = self.is_whole(nth);
        let outcome = self.run(nth, "reset", false);
        self.check(
            outcome.status.success() == is_whole,
            "`reset` misjudged the chip",
        );
        if !is_whole {
            self.count("refusals");
            outcome.fails_with(&["because", "Keep the power on"]);
        }
    }

    fn mend(&mut self, nth: usize) {
        let Some(Unfinished { line, result, old }) = self.boards[nth].first_unfinished.take()
        else {
            return;
        };
        let is_on_disk = old.is_none_or(|old| backups(self.sandbox).contains(&old));
        self.check(is_on_disk, "the old firmware is in no backup");
        let (line, result) = match line.as_str() {
            "erase" => ("flash 1.bin --erase-all".to_owned(), padded(&image(1))),
            _ => (line, result),
        };
        let mut results = vec![result];
        // An erased chip does not say what it held, so a whole firmware may be taken as it is.
        if self.boards[nth].rig.chip.flash() == padded(&[]) && !line.contains("patch") {
            results.push(padded(&image(number_in(&line))));
        }
        self.whole.extend(results.clone());
        let is_success = self.run(nth, &line, false).status.success();
        let chip = &self.boards[nth].rig.chip;
        let is_mended =
            is_success && results.contains(&chip.flash()) && chip.mode() == Mode::Running;
        self.check(is_mended, "the first command did not mend the chip");
        self.count("chips mended");
    }

    fn step(&mut self) {
        let nth = self.rng.usize(0..3);
        match self.rng.u8(0..10) {
            0 | 1 => self.reset(nth),
            2 => self.mend(nth),
            3 => {
                let offset = 36 * self.rng.usize(0..400);
                let may_be_cut = self.rng.bool();
                drop(self.run(
                    1,
                    &format!("flash font.bin --font --offset {offset}"),
                    may_be_cut,
                ));
            }
            _ => self.write_code(nth),
        }
    }
}

/// The number of the image that `line` flashes.
fn number_in(line: &str) -> usize {
    line["flash ".len()..][..1].parse().unwrap()
}

/// Whether the file of `line` names the byte at `address`.
fn names(line: &str, address: usize) -> bool {
    let words = Vec::from_iter(line.split(' '));
    match words.get(3) {
        Some(offset) => address.wrapping_sub(offset.parse().unwrap()) < 4,
        None => address < image(number_in(line)).len(),
    }
}

/// Kills the command or pulls its cable, some transfers after its first erase, unless it ends first.
fn cut_off(rig: &Rig<'_>, line: &str, rng: &mut Rng) -> Outcome {
    let erases = |rig: &Rig<'_>| rig.chip.counters().block_erases + rig.chip.counters().blanks;
    let longest = rng.choice([3, 40, 150]).unwrap();
    let (before, left) = (erases(rig), Cell::new(rng.usize(0..longest)));
    let is_due =
        |rig: &Rig<'_>| erases(rig) > before && left.replace(left.get().saturating_sub(1)) == 0;
    let pull_after = (rng.u8(0..4) == 0).then(|| rng.usize(0..40));
    rig.disturb_unless_it_ends(line, is_due, |rig| match pull_after {
        Some(bytes) => {
            rig.pull_cable(bytes);
            None
        }
        None => Some("KILL"),
    })
    .unwrap_or_else(|outcome| outcome)
}

fn sweep(seeds: impl Iterator<Item = u64>, steps: usize) {
    let mut counts = BTreeMap::<_, usize>::new();
    for seed in seeds {
        let sandbox = Sandbox::new();
        let mut scenario = Scenario::new(&sandbox, seed);
        (0..steps).for_each(|_| scenario.step());
        for nth in 0..3 {
            if scenario.boards[nth].first_unfinished.is_some() {
                scenario.reset(nth);
                scenario.mend(nth);
            }
        }
        for (what, count) in scenario.counts {
            *counts.entry(what).or_default() += count;
        }
    }
    println!("{counts:?}");
    assert_eq!(counts.len(), 5, "some kind of event never came: {counts:?}");
}

#[test]
fn no_chip_restarts_with_anything_but_a_whole_image() {
    sweep(6..7, 7);
}

/// `MTV_SWEEP_SEEDS` asks for more.
fn long_sweep(parity: u64) {
    let seeds = std::env::var("MTV_SWEEP_SEEDS").map_or(2, |count| count.parse().unwrap());
    sweep((1..=seeds).filter(|seed| seed % 2 == parity), 30);
}

#[test]
#[ignore = "slow"]
fn nor_in_long_scenarios_with_even_seeds() {
    long_sweep(0);
}

#[test]
#[ignore = "slow"]
fn nor_in_long_scenarios_with_odd_seeds() {
    long_sweep(1);
}
