//! The Pico's clock, SPI port, buttons and LED.

use core::time::Duration;

use cortex_m::peripheral::{SYST, syst::SystClkSource};
use embedded_hal::digital::{InputPin, StatefulOutputPin};
use embedded_hal::spi::{MODE_0, SpiDevice};
use embedded_hal_bus::spi::ExclusiveDevice;
use mtv121::ui::Key;
use rp2040_hal::fugit::HertzU32;
use rp2040_hal::gpio::{DynPinId, FunctionSioInput, FunctionSioOutput, FunctionSpi};
use rp2040_hal::gpio::{Pin, PinState, Pins, PullDown, PullUp, bank0::Gpio25};
use rp2040_hal::{Sio, Spi, pac, xosc};

#[unsafe(link_section = ".boot2")]
#[used]
static BOOT_LOADER: [u8; 256] = rp2040_boot2::BOOT_LOADER_W25Q080;

/// Everything runs from the crystal, with no PLL.
const CRYSTAL: HertzU32 = HertzU32::MHz(12);
const OSD_CLOCK: HertzU32 = HertzU32::MHz(1);

const KEYS: [Key; 6] = [
    Key::Select,
    Key::Up,
    Key::Down,
    Key::Back,
    Key::Left,
    Key::Right,
];

pub struct Board {
    ticker: SYST,
    /// In the order of [`KEYS`].
    buttons: [Pin<DynPinId, FunctionSioInput, PullUp>; KEYS.len()],
    led: Pin<Gpio25, FunctionSioOutput, PullDown>,
}

impl Board {
    /// The board and the MTV121's SPI device. It panics if it is called twice.
    pub fn take(poll_time: Duration) -> (Self, impl SpiDevice) {
        let mut chip = pac::Peripherals::take().unwrap();
        xosc::setup_xosc_blocking(chip.XOSC, CRYSTAL).unwrap();
        // After a reset, the system clock follows the reference, and the peripherals' follows that.
        (chip.CLOCKS.clk_ref_ctrl()).write(|it| it.src().xosc_clksrc());
        (chip.CLOCKS.clk_peri_ctrl()).write(|it| it.enable().set_bit());

        let mut ticker = cortex_m::Peripherals::take().unwrap().SYST;
        ticker.set_clock_source(SystClkSource::Core);
        ticker.set_reload(poll_time.as_micros() as u32 * CRYSTAL.to_MHz() - 1);
        ticker.clear_current();
        ticker.enable_counter();

        let bank = Sio::new(chip.SIO).gpio_bank0;
        let pins = Pins::new(chip.IO_BANK0, chip.PADS_BANK0, bank, &mut chip.RESETS);
        let data = pins.gpio19.into_function::<FunctionSpi>();
        let clock = pins.gpio18.into_function::<FunctionSpi>();
        let spi = Spi::<_, _, _, 8>::new(chip.SPI0, (data, clock));
        let spi = spi.init(&mut chip.RESETS, CRYSTAL, OSD_CLOCK, MODE_0);
        let select = pins.gpio17.into_push_pull_output_in_state(PinState::High);
        let Ok(device) = ExclusiveDevice::new_no_delay(spi, select);

        let board = Self {
            ticker,
            buttons: [
                pins.gpio6.into_pull_up_input().into_dyn_pin(),
                pins.gpio7.into_pull_up_input().into_dyn_pin(),
                pins.gpio8.into_pull_up_input().into_dyn_pin(),
                pins.gpio9.into_pull_up_input().into_dyn_pin(),
                pins.gpio14.into_pull_up_input().into_dyn_pin(),
                pins.gpio15.into_pull_up_input().into_dyn_pin(),
            ],
            led: pins.gpio25.into_push_pull_output(),
        };
        (board, device)
    }

    pub fn wait_for_poll(&mut self) {
        while !self.ticker.has_wrapped() {}
    }

    /// The first of the keys that are down.
    pub fn key(&mut self) -> Option<Key> {
        let mut keys = KEYS.into_iter().zip(&mut self.buttons);
        keys.find_map(|(key, button)| (button.is_low() == Ok(true)).then_some(key))
    }

    pub fn toggle_led(&mut self) {
        let Ok(()) = self.led.toggle();
    }
}

/// Whether a key repeats while it is held.
pub fn repeats(key: Option<Key>) -> bool {
    !matches!(key, Some(Key::Select | Key::Back))
}
