//! The table of video modes, and identification.

use std::{collections::BTreeSet, process::Command};

use mtv003::{HRate, Measurement, Polarity, VRate, VideoMode};

use crate::{
    flavour::call,
    script::{START, Step::Read, expect},
};

const SEPARATE: u8 = 0b0011_0000;
const COMPOSITE: u8 = 0b0010_1000;
const H_POSITIVE: u8 = 0b1000_0000;
const V_POSITIVE: u8 = 0b0100_0000;

fn measured(status: u8, h_count: u16, v_count: u16) -> Measurement {
    let ([h_high, h_low], [v_high, v_low]) = (h_count.to_be_bytes(), v_count.to_be_bytes());
    let reads = [
        Read(0b00000_000, status),
        Read(0b00011_000, 0b0010 + v_high),
        Read(0b00000_000, status),
        Read(0b00011_000, 0b0010 + v_high),
        Read(0b00100_000, v_low),
        Read(0b00001_000, 0b1000 + h_high),
        Read(0b00010_000, h_low),
    ];
    let mut found = None;
    expect(&[&START[..], &reads].concat(), |mut chip| {
        call!(chip, start_measurement(&mut || 0)).unwrap();
        call!(chip, poll_measurement(&mut || 250 * u64::from(v_count))).unwrap_err();
        found = call!(chip, poll_measurement(&mut || 140_000)).ok();
        chip
    });
    found.unwrap()
}

/// What the chip reads from `mode` when the source's clock is `scale` times what it should be.
fn signal(mode: VideoMode, scale: f64) -> Measurement {
    let flag = |polarity, flag| {
        if polarity == Polarity::Positive {
            flag
        } else {
            0
        }
    };
    measured(
        SEPARATE + flag(mode.h_polarity(), H_POSITIVE) + flag(mode.v_polarity(), V_POSITIVE),
        (16e6 / (f64::from(mode.h_hz()) * scale)) as u16,
        (15_625e3 / (f64::from(mode.v_millihertz()) * scale)) as u16,
    )
}

fn names(measurement: Measurement) -> String {
    measurement
        .modes()
        .map(|mode| mode.to_string())
        .collect::<Vec<_>>()
        .join(", ")
}

#[test]
fn every_mode_is_found_with_its_clock_almost_one_per_cent_off() {
    for &mode in VideoMode::all() {
        for scale in [0.991, 1.0, 1.009] {
            assert!(
                signal(mode, scale).modes().any(|found| found == mode),
                "{mode} × {scale}"
            );
        }
        for scale in [0.975, 1.025] {
            assert!(
                signal(mode, scale).modes().all(|found| found != mode),
                "{mode} × {scale}"
            );
        }
    }
}

#[test]
fn both_rates_must_be_within_one_per_cent_and_one_count() {
    // Its exact counts are 266.7 and 260.4.
    let mode = VideoMode::from_id(0x20).unwrap();
    let fits = |h, v| mode.has_rates(HRate::from_count(h).unwrap(), VRate::from_count(v).unwrap());
    assert!((1..2047).filter(|&h| fits(h, 260)).eq(263..=270));
    assert!((1..511).filter(|&v| fits(266, v)).eq(257..=264));
}

#[test]
fn polarity_tells_the_vga_modes_apart() {
    assert_eq!(
        names(measured(SEPARATE + H_POSITIVE, 508, 222)),
        "640x350@70"
    );
    assert_eq!(
        names(measured(SEPARATE + V_POSITIVE, 508, 222)),
        "720x400@70, 640x400@70"
    );
    assert_eq!(measured(SEPARATE, 508, 222).mode(), None);
    assert_eq!(names(measured(SEPARATE, 508, 260)), "640x480@60");
}

#[test]
fn composite_sync_is_identified_by_its_rates_alone() {
    let found = measured(COMPOSITE, 508, 222);
    assert_eq!(names(found), "720x400@70, 640x400@70, 640x350@70");
    assert_eq!(found.mode().map(VideoMode::id), Some(0xF0));
}

#[test]
fn a_measurement_without_both_rates_has_no_mode() {
    assert_eq!(measured(SEPARATE, 0, 260).mode(), None);
    assert_eq!(measured(SEPARATE, 508, 0).mode(), None);
}

/// The manual lists these.
#[test]
fn only_these_modes_look_alike_with_separate_sync() {
    let groups: BTreeSet<String> = (VideoMode::all().iter())
        .map(|&mode| names(signal(mode, 1.0)))
        .filter(|names| names.contains(','))
        .collect();
    let expected = [
        "1280x960@60, 1600x900@60 RB",
        "1360x768@60, 1366x768@60, 1366x768@60 RB",
        "1400x1050@60 RB, 1680x1050@60 RB",
        "1400x1050@60, 1680x1050@60",
        "1400x1050@75, 1680x1050@75",
        "1400x1050@85, 1680x1050@85",
        "640x400@85, 720x400@85",
        "720x400@70, 640x400@70",
    ];
    assert_eq!(Vec::from_iter(groups), expected);
}

#[test]
fn ids_are_unique_and_names_are_the_usual_ones() {
    for &mode in VideoMode::all() {
        assert_eq!(VideoMode::from_id(mode.id()), Some(mode));
    }
    assert_eq!(VideoMode::from_id(0), None);
    for (id, name, size, millihertz) in [
        (0x05, "640x480@72", (640, 480, 520), 72_809),
        (0x08, "800x600@56", (800, 600, 625), 56_249),
        (0x0F, "1024x768i@87", (1024, 768, 817), 86_957),
        (0x44, "1920x1200@60 RB", (1920, 1200, 1235), 59_949),
        (0xF1, "640x400@70", (640, 400, 449), 70_086),
        (0xF2, "640x350@70", (640, 350, 449), 70_086),
    ] {
        let mode = VideoMode::from_id(id).unwrap();
        assert_eq!(
            (mode.to_string().as_str(), mode.v_millihertz()),
            (name, millihertz)
        );
        assert_eq!((mode.width(), mode.height(), mode.total_lines()), size);
    }
}

/// One timing of edid-decode's long listing.
struct Listed {
    text: String,
}

impl Listed {
    fn all(option: &str, marker: &str) -> Vec<Self> {
        let output = Command::new("edid-decode").args(["-L", option]).output();
        let output = String::from_utf8(output.expect("edid-decode runs").stdout).unwrap();
        output
            .split(marker)
            .skip(1)
            .map(|text| Self {
                text: text.to_owned(),
            })
            .collect()
    }

    /// The word `offset` places from the first `label`.
    fn near(&self, label: &str, offset: isize) -> &str {
        let words: Vec<_> = self.text.split_whitespace().collect();
        let at = words.iter().position(|&word| word == label).unwrap();
        words[at.checked_add_signed(offset).unwrap()]
    }

    fn thousandths(&self, unit: &str) -> u32 {
        (self.near(unit, -1).parse::<f64>().unwrap() * 1e3).round() as u32
    }

    fn assert_is(&self, mode: VideoMode, slack: u32) {
        let scan = if mode.is_interlaced() { "i" } else { "" };
        assert_eq!(
            self.near("Hz", -2),
            format!("{}x{}{scan}", mode.width(), mode.height())
        );
        assert!(
            self.thousandths("kHz").abs_diff(mode.h_hz()) <= slack,
            "{mode}"
        );
        assert!(
            self.thousandths("Hz").abs_diff(mode.v_millihertz()) <= slack,
            "{mode}"
        );
        let letter = |polarity| {
            if polarity == Polarity::Positive {
                "P"
            } else {
                "N"
            }
        };
        assert_eq!(self.near("Hpol", 1), letter(mode.h_polarity()), "{mode}");
        assert_eq!(self.near("Vpol", 1), letter(mode.v_polarity()), "{mode}");
        assert_eq!(
            self.text.contains("(RB"),
            mode.has_reduced_blanking(),
            "{mode}"
        );
    }
}

#[test]
#[ignore = "needs edid-decode"]
fn the_table_is_every_dmt_mode_in_range_as_edid_decode_lists_it() {
    let mut checked = 0;
    for listed in Listed::all("--list-dmts", "DMT 0x") {
        let id = u8::from_str_radix(&listed.text[..2], 16).unwrap();
        let in_range = listed.thousandths("kHz") <= 100_000 && listed.thousandths("Hz") <= 100_000;
        assert_eq!(
            VideoMode::from_id(id).is_some(),
            in_range,
            "{}",
            listed.text
        );
        if let Some(mode) = VideoMode::from_id(id) {
            listed.assert_is(mode, 2);
            checked += 1;
        }
    }
    assert_eq!(checked, VideoMode::all().len() - 3);

    // edid-decode rounds this mode's 28.322 MHz to 28.32.
    let text_mode = &Listed::all("--list-established-timings", "Byte 0x")[0];
    text_mode.assert_is(VideoMode::from_id(0xF0).unwrap(), 5);
}

#[test]
fn the_reduced_blanking_modes_have_their_flag_and_their_polarities() {
    let reduced = VideoMode::all()
        .iter()
        .filter(|mode| mode.to_string().ends_with(" RB"));
    let ids = |v_polarity| {
        (reduced.clone())
            .filter(|mode| mode.h_polarity() == Polarity::Positive)
            .filter(|mode| mode.v_polarity() == v_polarity)
            .map(|mode| mode.id())
            .collect::<Vec<_>>()
    };
    assert_eq!(
        ids(Polarity::Negative),
        [0x16, 0x1B, 0x29, 0x2E, 0x39, 0x44, 0x4C]
    );
    assert_eq!(ids(Polarity::Positive), [0x53, 0x54, 0x56]);
}
