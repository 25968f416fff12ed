//! Each warning, provoked alone.

use ddc_edid::Edid;
use ddc_edid::edid::{Version, Warning};
use proptest::prelude::*;

use crate::support::{HEADER, patched, sample, seeded};

fn warnings(bytes: &[u8]) -> Vec<Warning> {
    Edid::new(bytes).unwrap().warnings().collect()
}

#[test]
fn damage_fails_the_check() {
    let mut wrong_sum = sample(3, 0);
    wrong_sum[300] = wrong_sum[300].wrapping_add(1);
    let (found, expected) = (wrong_sum[383], wrong_sum[383].wrapping_sub(1));
    let both_sums =
        format!("block 2 fails its checksum, which is {found:#04x} and should be {expected:#04x}");
    let mut empty = sample(2, 0);
    empty[128..].fill(0);
    for (bytes, warning, text) in [
        (patched(sample(1, 0), 2, &[0]), Warning::Header, "header"),
        (
            wrong_sum,
            Warning::Checksum {
                block: 2,
                found,
                expected,
            },
            &both_sums,
        ),
        (
            empty,
            Warning::EmptyBlock { block: 1 },
            "block 1 is all zeros",
        ),
        (
            sample(2, 0)[..128].repeat(2),
            Warning::RepeatedBase { block: 1 },
            "block 1 repeats",
        ),
        (
            sample(3, 0)[..300].to_vec(),
            Warning::MissingBlocks {
                declared: 3,
                present: 2,
            },
            "2 of 3",
        ),
    ] {
        assert_eq!(warnings(&bytes), [warning]);
        assert_eq!(Edid::new(&bytes).unwrap().check(), Err(warning));
        assert!(warning.is_damage() && warning.to_string().contains(text));
    }
}

#[test]
fn oddities_pass_the_check() {
    let with = |offset, bytes: &[u8]| patched(sample(1, 0), offset, bytes);
    for (bytes, warning, text) in [
        (
            sample(1, 0).repeat(2),
            Warning::TrailingBytes { length: 128 },
            "128 trailing",
        ),
        (
            with(19, &[5]),
            Warning::Version(Version { major: 1, minor: 5 }),
            "1.5",
        ),
        (
            with(18, &[2]),
            Warning::Version(Version { major: 2, minor: 3 }),
            "2.3",
        ),
        (with(8, &[0, 0]), Warning::Manufacturer, "manufacturer"),
        (with(8, &[0xB6]), Warning::Manufacturer, "manufacturer"),
        (with(16, &[55]), Warning::Week(55), "55"),
        (
            with(54, &[0, 0, 0, 0x10]),
            Warning::NoPreferredTiming,
            "preferred",
        ),
        (with(93, &[0xFE]), Warning::NoName, "name"),
        (with(75, &[0x10]), Warning::NoRangeLimits, "range"),
        (
            patched(with(75, &[0x10]), 19, &[4]),
            Warning::NoRangeLimits,
            "range",
        ),
        (
            with(60, &[8]),
            Warning::Timing { descriptor: 0 },
            "0 is an impossible",
        ),
        (
            with(56, &[0, 64, 1]),
            Warning::Timing { descriptor: 0 },
            "0 is an impossible",
        ),
        (
            with(77, &[121]),
            Warning::RangeLimits { descriptor: 1 },
            "1 has invalid",
        ),
        (
            with(82, &[3]),
            Warning::RangeLimits { descriptor: 1 },
            "1 has invalid",
        ),
        (
            with(95, &[0x80]),
            Warning::Text { descriptor: 2 },
            "2 has unprintable",
        ),
        (
            with(108, &[1; 18]),
            Warning::Filler { descriptor: 3 },
            "3 is filler",
        ),
        (
            with(111, &[0x20]),
            Warning::UnknownDescriptor { descriptor: 3 },
            "3 has a reserved",
        ),
    ] {
        assert_eq!(warnings(&bytes), [warning]);
        assert_eq!(Edid::new(&bytes).unwrap().check(), Ok(()));
        assert!(!warning.is_damage() && warning.to_string().contains(text));
    }
}

#[test]
fn what_a_version_allows_gets_no_warning() {
    assert_eq!(
        warnings(&patched(sample(1, 0), 60, &[9])),
        [],
        "no back porch"
    );
    let bare = patched(patched(sample(1, 0), 75, &[0x10]), 93, &[0x10]);
    assert_eq!(
        warnings(&patched(bare.clone(), 19, &[4, 0, 0, 0, 120, 0x0A])),
        []
    );
    assert_eq!(
        warnings(&patched(patched(bare, 19, &[2]), 54, &[0, 0, 0, 0x10])),
        []
    );
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn any_bytes_can_be_viewed(
        mut bytes in prop::collection::vec(any::<u8>(), 128..400),
        tags in [0xF6..=0xFFu8, 0xF6..=0xFF],
    ) {
        bytes[..8].copy_from_slice(&HEADER);
        bytes[90..94].copy_from_slice(&[0, 0, 0, tags[0]]);
        bytes[108..112].copy_from_slice(&[0, 0, 0, tags[1]]);
        bytes.iter_mut().step_by(128).skip(1).for_each(|tag| *tag = 2);
        let edid = Edid::new(&bytes).unwrap();
        prop_assert_eq!(edid.check().err(), edid.warnings().find(Warning::is_damage));
        prop_assert_eq!(edid.descriptors().count(), 4);
        prop_assert!(edid.standard_timings().count() <= 8);
        for extension in edid.extensions() {
            let data: usize = extension.data_blocks().map(|block| 1 + block.payload.len()).sum();
            prop_assert!(data + 18 * extension.detailed_timings().count() <= 123);
        }
        let name = edid.name().map(|name| name.to_string()).unwrap_or_default();
        prop_assert!(!name.chars().any(char::is_control));
    }
}
