//! i2c-dev, after `<linux/i2c-dev.h>` and `<linux/i2c.h>`.

use std::io;

use chip_models::i2c::{I2cController, I2cError, Message};
use embedded_hal::i2c::{Error, ErrorKind};

use super::call::{Call, POINTER, field};

const SLAVE: u8 = 0x03;
const FUNCS: u8 = 0x05;
const SLAVE_FORCE: u8 = 0x06;
const RDWR: u8 = 0x07;
const PEC: u8 = 0x08;

/// `I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL`.
const FUNCTIONALITY: usize = 0x0EFF_0009;
const FLAG_READ: u64 = 1;
const MESSAGE_SIZE: usize = 8 + POINTER;
const MOST_MESSAGES: usize = 42;
const LONGEST_MESSAGE: usize = 8192;

pub(crate) struct Adapter {
    pub(super) controller: I2cController,
    /// Addresses that a kernel driver has claimed.
    pub(crate) claimed: Vec<u8>,
    /// The `errno` of a missing acknowledge that the controller reports as `Other`.
    pub(super) other_nack: i32,
}

impl Adapter {
    pub(super) fn ioctl(&mut self, call: &mut Call<'_>) -> io::Result<i32> {
        Ok(match call.number() {
            SLAVE if self.claimed.contains(&(call.argument as u8)) => -libc::EBUSY,
            SLAVE | SLAVE_FORCE | PEC => 0,
            FUNCS => call
                .poke(call.argument, &FUNCTIONALITY.to_ne_bytes())
                .map(|()| 0)?,
            RDWR => self.transfer(call)?,
            _ => -libc::ENOTTY,
        })
    }

    fn transfer(&mut self, call: &mut Call<'_>) -> io::Result<i32> {
        let header = call.peek(call.argument, POINTER + 4);
        let count = field(&header, POINTER, 4) as usize;
        if !(1..=MOST_MESSAGES).contains(&count) {
            return Ok(-libc::EINVAL);
        }
        let table = call.peek(field(&header, 0, POINTER), count * MESSAGE_SIZE);
        let entries = || table.chunks(MESSAGE_SIZE);
        let mut buffers = Vec::new();
        for entry in entries() {
            let length = field(entry, 4, 2) as usize;
            if length > LONGEST_MESSAGE || field(entry, 2, 2) & !FLAG_READ != 0 {
                return Ok(-libc::EINVAL);
            }
            buffers.push(call.peek(field(entry, 8, POINTER), length));
        }
        let mut messages: Vec<_> = (entries().zip(&mut buffers))
            .map(|(entry, buffer)| match field(entry, 2, 2) {
                FLAG_READ => Message::Read(entry[0], buffer),
                _ => Message::Write(entry[0], buffer),
            })
            .collect();
        if let Err(error) = self.controller.transfer(&mut messages) {
            return Ok(-errno(error, self.other_nack));
        }
        for (entry, message) in entries().zip(&messages) {
            if let Message::Read(_, bytes) = message {
                call.poke(field(entry, 8, POINTER), bytes)?;
            }
        }
        Ok(count as i32)
    }
}

/// The `errno` that linux-embedded-hal would turn back into the same kind of error.
fn errno(error: I2cError, other_nack: i32) -> i32 {
    match (error, error.kind()) {
        (I2cError::Unsupported, _) => libc::EOPNOTSUPP,
        (I2cError::BusHeld, _) => libc::ETIMEDOUT,
        (_, ErrorKind::NoAcknowledge(_)) => libc::ENXIO,
        (_, ErrorKind::Bus) => libc::EIO,
        (_, ErrorKind::ArbitrationLoss) => libc::EAGAIN,
        (I2cError::TooLong(_), _) => libc::EINVAL,
        _ => other_nack,
    }
}
