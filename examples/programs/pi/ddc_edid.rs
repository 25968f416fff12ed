//! Prints a display's name and preferred mode.
//!
//! `cargo run --example ddc-edid-pi /dev/i2c-1`. DDC is a 5 V bus, so it needs a level shifter.

#[cfg(target_os = "linux")]
fn main() -> Result<(), Box<dyn std::error::Error>> {
    use ddc_edid::{Ddc, Edid};
    use mtv_linux::{Delay, I2cBus};

    let path = std::env::args().nth(1).ok_or("name the I2C bus")?;
    let mut ddc = Ddc::new(I2cBus::open(path)?, Delay);
    let mut buffer = vec![0; ddc_edid::edid::MAX_LEN];
    let length = match ddc.read_edid_enhanced(&mut buffer) {
        Ok(edid) => edid.as_bytes().len(),
        // A damaged or incomplete EDID is still worth a look.
        Err(error) => {
            eprintln!("{error}");
            error.bytes_read().ok_or("nothing was read")?
        }
    };

    let edid = Edid::new(&buffer[..length])?;
    println!("{} {:#06x}", edid.manufacturer(), edid.product_code());
    if let Some(name) = edid.name() {
        println!("{name}");
    }
    if let Some(timing) = edid.preferred_timing() {
        println!("{}x{}", timing.horizontal.active, timing.vertical.active);
    }
    Ok(())
}

#[cfg(not(target_os = "linux"))]
fn main() -> Result<(), &'static str> {
    Err("this program needs Linux")
}
