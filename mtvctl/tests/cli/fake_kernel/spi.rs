//! spidev, after `<linux/spi/spidev.h>`.

use std::io;

use chip_models::Sim;
use chip_models::spi::{SpiController, SpiWires};
use embedded_hal::spi::{MODE_0, MODE_1, MODE_2, MODE_3, Operation, SpiDevice};

use super::call::{Call, field};

const MESSAGE: u8 = 0;
const MODE: u8 = 1;
const LSB_FIRST: u8 = 2;
const BITS_PER_WORD: u8 = 3;
const MAX_SPEED_HZ: u8 = 4;

const TRANSFER_SIZE: usize = 32;
const LONGEST_MESSAGE: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Settings {
    mode: usize,
    hz: u32,
}

pub(super) struct Device {
    sim: Sim,
    wires: SpiWires,
    settings: Settings,
    controller: Option<(Settings, SpiController)>,
}

impl Device {
    pub(super) fn new(sim: &Sim, wires: SpiWires) -> Self {
        Self {
            sim: sim.clone(),
            wires,
            // Useless for any of the chips, so that a program must set both.
            settings: Settings {
                mode: 2,
                hz: 125_000_000,
            },
            controller: None,
        }
    }

    pub(super) fn ioctl(&mut self, call: &mut Call<'_>) -> io::Result<i32> {
        let argument = call.peek(call.argument, call.size());
        match (call.number(), &argument[..]) {
            (MESSAGE, transfers) => return self.transfer(call, transfers),
            (MODE, &[mode @ 0..=3]) => self.settings.mode = mode.into(),
            (MAX_SPEED_HZ, hz) => self.settings.hz = field(hz, 0, 4) as u32,
            (LSB_FIRST, [0]) | (BITS_PER_WORD, [0 | 8]) => {}
            _ => return Ok(-libc::EINVAL),
        }
        Ok(0)
    }

    fn controller(&mut self) -> &mut SpiController {
        let Settings { mode, hz } = self.settings;
        let mode = [MODE_0, MODE_1, MODE_2, MODE_3][mode];
        let (last, controller) = self.controller.get_or_insert_with(|| {
            (
                self.settings,
                SpiController::new(&self.sim, self.wires, mode, hz),
            )
        });
        assert_eq!(last.hz, hz, "a fake SPI device keeps its first clock");
        if std::mem::replace(last, self.settings) != self.settings {
            controller.set_mode(mode);
        }
        controller
    }

    fn transfer(&mut self, call: &mut Call<'_>, transfers: &[u8]) -> io::Result<i32> {
        let entries = || transfers.chunks(TRANSFER_SIZE);
        let mut buffers = Vec::new();
        for entry in entries() {
            let length = field(entry, 16, 4) as usize;
            buffers.push(match field(entry, 0, 8) {
                0 => vec![0; length],
                outgoing => call.peek(outgoing, length),
            });
        }
        let total: usize = buffers.iter().map(Vec::len).sum();
        if total > LONGEST_MESSAGE {
            return Ok(-libc::EMSGSIZE);
        }
        let mut operations = Vec::new();
        for (entry, buffer) in entries().zip(&mut buffers) {
            operations.push(Operation::TransferInPlace(buffer));
            operations.push(Operation::DelayNs(field(entry, 24, 2) as u32 * 1000));
        }
        if self.controller().transaction(&mut operations).is_err() {
            return Ok(-libc::EIO);
        }
        for (entry, buffer) in entries().zip(&buffers) {
            if let incoming @ 1.. = field(entry, 8, 8) {
                call.poke(incoming, buffer)?;
            }
        }
        Ok(total as i32)
    }
}
