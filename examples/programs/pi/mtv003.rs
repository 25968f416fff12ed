//! Names the video mode, with an MTV003 on GPIO 17 (CMDB), 27 (DCK) and 22 (DIO).
//!
//! `cargo run --example mtv003-pi /dev/gpiochip0`. All three lines need a level shifter.

#[cfg(target_os = "linux")]
fn main() -> Result<(), Box<dyn std::error::Error>> {
    use std::time::{Duration, Instant};

    use linux_embedded_hal::CdevPin;
    use linux_embedded_hal::gpio_cdev::{Chip, LineRequestFlags as Flags};
    use mtv003::Mtv003;

    /// linux-embedded-hal's `Delay` sleeps, which makes a 200 ns wait take tens of microseconds.
    struct Spin;

    impl embedded_hal::delay::DelayNs for Spin {
        fn delay_ns(&mut self, ns: u32) {
            let start = Instant::now();
            while start.elapsed().as_nanos() < ns.into() {}
        }
    }

    let path = std::env::args().nth(1).ok_or("name the GPIO chip")?;
    let mut gpio = Chip::new(path)?;
    let mut pin =
        |line, flags, level| CdevPin::new(gpio.get_line(line)?.request(flags, level, "mtv003")?);
    // No `init`: it would reset the DACs of a monitor that is running.
    let mut chip = Mtv003::new_pins(
        pin(17, Flags::OUTPUT, 1)?,
        pin(27, Flags::OUTPUT, 0)?,
        pin(22, Flags::OUTPUT | Flags::OPEN_DRAIN, 1)?,
        Spin,
    )
    .with_dio_rise_time(Duration::from_micros(5));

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
