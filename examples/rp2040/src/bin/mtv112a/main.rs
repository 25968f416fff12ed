//! A stand-in for an MTV112A: sync on the Pico's own timer, knobs on PWM, keys on a resistor ladder,
//! and no MTV003. `tube.rs` describes the tube, and the README has the pins.

#![no_std]
#![no_main]

mod tube;

use core::ops::RangeInclusive;

use embassy_executor::Spawner;
use embassy_rp::adc::{self, Adc};
use embassy_rp::gpio::{Input, Level, Output, Pull};
use embassy_rp::pwm::{self, Pwm, PwmOutput};
use embedded_hal::digital::PinState;
use monitor_core::{BandSwitches, Board, BoardError, Controller, DutyOutput, Extras, Key};
use monitor_core::{KeySource, Ladder, Osd, Storage, Switch, Switches, SyncSource, TimerSync};
use monitor_rp2040::{OsdChip, Settings, ddc, switches, sync_timer};
use mtv121::CharMap;

use tube::MONITOR;

/// Replace this with the layout of your MTV121's ROM, which `mtvctl osd font-chart` shows.
const FONT: CharMap<'static> = CharMap::ASCII;
/// Out of 4095, for 10 kΩ to 3.3 V and keys of 0, 3.3, 10 and 33 kΩ to ground.
const KEYS: &[(Key, RangeInclusive<u16>)] = &[
    (Key::Menu, 0..=300),
    (Key::Up, 750..=1300),
    (Key::Down, 1750..=2350),
    (Key::Exit, 2850..=3450),
];
/// 30.5 kHz. An MTV112A's PWM runs at its crystal's frequency over 256, or at twice that.
const PWM_TOP: u16 = 4095;

struct Pico<K> {
    switches: Switches<Output<'static>>,
    sync: TimerSync,
    keys: K,
    osd: OsdChip,
    settings: Settings,
    /// In the order of the numbers in `Output::Duty`.
    knobs: [Option<PwmOutput<'static>>; 6],
    band: [Output<'static>; 2],
    fault: Input<'static>,
}

impl<K: KeySource> Board for Pico<K> {
    fn sync(&mut self) -> &mut dyn SyncSource {
        &mut self.sync
    }

    fn keys(&mut self) -> &mut dyn KeySource {
        &mut self.keys
    }

    fn storage(&mut self) -> &mut dyn Storage {
        &mut self.settings
    }

    fn set_switch(&mut self, switch: Switch, state: PinState) -> Result<(), BoardError> {
        (self.switches.get(switch)).set_level(bool::from(state).into());
        Ok(())
    }

    fn osd(&mut self) -> Option<&mut dyn Osd> {
        Some(&mut self.osd)
    }

    fn font(&self) -> CharMap<'static> {
        FONT
    }

    fn extras(&mut self) -> Option<&mut dyn Extras> {
        Some(self)
    }
}

impl<K> Extras for Pico<K> {
    fn duty_output(&mut self, number: u8) -> Option<&mut dyn DutyOutput> {
        Some(self.knobs.get_mut(usize::from(number))?.as_mut()?)
    }

    fn set_band(&mut self, BandSwitches(bits): BandSwitches) -> Result<(), BoardError> {
        for (bit, pin) in self.band.iter_mut().enumerate() {
            pin.set_level((bits >> bit & 1 != 0).into());
        }
        Ok(())
    }

    /// A sound circuit holds it low, so a broken wire counts as a fault.
    fn is_fault_active(&mut self) -> Result<bool, BoardError> {
        Ok(self.fault.is_high())
    }
}

#[embassy_executor::main]
async fn main(_spawner: Spawner) {
    let p = embassy_rp::init(Default::default());
    let mut pwm = pwm::Config::default();
    pwm.top = PWM_TOP;
    let (a, b) = Pwm::new_output_ab(p.PWM_SLICE3, p.PIN_6, p.PIN_7, pwm.clone()).split();
    let (c, d) = Pwm::new_output_ab(p.PWM_SLICE4, p.PIN_8, p.PIN_9, pwm.clone()).split();
    let (e, f) = Pwm::new_output_ab(p.PWM_SLICE5, p.PIN_10, p.PIN_11, pwm).split();
    let mut adc = Adc::new_blocking(p.ADC, adc::Config::default());
    let mut ladder = adc::Channel::new_pin(p.PIN_27, Pull::None);
    let read_ladder = move || adc.blocking_read(&mut ladder).map_err(|_| BoardError);

    let board = Pico {
        switches: switches::take(&MONITOR, p.PIN_20, p.PIN_21, p.PIN_22, p.PIN_26),
        sync: sync_timer::start((p.PWM_SLICE7, p.PIN_15), (p.PWM_SLICE6, p.PIN_13)),
        keys: Ladder::new(read_ladder, KEYS),
        osd: monitor_rp2040::osd(p.SPI0, p.PIN_17, p.PIN_18, p.PIN_19),
        settings: monitor_rp2040::settings(p.FLASH),
        knobs: [a, b, c, d, e, f],
        band: [
            Output::new(p.PIN_12, Level::Low),
            Output::new(p.PIN_14, Level::Low),
        ],
        fault: Input::new(p.PIN_28, Pull::Up),
    };
    let mut controller = Controller::new(&MONITOR, board);
    ddc::start(&MONITOR, p.PIN_4, p.PIN_5, p.PIN_16);
    monitor_rp2040::run(&mut controller, p.PIN_25, p.WATCHDOG).await
}
