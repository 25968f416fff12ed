//! The first version of the GPIO character device, after `<linux/gpio.h>`.

use std::collections::HashMap;
use std::io;

use chip_models::{Level, Pin, Sim, Wire};
use embedded_hal::digital::{InputPin, OutputPin};

use super::call::{Call, field};

const CHIP_INFO: u8 = 0x01;
const LINE_INFO: u8 = 0x02;
const LINE_HANDLE: u8 = 0x03;
const GET_VALUES: u8 = 0x08;
const SET_VALUES: u8 = 0x09;

const OUTPUT: u64 = 1 << 1;
const OPEN_DRAIN: u64 = 1 << 3;

/// As on a Raspberry Pi.
const LINES: u32 = 54;

pub(super) struct Chip {
    sim: Sim,
    wires: HashMap<u32, Wire>,
    /// By line and request flags. A line keeps its level after its program has ended.
    pins: HashMap<(u32, u64), Pin>,
    /// By file descriptor.
    handles: HashMap<u64, Pin>,
}

impl Chip {
    pub(super) fn new(sim: &Sim, wires: &[(u32, Wire)]) -> Self {
        Self {
            sim: sim.clone(),
            wires: wires.iter().copied().collect(),
            pins: HashMap::new(),
            handles: HashMap::new(),
        }
    }

    pub(super) fn ioctl(&mut self, call: &mut Call<'_>) -> io::Result<i32> {
        let argument = call.argument;
        match (call.number(), self.handles.get_mut(&call.fd)) {
            (CHIP_INFO, _) => call.poke(argument + 64, &LINES.to_ne_bytes())?,
            (LINE_INFO, _) => {}
            (LINE_HANDLE, _) => return self.claim(call),
            (GET_VALUES, Some(pin)) => call.poke(argument, &[pin.is_high().unwrap().into()])?,
            (SET_VALUES, Some(pin)) => {
                let high = call.peek(argument, 1)? != [0];
                pin.set_state(high.into()).unwrap();
            }
            _ => return Ok(-libc::EINVAL),
        }
        Ok(0)
    }

    fn claim(&mut self, call: &mut Call<'_>) -> io::Result<i32> {
        let request = call.peek(call.argument, call.size())?;
        let (line, flags) = (field(&request, 0, 4) as u32, field(&request, 256, 4));
        let level = Level::from(flags & OUTPUT == 0 || request[260] != 0);
        // A line that the test did not wire up plays one that a kernel driver holds.
        let Some(&wire) = self.wires.get(&line) else {
            return Ok(-libc::EBUSY);
        };
        let pin = self.pins.entry((line, flags)).or_insert_with(|| {
            if flags & (OUTPUT | OPEN_DRAIN) == OUTPUT {
                self.sim.push_pull_pin(wire, level)
            } else {
                self.sim.open_drain_pin(wire)
            }
        });
        pin.set_state(level).unwrap();
        let fd = call.new_fd()?;
        self.handles.insert(fd, pin.clone());
        call.poke(call.argument + 360, &(fd as i32).to_ne_bytes())?;
        Ok(0)
    }
}
