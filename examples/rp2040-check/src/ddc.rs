//! Checks of the DDC bus.

use std::time::Duration;

use anyhow::{Result, anyhow, ensure};
use chip_models::Level;
use ddc_edid::Ddc;
use ddc_edid::ci::VcpCode;
use embedded_hal::i2c::I2c;

use crate::host::{SHORT_PATIENCE, set_patience, with_host};
use crate::image::{Gpio, Image};
use crate::pico::Pico;
use crate::scenarios::{Rig, ask_to_save, millis, set_vcp};
use crate::system::{lock, power_on};

const SETTINGS_OFFSET: u32 = (2048 - 16) * 1024;

/// Fills the settings' pages with junk, and runs from power-on until the first is being erased.
fn begin_erase(pico: &mut Pico) -> Result<()> {
    pico.command(&format!(
        "flash {SETTINGS_OFFSET} {}",
        "5A".repeat(16 * 1024)
    ));
    power_on(pico);
    ensure!(
        pico.command("run-to-erase 500000000") == "true",
        "there was no erase"
    );
    Ok(())
}

fn get_vcp(pico: &mut Pico, code: VcpCode) -> Result<u16> {
    Ok(with_host(pico, |host| Ddc::new(host, host).get_vcp(code))?.current)
}

/// The three are 21 bytes, so the last is lost unless SCL is held when the FIFO's 16 are full.
pub(crate) fn write_during_erase(pico: &mut Pico) -> Result<()> {
    begin_erase(pico)?;
    set_patience(pico, millis(100));
    for (code, value) in [(0x10, 1), (0x12, 2), (0x10, 3)] {
        set_vcp(pico, code, value);
    }
    set_patience(pico, SHORT_PATIENCE);
    lock(pico)?;
    let found = [
        get_vcp(pico, VcpCode::BRIGHTNESS)?,
        get_vcp(pico, VcpCode::CONTRAST)?,
    ];
    ensure!(found == [3, 2], "a write was lost, which left {found:?}");
    Ok(())
}

/// The byte that comes too late is 0x00 from the EDID and 0x6E from DDC/CI, and each starts with a 0.
pub(crate) fn abandoned_read(pico: &mut Pico) -> Result<()> {
    for address in [0x50, 0x37] {
        begin_erase(pico)?;
        let given_up = with_host(pico, |mut host| host.read(address, &mut [0; 4]));
        ensure!(given_up.is_err(), "the erase did not hold the clock");
        pico.run(millis(300));
        read_edid(pico, 0, 128)?;
        get_vcp(pico, VcpCode::BRIGHTNESS)?;
    }
    Ok(())
}

pub(crate) fn electrical_limits(pico: &mut Pico) -> Result<()> {
    const SDA_HOLD_REGISTERS: [u32; 2] = [0x4004_407C, 0x4004_807C];
    const FIRST_PAD_REGISTER: u32 = 0x4001_C004;
    const NANOS_PER_CYCLE: u32 = 8;
    for register in SDA_HOLD_REGISTERS {
        let nanos = (pico.peek(register)? & 0xFFFF) * NANOS_PER_CYCLE;
        ensure!((300..=900).contains(&nanos), "it holds SDA for {nanos} ns");
    }
    for pin in 0..4 {
        let pad = pico.peek(FIRST_PAD_REGISTER + 4 * pin)?;
        let (milliamps, is_pulled_down) = ([2, 4, 8, 12][pad as usize >> 4 & 3], pad & 4 != 0);
        // I²C asks for 3 mA.
        ensure!(
            milliamps >= 3 && !is_pulled_down,
            "GPIO {pin}'s pad is {pad:#04x}, with {milliamps} mA"
        );
    }
    Ok(())
}

/// What is on SDA for this many clocks at DDC1's limit of 25 kHz, after a pulse on SCL.
fn ddc1_bits(pico: &mut Pico, clocks: usize) -> String {
    for level in [Level::Low, Level::High] {
        pico.set(Gpio::DDC1_SCL, level);
        pico.run(millis(1));
    }
    // The timer's interrupt comes first, and can take as long as a line. A real VSYNC is far slower.
    let high_micros = match pico.image {
        Image::WithMtv003 => 30,
        Image::WithTimer => 90,
    };
    let bit = |_| {
        pico.set(pico.image.ddc1_clock(), Level::High);
        pico.run(Duration::from_micros(high_micros));
        // A pin that has never moved is pulled up.
        let is_low = matches!(pico.level(Gpio::DDC1_SDA), Some((Level::Low, _)));
        pico.set(pico.image.ddc1_clock(), Level::Low);
        pico.run(Duration::from_micros(10));
        if is_low { '0' } else { '1' }
    };
    (0..clocks).map(bit).collect()
}

/// It comes back after 128 quiet clocks, until a host has used either address.
pub(crate) fn ddc1(pico: &mut Pico) -> Result<()> {
    let edid = pico.image.description().edid();
    let expected = "1".repeat(128) + &edid.map(|byte| format!("{byte:08b}1")).concat();
    for address in [0x37, 0x50] {
        power_on(pico);
        lock(pico)?;
        let bits = ddc1_bits(pico, expected.len());
        let wrong = (0..bits.len()).filter(|&nth| bits[nth..=nth] != expected[nth..=nth]);
        let wrong = Vec::from_iter(wrong);
        ensure!(wrong.is_empty(), "the bits at {wrong:?} were wrong");
        with_host(pico, |mut host| host.write(address, &[0]))
            .map_err(|error| anyhow!("{error}"))?;
        let bits = ddc1_bits(pico, 200);
        ensure!(
            !bits.contains('0'),
            "after a write to {address:#04x} it sent {bits}"
        );
    }
    Ok(())
}

fn read_edid(pico: &mut Pico, offset: usize, length: usize) -> Result<()> {
    let mut bytes = vec![0; length];
    let result = with_host(pico, |mut host| {
        host.write_read(0x50, &[offset as u8], &mut bytes)
    });
    let expected = &pico.image.description().edid()[offset..][..length];
    ensure!(
        result.is_ok() && bytes == expected,
        "{length} bytes of the EDID: {result:?}"
    );
    Ok(())
}

pub(crate) fn edid(pico: &mut Pico) -> Result<()> {
    (1..=128).try_for_each(|length| read_edid(pico, (length * 7) % (129 - length), length))
}

pub(crate) fn save(pico: &mut Pico) -> Result<()> {
    set_vcp(pico, VcpCode::HORIZONTAL_SIZE.0, 20);
    pico.run(millis(50));
    ask_to_save(pico);
    pico.run(millis(200));
    power_on(pico);
    lock(pico)?;
    let width = &pico.image.description().knobs()[2];
    ensure!(get_vcp(pico, width.code())? == 20);
    ensure!(pico.tube.level(width.output()) == Some(width.level(20)));
    Ok(())
}

/// The log is searched at each save, which must not grow slow enough to need the deflection stopped.
pub(crate) fn many_saves(pico: &mut Pico) -> Result<()> {
    begin_erase(pico)?;
    lock(pico)?;
    for nth in 0..400_u16 {
        set_vcp(pico, VcpCode::BRIGHTNESS.0, (nth % 100) as u8);
        pico.run(millis(2));
        ask_to_save(pico);
        pico.run(millis(20));
        ensure!(pico.tube.switches().video, "the picture went at save {nth}");
    }
    Ok(())
}
