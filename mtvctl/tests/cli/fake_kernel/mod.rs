//! Linux's I²C, SPI and GPIO devices, played by the chip models for an unmodified program.
//!
//! The device files are plain files in the sandbox. The program runs with `preload.rs`, which sends
//! its `ioctl`s here. The chips' time gains whatever the program's clock does between two calls.

mod call;
mod gpio;
mod i2c;
mod process;
mod protocol;
mod spi;
pub(crate) mod umockdev;

use std::collections::HashMap;
use std::io;
use std::process::Command;

use chip_models::i2c::I2cController;
use chip_models::spi::SpiWires;
use chip_models::{Sim, Wire};

use crate::support::{Outcome, Sandbox};
use call::Call;
pub(crate) use process::Process;

pub(crate) struct Kernel<'a> {
    sandbox: &'a Sandbox,
    sim: Sim,
    /// By the name of the device file.
    adapters: HashMap<String, i2c::Adapter>,
    spi: Option<spi::Device>,
    gpio: Option<gpio::Chip>,
    ioctls: usize,
}

impl<'a> Kernel<'a> {
    pub(crate) fn new(sandbox: &'a Sandbox, sim: &Sim) -> Self {
        Self {
            sandbox,
            sim: sim.clone(),
            adapters: HashMap::new(),
            spi: None,
            gpio: None,
            ioctls: 0,
        }
    }

    /// Makes `dev/i2c-NUMBER`, for `--bus dev/i2c-NUMBER`, and its entries in sysfs.
    ///
    /// Give `controller` quirks and faults to play a particular adapter: a missing acknowledge that
    /// it reports as `Other` becomes `EREMOTEIO`, as on a Raspberry Pi, or `ETIMEDOUT` if `name`
    /// is a CP2112's. `Bus` becomes `EIO`.
    pub(crate) fn add_i2c(
        &mut self,
        number: u32,
        name: &str,
        controller: I2cController,
    ) -> &mut i2c::Adapter {
        let file = format!("i2c-{number}");
        self.sandbox.write(&format!("dev/{file}"), "");
        for folder in ["bus/i2c/devices", "class/i2c-dev"] {
            self.sandbox
                .write(&format!("sys/{folder}/{file}/name"), format!("{name}\n"));
        }
        let claimed = Vec::new();
        self.adapters.entry(file).or_insert(i2c::Adapter {
            controller,
            claimed,
            other_nack: match name.starts_with("CP2112") {
                true => libc::ETIMEDOUT,
                false => libc::EREMOTEIO,
            },
        })
    }

    /// Makes `dev/spidev0.0`.
    pub(crate) fn add_spi(&mut self, wires: SpiWires) {
        self.sandbox.write("dev/spidev0.0", "");
        self.spi = Some(spi::Device::new(&self.sim, wires));
    }

    /// Makes `dev/gpiochip0` with these lines wired up. Its other lines are busy.
    pub(crate) fn add_gpio(&mut self, lines: &[(u32, Wire)]) -> &mut gpio::Chip {
        self.sandbox.write("dev/gpiochip0", "");
        self.gpio.insert(gpio::Chip::new(&self.sim, lines))
    }

    /// How many device `ioctl`s have been answered.
    pub(crate) fn ioctls(&self) -> usize {
        self.ioctls
    }

    /// Runs `mtvctl` with the words of `line` to its end, in virtual time.
    pub(crate) fn mtvctl(&mut self, line: &str) -> Outcome {
        self.spawn_in_virtual_time(self.sandbox.command(line))
            .wait()
    }

    /// Starts any program. Its `ioctl`s are answered only while the [`Process`] is waited on.
    pub(crate) fn spawn(&mut self, command: Command) -> Process<'_, 'a> {
        Process::start(self, command)
    }

    /// The same on a virtual clock, so that sleeps pass at once and the machine's load changes
    /// nothing. It does not suit a program that polls for something other than a chip, or whose
    /// threads wait on each other with a timeout.
    pub(crate) fn spawn_in_virtual_time(&mut self, mut command: Command) -> Process<'_, 'a> {
        command.env(protocol::VIRTUAL_TIME_VARIABLE, "1");
        self.spawn(command)
    }

    fn answer(&mut self, call: &mut Call<'_>) -> io::Result<i32> {
        self.ioctls += 1;
        let file = &*call.file_name.clone();
        let answer = match (call.family(), file) {
            (protocol::I2C, _) => self.adapters.get_mut(file).map(|bus| bus.ioctl(call)),
            (protocol::SPI, "spidev0.0") => self.spi.as_mut().map(|spi| spi.ioctl(call)),
            (protocol::GPIO, "gpiochip0") => self.gpio.as_mut().map(|chip| chip.ioctl(call)),
            _ => None,
        };
        answer.unwrap_or(Ok(-libc::ENOTTY))
    }
}
