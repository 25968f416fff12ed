//! Ranges, rounding and messages.

use std::time::Duration;

use mtv003::{Error, HBlankTime, HRate, RangeError, VBlankWidth, VRate};

#[test]
fn hblank_times_round_to_the_nearest_step_and_stop_at_the_ends() {
    let round =
        |ns| HBlankTime::new(Duration::from_nanos(ns)).map(|t| t.duration().unwrap().as_nanos());
    for (asked, given) in [
        (300, 300),
        (750, 750),
        (874, 750),
        (875, 1_000),
        (16_500, 16_500),
    ] {
        assert_eq!(round(asked), Ok(given));
    }
    for outside in [
        0,
        299,
        301,
        749,
        16_501,
        1_000_001_000,
        (1 << 32) + 1_000,
        u64::MAX,
    ] {
        assert_eq!(round(outside), Err(RangeError::HBlankTime), "{outside}");
    }
    assert_eq!(HBlankTime::BYPASS.duration(), None);
    assert_eq!(
        HBlankTime::default().duration(),
        Some(Duration::from_nanos(750))
    );
}

#[test]
fn vblank_widths_round_to_the_nearest_step_and_stop_at_the_ends() {
    let round =
        |us| VBlankWidth::new(Duration::from_micros(us)).map(|w| w.duration().unwrap().as_micros());
    for (asked, given) in [(8, 8), (15, 8), (16, 24), (500, 504), (1_016, 1_016)] {
        assert_eq!(round(asked), Ok(given));
    }
    for outside in [0, 7, 1_017, 4_295_000, u64::MAX] {
        assert_eq!(round(outside), Err(RangeError::VBlankWidth), "{outside}");
    }
    assert_eq!(VBlankWidth::BYPASS.duration(), None);
    assert_eq!(VBlankWidth::default(), VBlankWidth::MINIMUM);
}

#[test]
fn counts_are_limited_to_their_registers() {
    for count in [0, 2047] {
        assert_eq!(HRate::from_count(count), Err(RangeError::HCount));
    }
    for count in [0, 511] {
        assert_eq!(VRate::from_count(count), Err(RangeError::VCount));
    }
}

#[test]
fn the_tolerance_covers_every_frequency_that_gives_a_count() {
    let covers = |product: f64, count: u16, rate: u32, tolerance: u32| {
        [count, count + 1].iter().all(|&edge| {
            (product / f64::from(edge) - f64::from(rate)).abs() <= f64::from(tolerance)
        })
    };
    for count in 1..=2046 {
        let rate = HRate::from_count(count).unwrap();
        assert!(
            covers(16e6, count, rate.hz(), rate.tolerance_hz()),
            "{count}"
        );
    }
    for count in 1..=510 {
        let rate = VRate::from_count(count).unwrap();
        assert!(
            covers(
                15_625e3,
                count,
                rate.millihertz(),
                rate.tolerance_millihertz()
            ),
            "{count}"
        );
    }
}

#[test]
fn errors_name_the_cause_or_the_limits() {
    for (message, part) in [
        (Error::Bus("stuck").to_string(), "stuck"),
        (Error::<()>::Timeout.to_string(), "250 ms"),
        (Error::<()>::NotStarted.to_string(), "start one"),
        (Error::<()>::Implausible.to_string(), "wiring"),
        (RangeError::HBlankTime.to_string(), "16.5 µs"),
        (RangeError::VBlankWidth.to_string(), "1016 µs"),
        (RangeError::HCount.to_string(), "2046"),
        (RangeError::VCount.to_string(), "510"),
    ] {
        assert!(message.contains(part), "{message}");
    }
}

#[test]
fn times_convert_from_durations() {
    let time = Duration::from_micros(8);
    assert_eq!(HBlankTime::try_from(time).unwrap().duration(), Some(time));
    assert_eq!(HBlankTime::try_from(time * 3), Err(RangeError::HBlankTime));
    assert_eq!(
        VBlankWidth::try_from(time * 3).unwrap().duration(),
        Some(time * 3)
    );
    assert_eq!(
        VBlankWidth::try_from(time / 2),
        Err(RangeError::VBlankWidth)
    );
}
