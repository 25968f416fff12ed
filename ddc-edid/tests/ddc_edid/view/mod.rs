//! Each field of the view, against bytes worked out from the standard.

mod descriptors;
mod extensions;
mod timings;

use ddc_edid::Edid;
use ddc_edid::edid::{
    AnalogInput, Axis, Chromaticity, ColorPoint, ColorType, Date, Descriptor, DetailedTiming,
    DigitalInput, ExtensionKind, Interface, Mode, NotEdid, Polarity, PowerStates, RangeLimits,
    ScreenSize, SignalLevel, Stereo, SyncSignal, TimingFormula, Version, VideoInput,
};

use crate::support::{XGA, patched, sample};

/// The sample as EDID 1.`minor`, with some bytes replaced.
fn view(minor: u8, offset: usize, bytes: &[u8]) -> Edid<'static> {
    let edid = patched(patched(sample(2, 0), 19, &[minor]), offset, bytes);
    Edid::new(edid.leak()).unwrap()
}

fn names(modes: impl Iterator<Item = Mode>) -> String {
    modes
        .map(|mode| mode.to_string())
        .collect::<Vec<_>>()
        .join(", ")
}

#[test]
fn only_what_cannot_be_an_edid_is_refused() {
    assert_eq!(
        Edid::new(&sample(1, 0)[..127]),
        Err(NotEdid::TooShort { length: 127 })
    );
    for header in [[0xFF; 8], [0; 8], [0, 1, 1, 1, 255, 255, 255, 0]] {
        assert_eq!(
            Edid::new(&patched(sample(1, 0), 0, &header)),
            Err(NotEdid::NoHeader)
        );
    }
    for (offset, wrong) in [(0, [1, 1]), (6, [1, 1])] {
        let bytes = patched(sample(1, 0), offset, &wrong);
        assert_eq!(Edid::try_from(&bytes[..]).unwrap().as_ref(), bytes);
    }
}

#[test]
fn identity() {
    let edid = view(3, 8, &[0x04, 0x5A, 0x34, 0x12, 4, 3, 2, 1, 54, 30]);
    assert_eq!(edid.manufacturer().to_string(), "ABZ");
    assert_eq!(
        (edid.product_code(), edid.serial_number()),
        (0x1234, Some(0x0102_0304))
    );
    assert_eq!(
        edid.date(),
        Date::Manufactured {
            year: 2020,
            week: Some(54)
        }
    );
    assert_eq!(edid.version().to_string(), "1.3");
    assert_eq!(view(3, 12, &[0; 4]).serial_number(), None);
    assert_eq!(
        view(3, 16, &[0, 0]).date(),
        Date::Manufactured {
            year: 1990,
            week: None
        }
    );
    assert_eq!(view(4, 16, &[255, 255]).date(), Date::ModelYear(2245));
}

#[test]
fn inputs() {
    let analog = AnalogInput {
        level: SignalLevel::Video1000Sync400,
        blank_to_black_setup: true,
        separate_sync: false,
        composite_sync: true,
        sync_on_green: false,
        serrated_vsync: true,
    };
    assert_eq!(view(3, 20, &[0x55]).input(), VideoInput::Analog(analog));
    let digital = |bits_per_color, interface, dfp_compatible| {
        VideoInput::Digital(DigitalInput {
            bits_per_color,
            interface,
            dfp_compatible,
        })
    };
    for (minor, has_dfp_bit) in [(0, false), (1, false), (2, true), (3, true)] {
        assert_eq!(
            view(minor, 20, &[0x81]).input(),
            digital(None, None, has_dfp_bit)
        );
        assert_eq!(view(minor, 20, &[0x80]).input(), digital(None, None, false));
    }
    assert_eq!(view(3, 20, &[0xA5]).input(), digital(None, None, true));
    assert_eq!(
        view(4, 20, &[0xB5]).input(),
        digital(Some(10), Some(Interface::DisplayPort), false)
    );
    assert_eq!(view(4, 20, &[0xFF]).input(), digital(None, None, false));
}

#[test]
fn size_and_gamma() {
    let size = ScreenSize::Size {
        width_cm: 30,
        height_cm: 22,
    };
    assert_eq!(view(3, 21, &[30, 22]).screen_size(), size);
    for (bytes, shape) in [
        ([79, 0], ScreenSize::Landscape(178)),
        ([0, 34], ScreenSize::Portrait(133)),
    ] {
        assert_eq!(view(4, 21, &bytes).screen_size(), shape);
        assert_eq!(view(3, 21, &bytes).screen_size(), ScreenSize::Unknown);
    }
    assert_eq!(view(3, 23, &[120]).gamma_hundredths(), Some(220));
    assert_eq!(view(3, 23, &[255]).gamma_hundredths(), None);
}

#[test]
fn features() {
    let features = view(3, 24, &[0xA5]).features();
    assert_eq!(
        features.power,
        PowerStates {
            standby: true,
            suspend: false,
            off: true
        }
    );
    let flags = [
        features.srgb,
        features.preferred_timing,
        features.continuous_frequency,
    ];
    assert_eq!(flags, [true, false, true]);
    let colors = [0x00, 0x08, 0x10, 0x18].map(|byte| view(4, 24, &[byte]).features().color);
    assert_eq!(
        colors,
        [
            ColorType::Monochrome,
            ColorType::Rgb,
            ColorType::NonRgb,
            ColorType::Undefined
        ]
    );
    let digital = |minor| view(minor, 20, &[0x80, 0, 0, 120, 0x08]).features().color;
    assert_eq!(digital(3), ColorType::Rgb);
    assert_eq!(
        digital(4),
        ColorType::Encodings {
            ycbcr444: true,
            ycbcr422: false
        }
    );
}

#[test]
fn the_preferred_timing_needs_its_flag_only_before_1_3() {
    assert_eq!(view(2, 24, &[0]).preferred_timing(), None);
    assert_eq!(view(2, 24, &[2]).preferred_timing(), Some(XGA));
    assert_eq!(view(3, 24, &[0]).preferred_timing(), Some(XGA));
    let second = view(3, 54, &[&[1; 18], &sample(1, 0)[54..72]].concat());
    assert!(second.detailed_timings().eq([XGA]) && second.preferred_timing().is_none());
}

#[test]
fn chromaticity() {
    let srgb = [0xEE, 0x91, 0xA3, 0x54, 0x4C, 0x99, 0x26, 0x0F, 0x50, 0x54];
    assert_eq!(view(3, 25, &srgb).chromaticity(), Chromaticity::SRGB);
}
