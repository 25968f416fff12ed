mod font;
mod formats;
mod memory;
mod picture;
mod pins;
mod timing;
mod windows;

use chip_models::Sim;
use chip_models::mtv121::{Font, Frame, FrameNumber, Mtv121Model, OpenPoints, Raster, State};
use chip_models::spi::SpiController;
use embedded_hal::spi::SpiDevice;

/// Where the menu starts when HORD and VERTD are 0.
const LEFT: usize = 49;
const TOP: usize = 1;

/// Code 1 is an L in the cell's corner, code 2 one dot, and code 3 a diagonal, in which a dot's column
/// tells its line. Code 0xF0 is one dot, or the seven colours.
fn test_font() -> Font {
    let mut text = String::from("mtv121-font 1\nglyph 1 2 3 0xF0\n");
    let dots = |marks: &str| format!("{marks:.<12}");
    for y in 0..18 {
        let corner = dots(["#", "##"].get(y).unwrap_or(&""));
        let dot = dots(if y == 1 { ".#" } else { "" });
        let diagonal = dots(&(".".repeat(y % 9) + if y < 9 { "#" } else { "##" }));
        text += &format!("{corner} {dot} {diagonal} {dot}\n");
    }
    text += &format!("color-glyph 0xF0\n{}\n", dots(".BGCRMYW"));
    text += &"............\n".repeat(17);
    Font::parse(&text).unwrap()
}

struct Bench {
    sim: Sim,
    chip: Mtv121Model,
    spi: SpiController,
}

impl Bench {
    fn powered_up() -> Self {
        let sim = Sim::new();
        let (chip, spi) = Mtv121Model::spi_pair(&sim);
        let chip = chip.with_font(test_font());
        Self { sim, chip, spi }
    }

    /// Every register is a defined zero.
    fn zeroed(choose: impl FnOnce(&mut OpenPoints)) -> Self {
        let mut open = OpenPoints::default();
        choose(&mut open);
        let mut bench = Self::powered_up();
        bench.chip = bench.chip.with_open_points(open);
        bench.chip.restore(&State::default());
        bench
    }

    /// An empty screen, switched on, with positive FBKG.
    fn showing() -> Self {
        let mut bench = Self::zeroed(|_| ());
        bench.control(17, &[0x80, 0x40]);
        bench
    }

    fn send(&mut self, bytes: &[u8]) {
        self.spi.write(bytes).unwrap();
    }

    fn control(&mut self, column: u8, values: &[u8]) {
        self.send(&[&[0xAF, 0x40 | column], values].concat());
    }

    fn cell(&mut self, row: u8, column: u8, code: u8, attribute: u8) {
        self.send(&[0x80 | row, column, code, 0xA0 | row, column, attribute]);
    }

    fn frame(&self, width: usize, height: usize, number: u32) -> Frame {
        let raster = Raster::from_sync_edges(LEFT + width, TOP + height);
        self.chip.render(&raster, FrameNumber(number))
    }

    /// Part of the settled picture, in the menu's coordinates.
    fn text(&self, x: std::ops::Range<usize>, y: std::ops::Range<usize>) -> Vec<String> {
        (self.frame(x.end, y.end, FrameNumber::SETTLED.0))
            .to_text(LEFT + x.start..LEFT + x.end, TOP + y.start..TOP + y.end)
    }
}
