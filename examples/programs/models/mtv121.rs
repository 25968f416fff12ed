//! Draws a screen on the MTV121 model, changes one character, and counts the bytes that took.

use std::error::Error;

use chip_models::Sim;
use chip_models::mtv121::Mtv121Model;
use mtv121::{Color, Mtv121, Position, Screen, Style};

fn main() -> Result<(), Box<dyn Error>> {
    let sim = Sim::new();
    let (model, spi) = Mtv121Model::spi_pair(&sim);
    let mut osd = Mtv121::new_spi(spi.clone()).buffered();

    let (at, style) = (
        Position::new(2, 4)?,
        Style::new(Color::White).on(Color::Blue),
    );
    let mut screen = Screen::new();
    screen.text(at, "Brightness 50", style)?;
    osd.show(&screen)?;

    let before = spi.stats();
    screen.text(at, "Brightness 51", style)?;
    osd.show(&screen)?;
    let change = spi.stats() - before;
    println!(
        "The change took {} bytes and {:?}",
        change.bytes, change.time
    );

    assert_eq!(&model.registers().codes[2][4..17], b"Brightness 51");
    sim.assert_no_violations();
    Ok(())
}
