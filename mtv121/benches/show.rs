//! Bytes and virtual bus time for typical updates, beside the minimum and two simpler schemes.
//!
//! Every scheme is sent to the chip model, and must leave the same registers. The run fails if
//! `show` is not at the minimum.

#[path = "../tests/mtv121/support/minimum.rs"]
mod minimum;

use std::error::Error;
use std::process::ExitCode;

use chip_models::mtv121::{Mtv121Model, Registers};
use chip_models::{BusStats, Sim};
use embedded_hal::i2c::I2c;
use embedded_hal::spi::SpiDevice;
use minimum::{ATTRIBUTES, Byte, Problem};
use mtv121::{
    Align, Area, Buffered, Cell, CharMap, Color, Console, Field, Interface, Item, Level, Menu,
    Mtv121, Position, Screen, Style, Value, Window, WindowId,
};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const MAP: CharMap = CharMap::ASCII.with_bar(&[0x80, 0x81, 0x82, 0x83, 0x84, 0x85]);

struct Update {
    name: &'static str,
    start: Screen<'static>,
    screen: Screen<'static>,
    most_on_spi: usize,
}

fn page(title: &str, items: &[Item<'_>], selected: usize) -> Result<Screen<'static>> {
    let mut screen = Screen::with_map(MAP);
    let panel = Area::new(Position::new(2, 1)?, Position::new(11, 28)?);
    screen.set_window(WindowId::One, Some(Window::new(panel, Color::Black)));
    let heading = Field::new(Position::new(3, 2)?, 26).aligned(Align::Center);
    screen.text_in(heading, title, Style::new(Color::Cyan))?;
    let mut menu = Menu::new(Area::new(Position::new(5, 2)?, Position::new(10, 27)?));
    menu.select(selected);
    screen.menu(&mut menu, items)?;
    Ok(screen)
}

fn slider(label: &str, value: u16) -> Item<'_> {
    Item::new(label, Value::Bar(Level::new(value, 100)))
}

fn picture_page(brightness: u16, selected: usize) -> Result<Screen<'static>> {
    let items = [
        slider("Brightness", brightness),
        slider("Contrast", 80),
        Item::new("Colour", Value::Text("6500K")),
        Item::new("Geometry", Value::None),
        Item::new("Exit", Value::None),
    ];
    page("Picture", &items, selected)
}

fn clock(time: &str) -> Result<Screen<'static>> {
    let mut screen = picture_page(49, 0)?;
    screen.text(Position::new(0, 20)?, time, Style::new(Color::White))?;
    Ok(screen)
}

fn log(lines: usize) -> Screen<'static> {
    let (mut screen, mut console) = (Screen::new(), Console::new(Area::FULL));
    for nth in 0..lines {
        let event = ["usb 1-1: reset", "eth0: link up", "mmc0: new card"][nth % 3];
        let line = format!("[{:5}.{:03}] {event}\n", nth * 7, nth * 37 % 1000);
        console.write(&mut screen, &line);
    }
    screen
}

fn updates() -> Result<Vec<Update>> {
    let start = picture_page(49, 0)?;
    let geometry = [
        slider("Width", 62),
        slider("Height", 55),
        slider("H position", 50),
        slider("V position", 47),
        Item::new("Back", Value::None),
    ];
    let mut full = start.clone();
    for nth in 0..450_u16 {
        let at = Position::new((nth / 30) as u8, (nth % 30) as u8)?;
        full.set_cell(at, Cell::new(b'#', Style::new(Color::Red)));
    }
    let update = |name, screen, most_on_spi| Update {
        name,
        start: start.clone(),
        screen,
        most_on_spi,
    };
    Ok(vec![
        Update {
            start: clock("12:00:00")?,
            ..update("clock tick", clock("12:00:01")?, 3)
        },
        update("slider step", picture_page(50, 0)?, usize::MAX),
        update("selection move", picture_page(49, 1)?, usize::MAX),
        update("page change", page("Geometry", &geometry, 0)?, usize::MAX),
        Update {
            start: log(20),
            ..update("scrolled line", log(21), usize::MAX)
        },
        update("full screen", full, 960),
    ])
}

/// A burst of rows 0 to 14, taken from `registers`.
fn burst(registers: &Registers, first: Byte, last: Byte) -> Vec<u8> {
    let value = |byte: Byte| match (byte / ATTRIBUTES, byte / 32 % 16, byte % 32) {
        (_, _, 31) => 0,
        (_, row, 30) => registers.row_control[row],
        (0, row, column) => registers.codes[row][column],
        (_, row, column) => registers.attributes[row][column],
    };
    let header = [
        0x80 + first / ATTRIBUTES * 0x20 + first / 32 % 16,
        0x40 + first % 32,
    ];
    header
        .map(|byte| byte as u8)
        .into_iter()
        .chain((first..=last).map(value))
        .collect()
}

/// Every cell, as cheaply as that can be done: one burst a plane.
fn full_redraw(after: &Registers) -> Vec<Vec<u8>> {
    [0, ATTRIBUTES]
        .map(|plane| burst(after, plane, plane + 14 * 32 + 29))
        .into()
}

/// The scheme of Betaflight's OSD driver on this chip: a burst for each run of changed cells.
fn burst_per_run(after: &Registers, stale: &[Byte]) -> Vec<Vec<u8>> {
    let runs = stale.chunk_by(|byte, next| byte + 1 == *next);
    runs.map(|run| burst(after, run[0], run[run.len() - 1]))
        .collect()
}

/// A chip with two ways to reach it: the driver, and bare transfers.
struct Bench<'a, I> {
    title: &'a str,
    overhead: usize,
    chip: Mtv121Model,
    osd: Mtv121<I, Buffered>,
    send: &'a mut dyn FnMut(&[u8]) -> Result<()>,
    stats: &'a dyn Fn() -> BusStats,
}

impl<I: Interface<Error: 'static>> Bench<'_, I> {
    /// Prints a table, and says whether `show` met its limits.
    fn run(mut self) -> Result<bool> {
        let mut passed = true;
        println!("\n{}: bytes (bus time)", self.title);
        println!(
            "{:<16}{:>8}{:>19}{:>19}{:>19}",
            "", "minimum", "mtv121", "full redraw", "Betaflight scheme"
        );
        for update in updates()? {
            self.osd.show(&update.start)?;
            let (before, earlier) = (self.chip.state(), (self.stats)());
            self.osd.show(&update.screen)?;
            let ours = (self.stats)() - earlier;
            let after = self.chip.registers();
            let problem = Problem::between(&before.values, &after, &[0, ATTRIBUTES], self.overhead);

            let least = problem.minimum();
            print!("{:<16}{least:>8}{}", update.name, column(ours));
            for transfers in [full_redraw(&after), burst_per_run(&after, &problem.stale)] {
                self.chip.restore(&before);
                let earlier = (self.stats)();
                transfers.iter().try_for_each(|bytes| (self.send)(bytes))?;
                print!("{}", column((self.stats)() - earlier));
                passed &= self.chip.registers() == after;
            }
            println!();
            passed &=
                ours.bytes == least && (self.overhead != 0 || ours.bytes <= update.most_on_spi);
        }
        Ok(passed)
    }
}

fn column(traffic: BusStats) -> String {
    format!(
        "{:>19}",
        format!("{} ({} µs)", traffic.bytes, traffic.time.as_micros())
    )
}

fn main() -> Result<ExitCode> {
    let sim = Sim::new();
    let (chip, spi) = Mtv121Model::spi_pair(&sim);
    let on_spi = Bench {
        title: "SPI at 1 MHz",
        overhead: 0,
        chip,
        osd: Mtv121::new_spi(spi.clone()).buffered(),
        send: &mut |bytes| Ok(spi.clone().write(bytes)?),
        stats: &|| spi.stats(),
    }
    .run()?;
    let (chip, i2c) = Mtv121Model::i2c_pair(&sim);
    let on_i2c = Bench {
        title: "I²C at 400 kHz",
        overhead: 1,
        chip,
        osd: Mtv121::new_i2c(i2c.clone()).buffered(),
        send: &mut |bytes| Ok(i2c.clone().write(0x3D, bytes)?),
        stats: &|| i2c.stats(),
    }
    .run()?;
    sim.assert_no_violations();
    if on_spi && on_i2c {
        return Ok(ExitCode::SUCCESS);
    }
    eprintln!("`show` missed the minimum or a limit, or the schemes left different registers");
    Ok(ExitCode::FAILURE)
}
