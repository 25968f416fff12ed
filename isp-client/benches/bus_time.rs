//! Virtual time for whole updates on the model, waits included. Fails over a limit.

use std::process::ExitCode;
use std::time::Duration;

use chip_models::i2c::{I2cBus, I2cController};
use chip_models::mtv312m::Mtv312m;
use chip_models::{Delay, Sim};
use embedded_hal::{delay::DelayNs, i2c::I2c};
use isp_client::{Backup, FLASH_SIZE, Isp, MessageLimit, Plan, SliceImage, Update, Verify};

const CLOCKS_HZ: [u32; 2] = [100_000, 140_000];

/// The time that `job` takes to turn `old` into `new`.
fn time(hz: u32, old: &[u8], new: &[u8], job: impl Fn(I2cController, Delay)) -> Duration {
    let sim = Sim::new();
    let bus = I2cBus::new(&sim);
    let chip = Mtv312m::new(&bus).with_flash(old);
    chip.enter_isp();
    job(bus.controller(hz), sim.delay());
    assert!(chip.flash() == new, "the job left the wrong bytes");
    sim.now()
}

/// Bytes with no long runs of 0xFF to skip.
fn firmware(seed: usize) -> Vec<u8> {
    (0..FLASH_SIZE).map(|n| ((n + seed) % 251) as u8).collect()
}

fn update(isp: &mut Isp<I2cController, Delay>, image: &[u8], update: Update) {
    let mut image = SliceImage::new(image).unwrap();
    isp.update(&mut image, update, &mut ()).unwrap();
}

/// Blank, then each byte in a Data Write of its own, with no checks at all.
fn byte_by_byte(mut i2c: I2cController, mut delay: Delay, image: &[u8]) {
    i2c.write(0x3F, &[0x68, 0]).unwrap();
    i2c.write(0x3E, &[0, 0]).unwrap();
    delay.delay_ms(10);
    for (page, bytes) in (0..=255).zip(image.chunks(256)) {
        i2c.write(0x3F, &[0xA0, page]).unwrap();
        for (low, &byte) in (0..=255).zip(bytes) {
            i2c.write(0x3E, &[low, byte]).unwrap();
        }
    }
}

/// Prints a row, and returns its time at 140 kHz.
fn row(name: &str, time_at: impl Fn(u32) -> Duration) -> f64 {
    let [slow, fast] = CLOCKS_HZ.map(|hz| time_at(hz).as_secs_f64());
    println!("{name:<52}{slow:>9.3}{fast:>9.3}");
    fast
}

fn main() -> ExitCode {
    let (old, new) = (firmware(0), firmware(1));
    let mut patched = old.clone();
    patched[0x1234..0x1238].copy_from_slice(b"v1.1");
    let ours = |name, image: &[u8], limit, how| {
        row(name, |hz| {
            time(hz, &old, image, |i2c, delay| {
                let mut isp = Isp::new(i2c, delay).with_message_limit(limit);
                update(&mut isp, image, how);
            })
        })
    };
    let (unlimited, short) = (MessageLimit::NONE, MessageLimit::new(32).unwrap());
    let blank = Update::after_blank();
    let by_crc = blank.with_verify(Verify::Crc);

    println!("{:<52}{:>9}{:>9}", "Seconds", "100 kHz", "140 kHz");
    row("64 KiB: the wire's limit, 9 clocks a byte", |hz| {
        Duration::from_secs(9 * FLASH_SIZE as u64) / hz
    });
    println!("{:<52}{:>9}{:>9.3}", "64 KiB: the datasheet", "", 6.0);
    row("64 KiB: one byte a transfer, unchecked", |hz| {
        time(hz, &old, &new, |i2c, delay| byte_by_byte(i2c, delay, &new))
    });
    let whole = ours("64 KiB: Blank, CRC", &new, unlimited, by_crc);
    ours("64 KiB: Blank, CRC, 32-byte messages", &new, short, by_crc);
    ours("64 KiB: Blank, read-back", &new, unlimited, blank);
    let by_blocks = Update::new(Plan::ALL);
    ours(
        "64 KiB: block erases, read-back",
        &new,
        unlimited,
        by_blocks,
    );
    row("64 KiB: backup, each page read twice", |hz| {
        time(hz, &old, &old, |i2c, delay| {
            let (mut isp, mut backup) = (Isp::new(i2c, delay), Backup::new());
            while isp.back_up(&mut backup, &mut [0; 256]).unwrap().is_some() {}
        })
    });
    let [mut before, mut after] = [&old, &patched].map(|bytes| SliceImage::new(bytes).unwrap());
    let Ok(plan) = Plan::between(&mut before, &mut after);
    let name = "4 bytes: old image known, read-back";
    let patch = ours(name, &patched, unlimited, Update::new(plan));

    let again = row(
        "4 bytes: backup against the last image, then update",
        |hz| {
            time(hz, &old, &patched, |i2c, delay| {
                let (mut isp, mut backup) = (Isp::new(i2c, delay), Backup::new());
                while (isp
                    .back_up_expecting(&mut backup, &mut [0; 256], &old)
                    .unwrap())
                .is_some()
                {}
                update(&mut isp, &patched, Update::new(plan));
            })
        },
    );

    if whole > 4.55 || patch > 0.105 || again > 5.0 {
        eprintln!(
            "over a limit at 140 kHz: 4.55 s for Blank and CRC, or 0.105 s and 5 s for 4 bytes"
        );
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}
