//! The reference monitor firmware on a Raspberry Pi Pico. CI runs it in an emulator, and it has
//! **not been run on hardware**. The README has the pins.

#![no_std]
#![no_main]

mod ddc;
mod delay;
mod flash;
mod last_resort;

use embassy_executor::Spawner;
use embassy_rp::gpio::{Input, Level, Output, OutputOpenDrain, Pull};
use embassy_rp::spi;
use embassy_rp::watchdog::Watchdog;
use embassy_time::{Duration, Instant, Ticker};
use embedded_hal_bus::spi::ExclusiveDevice;
use monitor_firmware::{CLASSIC, Description, Firmware, FlashStorage, Hardware, Keys, Switches};
use mtv003::Mtv003;
use mtv121::{CharMap, Mtv121};

use crate::delay::CycleDelay;
use crate::flash::SettingsFlash;

/// Replace this with the description of your tube.
static MONITOR: &Description = &CLASSIC;
/// Replace this with the layout of your MTV121's ROM, which `mtvctl osd font-chart` shows.
const FONT: CharMap<'static> = CharMap::ASCII;
const OSD_CLOCK_HZ: u32 = 1_000_000;
/// For a 2.2 kΩ pull-up with 100 pF. The usual 10 kΩ of a level shifter needs 1 µs.
const DIO_RISE_TIME: core::time::Duration = core::time::Duration::from_nanos(220);
/// The firmware needs a poll at least every 2 ms.
const POLL_TIME: Duration = Duration::from_micros(1500);
/// Longer than the slowest flash erase. A hang then restarts the chip, which turns all switches off.
const WATCHDOG_TIME: Duration = Duration::from_millis(500);

#[embassy_executor::main]
async fn main(_spawner: Spawner) {
    let board = embassy_rp::init(Default::default());

    let sync = Mtv003::new_pins(
        Output::new(board.PIN_10, Level::High),
        Output::new(board.PIN_11, Level::Low),
        OutputOpenDrain::new(board.PIN_12, Level::High),
        CycleDelay,
    );

    let mut spi_config = spi::Config::default();
    spi_config.frequency = OSD_CLOCK_HZ;
    let spi = spi::Spi::new_blocking_txonly(board.SPI0, board.PIN_18, board.PIN_19, spi_config);
    let Ok(osd) = ExclusiveDevice::new(spi, Output::new(board.PIN_17, Level::High), CycleDelay);

    let hardware = Hardware {
        sync: sync.with_dio_rise_time(DIO_RISE_TIME),
        osd: Mtv121::new_spi(osd).buffered(),
        font: FONT,
        keys: Keys {
            menu: Input::new(board.PIN_6, Pull::Up),
            up: Input::new(board.PIN_7, Pull::Up),
            down: Input::new(board.PIN_8, Pull::Up),
            exit: Input::new(board.PIN_9, Pull::Up),
        },
        // The pads reset pulled down, so a switch that is on when low needs a strong pull-up.
        switches: Switches {
            heater: Output::new(board.PIN_20, Level::Low),
            supply: Output::new(board.PIN_21, Level::Low),
            deflection: Output::new(board.PIN_22, Level::Low),
            video: Output::new(board.PIN_26, Level::Low),
        },
        storage: FlashStorage::<_, { flash::PAGES }>::new(SettingsFlash::new(board.FLASH)),
        clock: || Instant::now().as_micros(),
    };
    let mut firmware = Firmware::described(MONITOR, hardware, ());
    let mut fault_lamp = Output::new(board.PIN_25, Level::Low);
    let mut watchdog = Watchdog::new(board.WATCHDOG);

    ddc::start(ddc::Ddc1Pins {
        sda: OutputOpenDrain::new(board.PIN_4, Level::High),
        scl: Input::new(board.PIN_5, Pull::None),
        vsync: Input::new(board.PIN_13, Pull::None),
    });

    // A debugger that halts the processor would otherwise leave the tube on with no sync checks.
    watchdog.pause_on_debug(false);
    watchdog.start(WATCHDOG_TIME);
    let mut polls = Ticker::every(POLL_TIME);
    loop {
        fault_lamp.set_level(firmware.poll().is_err().into());
        ddc::with_controls(|controls| firmware.exchange(controls));
        watchdog.feed(WATCHDOG_TIME);
        polls.next().await;
    }
}
