//! Established, standard and detailed timings.

use super::*;

#[test]
fn established_and_standard_timings() {
    let edid = view(3, 35, &[0x81, 0x10, 0xC1]);
    assert_eq!(
        names(edid.established_timings()),
        "720x400@70, 800x600@60, 1024x768i@87, 1152x870@75"
    );
    assert_eq!(edid.manufacturer_timings(), 0x41);

    let slots = [
        0x81, 0x00, 1, 1, 0x61, 0x59, 0, 0, 0x20, 0x20, 0x81, 0x8F, 1, 0, 0xD1, 0xFF,
    ];
    let rest = "1024x768@85, 1280x1024@75, 1920x1080@123";
    assert_eq!(
        names(view(3, 38, &slots).standard_timings()),
        format!("1280x800@60, {rest}")
    );
    assert_eq!(
        names(view(2, 38, &slots).standard_timings()),
        format!("1280x1280@60, {rest}")
    );
}

#[test]
fn every_bit_of_a_detailed_timing() {
    let bytes = [
        1,
        2,
        3,
        4,
        0x56,
        7,
        8,
        0x9A,
        0x0B,
        0x0C,
        0xDE,
        0b0110_1101,
        0x11,
        0x12,
        0x34,
        5,
        6,
        0xDD,
    ];
    let timing = view(3, 54, &bytes).detailed_timings().next().unwrap();
    let expected = DetailedTiming {
        pixel_clock_khz: 5130,
        horizontal: Axis {
            active: 0x503,
            blanking: 0x604,
            front_porch: 0x10B,
            sync_width: 0x20C,
            border: 5,
            image_mm: 0x311,
        },
        vertical: Axis {
            active: 0x907,
            blanking: 0xA08,
            front_porch: 0x3D,
            sync_width: 0x1E,
            border: 6,
            image_mm: 0x412,
        },
        interlaced: true,
        sync: SyncSignal::Separate {
            horizontal: Polarity::Negative,
            vertical: Polarity::Positive,
        },
        stereo: Some(Stereo::InterleavedLeft),
    };
    assert_eq!(timing, expected);
    assert_eq!(timing.horizontal.back_porch(), 739);

    let sync = |flags| {
        view(3, 71, &[flags])
            .detailed_timings()
            .next()
            .unwrap()
            .sync
    };
    assert_eq!(
        sync(0x12),
        SyncSignal::DigitalComposite {
            serrated: false,
            polarity: Polarity::Positive
        }
    );
    assert_eq!(
        sync(0x0A),
        SyncSignal::AnalogComposite {
            bipolar: true,
            serrated: false,
            on_all_colors: true
        }
    );
}

#[test]
fn scan_rates() {
    assert_eq!(
        (XGA.line_rate_hz(), XGA.refresh_millihertz()),
        (48_363, 60_003)
    );
    let mut hd = DetailedTiming::new(
        74_250,
        Axis::new(1920, 88, 44, 148),
        Axis::new(540, 2, 5, 15),
    );
    hd.interlaced = true;
    assert_eq!(hd.refresh_millihertz(), 60_000);
    let (none, one) = (Axis::new(0, 0, 0, 0), Axis::new(1, 0, 0, 0));
    assert_eq!(DetailedTiming::new(655_350, none, none).line_rate_hz(), 0);
    assert_eq!(
        DetailedTiming::new(655_350, one, one).refresh_millihertz(),
        u32::MAX
    );
}
