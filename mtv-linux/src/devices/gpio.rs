//! A line of a GPIO character device, through the second version of its interface.

use std::fs::File;
use std::path::Path;

use embedded_hal::digital::{ErrorType, InputPin, OutputPin, PinState};
use gpiocdev::line::{Bias, Drive, Value};
use gpiocdev::request::Builder;
use gpiocdev::{Chip, Request};

use super::error::{Cause, Device, Error, Kind};

/// One line of a GPIO chip, such as `/dev/gpiochip0`. It needs Linux 5.10 or later.
#[derive(Debug)]
pub struct Line {
    device: Device,
    request: Request,
}

impl Line {
    /// Claims a line as an output that is driven both ways, from `level` on.
    ///
    /// # Errors
    /// The chip cannot be opened, [`Cause::NoSuchLine`] or [`Cause::LineUnavailable`].
    pub fn output(chip: impl AsRef<Path>, line: u32, level: PinState) -> Result<Self, Error> {
        Self::claim(chip.as_ref(), line, |line| line.as_output(value(level)))
    }

    /// Claims a line as an output that is only pulled low, and is released at first. It can be read
    /// as well.
    ///
    /// # Errors
    /// As for [`output`](Self::output).
    pub fn open_drain(chip: impl AsRef<Path>, line: u32) -> Result<Self, Error> {
        Self::claim(chip.as_ref(), line, |line| {
            line.as_output(Value::Active).with_drive(Drive::OpenDrain)
        })
    }

    /// Claims a line as an input with a pull-up, as for a button to ground.
    ///
    /// # Errors
    /// As for [`output`](Self::output).
    pub fn pulled_up_input(chip: impl AsRef<Path>, line: u32) -> Result<Self, Error> {
        Self::claim(chip.as_ref(), line, |line| {
            line.as_input().with_bias(Bias::PullUp)
        })
    }

    fn claim(
        chip: &Path,
        line: u32,
        configure: impl FnOnce(&mut Builder) -> &mut Builder,
    ) -> Result<Self, Error> {
        let (kind, path) = (Kind::Gpio, chip.to_owned());
        let device = Device { kind, path };
        // Open it first, so that a missing file or a lack of permission gets its own error.
        File::open(chip).map_err(|error| device.cannot_open(error))?;
        let info = Chip::from_path(chip).and_then(|chip| chip.info());
        let lines = info.map_err(|_| device.error(Cause::WrongKind))?.num_lines;
        if line >= lines {
            return Err(device.error(Cause::NoSuchLine { line, lines }));
        }
        let mut builder = Request::builder();
        builder
            .on_chip(chip)
            .with_consumer("mtv-linux")
            .with_line(line);
        let request = configure(&mut builder).request();
        let request = request.map_err(|_| device.error(Cause::LineUnavailable(line)))?;
        Ok(Self { device, request })
    }
}

fn value(level: PinState) -> Value {
    match level {
        PinState::Low => Value::Inactive,
        PinState::High => Value::Active,
    }
}

impl ErrorType for Line {
    type Error = Error;
}

impl OutputPin for Line {
    fn set_low(&mut self) -> Result<(), Error> {
        self.set_state(PinState::Low)
    }

    fn set_high(&mut self) -> Result<(), Error> {
        self.set_state(PinState::High)
    }

    fn set_state(&mut self, level: PinState) -> Result<(), Error> {
        (self.request.set_lone_value(value(level))).map_err(|error| self.device.failed(error))
    }
}

impl InputPin for Line {
    fn is_high(&mut self) -> Result<bool, Error> {
        let read = self.request.lone_value();
        Ok(read.map_err(|error| self.device.failed(error))? == Value::Active)
    }

    fn is_low(&mut self) -> Result<bool, Error> {
        self.is_high().map(|high| !high)
    }
}
