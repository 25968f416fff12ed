//! The emulated Pico, as the safety scenarios see a monitor. They fail by panicking.

use std::time::Duration;

use chip_models::mtv003::{Polarity, SyncInput, SyncSource};
use chip_models::{Level, Sim};
use embedded_hal::i2c::I2c;
use monitor_core::Key;
use monitor_core::sim::{SyncLine, Tube};

use crate::host::with_host;
use crate::image::{Gpio, Image};
use crate::pico::Pico;
use crate::scenarios::Rig;

const LADDER_CHANNEL: u8 = 1;

impl Rig for Pico {
    fn sim(&self) -> &Sim {
        &self.sim
    }

    fn tube(&self) -> &Tube {
        &self.tube
    }

    fn run(&mut self, time: Duration) {
        self.command(&format!("run {}", time.as_nanos()));
    }

    fn set_sync_after(&mut self, delay: Duration, source: SyncSource) {
        self.tube.set_sync_after(delay, source);
        let inputs = Gpio::SYNC.into_iter().zip([source.hs(), source.vs()]);
        for (Gpio(pin), input) in inputs
            .filter(|_| self.image == Image::WithTimer)
            .collect::<Vec<_>>()
        {
            let (rate, rest) = match input {
                SyncInput::Static(level) => (0, level),
                SyncInput::Pulses {
                    millihertz,
                    polarity,
                } => (millihertz, (polarity == Polarity::Negative).into()),
            };
            self.command(&format!(
                "wave {pin} {} {rate} {}",
                delay.as_nanos(),
                rest as u8
            ));
        }
    }

    fn add_stray_pulse(&mut self, line: SyncLine) {
        if self.image == Image::WithTimer {
            self.command(&format!("stray {}", Gpio::SYNC[line as usize].0));
        }
    }

    fn hold(&mut self, key: Option<Key>) {
        let index = key.map(|key| key as usize);
        if self.image == Image::WithMtv003 {
            for (nth, pin) in Gpio::KEYS.into_iter().enumerate() {
                self.set(pin, (index != Some(nth)).into());
            }
            return;
        }
        // The resistors that the README gives, under 10 kΩ.
        let ohms = index.map(|index| [0, 3_300, 10_000, 33_000][index]);
        let reading = ohms.map_or(4095, |ohms| 4095 * ohms / (ohms + 10_000));
        self.command(&format!("adc {LADDER_CHANNEL} {reading}"));
    }

    fn set_fault_input(&mut self, level: Level) {
        self.set(Gpio::FAULT, level);
    }

    /// A host that meets a restart or an erase gets no answer, and the scenarios need none.
    fn send(&mut self, bytes: &[u8]) {
        _ = with_host(self, |mut host| host.write(0x37, bytes));
    }

    fn restart(&mut self) {
        self.command("restart");
    }

    fn shows_menu(&self) -> bool {
        self.osd.text().iter().any(|line| !line.is_empty())
    }
}
