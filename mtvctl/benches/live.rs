//! What an update of `osd show --live` or `osd console` costs: bytes on I²C in mtvctl's 32-byte
//! messages, and processor time from the line of input to the last message.
//!
//! Run it with `cargo bench`. Under `cargo test` it prints the bytes, and leaves out the times.

use std::cell::Cell;
use std::convert::Infallible;
use std::hint::black_box;
use std::process::ExitCode;
use std::rc::Rc;
use std::time::{Duration, Instant};

use anyhow::Result;
use embedded_hal::i2c::{ErrorType, I2c, Operation};
use mtv121::{Area, Buffered, Console, I2cInterface, MessageLimit, Mtv121, Screen};

/// Nine clocks at 400 kHz. Leaving out START and STOP makes the limit stricter.
const BYTE_TIME: Duration = Duration::from_nanos(22_500);
const UPDATES: u32 = 2000;

/// Counts bytes, addresses included.
struct Counter(Rc<Cell<u32>>);

impl ErrorType for Counter {
    type Error = Infallible;
}

impl I2c for Counter {
    fn transaction(&mut self, _: u8, parts: &mut [Operation<'_>]) -> Result<(), Infallible> {
        for part in black_box(parts) {
            if let Operation::Write(bytes) = part {
                self.0.set(self.0.get() + 1 + bytes.len() as u32);
            }
        }
        Ok(())
    }
}

type Osd = Mtv121<I2cInterface<Counter>, Buffered>;

/// Feeds `lines` round and round, and says whether the processor stayed within its share.
fn measure(
    name: &str,
    lines: &[String],
    mut update: impl FnMut(&mut Osd, &str) -> Result<()>,
) -> Result<bool> {
    let count = Rc::new(Cell::new(0));
    let osd = Mtv121::new_i2c(Counter(count.clone()));
    let mut osd = osd.with_message_limit(MessageLimit::CAUTIOUS).buffered();
    let mut lines = lines.iter().cycle();
    let mut best = Duration::MAX;
    for _ in 0..if cfg!(debug_assertions) { 2 } else { 20 } {
        count.set(0);
        let start = Instant::now();
        (lines.by_ref().take(UPDATES as usize)).try_for_each(|line| update(&mut osd, line))?;
        best = best.min(start.elapsed());
    }
    print!(
        "{name:<18}{:7.1} bytes",
        f64::from(count.get()) / f64::from(UPDATES)
    );
    if cfg!(debug_assertions) {
        println!();
        return Ok(true);
    }
    let share = 100.0 * best.div_duration_f64(BYTE_TIME * count.get());
    println!(
        "{:>10.1?}{share:6.1}% of its time on the bus",
        best / UPDATES
    );
    Ok(share < 10.0)
}

fn panel(name: &str, file: &str, lines: &[String]) -> Result<bool> {
    let mut panel = mtv_files::osd::Panel::open(format!("../examples/{file}"))?;
    measure(name, lines, |osd, line| {
        anyhow::ensure!(panel.feed(line).warnings.is_empty());
        Ok(panel.design().show_on(osd)?)
    })
}

fn main() -> Result<ExitCode> {
    let ticks = Vec::from_iter((0..10).map(|second| format!("clock=12:00:0{second}")));
    let steps = ["right"; 20]
        .into_iter()
        .chain(["left"; 20])
        .map(String::from);
    // It opens the menu, whose seven rows are then drawn for each step of the first slider.
    let levels = (0..20).map(|nth| format!(r#"{{"page":"menu","brightness":{}}}"#, nth * 5));
    let turns = ["page=menu", "page=colour", "page=home", "page=sound"].map(String::from);
    let log = (0..100).map(|nth| {
        format!(
            "[{:5}.{:03}] {}\n",
            nth * 7,
            nth * 37 % 1000,
            ["usb 1-1: reset", "eth0: link up", "mmc0: new card"][nth % 3]
        )
    });
    let (mut screen, mut console) = (Screen::new(), Console::new(Area::FULL));
    let met = [
        panel("a clock tick", "pi/status.toml", &ticks)?,
        panel("a menu step", "pi/menu.toml", &Vec::from_iter(steps))?,
        panel(
            "a step from JSON",
            "screens/pages.toml",
            &Vec::from_iter(levels),
        )?,
        panel("a page change", "screens/pages.toml", &turns)?,
        measure("a scrolled line", &Vec::from_iter(log), |osd, line| {
            console.write(&mut screen, line);
            Ok(osd.show(&screen)?)
        })?,
    ];
    if met.contains(&false) {
        eprintln!("an update took over a tenth of its time on a 400 kHz bus");
        return Ok(ExitCode::FAILURE);
    }
    Ok(ExitCode::SUCCESS)
}
