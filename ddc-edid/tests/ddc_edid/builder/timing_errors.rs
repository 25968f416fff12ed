//! Modes and timings that the builder refuses.

use super::*;

#[test]
fn mode_errors_name_the_entry() {
    for (mode, rule) in [
        (Mode::new(800, 600, 85).interlaced(), "interlaced"),
        (Mode::new(1366, 768, 60), "multiple of 8"),
        (Mode::new(2560, 1440, 60), "2288"),
        (Mode::new(800, 600, 59), "60 to 123"),
        (Mode::new(800, 500 + 1, 60), "shape"),
        (Mode::new(504, 315, 92), "padding"),
        (Mode::new(640, 360, 60), "too small"),
        (Mode::new(1280, 1024, 75), "range limits"),
    ] {
        let modes = [Mode::new(640, 480, 60), mode];
        assert_refused(SAMPLE.with_modes(&modes), "modes", rule);
        let error = SAMPLE.with_modes(&modes).build().unwrap_err();
        assert!(
            error.entry() == Some(1) && error.to_string().ends_with("(entry 1, counting from 0)")
        );
    }
    let nine: Vec<_> = (76..85).map(|hz| Mode::new(800, 600, hz)).collect();
    assert_refused(SAMPLE.with_modes(&nine), "modes", "eight");
    assert_eq!(
        SAMPLE.with_modes(&nine[..8].repeat(2)).build(),
        SAMPLE.with_modes(&nine[..8]).build()
    );
}

#[test]
fn each_range_limit_is_held_against_the_real_rates() {
    // DMT, established and GTF modes, with the rates that edid-decode gives for them.
    for (mode, hz, khz, mhz) in [
        (Mode::new(640, 480, 72), 73, 38, 32),
        (Mode::new(1280, 1024, 60), 60, 64, 108),
        (Mode::new(1024, 768, 87).interlaced(), 87, 36, 45),
        (Mode::new(1024, 768, 87), 87, 70, 97),
        (Mode::new(1600, 1200, 100), 100, 127, 281),
        // At 70.512 kHz, one line fewer would round down.
        (Mode::new(1152, 864, 78), 78, 71, 110),
    ] {
        let fits = |change: fn(&mut RangeLimits)| {
            let mut limits = RangeLimits {
                min_vertical_hz: hz,
                max_vertical_hz: hz,
                min_horizontal_khz: khz,
                max_horizontal_khz: khz,
                max_pixel_clock_mhz: mhz,
                ..LIMITS
            };
            change(&mut limits);
            // With no timing, a list of modes that passes leads on to that error.
            let outcome = SAMPLE
                .with_timings(&[])
                .with_modes(&[mode])
                .with_range_limits(limits)
                .build();
            outcome.unwrap_err().field() != "modes"
        };
        assert!(fits(|_| {}), "{mode}");
        assert!(!fits(|l| l.max_pixel_clock_mhz -= 1), "{mode}");
        assert!(!fits(
            |l| (l.min_vertical_hz, l.max_vertical_hz) = (1, l.max_vertical_hz - 1)
        ));
        assert!(!fits(
            |l| (l.min_vertical_hz, l.max_vertical_hz) = (l.min_vertical_hz + 1, 255)
        ));
        assert!(!fits(
            |l| (l.min_horizontal_khz, l.max_horizontal_khz) = (1, l.max_horizontal_khz - 1)
        ));
        assert!(!fits(
            |l| (l.min_horizontal_khz, l.max_horizontal_khz) = (l.min_horizontal_khz + 1, 255)
        ));
    }
}

#[test]
fn timing_errors() {
    let refused = |change: fn(&mut DetailedTiming), rule| {
        let mut timings = [XGA; 2];
        change(&mut timings[1]);
        let builder = SAMPLE.with_screen_size(SCREEN).with_timings(&timings);
        assert_refused(builder, "timings", rule);
        assert_eq!(builder.build().unwrap_err().entry(), Some(1));
    };
    refused(|t| t.pixel_clock_khz = 9994, "pixel clock");
    refused(|t| t.pixel_clock_khz = u32::MAX, "pixel clock");
    refused(|t| t.pixel_clock_khz = 100_000, "range limits");
    refused(|t| t.horizontal.active = 4096, "4095");
    refused(|t| t.vertical = Axis::new(768, 0, 6, 29), "at least 1");
    refused(|t| t.vertical = Axis::new(768, 3, 0, 29), "at least 1");
    refused(|t| t.vertical = Axis::new(768, 3, 6, 0), "at least 1");
    refused(|t| t.vertical = Axis::new(768, 64, 6, 1), "63 lines");
    refused(
        |t| t.horizontal = Axis::new(1024, 1, 1024, 1),
        "1023 pixels",
    );
    refused(|t| (t.interlaced, t.vertical.border) = (true, 1), "border");
    refused(|t| t.horizontal.image_mm = 300, "image size");
    refused(|t| t.vertical.image_mm = 200, "image size");
    refused(
        |t| (t.horizontal.image_mm, t.vertical.image_mm) = (310, 229),
        "image size",
    );
    refused(
        |t| (t.horizontal.image_mm, t.vertical.image_mm) = (309, 230),
        "image size",
    );
    assert_refused(SAMPLE.with_timings(&[XGA; 4]), "timings", "too many");
}

#[test]
fn the_highest_standard_timing_code_is_encoded() {
    let limits = RangeLimits {
        max_vertical_hz: 123,
        max_horizontal_khz: 255,
        max_pixel_clock_mhz: 2550,
        ..LIMITS
    };
    let modes = [Mode::new(2288, 1287, 123)];
    let built = SAMPLE.with_range_limits(limits).with_modes(&modes).build();
    assert_eq!(built.unwrap()[38..40], [0xFF, 0xFF]);
}
