//! The editor, with the bytes that each edit must leave behind written out.

mod corpus;
mod timings;

use ddc_edid::Edid;
use ddc_edid::edid::{
    Chromaticity, Date, DigitalInput, EditError, Editor, Interface, Mode, PowerStates, RangeLimits,
    ScreenSize, TextField, TimingFormula, Version, VideoInput, Warning,
};

use crate::support::{LIMITS, patched, sample};

type Edit = fn(&mut Editor<'_>) -> Result<(), EditError>;

/// The sample's slots hold a timing, range limits, a name and a dummy.
const SLOTS: [usize; 4] = [54, 72, 90, 108];

const DUMMY: &[u8] = b"\0\0\0\x10\0\0\0\0\0\0\0\0\0\0\0\0\0\0";
const SERIAL: &[u8] = b"\0\0\0\xff\0A-17\n        ";

#[track_caller]
fn edited(edid: &[u8], edit: impl FnOnce(&mut Editor<'_>) -> Result<(), EditError>) -> Vec<u8> {
    let mut bytes = edid.to_vec();
    edit(&mut Editor::new(&mut bytes).unwrap()).unwrap();
    bytes
}

/// The error of an edit, which must have changed nothing.
#[track_caller]
fn refusal(edid: &[u8], edit: impl FnOnce(&mut Editor<'_>) -> Result<(), EditError>) -> EditError {
    let mut bytes = edid.to_vec();
    let error = edit(&mut Editor::new(&mut bytes).unwrap()).unwrap_err();
    assert_eq!(bytes, edid);
    error
}

fn made(year: u16, week: u8) -> Date {
    let week = Some(week);
    Date::Manufactured { year, week }
}

#[test]
fn each_field_changes_its_own_bytes_and_the_checksum() {
    let edid = sample(2, 0);
    let cases: [(Edit, usize, &[u8]); 11] = [
        (|e| e.set_manufacturer("SNY"), 8, &[0x4D, 0xD9]),
        (|e| e.set_date(made(1998, 12)), 17, &[8]),
        (|e| e.set_date(made(2009, 40)), 16, &[40]),
        (|e| e.set_version(Version::V1_4), 19, &[4]),
        (
            |e| e.set_input(VideoInput::Digital(DigitalInput::default())),
            20,
            &[0x80],
        ),
        (
            |e| {
                e.set_screen_size(ScreenSize::Size {
                    width_cm: 32,
                    height_cm: 24,
                })
            },
            21,
            &[32, 24],
        ),
        (|e| e.set_gamma_hundredths(280), 23, &[180]),
        (
            |e| e.set_text(TextField::Name, "Arcade"),
            95,
            b"Arcade\n      ",
        ),
        (|e| e.set_text(TextField::Serial, "A-17"), 108, SERIAL),
        (|e| e.add_mode(Mode::new(800, 600, 75)), 36, &[0x40]),
        (|e| e.add_mode(Mode::new(1280, 1024, 85)), 38, &[0x81, 0x99]),
    ];
    for (edit, at, bytes) in cases {
        assert_eq!(
            edited(&edid, edit),
            patched(edid.clone(), at, bytes),
            "{at}"
        );
    }
    type SureEdit = fn(&mut Editor<'_>);
    let cases: [(SureEdit, usize, &[u8]); 7] = [
        (|e| e.set_product_code(0x1234), 10, &[0x34, 0x12]),
        (|e| e.set_serial_number(0x0102_0304), 12, &[4, 3, 2, 1]),
        (|e| e.set_power_states(PowerStates::ALL), 24, &[0xEF]),
        (|e| e.set_continuous_frequency(false), 24, &[0x0E]),
        (|e| e.remove_text(TextField::Name), 90, DUMMY),
        (|e| e.remove_range_limits(), 72, DUMMY),
        (|e| e.remove_extensions(), 126, &[0]),
    ];
    for (edit, at, expected) in cases {
        let mut bytes = edid.clone();
        edit(&mut Editor::new(&mut bytes).unwrap());
        assert_eq!(bytes, patched(edid.clone(), at, expected), "{at}");
    }
}

#[test]
fn a_value_that_the_standard_forbids_is_refused_by_its_field() {
    let cases: [(Edit, &str); 11] = [
        (|e| e.set_manufacturer("sny"), "manufacturer"),
        (|e| e.set_date(made(1989, 12)), "date"),
        (|e| e.set_date(made(1999, 54)), "date"),
        (|e| e.set_date(Date::ModelYear(2010)), "date"),
        (|e| e.set_version(Version::V1_2), "version"),
        (
            |e| e.set_screen_size(ScreenSize::Landscape(133)),
            "screen_size",
        ),
        (|e| e.set_gamma_hundredths(99), "gamma_hundredths"),
        (|e| e.set_text(TextField::Name, "Fourteen chars"), "name"),
        (|e| e.set_text(TextField::Serial, "é"), "serial_text"),
        (|e| e.add_mode(Mode::new(720, 576, 50)), "modes"),
        (
            |e| {
                e.set_range_limits(RangeLimits {
                    min_vertical_hz: 40,
                    min_horizontal_khz: 71,
                    ..LIMITS
                })
            },
            "range_limits",
        ),
    ];
    for (edit, field) in cases {
        let error = refusal(&sample(1, 0), edit);
        assert!(
            matches!(error, EditError::Invalid(why) if why.field() == field),
            "{error}"
        );
    }
}

#[test]
fn a_coordinate_keeps_the_low_bits_of_its_neighbours() {
    let mut colors = Chromaticity::SRGB;
    colors.green.y = 615;
    let edid = sample(1, 0);
    assert_eq!(
        edited(&edid, |e| e.set_chromaticity(colors)),
        patched(edid, 25, &[0xEF])
    );
}

#[test]
fn what_is_odd_beside_an_edit_neither_stops_it_nor_changes() {
    let odd_week = patched(sample(1, 0), 16, &[200]);
    assert_eq!(
        edited(&odd_week, |e| e.set_date(made(2000, 200))),
        patched(odd_week, 17, &[10])
    );

    let reserved_depth = patched(sample(1, 0), 19, &[4, 0xF1]);
    let input = VideoInput::Digital(DigitalInput {
        interface: Some(Interface::DisplayPort),
        ..DigitalInput::default()
    });
    assert_eq!(
        edited(&reserved_depth, |e| e.set_input(input)),
        patched(reserved_depth, 20, &[0xF5])
    );

    let zero_padded = patched(sample(1, 0), 105, &[0; 3]);
    assert_eq!(
        edited(&zero_padded, |e| e.set_text(TextField::Name, "Classic 15")),
        zero_padded
    );
}

#[test]
fn range_limits_keep_their_second_curve_and_their_other_faults() {
    // A reserved byte that is not zero, vertical limits of 0 and no clock.
    let edid = patched(
        sample(1, 0),
        76,
        &[0xAA, 0, 0, 30, 70, 0, 2, 0, 40, 80, 88, 2, 128, 40],
    );
    let old = Edid::new(&edid).unwrap().range_limits().unwrap();
    let with = |limits| edited(&edid, |e| e.set_range_limits(limits));
    assert_eq!(with(old), edid);
    assert_eq!(
        with(RangeLimits {
            min_horizontal_khz: 15,
            ..old
        }),
        patched(edid.clone(), 79, &[15])
    );
    assert_eq!(
        with(RangeLimits {
            max_pixel_clock_mhz: 101,
            ..old
        }),
        patched(edid.clone(), 81, &[11])
    );
    let formula = TimingFormula::DefaultGtf;
    assert_eq!(
        with(RangeLimits { formula, ..old }),
        patched(edid.clone(), 82, b"\0\n      ")
    );
}

#[test]
fn a_rate_over_255_takes_the_offset_bits_of_version_1_4() {
    let fast = RangeLimits {
        max_horizontal_khz: 300,
        ..LIMITS
    };
    let error = refusal(&sample(1, 0), |e| e.set_range_limits(fast));
    assert!(error.to_string().contains("510 in version 1.4"));
    let edid = patched(sample(1, 0), 19, &[4]);
    let changed = edited(&edid, |e| e.set_range_limits(fast));
    assert_eq!(
        changed,
        patched(edid.clone(), 76, &[0b1000, 50, 120, 30, 45])
    );
    assert_eq!(edited(&changed, |e| e.set_range_limits(LIMITS)), edid);
}

#[test]
fn a_new_descriptor_takes_only_a_free_slot_and_never_the_first() {
    let add: Edit = |e| e.set_text(TextField::Serial, "A-17");
    for free in [DUMMY, &[0; 18], &[1; 18]] {
        let edid = patched(sample(1, 0), SLOTS[3], free);
        assert_eq!(edited(&edid, add), patched(edid, SLOTS[3], SERIAL));
    }
    let makers_data = patched(sample(1, 0), SLOTS[3], b"\0\0\0\0\0secret");
    assert_eq!(refusal(&makers_data, add), EditError::NoFreeSlot);
    assert_eq!(
        refusal(&patched(makers_data, SLOTS[0], DUMMY), add),
        EditError::NoFreeSlot
    );
}

#[test]
fn a_mode_is_listed_once_and_removed_from_every_list() {
    let mode = Mode::new(1280, 1024, 85);
    let flagged = patched(sample(1, 0), SLOTS[3], b"\0\0\0\xf7\0\x0a\0\x03");
    assert_eq!(edited(&flagged, |e| e.add_mode(mode)), flagged);
    let thrice = patched(flagged.clone(), 40, &[0x81, 0x99, 0x81, 0x99]);
    let removed = edited(&thrice, |e| e.remove_mode(mode));
    assert_eq!(removed, patched(flagged, SLOTS[3] + 7, &[0x02]));
    assert_eq!(
        refusal(&removed, |e| e.remove_mode(mode)),
        EditError::NotListed
    );
}

#[test]
fn a_standard_timing_needs_a_free_code_that_means_it() {
    let add: Edit = |e| e.add_mode(Mode::new(1440, 900, 60));
    let full = patched(sample(1, 0), 38, &[0x45, 0x59].repeat(8));
    assert_eq!(refusal(&full, add), EditError::NoFreeStandardTiming);
    let more = patched(full, SLOTS[3], b"\0\0\0\xfa\0\x45\x59\x01\x01");
    assert_eq!(
        edited(&more, add),
        patched(more, SLOTS[3] + 7, &[0x95, 0x00])
    );
    let old = patched(sample(1, 0), 19, &[2]);
    assert!(
        refusal(&old, add)
            .to_string()
            .contains("before version 1.3")
    );
}

#[test]
fn damage_is_refused_unless_the_checksums_are_to_be_fixed() {
    let sound = sample(2, 0);
    for at in [3, 127, 255] {
        let mut bytes = sound.clone();
        bytes[at] ^= 0x10;
        assert!(matches!(
            Editor::new(&mut bytes),
            Err(EditError::Damaged(_))
        ));
        Editor::fixing_checksums(&mut bytes).unwrap();
        assert_eq!(bytes, sound);
    }
    let mut short = sound[..128].to_vec();
    let damage = Warning::MissingBlocks {
        declared: 2,
        present: 1,
    };
    assert_eq!(
        Editor::new(&mut short).unwrap_err(),
        EditError::Damaged(damage)
    );
    assert_eq!(
        Editor::fixing_checksums(&mut short).unwrap().view().check(),
        Err(damage)
    );

    let trailing = [sample(1, 0), vec![0x5A; 129]].concat();
    let mut bytes = trailing.clone();
    Editor::fixing_checksums(&mut bytes).unwrap();
    assert_eq!(bytes, trailing);
    assert!(matches!(
        Editor::fixing_checksums(&mut [0xFF; 128]),
        Err(EditError::NotEdid(_))
    ));
}
