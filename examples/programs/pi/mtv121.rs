//! Shows a line of text, with an MTV121 on SPI.
//!
//! `cargo run --example mtv121-pi /dev/spidev0.0`. All three lines need a level shifter.

#[cfg(target_os = "linux")]
fn main() -> Result<(), Box<dyn std::error::Error>> {
    use mtv121::{Color, Mtv121, Position, Screen, Style};

    let path = std::env::args().nth(1).ok_or("name the SPI device")?;
    let spi = mtv_linux::Spi::open(path, embedded_hal::spi::MODE_0, 1_000_000)?;

    // The PWM outputs may be driving something in the monitor.
    let mut osd = Mtv121::new_spi(spi).with_pwm_left_alone().buffered();
    let mut screen = Screen::new();
    let style = Style::new(Color::White).on(Color::Blue);
    screen.text(Position::new(2, 4)?, "Hello from a Pi", style)?;
    osd.show(&screen)?;
    Ok(())
}

#[cfg(not(target_os = "linux"))]
fn main() -> Result<(), &'static str> {
    Err("this program needs Linux")
}
