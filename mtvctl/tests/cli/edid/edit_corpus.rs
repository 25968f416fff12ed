//! Each edit on every sound real EDID: which bytes it may change, and what edid-decode sees of it.

use std::collections::BTreeMap;
use std::ops::Range;

use ddc_edid::Edid;
use mtv_files::edid::edit::{Edited, Edits};

use crate::support::{Sandbox, test_data};

const PAL: &str = "13.5 720 732 795 864 576 580 586 625 interlace";

struct Case {
    /// The flag without its dashes, and its value.
    edit: (&'static str, &'static str),
    /// The bytes that are its own, besides a checksum.
    own: fn(&[u8], &[usize]) -> bool,
    /// What edid-decode must print afterwards, with single spaces.
    seen: &'static str,
}

fn within(range: Range<usize>, changed: &[usize]) -> bool {
    changed.iter().all(|at| range.contains(at))
}

fn slots(old: &[u8]) -> impl Iterator<Item = (Range<usize>, &[u8])> {
    [54, 72, 90, 108]
        .into_iter()
        .map(|at| (at..at + 18, &old[at..at + 18]))
}

fn is_unused(slot: &[u8]) -> bool {
    slot == [0; 18] || slot == [1; 18] || slot[..2] == [0, 0] && slot[3] == 0x10
}

/// The first descriptor with `tag`, or with none of those an unused one.
fn in_descriptor(tag: u8, part: Range<usize>, old: &[u8], changed: &[usize]) -> bool {
    match slots(old).find(|(_, slot)| slot[..2] == [0, 0] && slot[3] == tag) {
        Some((slot, _)) => within(slot.start + part.start..slot.start + part.end, changed),
        None => in_unused_slot(old, changed),
    }
}

fn in_unused_slot(old: &[u8], changed: &[usize]) -> bool {
    let in_padding = changed
        .first()
        .is_some_and(|&at| at > 128 && within(at..at + 18, changed));
    slots(old).any(|(range, slot)| is_unused(slot) && within(range, changed))
        || in_padding && changed.iter().all(|&at| old[at] == 0)
}

const CASES: [Case; 12] = [
    Case {
        edit: ("set", "manufacturer=QZX"),
        own: |_, at| within(8..10, at),
        seen: "Manufacturer: QZX",
    },
    Case {
        edit: ("set", "product_code=54321"),
        own: |_, at| within(10..12, at),
        seen: "Model: 54321",
    },
    Case {
        edit: ("set", "serial_number=424242"),
        own: |_, at| within(12..16, at),
        seen: "Serial Number: 424242",
    },
    Case {
        edit: ("set", "week=53"),
        own: |_, at| within(16..17, at),
        seen: "Made in: week 53 of",
    },
    Case {
        edit: ("set", "screen_cm=201,151"),
        own: |_, at| within(21..23, at),
        seen: "201 cm x 151 cm",
    },
    Case {
        edit: ("set", "gamma=3.21"),
        own: |_, at| within(23..24, at),
        seen: "Gamma: 3.21",
    },
    Case {
        edit: ("set", "name=Edited"),
        own: |old, at| in_descriptor(0xFC, 0..18, old, at),
        seen: "Product Name: 'Edited'",
    },
    Case {
        edit: ("set", "serial_text=UNIT-17"),
        own: |old, at| in_descriptor(0xFF, 0..18, old, at),
        seen: "Serial Number: 'UNIT-17'",
    },
    Case {
        edit: ("set", "range_limits.min_horizontal_khz=13"),
        own: |old, at| in_descriptor(0xFD, 4..8, old, at) && at.len() <= 2,
        seen: " Hz V, 13-",
    },
    Case {
        edit: ("add-mode", "1792x1344@75"),
        own: |old, at| {
            let is_code = at.last().is_none_or(|last| last - at[0] <= 1);
            is_code && (within(38..54, at) || in_descriptor(0xFA, 5..17, old, at))
                || in_unused_slot(old, at)
        },
        seen: "1792x1344 74.99",
    },
    Case {
        edit: ("add-mode", PAL),
        own: in_unused_slot,
        seen: "720x576i 50.000000 Hz 5:4 15.625 kHz 13.500000 MHz",
    },
    Case {
        edit: ("add-mode", "384x224"),
        own: in_unused_slot,
        seen: "768x224 59.637405 Hz 24:7 15.625 kHz 16.000000 MHz",
    },
];

/// The only reasons for which a sound EDID may refuse one of these edits.
const REFUSALS: [&str; 6] = [
    "no slot is free",
    "no slot for a standard timing",
    "which this EDID lacks",
    "not above its maximum",
    "does not list it",
    "cannot be edited",
];

struct Trial {
    sandbox: Sandbox,
    /// How often each edit was made, and refused.
    counts: BTreeMap<String, [usize; 2]>,
}

impl Trial {
    fn apply(&mut self, old: &[u8], label: &str, (flag, value): (&str, &str)) -> Option<Edited> {
        let mut edits = Edits::default();
        match flag {
            "set" => edits.set.push(value.parse().unwrap()),
            "add-mode" => edits.add_modes.push(value.parse().unwrap()),
            "remove-mode" => edits.remove_modes.push(value.parse().unwrap()),
            _ => edits.prefer = Some(value.parse().unwrap()),
        }
        let outcome = edits.apply(old).map_err(|error| error.to_string());
        self.counts.entry(format!("--{flag} {label}")).or_default()
            [usize::from(outcome.is_err())] += 1;
        if let Err(why) = &outcome {
            assert!(REFUSALS.iter().any(|reason| why.contains(reason)), "{why}");
        }
        let new = outcome.ok()?;
        assert!(new.bytes.len() == old.len() && Edid::new(&new.bytes).unwrap().check().is_ok());
        Some(new)
    }

    /// edid-decode's lines with single spaces, and without the checksums and the timings' numbers.
    fn decoded(&self, edid: &[u8]) -> Vec<String> {
        self.sandbox.write("edid.bin", edid);
        let outcome = self.sandbox.tool("edid-decode --skip-hex-dump edid.bin");
        let lines = outcome.succeeds().lines().map(|line| {
            let line = line
                .trim()
                .strip_prefix("DTD ")
                .map_or(line, |rest| rest.split_once(':').unwrap().1);
            Vec::from_iter(line.split_whitespace()).join(" ")
        });
        lines.filter(|line| !line.starts_with("Checksum")).collect()
    }

    fn edit_fields(&mut self, old: &[u8], before: &[String]) {
        for case in CASES {
            let Some(Edited { bytes: new, .. }) = self.apply(old, case.edit.1, case.edit) else {
                continue;
            };
            let context = format!("{:?} on {}", case.edit, hex::encode(old));
            assert!((case.own)(old, &changed(old, &new)), "{context}");
            let after = self.decoded(&new);
            assert!(
                after.iter().any(|line| line.contains(case.seen)),
                "{context}: {after:#?}"
            );
            let lost = Vec::from_iter(before.iter().filter(|line| !after.contains(line)));
            assert!(lost.len() <= 1, "{context}: {lost:#?}");
        }
    }

    fn remove_and_prefer(&mut self, old: &[u8], before: &[String]) {
        let context = hex::encode(old);
        let is_svga =
            |line: &&String| line.contains(" 800x600 60.3") || line.starts_with("800x600 60.3");
        if let Some(new) = self.apply(old, "800x600@60", ("remove-mode", "800x600@60")) {
            let mut rest = Vec::from_iter(
                before
                    .iter()
                    .filter(|line| line.contains(" Hz ") && !is_svga(line)),
            );
            let after = self.decoded(&new.bytes);
            rest.retain(|line| !after.contains(line));
            assert!(rest.is_empty(), "{context}: {rest:#?}");
            let was_told = new.warnings.concat().contains("may not be gone");
            assert!(
                was_told || !after.iter().any(|line| is_svga(&line)),
                "{context}"
            );
        }
        if let Some(Edited { bytes: new, .. }) = self.apply(old, PAL, ("prefer", PAL)) {
            let after = self.decoded(&new);
            let first = after
                .iter()
                .skip_while(|line| *line != "Detailed Timing Descriptors:")
                .nth(1);
            assert!(first.unwrap().starts_with("720x576i 50.0"), "{context}");
            let mut rest = changed(old, &new);
            rest.retain(|at| *at != 24 && !(54..72).contains(at));
            assert!(
                rest.last().is_none_or(|last| last - rest[0] < 18),
                "{context}"
            );
            assert!(
                new.windows(18).any(|slot| *slot == old[54..72]) || is_unused(&old[54..72]),
                "{context}"
            );
        }
    }
}

/// The bytes that differ, without the checksums. Those are right, so they differ only in these blocks.
fn changed(old: &[u8], new: &[u8]) -> Vec<usize> {
    (0..old.len())
        .filter(|&at| old[at] != new[at] && at % 128 != 127)
        .collect()
}

#[test]
#[ignore = "needs edid-decode and MTV_TEST_DATA"]
fn an_edit_changes_only_its_own_bytes_and_no_edit_changes_none() {
    let corpus = std::fs::read_to_string(test_data("edids.txt")).unwrap();
    let mut trial = Trial {
        sandbox: Sandbox::new(),
        counts: BTreeMap::new(),
    };
    for line in corpus.lines() {
        let old = hex::decode(line.split_once(' ').unwrap().1).unwrap();
        trial.sandbox.write("in.bin", &old);
        trial.sandbox.write("out.bin", "");
        let outcome = trial.sandbox.mtvctl("edid edit in.bin -o out.bin");
        let is_sound = Edid::new(&old).unwrap().check().is_ok();
        trial.counts.entry("no edit".to_owned()).or_default()[usize::from(!is_sound)] += 1;
        if !is_sound {
            outcome.fails_with(&["--fix-checksum"]);
            continue;
        }
        assert_eq!(
            (outcome.succeeds(), &trial.sandbox.read("out.bin")),
            ("Nothing changed\n", &old)
        );
        let before = trial.decoded(&old);
        trial.edit_fields(&old, &before);
        trial.remove_and_prefer(&old, &before);
    }
    for (edit, [made, refused]) in &trial.counts {
        println!("{made:5} made, {refused:4} refused: {edit}");
        assert!(*made >= 200, "{edit}");
    }
}
