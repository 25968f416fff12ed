//! The second version of the GPIO character device, after `<linux/gpio.h>`.

use std::collections::HashMap;
use std::io;

use chip_models::{Level, Pin, Sim, Wire};
use embedded_hal::digital::{InputPin, OutputPin};

use super::call::{Call, field};

const CHIP_INFO: u8 = 0x01;
const GET_LINE: u8 = 0x07;
const GET_VALUES: u8 = 0x0E;
const SET_VALUES: u8 = 0x0F;

const OUTPUT: u64 = 1 << 3;
const OPEN_DRAIN: u64 = 1 << 6;
const PULL_UP: u64 = 1 << 8;

// Offsets in `gpio_v2_line_request`.
const FLAGS: usize = 288;
const ATTRIBUTE_COUNT: usize = 296;
const ATTRIBUTES: usize = 320;
const FD: u64 = 588;

const ATTRIBUTE_SIZE: usize = 24;
const OUTPUT_VALUES: u64 = 2;

/// As on a Raspberry Pi.
const LINES: u32 = 54;

pub(crate) struct Chip {
    sim: Sim,
    wires: HashMap<u32, Wire>,
    /// By line and request flags. A line keeps its level after its program has ended.
    pins: HashMap<(u32, u64), Pin>,
    /// By file descriptor.
    handles: HashMap<u64, (u32, Pin)>,
    pull_downs: HashMap<u32, Pin>,
    /// Lines that read high whatever drives them. On the models' wires, low always wins.
    pub(crate) shorted_high: Vec<u32>,
}

impl Chip {
    pub(super) fn new(sim: &Sim, wires: &[(u32, Wire)]) -> Self {
        Self {
            sim: sim.clone(),
            wires: wires.iter().copied().collect(),
            pins: HashMap::new(),
            handles: HashMap::new(),
            pull_downs: HashMap::new(),
            shorted_high: Vec::new(),
        }
    }

    /// Gives `line` a weak pull-down until a program asks for a pull-up, as on a Raspberry Pi.
    pub(crate) fn pull_down(&mut self, line: u32) {
        let resistor = self.sim.resistor_pin(self.wires[&line], Level::Low);
        self.pull_downs.insert(line, resistor);
    }

    pub(super) fn ioctl(&mut self, call: &mut Call<'_>) -> io::Result<i32> {
        let argument = call.argument;
        match (call.number(), self.handles.get_mut(&call.fd)) {
            (CHIP_INFO, _) => call.poke(argument + 64, &LINES.to_ne_bytes())?,
            (GET_LINE, _) => return self.claim(call),
            (GET_VALUES, Some((line, pin))) => {
                let is_high = self.shorted_high.contains(line) || pin.is_high().unwrap();
                call.poke(argument, &[is_high.into()])?;
            }
            (SET_VALUES, Some((_, pin))) => {
                let high = call.peek(argument, 1)[0] & 1 != 0;
                pin.set_state(high.into()).unwrap();
            }
            _ => return Ok(-libc::EINVAL),
        }
        Ok(0)
    }

    fn claim(&mut self, call: &mut Call<'_>) -> io::Result<i32> {
        let request = call.peek(call.argument, call.size());
        let (line, flags) = (field(&request, 0, 4) as u32, field(&request, FLAGS, 8));
        let count = field(&request, ATTRIBUTE_COUNT, 4) as usize;
        let starts_high = (request[ATTRIBUTES..].chunks(ATTRIBUTE_SIZE).take(count))
            .any(|entry| field(entry, 0, 4) == OUTPUT_VALUES && entry[8] & entry[16] & 1 != 0);
        let level = Level::from(flags & OUTPUT == 0 || starts_high);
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
        self.handles.insert(fd, (line, pin.clone()));
        if let Some(resistor) = self
            .pull_downs
            .get_mut(&line)
            .filter(|_| flags & PULL_UP != 0)
        {
            resistor.set_high().unwrap();
        }
        call.poke(call.argument + FD, &(fd as i32).to_ne_bytes())?;
        Ok(0)
    }
}
