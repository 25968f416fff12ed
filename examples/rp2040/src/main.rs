//! The reference monitor, with an MTV003, an MTV121 and four keys. The README has the pins.

#![no_std]
#![no_main]

use embassy_executor::Spawner;
use embassy_rp::gpio::{Input, Level, Output, OutputOpenDrain, Pull};
use monitor_firmware::{CLASSIC, Description, Firmware, Hardware, Keys};
use monitor_rp2040::{CycleDelay, ddc, switches};
use mtv003::Mtv003;
use mtv121::CharMap;

/// Replace this with the description of your tube.
static MONITOR: &Description = &CLASSIC;
/// Replace this with the layout of your MTV121's ROM, which `mtvctl osd font-chart` shows.
const FONT: CharMap<'static> = CharMap::ASCII;
/// For a 2.2 kΩ pull-up with 100 pF. The usual 10 kΩ of a level shifter needs 1 µs.
const DIO_RISE_TIME: core::time::Duration = core::time::Duration::from_nanos(220);

#[embassy_executor::main]
async fn main(_spawner: Spawner) {
    let p = embassy_rp::init(Default::default());
    let sync = Mtv003::new_pins(
        Output::new(p.PIN_10, Level::High),
        Output::new(p.PIN_11, Level::Low),
        OutputOpenDrain::new(p.PIN_12, Level::High),
        CycleDelay,
    );
    let hardware = Hardware {
        switches: switches::take(MONITOR, p.PIN_20, p.PIN_21, p.PIN_22, p.PIN_26),
        sync: sync.with_dio_rise_time(DIO_RISE_TIME),
        osd: monitor_rp2040::osd(p.SPI0, p.PIN_17, p.PIN_18, p.PIN_19),
        font: FONT,
        keys: Keys {
            menu: Input::new(p.PIN_6, Pull::Up),
            up: Input::new(p.PIN_7, Pull::Up),
            down: Input::new(p.PIN_8, Pull::Up),
            exit: Input::new(p.PIN_9, Pull::Up),
        },
        storage: monitor_rp2040::settings(p.FLASH),
        clock: monitor_rp2040::now_micros,
    };
    let mut firmware = Firmware::described(MONITOR, hardware, ());
    ddc::start(MONITOR, p.PIN_4, p.PIN_5, p.PIN_13);
    monitor_rp2040::run(firmware.controller_mut(), p.PIN_25, p.WATCHDOG).await
}
