use super::Bench;

const SHADOWED: u8 = 0x01;

impl Bench {
    fn window(&mut self, nth: u8, rows: [u8; 2], columns: [u8; 2], color: u8, flags: u8) {
        let start = columns[0] << 3 | 0x04 | flags;
        self.control(
            3 * nth,
            &[rows[0] << 4 | rows[1], start, columns[1] << 3 | color],
        );
    }

    /// The middle dot of each cell.
    fn cells(&self, columns: usize, rows: usize) -> Vec<String> {
        let lines = self.text(0..12 * columns, 0..18 * rows);
        (lines.iter().skip(9).step_by(18))
            .map(|line| line.chars().skip(6).step_by(12).collect())
            .collect()
    }
}

#[test]
fn a_lower_numbered_window_is_on_top() {
    let mut bench = Bench::showing();
    for (nth, color) in [(0, 4), (1, 2), (2, 1), (3, 0)] {
        bench.window(nth, [nth, nth + 1], [nth, nth + 2], color, 0);
    }
    assert_eq!(
        bench.cells(7, 6),
        [
            "RRR....", "RRRG...", ".GGGB..", "..BBBK.", "...KKK.", "......."
        ]
    );
}

#[test]
fn a_window_that_is_off_or_back_to_front_shows_nothing() {
    let mut bench = Bench::showing();
    bench.window(0, [1, 0], [0, 1], 7, SHADOWED);
    bench.window(1, [0, 1], [1, 0], 7, SHADOWED);
    bench.control(6, &[0x01, 0x01, 0x0F]);
    assert_eq!(bench.text(0..40, 0..50), vec![".".repeat(40); 50]);
}

#[test]
fn a_window_ends_with_the_screen() {
    let mut bench = Bench::showing();
    bench.window(0, [14, 15], [29, 31], 1, 0);
    assert_eq!(bench.text(359..361, 269..271), ["B.", ".."]);
}

#[test]
fn characters_and_their_backgrounds_cover_a_window_but_spacing_does_not() {
    let mut bench = Bench::showing();
    bench.window(0, [0, 0], [0, 1], 1, 0);
    bench.cell(0, 0, 1, 0x07);
    bench.cell(0, 1, 1, 0x27);
    bench.control(16, &[1]);
    assert_eq!(bench.text(0..14, 0..1), ["WBBBBBBBBBBBWG"]);
    assert_eq!(bench.text(11..13, 17..20), ["BG", "BB", ".."]);
}

#[test]
fn a_shadow_is_the_window_moved_right_and_down() {
    let mut bench = Bench::showing();
    bench.window(0, [0, 0], [0, 0], 1, SHADOWED);
    bench.control(19, &[0x41, 0, 0b01, 0b00]);
    assert_eq!(bench.text(10..17, 1..3), ["BB.....", "BBRRRR."]);
    assert_eq!(
        bench.text(0..17, 17..21),
        [
            "BBBBBBBBBBBBRRRR.",
            "....RRRRRRRRRRRR.",
            "....RRRRRRRRRRRR.",
            ".................",
        ]
    );
}

#[test]
fn each_window_has_its_own_shadow_size_from_tables_6_and_7() {
    for (nth, width, height) in [(0, 2, 8), (1, 4, 6), (2, 6, 4), (3, 8, 2)] {
        let mut bench = Bench::showing();
        bench.window(nth, [0, 0], [0, 0], 1, SHADOWED);
        bench.control(21, &[0b11_10_01_00, 0b00_01_10_11]);
        let shadow = |lines: Vec<String>| lines.concat().matches('K').count();
        assert_eq!(shadow(bench.text(0..30, 17..18)), width);
        assert_eq!(shadow(bench.text(11..12, 0..30)), height);
    }
}

#[test]
fn a_shadow_falls_on_lower_windows_only() {
    for (shadowed, other, line) in [(0, 1, "BKKG"), (1, 0, "BGGG")] {
        let mut bench = Bench::showing();
        bench.window(shadowed, [0, 0], [0, 0], 1, SHADOWED);
        bench.window(other, [0, 0], [1, 1], 2, 0);
        assert_eq!(bench.text(11..15, 9..10), [line]);
    }
}
