//! A user's project. `.ci/outside-project` writes its manifest.

use std::error::Error;

use mtv121::{Position, Screen};

mod ui {
    include!(concat!(env!("OUT_DIR"), "/ui.rs"));
}

fn screen() -> Result<Screen<'static>, Box<dyn Error>> {
    let mut screen = Screen::new();
    ui::engine().draw(&mut screen)?;
    Ok(screen)
}

fn main() -> Result<(), Box<dyn Error>> {
    assert_eq!(screen()?.cell(Position::new(0, 4)?).glyph, b'o');
    let edid = ddc_edid::Edid::new(monitor_firmware::CLASSIC.edid())?;
    println!("The outside project runs, on a {}", edid.manufacturer());
    Ok(())
}

#[test]
fn the_screen_file_reaches_the_chip_model() {
    let sim = chip_models::Sim::new();
    let (chip, spi) = chip_models::mtv121::Mtv121Model::spi_pair(&sim);
    let mut osd = mtv121::Mtv121::new_spi(spi).buffered();
    osd.show(&screen().unwrap()).unwrap();
    assert_eq!(chip.text()[0], "Hello");
}
