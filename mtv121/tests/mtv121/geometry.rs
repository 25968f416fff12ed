//! Character heights against the datasheet's Tables 2 and 3, and fitting the display to a mode.

use std::ops::Range;

use chip_models::Sim;
use chip_models::mtv121::{Frame, FrameNumber, Mtv121Model, Raster};
use mtv121::{
    Area, CharHeight, Color, Config, Edge, Geometry, Mtv121, Polarity, RangeError, RowSpacing,
    Screen, Style, VideoTiming, Window, WindowId,
};

use crate::support::at;

/// Table 3: the lines of a glyph that each weight repeats.
const REPEATS: [(u8, &str); 5] = [
    (1, "--------v---------"),
    (2, "----v-------v-----"),
    (4, "--v---v---v---v---"),
    (8, "-v-v-v-v-v-v-v-v--"),
    (16, "-vvvvvvvvvvvvvvvv-"),
];
const REPEATS_17: &str = "vvvvvvvvvvvvvvvvv-";

fn chip_showing(screen: &Screen<'_>, config: Config) -> Mtv121Model {
    let (chip, spi) = Mtv121Model::spi_pair(&Sim::new());
    Mtv121::new_spi(spi)
        .with_config(config)
        .buffered()
        .show(screen)
        .unwrap();
    chip
}

fn of_height(lines: u8) -> Geometry {
    Geometry {
        horizontal_delay: 0,
        vertical_delay: 0,
        char_height: CharHeight::new(lines).unwrap(),
        ..Geometry::default()
    }
}

/// How many times Tables 2 and 3 draw a line of the glyph, for a value of CH6 to CH0.
fn times_drawn(register: u8, line: usize) -> usize {
    let marked = |row: &str| usize::from(row.as_bytes()[line] == b'v');
    let base = [1, 1, 2, 3][usize::from(register >> 5)];
    base + match register & 0x1F {
        17.. => marked(REPEATS_17),
        bits => REPEATS
            .iter()
            .filter(|(weight, _)| bits & weight != 0)
            .map(|(_, row)| marked(row))
            .sum(),
    }
}

#[test]
fn heights_have_the_register_values_of_table_2() {
    let (chip, spi) = Mtv121Model::spi_pair(&Sim::new());
    let mut osd = Mtv121::new_spi(spi);
    for (lines, register) in [
        (18, 0x00),
        (20, 0x02),
        (35, 0x11),
        (36, 0x40),
        (53, 0x51),
        (54, 0x60),
        (71, 0x71),
    ] {
        osd.set_geometry(of_height(lines)).unwrap();
        assert_eq!(chip.registers().control[14], register, "{lines} lines");
    }
    assert_eq!(
        (CharHeight::default().lines(), CharHeight::MAX.lines()),
        (18, 71)
    );
}

#[test]
fn every_height_repeats_the_lines_of_table_3() {
    let mut screen = Screen::new();
    // Between them, these glyphs tell most of the 18 lines apart.
    screen.text(at(0, 0), "$@g/Q_{", Style::default()).unwrap();
    let (chip, spi) = Mtv121Model::spi_pair(&Sim::new());
    let mut osd = Mtv121::new_spi(spi)
        .with_config(Config::new().with_edge(Edge::None))
        .buffered();
    osd.show(&screen).unwrap();
    let mut first_row = |lines: u8| {
        osd.set_geometry(of_height(lines)).unwrap();
        let frame = chip.render(&Raster::from_sync_edges(140, 80), FrameNumber::SETTLED);
        frame.to_text(49..133, 1..1 + usize::from(lines))
    };

    let glyphs = first_row(18);
    assert!(glyphs.windows(2).filter(|pair| pair[0] != pair[1]).count() >= 12);
    for lines in 18..=71 {
        let drawn = first_row(lines);
        let register = chip.registers().control[14];
        let expected =
            (0..18).flat_map(|line| vec![glyphs[line].clone(); times_drawn(register, line)]);
        assert_eq!(drawn, expected.collect::<Vec<_>>(), "{lines} lines");
    }
}

const fn mode(
    h_total: u16,
    h_start: u16,
    h_active: u16,
    v_start: u16,
    v_active: u16,
) -> VideoTiming {
    VideoTiming {
        h_total,
        h_start,
        h_active,
        v_start,
        v_active,
    }
}

const SVGA: VideoTiming = mode(1056, 216, 800, 27, 600);
const XGA: VideoTiming = mode(1344, 296, 1024, 35, 768);
const SXGA: VideoTiming = mode(1688, 360, 1280, 41, 1024);

/// Where a frame's middle line and middle column are red.
fn red_extent(frame: &Frame) -> (Range<usize>, Range<usize>) {
    let (width, height) = (frame.width(), frame.height());
    let extent = |dots: String| dots.find('R').unwrap()..dots.rfind('R').unwrap() + 1;
    (
        extent(frame.to_text(0..width, height / 2..height / 2 + 1).concat()),
        extent(frame.to_text(width / 2..width / 2 + 1, 0..height).concat()),
    )
}

#[test]
fn the_model_draws_a_centred_display_in_the_centre() {
    let mut screen = Screen::new();
    screen.set_window(WindowId::One, Some(Window::new(Area::FULL, Color::Red)));
    for (mode, raster, polarity, size) in [
        (
            VideoTiming::VGA,
            Raster::VGA,
            Polarity::Negative,
            (360, 270),
        ),
        (SVGA, Raster::SVGA, Polarity::Positive, (360, 330)),
        (XGA, Raster::XGA, Polarity::Negative, (720, 420)),
    ] {
        let geometry = Geometry::centered(mode).unwrap();
        let config = Config::new()
            .with_geometry(geometry)
            .with_hsync(polarity)
            .with_vsync(polarity);
        let frame = chip_showing(&screen, config).render(&raster, FrameNumber::SETTLED);
        let (across, down) = red_extent(&frame);
        assert_eq!((across.len(), down.len()), size);
        // The margins differ by no more than one step of the delay.
        assert!(
            across.start.abs_diff(frame.width() - across.end) <= 6,
            "{across:?}"
        );
        assert!(
            down.start.abs_diff(frame.height() - down.end) <= 4,
            "{down:?}"
        );
    }
}

#[test]
fn centring_gives_these_registers() {
    for (mode, horizontal, vertical, lines, double_width) in [
        (VideoTiming::VGA, 39, 35, 18, false),
        (SXGA, 99, 67, 38, true),
        // Double width needs an even line.
        (mode(1345, 296, 1024, 35, 768), 97, 52, 28, false),
        (mode(900, 162, 720, 37, 400), 49, 25, 18, false),
        // The centre is beyond HORD's reach, and the height at its limit.
        (mode(4000, 160, 3840, 59, 2160), 255, 151, 71, true),
        // An exact fit.
        (mode(500, 49, 360, 1, 270), 0, 0, 18, false),
    ] {
        let expected = Geometry {
            horizontal_delay: horizontal,
            vertical_delay: vertical,
            double_width,
            ..of_height(lines)
        };
        assert_eq!(Geometry::centered(mode), Ok(expected), "{mode:?}");
    }
}

#[test]
fn a_mode_that_cannot_hold_the_display_is_refused() {
    for mode in [
        mode(400, 49, 359, 1, 270),
        mode(400, 49, 360, 1, 269),
        mode(400, 48, 360, 1, 270),
        mode(4000, 1580, 640, 35, 480),
        mode(0, 0, 0, 0, 0),
        mode(u16::MAX, u16::MAX, u16::MAX, u16::MAX, u16::MAX),
    ] {
        assert_eq!(
            Geometry::centered(mode),
            Err(RangeError::VideoTiming),
            "{mode:?}"
        );
    }
}

#[test]
fn the_default_is_inside_the_picture_in_the_usual_modes() {
    let geometry = Geometry::DEFAULT;
    for mode in [
        VideoTiming::VGA,
        mode(900, 162, 720, 37, 400),
        SVGA,
        XGA,
        SXGA,
    ] {
        assert!(mode.h_start <= geometry.left() && mode.v_start <= geometry.top());
        assert!(geometry.left() + geometry.width() <= mode.h_start + mode.h_active);
        assert!(geometry.top() + geometry.height() <= mode.v_start + mode.v_active);
    }
}

#[test]
fn the_tallest_display_is_half_the_datasheets_2130_lines_plus_spacing() {
    let geometry = Geometry {
        row_spacing: RowSpacing::new(31).unwrap(),
        ..of_height(71)
    };
    assert_eq!(geometry.height(), 2130 / 2 + 15 * 31);
}
