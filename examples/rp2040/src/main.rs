//! The reference monitor firmware on a Raspberry Pi Pico. It is built in CI, and has **not been run
//! on hardware**. The README has the pins.

#![no_std]
#![no_main]

mod delay;
mod flash;
mod target;

use core::cell::RefCell;

use ddc_edid::monitor::EdidResponder;
use ddc_edid::{CI_ADDRESS, EDID_ADDRESS};
use embassy_executor::Spawner;
use embassy_futures::join::join3;
use embassy_rp::gpio::{Input, Level, Output, OutputOpenDrain, Pull};
use embassy_rp::i2c_slave::I2cSlave;
use embassy_rp::peripherals::{I2C0, I2C1};
use embassy_rp::watchdog::Watchdog;
use embassy_rp::{bind_interrupts, i2c, spi};
use embassy_time::{Duration, Instant, Timer};
use embedded_hal_bus::spi::ExclusiveDevice;
use monitor_firmware::{Firmware, FlashStorage, Hardware, Keys, Switches, ddc};
use mtv003::Mtv003;
use mtv121::{CharMap, Mtv121};
use panic_halt as _;

use crate::delay::CycleDelay;
use crate::flash::SettingsFlash;

bind_interrupts!(struct Interrupts {
    I2C0_IRQ => i2c::InterruptHandler<I2C0>;
    I2C1_IRQ => i2c::InterruptHandler<I2C1>;
});

/// Replace this with the layout of your MTV121's ROM, which `mtvctl osd font-chart` shows.
const FONT: CharMap<'static> = CharMap::ASCII;
const OSD_CLOCK_HZ: u32 = 1_000_000;
/// For the 10 kΩ pull-ups of a MOSFET level shifter, with 100 pF.
const DIO_RISE_TIME: core::time::Duration = core::time::Duration::from_micros(1);
/// Longer than a flash erase. A hang or a panic then restarts the chip, which turns all switches off.
const WATCHDOG_TIME: Duration = Duration::from_secs(2);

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

    let mut firmware = Firmware::new(Hardware {
        sync: sync.with_dio_rise_time(DIO_RISE_TIME),
        osd: Mtv121::new_spi(osd).buffered(),
        font: FONT,
        keys: Keys {
            menu: Input::new(board.PIN_6, Pull::Up),
            up: Input::new(board.PIN_7, Pull::Up),
            down: Input::new(board.PIN_8, Pull::Up),
            exit: Input::new(board.PIN_9, Pull::Up),
        },
        switches: Switches {
            heater: Output::new(board.PIN_20, Level::Low),
            supply: Output::new(board.PIN_21, Level::Low),
            deflection: Output::new(board.PIN_22, Level::Low),
            video: Output::new(board.PIN_26, Level::Low),
        },
        storage: FlashStorage::<_, { flash::PAGES }>::new(SettingsFlash::new(board.FLASH)),
        clock: || Instant::now().as_micros(),
    });
    let mut fault_lamp = Output::new(board.PIN_25, Level::Low);
    let mut watchdog = Watchdog::new(board.WATCHDOG);

    // Both blocks are on the DDC wires.
    let config = target::config(EDID_ADDRESS);
    let edid_block = I2cSlave::new(board.I2C0, board.PIN_1, board.PIN_0, Interrupts, config);
    let config = target::config(CI_ADDRESS);
    let ci_block = I2cSlave::new(board.I2C1, board.PIN_3, board.PIN_2, Interrupts, config);
    let edid = RefCell::new(EdidResponder::new(&ddc::EDID));
    let controls = RefCell::new(ddc::controls());

    let main_loop = async {
        watchdog.start(WATCHDOG_TIME);
        loop {
            fault_lamp.set_level(firmware.poll().is_err().into());
            firmware.exchange(&mut controls.borrow_mut());
            watchdog.feed(WATCHDOG_TIME);
            Timer::after_millis(1).await;
        }
    };
    join3(
        target::serve(edid_block, EDID_ADDRESS, &edid),
        target::serve(ci_block, CI_ADDRESS, &controls),
        main_loop,
    )
    .await;
}
