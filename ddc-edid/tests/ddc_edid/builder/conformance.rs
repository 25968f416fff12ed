//! Whatever the builder accepts must pass `edid-decode --check`.

use super::*;
use crate::support::run_tool;

#[track_caller]
fn assert_conforms(builder: Builder<'_>) {
    let output = run_tool("edid-decode", &["--check"], &builder.build().unwrap());
    let report = String::from_utf8_lossy(&output.stdout);
    assert!(
        output.status.success() && report.contains("EDID conformity: PASS"),
        "{report}"
    );
    assert!(!report.contains("out of range"), "{report}");
}

#[test]
#[ignore = "needs edid-decode"]
fn the_plain_cases_conform() {
    assert_conforms(SAMPLE);
    assert_conforms(
        SAMPLE
            .with_serial_number(7)
            .with_serial_text("0123456789ABC"),
    );
    assert_conforms(SAMPLE.with_text("x").with_gamma_hundredths(280));
    assert_conforms(SAMPLE.with_screen_size(ScreenSize::Size {
        width_cm: 30,
        height_cm: 22,
    }));
    assert_conforms(SAMPLE.with_range_limits(RangeLimits {
        formula: TimingFormula::LimitsOnly,
        ..LIMITS
    }));
    let least = Builder::new("MTV", 1)
        .with_version(Version::V1_4)
        .with_date(Date::ModelYear(2010));
    assert_conforms(least.with_name("A").with_timings(&[XGA; 3]));
}

#[test]
#[ignore = "needs edid-decode"]
fn srgb_coordinates_need_the_flag_at_any_gamma() {
    let builder = SAMPLE.with_gamma_hundredths(280);
    assert_conforms(builder);

    let mut unflagged = builder.build().unwrap();
    unflagged[24] &= !0x04;
    let output = run_tool(
        "edid-decode",
        &["--check"],
        &ddc_edid::edid::with_checksum(unflagged),
    );
    let report = String::from_utf8_lossy(&output.stdout);
    assert!(report.contains("sRGB is not signaled"), "{report}");
    assert!(report.contains("EDID conformity: FAIL"), "{report}");
}

#[test]
#[ignore = "needs edid-decode"]
fn the_slowest_standard_timings_of_each_size_conform() {
    let builder = SAMPLE.with_range_limits(RangeLimits {
        min_horizontal_khz: 1,
        max_horizontal_khz: 255,
        max_pixel_clock_mhz: 2550,
        ..LIMITS
    });
    for width in (264..=2288).step_by(8) {
        for (across, down) in [(16, 10), (4, 3), (5, 4), (16, 9)] {
            let modes = (60..=123).map(|hz| Mode::new(width, width * down / across, hz));
            let accepted = modes.filter(|&mode| builder.with_modes(&[mode]).build().is_ok());
            assert_conforms(builder.with_modes(&accepted.take(8).collect::<Vec<_>>()));
        }
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    #[ignore = "needs edid-decode"]
    fn whatever_is_built_conforms(spec in specs()) {
        assert_conforms(spec.builder());
    }
}
