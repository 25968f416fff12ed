//! Fields and descriptors that the builder refuses.

use super::*;

#[test]
fn identity_errors() {
    for code in ["", "MT", "MTVX", "mtv", "M@V"] {
        assert_refused(Builder::new(code, 1), "manufacturer", "three capital");
    }
    assert_refused(
        SAMPLE.with_version(Version { major: 1, minor: 2 }),
        "version",
        "1.3 or 1.4",
    );
    assert_refused(Builder::new("MTV", 1), "date", "year");
    assert_refused(
        SAMPLE.with_date(Date::ModelYear(2010)),
        "date",
        "needs version 1.4",
    );
    for (builder, year, week, rule) in [
        (SAMPLE, 1989, 1, "year"),
        (SAMPLE, 2246, 1, "year"),
        (V1_4, 2005, 1, "year"),
        (SAMPLE, 2010, 0, "week"),
        (SAMPLE, 2010, 54, "week"),
        (V1_4, 2010, 55, "week"),
    ] {
        assert_refused(
            builder.with_date(Date::Manufactured {
                year,
                week: Some(week),
            }),
            "date",
            rule,
        );
    }
}

#[test]
fn display_errors() {
    let digital = |bits_per_color, interface, dfp_compatible| {
        VideoInput::Digital(DigitalInput {
            bits_per_color,
            interface,
            dfp_compatible,
        })
    };
    assert_refused(
        SAMPLE.with_input(digital(Some(8), None, false)),
        "input",
        "1.4",
    );
    assert_refused(
        SAMPLE.with_input(digital(None, Some(Interface::Dvi), false)),
        "input",
        "1.4",
    );
    assert_refused(V1_4.with_input(digital(None, None, true)), "input", "1.3");
    assert_refused(
        V1_4.with_input(digital(Some(7), None, false)),
        "input",
        "bits",
    );
    for (width_cm, height_cm) in [(0, 1), (1, 0)] {
        assert_refused(
            SAMPLE.with_screen_size(ScreenSize::Size {
                width_cm,
                height_cm,
            }),
            "screen_size",
            "cm",
        );
    }
    assert_refused(
        SAMPLE.with_screen_size(ScreenSize::Landscape(133)),
        "screen_size",
        "1.4",
    );
    assert_refused(
        V1_4.with_screen_size(ScreenSize::Portrait(99)),
        "screen_size",
        "1.00",
    );
    assert_refused(
        SAMPLE.with_gamma_hundredths(355),
        "gamma_hundredths",
        "3.54",
    );
    let white = ColorPoint { x: 0, y: 1024 };
    assert_refused(
        SAMPLE.with_chromaticity(Chromaticity {
            white,
            ..Chromaticity::SRGB
        }),
        "chromaticity",
        "1024",
    );
}

#[test]
fn descriptor_errors() {
    for name in ["", "Fourteen chars", "Space ", "Tab\t", "Écran"] {
        assert_refused(SAMPLE.with_name(name), "name", "printable ASCII");
    }
    assert_refused(
        SAMPLE.with_serial_text("1").with_text("2"),
        "text",
        "does not fit",
    );
    let bare = Builder::new("MTV", 1)
        .with_date(Date::Manufactured {
            year: 2010,
            week: None,
        })
        .with_timings(&[XGA]);
    assert_refused(bare, "range_limits", "needs");
    assert_refused(bare.with_range_limits(LIMITS), "name", "give");
    assert_refused(bare.with_version(Version::V1_4), "name", "give");
    assert!(
        bare.with_version(Version::V1_4)
            .with_name("A")
            .with_timings(&[XGA; 3])
            .build()
            .is_ok()
    );
    for (limits, rule) in [
        (
            RangeLimits {
                min_vertical_hz: 0,
                ..LIMITS
            },
            "minimum",
        ),
        (
            RangeLimits {
                min_horizontal_khz: 0,
                ..LIMITS
            },
            "minimum",
        ),
        (
            RangeLimits {
                min_horizontal_khz: 71,
                ..LIMITS
            },
            "minimum",
        ),
        (
            RangeLimits {
                max_vertical_hz: 256,
                ..LIMITS
            },
            "255",
        ),
        (
            RangeLimits {
                max_horizontal_khz: 256,
                ..LIMITS
            },
            "255",
        ),
        (
            RangeLimits {
                max_pixel_clock_mhz: 2551,
                ..LIMITS
            },
            "2550",
        ),
        (
            RangeLimits {
                formula: TimingFormula::Unknown(9),
                ..LIMITS
            },
            "formula",
        ),
    ] {
        assert_refused(SAMPLE.with_range_limits(limits), "range_limits", rule);
    }
}
