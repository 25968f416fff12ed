use chip_models::mtv121::{FrameNumber, Raster};

use super::{Bench, LEFT, TOP};

const WHITE: u8 = 0x07;

/// How many scan lines each of a glyph's 18 lines takes.
fn line_counts(height: u8, row_control: u8) -> Vec<usize> {
    let mut bench = Bench::showing();
    bench.cell(0, 0, 3, WHITE);
    bench.send(&[0x80, 30, row_control]);
    bench.control(14, &[height]);
    let lines = bench.text(0..12, 0..150);
    (lines.chunk_by(|a, b| a == b))
        .filter(|run| run[0].contains('W'))
        .map(<[_]>::len)
        .collect()
}

#[test]
fn lines_repeat_as_in_tables_2_and_3() {
    for (weight, repeated) in [
        (0, "------------------"),
        (1, "--------v---------"),
        (2, "----v-------v-----"),
        (4, "--v---v---v---v---"),
        (8, "-v-v-v-v-v-v-v-v--"),
        (11, "-v-vvv-vvv-vvv-v--"),
        (16, "-vvvvvvvvvvvvvvvv-"),
        (17, "vvvvvvvvvvvvvvvvv-"),
        (18, "vvvvvvvvvvvvvvvvv-"),
        (31, "vvvvvvvvvvvvvvvvv-"),
    ] {
        for (top_bits, whole) in [(0x00, 1), (0x20, 1), (0x40, 2), (0x60, 3)] {
            let expected = repeated
                .chars()
                .map(|mark| whole + usize::from(mark == 'v'));
            assert_eq!(line_counts(top_bits | weight, 0), Vec::from_iter(expected));
        }
    }
}

#[test]
fn every_height_code_gives_its_number_of_lines() {
    for code in 0..0x80 {
        let lines = [18, 18, 36, 54][usize::from(code >> 5)] + usize::from(code & 0x1F).min(17);
        assert_eq!(line_counts(code, 0).iter().sum::<usize>(), lines);
    }
    assert_eq!(line_counts(0x7F, 0b10).iter().sum::<usize>() * 15, 2130);
}

#[test]
fn a_cell_has_its_colour_and_background() {
    let mut bench = Bench::showing();
    bench.cell(1, 2, 1, 0x16);
    assert_eq!(
        bench.text(23..37, 17..21),
        [
            "..............",
            ".YBBBBBBBBBBB.",
            ".YYBBBBBBBBBB.",
            ".BBBBBBBBBBBB."
        ]
    );
    bench.cell(14, 29, 1, 0x00);
    assert_eq!(bench.text(347..351, 252..254), [".K..", ".KK."]);
}

#[test]
fn double_height_doubles_the_lines_and_moves_later_rows() {
    let mut bench = Bench::showing();
    bench.cell(0, 0, 1, WHITE);
    bench.cell(1, 0, 1, 0x04);
    bench.send(&[0x80, 30, 0b10]);
    assert_eq!(bench.text(0..3, 0..5), ["W..", "W..", "WW.", "WW.", "..."]);
    assert_eq!(bench.text(0..3, 35..38), ["...", "R..", "RR."]);
}

#[test]
fn double_width_hides_the_odd_columns() {
    let mut bench = Bench::showing();
    for (column, attribute) in [(0, WHITE), (1, 0x44), (2, 0x02)] {
        bench.cell(0, column, 1, attribute);
    }
    bench.send(&[0x80, 30, 0b01]);
    assert_eq!(
        bench.text(0..29, 0..2),
        [
            "WW......................GG...",
            "WWWW....................GGGG."
        ]
    );
}

#[test]
fn dwe_doubles_every_column() {
    let mut bench = Bench::showing();
    bench.cell(0, 1, 1, WHITE);
    bench.control(18, &[0x50]);
    assert_eq!(bench.text(23..29, 0..2), [".WW...", ".WWWW."]);
}

#[test]
fn row_spacing_is_added_under_each_row() {
    let mut bench = Bench::showing();
    bench.cell(0, 0, 0, 0x10);
    bench.cell(1, 0, 0, 0x40);
    bench.control(16, &[2]);
    assert_eq!(bench.text(0..1, 17..21), ["B", ".", ".", "R"]);
}

#[test]
fn borders_and_shadows_edge_a_glyph_in_their_own_colour() {
    let mut bench = Bench::showing();
    bench.cell(0, 0, 2, WHITE);
    bench.control(19, &[0x14]);
    for (display, picture) in [
        (0xA0, ["....", ".W..", "....", "...."]),
        (0xC0, ["RRR.", "RWR.", "RRR.", "...."]),
        (0xE0, ["....", ".WR.", ".RR.", "...."]),
    ] {
        bench.control(17, &[display]);
        assert_eq!(bench.text(0..4, 0..4), picture);
    }
}

#[test]
fn cfont_swaps_in_the_colour_glyphs() {
    let mut bench = Bench::showing();
    bench.cell(0, 0, 0xF0, 0x12);
    bench.cell(0, 1, 1, 0x02);
    assert_eq!(
        bench.text(0..14, 0..2),
        ["BBBBBBBBBBBBG.", "BGBBBBBBBBBBGG"]
    );
    bench.cell(0, 0, 0xF0, 0x02);
    bench.control(20, &[1]);
    assert_eq!(
        bench.text(0..14, 0..2),
        [".BGCRMYW....G.", "............GG"]
    );
}

#[test]
fn blinking_alternates_every_32_frames() {
    let mut bench = Bench::showing();
    bench.cell(0, 0, 1, 0x1F);
    bench.cell(0, 1, 1, WHITE);
    for (number, line) in [
        (0, "WBBBBBBBBBBBW"),
        (31, "WBBBBBBBBBBBW"),
        (32, "BBBBBBBBBBBBW"),
        (63, "BBBBBBBBBBBBW"),
        (64, "WBBBBBBBBBBBW"),
    ] {
        let frame = bench.frame(13, 1, number);
        assert_eq!(frame.to_text(LEFT..LEFT + 13, TOP..TOP + 1), [line]);
    }
}

#[test]
fn a_fade_takes_60_frames_each_way() {
    let mut bench = Bench::zeroed(|_| ());
    bench.control(0, &[0x0E, 0x04, 0x01]);
    bench.control(18, &[0x40]);
    for (display, heights) in [
        (0x90, [0, 139, 270]),
        (0x10, [270, 139, 0]),
        (0x80, [270; 3]),
        (0x00, [0; 3]),
    ] {
        bench.control(17, &[display]);
        let shown = [0, 30, 60].map(|number| {
            let column = bench.frame(1, 280, number).to_text(LEFT..LEFT + 1, 0..280);
            column.concat().matches('B').count()
        });
        assert_eq!(shown, heights, "{display:#x}");
    }
}

#[test]
fn the_delays_count_from_the_sync_edge_that_the_polarity_picks() {
    let mut bench = Bench::showing();
    bench.cell(0, 0, 1, WHITE);
    bench.control(12, &[10, 20]);
    // 20 × 6 + 49 = 169 pixels and 10 × 4 + 1 = 41 lines; VGA's syncs are negative.
    for (pins, x, y) in [(0x40, 25, 6), (0x48, 25 + 96, 6), (0x44, 25, 6 + 2)] {
        bench.control(18, &[pins]);
        let frame = bench.chip.render(&Raster::VGA, FrameNumber::SETTLED);
        assert_eq!(
            frame.to_text(x - 1..x + 2, y - 1..y + 2),
            ["...", ".W.", ".WW"]
        );
    }
}

#[test]
fn colour_glyphs_may_or_may_not_be_edged() {
    use chip_models::mtv121::ColorEdges::{Drawn, Omitted};
    for (edges, picture) in [(Drawn, ["RBG", "RRR"]), (Omitted, [".BG", "..."])] {
        let mut bench = Bench::zeroed(|open| open.color_edges = edges);
        bench.control(17, &[0xC0, 0x40, 0x04, 1]);
        bench.cell(0, 0, 0xF0, WHITE);
        assert_eq!(bench.text(0..3, 0..2), picture);
    }
}

#[test]
fn an_idle_fbkg_blanks_the_picture_if_it_is_driven_to_its_active_level() {
    use chip_models::mtv121::IdleBlank::{Drives, Floats};
    for (idle, display, pins, dot) in [
        (Drives, 0x08, 0x40, "K"),
        (Floats, 0x08, 0x40, "."),
        (Floats, 0x08, 0xC0, "K"),
        // Low idle outputs, with FBKG positive and then negative.
        (Drives, 0x00, 0xC0, "."),
        (Drives, 0x00, 0x80, "K"),
    ] {
        let mut bench = Bench::zeroed(|open| open.idle_blank = idle);
        bench.control(17, &[display, pins]);
        assert_eq!(bench.text(0..1, 0..1), [dot], "{idle:?}, {pins:#x}");
    }
}

#[test]
fn fan_and_fbkgc_have_no_value_at_power_on() {
    let undefined = Bench::powered_up().chip.state().undefined;
    assert_eq!(undefined.control[17] & 0x11, 0x11);
}

#[test]
fn the_text_view_has_the_characters_their_colours_and_what_is_behind_them() {
    use chip_models::mtv121::Color::{Blue, Green, Red};
    let mut bench = Bench::showing();
    bench.send(&[0x81, 0x40, b'2', b'x', 0x8D, b'x', b'C']);
    bench.send(&[0x81, 30, 1]);
    bench.cell(2, 1, b'!', 0x1C);
    bench.control(0, &[0x22, 0x0C, 0x0A]);
    assert_eq!(bench.chip.text()[..4], ["", "2°C", " !", ""]);
    let row = bench.chip.cells().unwrap()[2];
    let looks = |cell: chip_models::mtv121::TextCell| (cell.background, cell.window, cell.blinks);
    assert_eq!(
        (row[1].color, looks(row[1])),
        (Red, (Some(Blue), Some(Green), true))
    );
    assert_eq!([row[0], row[2]].map(looks), [(None, None, false); 2]);
    bench.control(17, &[0]);
    assert_eq!(
        (bench.chip.cells(), bench.chip.text()),
        (None, vec![String::new(); 15])
    );
}
