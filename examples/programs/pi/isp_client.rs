//! Copies the flash of an MTV312M that is in ISP to a new file. To write one, use `mtvctl isp flash`,
//! which also keeps the record that lets a broken-off job finish.
//!
//! `cargo run --example isp-client-pi /dev/i2c-1 backup.bin`. The bus needs a level shifter.

#[cfg(target_os = "linux")]
fn main() -> Result<(), Box<dyn std::error::Error>> {
    use std::io::Write;

    use isp_client::{Backup, FLASH_SIZE, Isp, PAGE_SIZE};
    use mtv_linux::{Delay, I2cBus};

    let arguments: Vec<String> = std::env::args().collect();
    let [_, bus, file] = &arguments[..] else {
        return Err("name the I2C bus and the file".into());
    };
    let mut isp = Isp::new(I2cBus::open(bus)?, Delay);
    let mut file = std::fs::File::create_new(file)?;

    let (mut backup, mut page) = (Backup::new(), [0; PAGE_SIZE]);
    let mut flash = vec![0; FLASH_SIZE];
    while let Some(address) = isp.back_up(&mut backup, &mut page)? {
        flash[address.into()..][..PAGE_SIZE].copy_from_slice(&page);
    }
    file.write_all(&flash)?;
    file.sync_all()?;
    if !backup.disturbed().is_empty() {
        return Err("noise may have changed the chip: keep it on, and flash this copy".into());
    }
    Ok(())
}

#[cfg(not(target_os = "linux"))]
fn main() -> Result<(), &'static str> {
    Err("this program needs Linux")
}
