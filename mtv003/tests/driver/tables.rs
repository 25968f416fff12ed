//! The datasheet's H and V tables: frequency, count, and tolerance in per cent.

use mtv003::{HRate, VRate};

/// In hertz.
pub(crate) const H_TABLE: [(u32, u16, f64); 16] = [
    (15_700, 0x3FB, 0.098),
    (18_700, 0x357, 0.117),
    (21_800, 0x2DD, 0.136),
    (30_000, 0x215, 0.188),
    (31_500, 0x1FB, 0.197),
    (33_500, 0x1DD, 0.210),
    (35_500, 0x1C2, 0.222),
    (36_800, 0x1B2, 0.230),
    (38_000, 0x1A5, 0.238),
    (40_000, 0x190, 0.250),
    (48_000, 0x14D, 0.300),
    (50_000, 0x140, 0.313),
    (57_000, 0x118, 0.357),
    (60_000, 0x10A, 0.376),
    (64_000, 0x0FA, 0.400),
    (100_000, 0x0A0, 0.625),
];

/// In millihertz. The first row, 20 Hz, does not fit the counter: see the tests of wrapping.
pub(crate) const V_TABLE: [(u32, u16, f64); 12] = [
    (56_250, 0x115, 0.361),
    (59_940, 0x104, 0.385),
    (60_000, 0x104, 0.385),
    (60_320, 0x103, 0.386),
    (60_530, 0x102, 0.388),
    (66_670, 0x0EA, 0.427),
    (70_069, 0x0DE, 0.450),
    (70_080, 0x0DE, 0.450),
    (72_000, 0x0D9, 0.461),
    (72_378, 0x0D7, 0.465),
    (72_700, 0x0D6, 0.467),
    (87_000, 0x0B3, 0.559),
];

#[track_caller]
fn assert_row(actual: u32, percent: f64, rate: u32, tolerance: u32) {
    assert!(
        rate.abs_diff(actual) <= tolerance,
        "{actual} read as {rate}"
    );
    let listed = f64::from(rate) * percent / 100.0;
    assert!(
        (f64::from(tolerance) - listed).abs() < 1.5,
        "{actual} has a tolerance of {tolerance}"
    );
}

#[test]
fn h_counts_give_the_tables_frequencies_and_tolerances() {
    for (hz, count, percent) in H_TABLE {
        let rate = HRate::from_count(count).unwrap();
        assert_row(hz, percent, rate.hz(), rate.tolerance_hz());
    }
}

#[test]
fn v_counts_give_the_tables_frequencies_and_tolerances() {
    for (millihertz, count, percent) in V_TABLE {
        let rate = VRate::from_count(count).unwrap();
        assert_row(
            millihertz,
            percent,
            rate.millihertz(),
            rate.tolerance_millihertz(),
        );
    }
    assert!(VRate::from_count(0x30D).is_err());
}
