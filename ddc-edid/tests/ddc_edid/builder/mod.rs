//! The builder's bytes and its errors.

mod conformance;
mod field_errors;
mod specs;
mod timing_errors;

use ddc_edid::edid::{
    Axis, Builder, Chromaticity, ColorPoint, Date, DetailedTiming, DigitalInput, Interface, Mode,
    Polarity, PowerStates, RangeLimits, ScreenSize, TimingFormula, Version, VideoInput,
};
use ddc_edid::{Edid, const_edid};
use proptest::prelude::*;

use self::specs::specs;
use crate::support::{HEADER, LIMITS, SAMPLE, XGA, seeded};

const V1_4: Builder<'static> = SAMPLE.with_version(Version::V1_4);
const SCREEN: ScreenSize = ScreenSize::Size {
    width_cm: 30,
    height_cm: 22,
};

#[track_caller]
fn assert_refused(builder: Builder<'_>, field: &str, rule: &str) {
    let error = builder.build().unwrap_err();
    assert_eq!(error.field(), field, "{error}");
    assert!(
        error.message().starts_with(field) && error.message().contains(rule),
        "{error}"
    );
}

#[test]
fn every_byte_of_a_const_edid() {
    static BUILT: [u8; 128] = const_edid!(
        SAMPLE
            .with_serial_number(0x0102_0304)
            .with_serial_text("0123456789ABC")
            .with_screen_size(SCREEN)
            .with_power_states(PowerStates::ALL)
            .with_timings(&[XGA.with_polarities(Polarity::Positive, Polarity::Negative)])
            .with_modes(&[
                Mode::new(640, 480, 60),
                Mode::new(800, 600, 85),
                Mode::new(1024, 768, 87).interlaced()
            ])
    );
    let expected: [&[u8]; 11] = [
        &HEADER,
        &[0x36, 0x96, 0x12, 0x01, 4, 3, 2, 1, 12, 19, 1, 3],
        &[0x08, 30, 22, 120, 0xEF],
        &[0xEE, 0x91, 0xA3, 0x54, 0x4C, 0x99, 0x26, 0x0F, 0x50, 0x54],
        &[0x20, 0x10, 0x00, 0x45, 0x59],
        &[1; 14],
        &[
            0x64, 0x19, 0, 0x40, 0x41, 0, 0x26, 0x30, 24, 136, 0x36, 0, 0x2C, 220, 0x10, 0, 0, 0x1A,
        ],
        b"\0\0\0\xFD\0\x32\x78\x1E\x46\x0B\0\n      ",
        b"\0\0\0\xFC\0Classic 15\n  ",
        b"\0\0\0\xFF\x000123456789ABC",
        &[0],
    ];
    assert_eq!(BUILT[..127], expected.concat());
    assert_eq!(
        BUILT.iter().map(|&byte| u32::from(byte)).sum::<u32>() % 256,
        0
    );
}

#[test]
fn the_bytes_that_depend_on_the_version() {
    let digital = VideoInput::Digital(DigitalInput {
        bits_per_color: None,
        interface: None,
        dfp_compatible: false,
    });
    let limits = RangeLimits {
        formula: TimingFormula::LimitsOnly,
        ..LIMITS
    };
    for (builder, offset, expected) in [
        (
            V1_4.with_screen_size(ScreenSize::Landscape(178)),
            21,
            &[79, 0][..],
        ),
        (
            V1_4.with_screen_size(ScreenSize::Portrait(178)),
            21,
            &[0, 79],
        ),
        // Bit 3 means RGB, except for a digital input in 1.4.
        (V1_4, 24, &[0x0F]),
        (SAMPLE.with_input(digital), 24, &[0x0F]),
        (V1_4.with_input(digital), 24, &[0x07]),
        (SAMPLE.with_range_limits(limits), 82, &[0x00]),
        (V1_4.with_range_limits(limits), 82, &[0x01]),
    ] {
        assert_eq!(
            &builder.build().unwrap()[offset..][..expected.len()],
            expected,
            "{builder:?}"
        );
    }
}

#[test]
fn an_image_may_be_up_to_9_mm_larger_than_the_screen() {
    for (width_mm, height_mm, fits) in [
        (1, 1, true),
        (309, 229, true),
        (310, 229, false),
        (309, 230, false),
    ] {
        let mut timing = XGA;
        (timing.horizontal.image_mm, timing.vertical.image_mm) = (width_mm, height_mm);
        let built = SAMPLE
            .with_screen_size(SCREEN)
            .with_timings(&[timing])
            .build();
        let expected = if fits { Ok(()) } else { Err(Some(0)) };
        assert_eq!(built.map(drop).map_err(|error| error.entry()), expected);
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn no_numbers_make_it_panic(numbers: [u16; 16], shifts: [u8; 16], clock: u32) {
        let n: [u16; 16] = std::array::from_fn(|at| numbers[at] >> (shifts[at] % 16));
        let timing = DetailedTiming::new(
            clock >> (shifts[0] % 32),
            Axis { image_mm: n[8], ..Axis::new(n[0], n[1], n[2], n[3]) },
            Axis { image_mm: n[9], ..Axis::new(n[4], n[5], n[6], n[7]) },
        );
        let (timings, modes) = ([timing], [Mode::new(n[10], n[11], n[12] as u8)]);
        let limits = RangeLimits { max_vertical_hz: n[13], max_pixel_clock_mhz: n[14], ..LIMITS };
        for builder in [
            V1_4.with_screen_size(SCREEN).with_timings(&timings),
            V1_4.with_modes(&modes),
            V1_4.with_range_limits(limits),
            V1_4.with_date(Date::ModelYear(n[15])),
            V1_4.with_gamma_hundredths(n[15]),
            V1_4.with_screen_size(ScreenSize::Portrait(n[15])),
        ] {
            if let Ok(bytes) = builder.build() {
                prop_assert_eq!(Edid::new(&bytes).unwrap().warnings().next(), None);
            }
        }
    }

    #[test]
    fn what_is_built_reads_back(spec in specs()) {
        let bytes = spec.builder().build().unwrap();
        let edid = Edid::new(&bytes).unwrap();
        prop_assert_eq!(edid.warnings().next(), None);
        prop_assert_eq!((edid.version(), edid.date(), edid.input()), (spec.version, spec.date, spec.input));
        prop_assert_eq!((edid.screen_size(), edid.chromaticity()), (spec.size, spec.colors));
        prop_assert_eq!(edid.features().power, spec.power);
        prop_assert_eq!(edid.features().srgb, spec.colors == Chromaticity::SRGB);
        prop_assert_eq!(edid.preferred_timing(), Some(spec.timing));
        let is_gtf = spec.limits.formula == TimingFormula::DefaultGtf;
        prop_assert_eq!(edid.features().continuous_frequency, is_gtf);
        let formula = if spec.version == Version::V1_3 { TimingFormula::DefaultGtf } else { spec.limits.formula };
        prop_assert_eq!(edid.range_limits(), Some(RangeLimits { formula, ..spec.limits }));
        let listed: Vec<_> = edid.established_timings().chain(edid.standard_timings()).collect();
        prop_assert!(spec.modes.iter().all(|mode| listed.contains(mode)));
        prop_assert!(listed.iter().all(|mode| spec.modes.contains(mode)));
    }
}

#[test]
fn a_builder_gives_back_its_name_and_its_limits() {
    let builder = Builder::new("MTV", 1);
    assert_eq!((builder.name(), builder.range_limits()), (None, None));
    let builder = builder.with_name("Tube").with_range_limits(LIMITS);
    assert_eq!(
        (builder.name(), builder.range_limits()),
        (Some("Tube"), Some(LIMITS))
    );
}

#[test]
fn every_rate_over_255_sets_its_own_offset_flag() {
    let axis = Axis::new(900, 20, 20, 60);
    let limits = RangeLimits {
        min_vertical_hz: 290,
        max_vertical_hz: 310,
        min_horizontal_khz: 280,
        max_horizontal_khz: 320,
        max_pixel_clock_mhz: 300,
        ..LIMITS
    };
    let timings = [DetailedTiming::new(300_000, axis, axis)];
    let builder = V1_4.with_timings(&timings).with_range_limits(limits);
    let block = builder.build().unwrap();
    let descriptor = [0xFD, 0x0F, 35, 55, 25, 65];
    assert!(block.windows(6).any(|bytes| bytes == descriptor));
}
