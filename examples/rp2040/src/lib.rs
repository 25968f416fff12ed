//! What any monitor on a Raspberry Pi Pico needs, whatever its tube and board. CI runs it in an
//! emulator, and it has **not been run on hardware**. The README has the pins.

#![no_std]

pub mod ddc;
mod delay;
mod flash;
pub mod switches;
pub mod sync_timer;

use embassy_rp::gpio::{Level, Output};
use embassy_rp::peripherals::{PIN_17, PIN_18, PIN_19, PIN_25, SPI0, WATCHDOG};
use embassy_rp::spi::{self, Blocking, Spi};
use embassy_rp::{Peri, watchdog::Watchdog};
use embassy_time::{Duration, Instant, Ticker};
use embedded_hal_bus::spi::ExclusiveDevice;
use monitor_core::{Board, Controller};
use mtv121::{Buffered, Mtv121, SpiInterface};

pub use delay::CycleDelay;
pub use flash::{Settings, settings};

const OSD_CLOCK_HZ: u32 = 1_000_000;
/// The controller needs a poll at least every 2 ms.
const POLL_TIME: Duration = Duration::from_micros(1500);
/// Longer than the slowest flash erase. A hang then restarts the chip, which turns all switches off.
const WATCHDOG_TIME: Duration = Duration::from_millis(500);

type OsdBus = ExclusiveDevice<Spi<'static, SPI0, Blocking>, Output<'static>, CycleDelay>;
pub type OsdChip = Mtv121<SpiInterface<OsdBus>, Buffered>;

pub fn osd(
    spi: Peri<'static, SPI0>,
    ssb: Peri<'static, PIN_17>,
    sck: Peri<'static, PIN_18>,
    sda: Peri<'static, PIN_19>,
) -> OsdChip {
    let mut config = spi::Config::default();
    config.frequency = OSD_CLOCK_HZ;
    let spi = Spi::new_blocking_txonly(spi, sck, sda, config);
    let Ok(device) = ExclusiveDevice::new(spi, Output::new(ssb, Level::High), CycleDelay);
    Mtv121::new_spi(device).buffered()
}

pub fn now_micros() -> u64 {
    Instant::now().as_micros()
}

/// The main loop. The Pico's LED is lit while a poll reports a fault.
pub async fn run(
    controller: &mut Controller<impl Board>,
    led: Peri<'static, PIN_25>,
    watchdog: Peri<'static, WATCHDOG>,
) -> ! {
    let mut fault_lamp = Output::new(led, Level::Low);
    let mut watchdog = Watchdog::new(watchdog);
    // A debugger that halts the processor would otherwise leave the tube on with no sync checks.
    watchdog.pause_on_debug(false);
    watchdog.start(WATCHDOG_TIME);
    let mut polls = Ticker::every(POLL_TIME);
    loop {
        fault_lamp.set_level(controller.poll().is_err().into());
        ddc::with_controls(|controls| controller.exchange(controls));
        ddc::end_abandoned_reads();
        watchdog.feed(WATCHDOG_TIME);
        polls.next().await;
    }
}
