//! Names the video mode, with an MTV003 on GPIO 17 (CMDB), 27 (DCK) and 22 (DIO).
//!
//! `cargo run --example mtv003-pi /dev/gpiochip0`. All three lines need a level shifter. On a
//! Pi 5, give the chip that `gpiodetect` labels `pinctrl-rp1`, which may be `gpiochip4`.

#[cfg(target_os = "linux")]
fn main() -> Result<(), Box<dyn std::error::Error>> {
    use std::time::{Duration, Instant};

    use embedded_hal::digital::PinState;
    use mtv_linux::{Delay, Line};
    use mtv003::Mtv003;

    let gpio = std::env::args().nth(1).ok_or("name the GPIO chip")?;
    // No `init`: it would reset the DACs of a monitor that is running.
    let mut chip = Mtv003::new_pins(
        Line::output(&gpio, 17, PinState::High)?,
        Line::output(&gpio, 27, PinState::Low)?,
        Line::open_drain(&gpio, 22)?,
        Delay,
    )
    .with_dio_rise_time(Duration::from_micros(5));
    let link = chip.check_link()?;
    if !link.has_chip() {
        return Err(format!("no MTV003 answers ({link:?}); check its power and wiring").into());
    }

    let start = Instant::now();
    let mut clock = || start.elapsed().as_micros() as u64;
    let signal = chip.measure(&mut clock, Duration::from_millis(250))?;
    println!("DPMS {:?}", signal.status.dpms());
    match signal.mode() {
        Some(mode) => println!("{mode}"),
        None => println!("H {:?}, V {:?}", signal.h, signal.v),
    }
    Ok(())
}

#[cfg(not(target_os = "linux"))]
fn main() -> Result<(), &'static str> {
    Err("this program needs Linux")
}
