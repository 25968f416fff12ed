//! Every real EDID is shown, and its base block held against edid-decode field by field.

mod basics;
mod extensions;
mod fields;
mod timings;
mod words;

use std::collections::{BTreeMap, BTreeSet};

use super::json;
use crate::support::{Sandbox, test_data};
use fields::{FREE_TEXT, Fields};

/// One field on which the two programs disagree.
#[derive(Debug)]
struct Difference<'a> {
    field: &'a str,
    ours: &'a [String],
    theirs: &'a [String],
}

/// Numbers may differ by what the two programs round away.
fn agree(field: &str, ours: &str, theirs: &str) -> bool {
    let tolerance = match field {
        // We give the nominal rate of a coded mode, and edid-decode the exact one.
        "Established" | "Standard" => 0.95,
        "DTD" => 0.001_1,
        _ => 0.000_1,
    };
    let words = |text| str::split(text, [' ', ',', '%']);
    words(ours).count() == words(theirs).count()
        && words(ours)
            .zip(words(theirs))
            .all(|(a, b)| match (a.parse::<f64>(), b.parse::<f64>()) {
                (Ok(x), Ok(y)) if a.contains('.') || b.contains('.') => (x - y).abs() <= tolerance,
                _ => a == b,
            })
}

fn all_agree(field: &str, ours: &[String], theirs: &[String]) -> bool {
    ours.len() == theirs.len() && ours.iter().zip(theirs).all(|(a, b)| agree(field, a, b))
}

impl Difference<'_> {
    /// Whether the two would agree if `change` were made to each of our values.
    fn vanishes_with(&self, change: impl Fn(&str) -> String) -> bool {
        let mut changed: Vec<_> = self.ours.iter().map(|value| change(value)).collect();
        changed.retain(|value| self.field != FREE_TEXT || !value.is_empty());
        all_agree(self.field, &changed, self.theirs)
    }

    /// Each of these is justified in `docs/edid.md`.
    fn reason(&self, kind: &str, edid: &[u8]) -> Option<&'static str> {
        let printable_start = |text: &str| text.split(r"\x").next().unwrap().trim().to_owned();
        let before_1_3 = edid[19] < 3;
        match self.field {
            "Extension blocks" if kind == "count-override" => {
                (self.theirs == [edid[126].to_string()]).then_some("HDMI Forum block count")
            }
            "Standard" if self.vanishes_with(|mode| mode.replace("x768 72.", "x768 70.")) => {
                Some("standard timing 61 4C")
            }
            "Standard" if before_1_3 => self
                .vanishes_with(|mode| mode.replace("1440x1440", "1440x900"))
                .then_some("aspect ratio 00 before EDID 1.3"),
            _ => (self.vanishes_with(printable_start)).then_some("unprintable byte in a text"),
        }
    }
}

#[test]
#[ignore = "needs edid-decode and MTV_TEST_DATA"]
fn every_real_edid_is_shown_and_agrees_with_edid_decode() {
    let sandbox = Sandbox::new();
    let corpus = std::fs::read_to_string(test_data("edids.txt")).unwrap();
    let (mut explained, mut unexplained) = (BTreeMap::<_, BTreeSet<_>>::new(), Vec::new());
    for (line, number) in corpus.lines().zip(1..) {
        let (kind, hex) = line.split_once(' ').unwrap();
        let edid = hex::decode(hex).unwrap();
        sandbox.write("edid.bin", &edid);
        assert!(
            sandbox
                .mtvctl("edid show edid.bin")
                .succeeds()
                .contains("Manufacturer")
        );
        let shown = json(&sandbox, "edid.bin");
        let expected_warning = match kind {
            "bad-checksum" => "checksum",
            "short" => "incomplete",
            "trailing" => "trailing",
            _ => "",
        };
        assert!(
            shown["warnings"].to_string().contains(expected_warning),
            "line {number}"
        );

        let ours = Fields::from_json(&shown).0;
        let decoded = sandbox.tool("edid-decode edid.bin");
        let theirs = Fields::from_edid_decode(decoded.succeeds()).0;
        let doubtful = extensions::unconfirmed(&shown, &decoded.stdout);
        unexplained.extend(
            doubtful
                .iter()
                .map(|claim| format!("line {number}: {claim}")),
        );
        for field in ours.keys().chain(theirs.keys()).collect::<BTreeSet<_>>() {
            let [ours, theirs] =
                [&ours, &theirs].map(|side| side.get(field).map_or(&[][..], |v| v));
            let difference = Difference {
                field,
                ours,
                theirs,
            };
            match (
                all_agree(field, ours, theirs),
                difference.reason(kind, &edid),
            ) {
                (true, _) => {}
                (_, Some(reason)) => drop(explained.entry(reason).or_default().insert(number)),
                (_, None) => unexplained.push(format!("line {number}: {difference:?}")),
            }
        }
    }
    let differing: BTreeSet<_> = explained.values().flatten().collect();
    println!(
        "{} EDIDs, of which {} differ:",
        corpus.lines().count(),
        differing.len()
    );
    for (reason, lines) in &explained {
        println!("{:4}  {reason}", lines.len());
    }
    assert!(!corpus.is_empty());
    assert!(unexplained.is_empty(), "{}", unexplained.join("\n"));
}
