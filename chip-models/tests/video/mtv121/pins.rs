use chip_models::mtv121::Color::{Black, Blue, Red};
use embedded_hal::digital::PinState::{High, Low};

use super::{Bench, LEFT, TOP};

/// A character's dot, a window's dot and plain video.
const PLACES: [usize; 3] = [LEFT, LEFT + 1, LEFT + 12];

fn scene(display: u8, pins: u8) -> chip_models::mtv121::Frame {
    let mut bench = Bench::showing();
    bench.control(0, &[0x00, 0x04, 0x01]);
    bench.cell(0, 0, 1, 0x04);
    bench.control(17, &[display, pins]);
    bench.frame(13, 1, 64)
}

#[test]
fn fbkg_follows_fbkgc_fbkgp_and_blank() {
    for (display, pins, levels) in [
        (0x80, 0x40, [High, High, Low]),
        (0x81, 0x40, [High, Low, Low]),
        (0x80, 0x00, [Low, Low, High]),
        (0x88, 0x40, [High; 3]),
        (0x88, 0x00, [High; 3]),
        (0x08, 0x40, [High; 3]),
    ] {
        let frame = scene(display, pins);
        assert_eq!(PLACES.map(|x| frame.dot(x, TOP).fbkg), levels.map(Some));
    }
}

#[test]
fn half_tone_marks_windows_unless_its_pin_is_the_pwm_clock() {
    let half_tone = |pins| PLACES.map(|x| scene(0x80, pins).dot(x, TOP).half_tone);
    assert_eq!(half_tone(0x40), [Low, High, Low].map(Some));
    assert_eq!(half_tone(0x60), [None; 3]);
}

#[test]
fn when_off_the_outputs_float_or_drive_low() {
    let colors = PLACES.map(|x| scene(0x80, 0x40).dot(x, TOP).color);
    assert_eq!(colors, [Red, Blue, Black].map(Some));
    for (pins, outputs) in [(0x40, (None, None)), (0xC0, (Some(Black), Some(Low)))] {
        let dot = scene(0x00, pins).dot(LEFT, TOP);
        assert_eq!((dot.color, dot.fbkg), outputs);
    }
}

#[test]
fn the_picture_mixes_with_the_video() {
    const VIDEO: [u8; 3] = [100, 60, 21];
    for (display, pins, expected, text) in [
        (0x80, 0x40, [[255, 0, 0], [0, 0, 255], VIDEO], "RB"),
        (0x80, 0x00, [[255, 0, 0], [0, 0, 255], VIDEO], "RB"),
        (0x81, 0x40, [[255, 0, 0], [50, 30, 138], VIDEO], "Rb"),
        (0x81, 0x60, [[255, 0, 0], [100, 60, 255], VIDEO], "Rb"),
        (0x88, 0x40, [[255, 0, 0], [0, 0, 255], [0; 3]], "RB"),
        (0x00, 0x40, [VIDEO; 3], ".."),
    ] {
        let frame = scene(display, pins);
        let picture = frame.over(|_, _| VIDEO);
        let pixels = PLACES.map(|x| &picture.rgb[3 * (TOP * picture.width + x)..][..3]);
        assert_eq!(pixels, expected);
        assert_eq!(frame.to_text(LEFT..LEFT + 2, TOP..TOP + 1), [text]);
    }
}

#[test]
fn the_pwm_clock_follows_table_5() {
    let mut bench = Bench::showing();
    for (bits, divider) in [(0, 8), (1, 4), (2, 2), (3, 1)] {
        bench.control(18, &[0x60 | bits]);
        assert_eq!(bench.chip.pwm_clock_divider(), divider);
    }
}
