//! The descriptors that are not timings.

use super::*;

fn descriptor(tag: u8, data: &[u8]) -> Descriptor<'static> {
    let mut slot = [&[0, 0, 0, tag, 0], data].concat();
    slot.resize(18, 0);
    view(4, 108, &slot).descriptors().last().unwrap()
}

#[test]
fn text_is_trimmed_and_escaped() {
    let name = |bytes: &[u8]| view(3, 95, bytes).name().unwrap();
    assert_eq!(name(b"Thirteen char").as_str(), Some("Thirteen char"));
    assert_eq!(name(b" CRT \nrubbish").as_bytes(), b" CRT");
    assert_eq!(name(b"CRT\0rubbish").as_bytes(), b"CRT");
    let hostile = name(b"\x1b[2J\x7f\n");
    assert_eq!(
        (hostile.as_str(), hostile.to_string().as_str()),
        (None, r"\x1b[2J\x7f")
    );
    assert_eq!(
        view(3, 93, &[0xFF]).serial_text().unwrap().as_str(),
        Some("Classic 15")
    );
}

#[test]
fn range_limits() {
    let limits = |minor, offsets| {
        view(minor, 76, &[offsets, 1, 2, 3, 4, 5, 1])
            .range_limits()
            .unwrap()
    };
    let rates = |l: RangeLimits| {
        [
            l.min_vertical_hz,
            l.max_vertical_hz,
            l.min_horizontal_khz,
            l.max_horizontal_khz,
        ]
    };
    assert_eq!(rates(limits(4, 0b1110)), [1, 257, 258, 259]);
    assert_eq!(rates(limits(4, 0b0111)), [256, 257, 3, 4]);
    assert_eq!(rates(limits(3, 0b1111)), [1, 2, 3, 4]);
    assert_eq!(
        (limits(4, 0).max_pixel_clock_mhz, limits(4, 0).formula),
        (50, TimingFormula::LimitsOnly)
    );

    let formula = |bytes: &[u8]| view(4, 82, bytes).range_limits().unwrap().formula;
    let TimingFormula::SecondaryGtf(gtf) = formula(&[2, 0, 40, 80, 0x58, 0x02, 128, 41]) else {
        panic!()
    };
    assert_eq!(
        (
            gtf.start_khz,
            gtf.c_half_percent,
            gtf.m,
            gtf.k,
            gtf.j_half_percent
        ),
        (80, 80, 600, 128, 41)
    );

    let TimingFormula::Cvt(cvt) = formula(&[4, 0x12, 0x0D, 0x40, 0xA8, 0x50, 0xA0, 75]) else {
        panic!()
    };
    assert_eq!(cvt.version, Version { major: 1, minor: 2 });
    assert_eq!(
        (cvt.max_pixel_clock_khz, cvt.max_width),
        (109_250, Some(2560))
    );
    assert!(cvt.aspect_ratios().eq([(4, 3), (16, 10), (15, 9)]));
    assert_eq!(
        (cvt.preferred_aspect_ratio, cvt.preferred_refresh_hz),
        (Some((16, 10)), 75)
    );
    assert_eq!([cvt.standard_blanking, cvt.reduced_blanking], [false, true]);
    let scaling = [
        cvt.horizontal_shrink,
        cvt.horizontal_stretch,
        cvt.vertical_shrink,
        cvt.vertical_stretch,
    ];
    assert_eq!(scaling, [true, false, true, false]);
}

#[test]
fn the_rarer_descriptors() {
    let Descriptor::WhitePoints([Some(white), None]) = descriptor(0xFB, &[2, 0x06, 0x50, 0x54, 80])
    else {
        panic!()
    };
    assert_eq!(
        (white.index, white.point, white.gamma_hundredths),
        (2, ColorPoint { x: 321, y: 338 }, Some(180))
    );

    let Descriptor::StandardTimings(modes) = descriptor(0xFA, &[1, 1, 0x31, 0x59]) else {
        panic!()
    };
    assert_eq!(names(modes), "640x480@85");

    let Descriptor::ColorManagement(data) =
        descriptor(0xF9, &[3, 1, 1, 2, 0, 3, 0, 4, 0, 5, 0, 6, 0])
    else {
        panic!()
    };
    assert_eq!((data.a3, data.a2), ([257, 3, 5], [2, 4, 6]));

    let codes = [
        1, 0x7F, 0x14, 0x29, 0x57, 0x28, 0x44, 0x7F, 0x10, 0x10, 0x7F, 0x1C, 0x62,
    ];
    let Descriptor::CvtCodes(codes) = descriptor(0xF8, &codes) else {
        panic!()
    };
    assert_eq!(
        codes.map(|code| code.unwrap().preferred_refresh_hz),
        [60, 75, 50, 85]
    );
    assert_eq!(
        names(codes.into_iter().flatten().flat_map(|code| code.modes())),
        "1360x768@60, 1360x768@60 RB, 1920x1200@75, 1024x768@50, 1280x768@85"
    );
    assert_eq!(descriptor(0xF8, &[1]), Descriptor::CvtCodes([None; 4]));

    let Descriptor::EstablishedTimings(modes) = descriptor(0xF7, &[10, 0x80, 0x80, 0, 0, 0, 0x1F])
    else {
        panic!()
    };
    assert_eq!(names(modes), "640x350@85, 1280x768@60 RB, 1920x1440@75");

    assert!(
        matches!(descriptor(0xFE, b"Hi\n"), Descriptor::Text(text) if text.as_bytes() == b"Hi")
    );
    assert_eq!(descriptor(0x10, &[]), Descriptor::Dummy);
    assert_eq!(
        view(1, 108, &[1; 18]).descriptors().last(),
        Some(Descriptor::Filler)
    );
    assert_eq!(
        descriptor(0x0F, &[7; 13]),
        Descriptor::Manufacturer {
            tag: 0x0F,
            data: &[7; 13]
        }
    );
    assert_eq!(
        descriptor(0x11, &[7; 13]),
        Descriptor::Unknown {
            tag: 0x11,
            data: &[7; 13]
        }
    );
}
