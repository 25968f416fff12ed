//! The chips on I²C, replayed byte by byte.

use std::time::Duration;

use bus_capture::{Direction, Ending, Message};
use chip_models::Sim;
use chip_models::ddc::Monitor;
use chip_models::i2c::{self, Ack, I2cBus, Replay};
use chip_models::mtv121::Mtv121Model;
use chip_models::mtv312m::{EchoBits, FontAddress, Mode, Mtv312m, OpenPoints, Part};
use ddc_edid::EDID_ADDRESS;
use ddc_edid::ci::protocol::{LENGTH_FLAG, MONITOR_SOURCE};
use isp_client::{COMMAND_BITS, Command};

use super::Trial;
use super::candidates::{Candidate, Candidates};
use crate::messages::isp::{FONT_BIT, is_command_address};
use crate::messages::words::verb;
use crate::recovered::BusContents;
use crate::recovered::flash::FlashContents;
use crate::recovered::screen::open_points;

pub(super) struct I2cTrial<'a> {
    contents: &'a BusContents<'a>,
    tolerance: Duration,
    isp: Option<Candidates<(Replay, Mtv312m)>>,
    osd: Option<Candidates<Replay>>,
    display: Option<Candidates<Replay>>,
    /// How much of the chip's command, address and CRC has been seen, in bytes of its echo.
    known_echo: usize,
    knows_offset: bool,
}

impl<'a> I2cTrial<'a> {
    pub(super) fn new(contents: &'a BusContents<'a>, tolerance: Duration) -> Self {
        let mut trial = Self {
            contents,
            tolerance,
            isp: None,
            osd: None,
            display: None,
            known_echo: 0,
            knows_offset: false,
        };
        let isp = contents.devices.isp.as_ref().zip(contents.flash.as_ref());
        trial.isp = isp.map(|(start, flash)| trial.isp_candidates(start.address, flash));
        let osd = contents.devices.osd;
        if let Some((address, usage)) = osd.and_then(|osd| Some((osd.address?, osd.usage))) {
            let fit = |bus: &I2cBus| {
                drop(
                    Mtv121Model::on_i2c(bus)
                        .with_address(address)
                        .with_open_points(open_points(usage)),
                )
            };
            trial.osd = Some(trial.one_model("MTV121", fit));
        }
        let edid = contents.edid.as_ref().map(|it| it.starting_contents());
        let edid = edid.unwrap_or_default();
        if !edid.is_empty() || contents.monitor.is_some() {
            trial.display = Some(trial.one_model("monitor", |bus| {
                let said = contents.monitor.clone().unwrap_or_default();
                let monitor = Monitor::new(bus, &edid).with_capabilities(said.capabilities);
                let mut state = monitor.state();
                state.controls = said.controls;
                monitor
                    .with_timing(said.timing.unwrap_or_default())
                    .restore(&state);
            }));
        }
        trial
    }

    fn new_bus(&self) -> I2cBus {
        let sim = Sim::new();
        sim.set_timing_tolerance(self.tolerance);
        I2cBus::new(&sim)
    }

    fn one_model(&self, chip: &'static str, fit: impl FnOnce(&I2cBus)) -> Candidates<Replay> {
        let bus = self.new_bus();
        fit(&bus);
        Candidates::new(
            chip,
            [Candidate::new(
                bus.replay(),
                vec![bus.sim().clone()],
                Vec::new(),
            )],
        )
    }

    fn isp_candidates(
        &self,
        address: u8,
        contents: &FlashContents,
    ) -> Candidates<(Replay, Mtv312m)> {
        let flash = contents.code.starting_contents();
        let font = contents.font().starting_contents();
        let (part, name) = match font.is_empty() {
            true => (Part::Mtv312m, "MTV312M"),
            false => (Part::Mtv230m, "MTV230M"),
        };
        // The model's font was laid out by one form, which must not then count as evidence for it.
        let shows_form = part == Part::Mtv230m && !contents.is_font_ambiguous();
        let models = OpenPoints::all()
            .filter(|open| open.echo_bits == EchoBits::Zeros)
            .filter(|open| shows_form || open.font_address == FontAddress::default())
            .map(|open| {
                let bus = self.new_bus();
                let chip = Mtv312m::new(&bus).with_open_points(open).with_flash(&flash);
                let chip = (chip.with_part(part).with_font(&font))
                    .with_ispslv(address << 1)
                    .with_working_firmware(|_| true);
                let mut readings = vec![
                    ("page_end", format!("{:?}", open.page_end)),
                    ("clear_crc", format!("{:?}", open.clear_crc)),
                    ("while_programming", format!("{:?}", open.while_programming)),
                ];
                readings.extend(
                    shows_form.then(|| ("font_address", format!("{:?}", open.font_address))),
                );
                Candidate::new((bus.replay(), chip), vec![bus.sim().clone()], readings)
            });
        Candidates::new(name, models)
    }

    /// The chip whose timing limits the bus is held to: the fastest.
    pub(super) fn fastest(&self) -> Option<&Replay> {
        let isp = self
            .isp
            .as_ref()
            .map(|candidates| &candidates.models[0].model.0);
        [&self.osd, &self.display]
            .into_iter()
            .flatten()
            .map(|candidates| &candidates.models[0].model)
            .next()
            .filter(|_| isp.is_none())
            .or(isp)
    }

    pub(super) fn replay(&mut self, message: &Message) {
        let (devices, address) = (self.contents.devices, message.address);
        if devices.is_isp(message) {
            self.replay_isp(message);
        } else if let Some(candidates) = self.osd.as_mut().filter(|_| devices.is_osd(message)) {
            candidates.compare(message.start, |host| mismatch(host, message, |_, _| 0));
        } else if let Some(candidates) = &mut self.display
            && (devices.is_ci(message) || devices.is_edid(message))
        {
            self.knows_offset |= (address, message.direction) == (EDID_ADDRESS, Direction::Write)
                && !message.bytes.is_empty();
            // The model stands for only one of the displays.
            let has_one =
                !(self.contents.edid.as_ref()).is_some_and(|it| it.has_several_displays());
            let compared = |nth: usize, model: &[u8]| match *model {
                _ if address == EDID_ADDRESS => u8::MAX * u8::from(self.knows_offset && has_one),
                // What follows a reply is not defined.
                [MONITOR_SOURCE, length, ..] if nth < 3 + usize::from(length & !LENGTH_FLAG) => {
                    u8::MAX
                }
                _ => 0,
            };
            candidates.compare(message.start, |host| mismatch(host, message, compared));
        }
    }

    fn replay_isp(&mut self, message: &Message) {
        let Some(candidates) = &mut self.isp else {
            return;
        };
        let (bytes, is_command) = (message.delivered(), is_command_address(message.address));
        let is_echo = is_command && message.direction == Direction::Read;
        let known = self.known_echo;
        candidates.compare(message.start, |(host, chip)| {
            // The model runs no firmware, so it enters ISP when the real chip first acknowledges.
            if message.header.is_acknowledged && chip.mode() != Mode::Isp {
                chip.enter_isp();
            }
            if is_echo && known < bytes.len().min(5) {
                set_registers_from_echo(chip, &bytes, known);
            }
            mismatch(host, message, |nth, _| {
                if is_echo && nth == 0 {
                    COMMAND_BITS
                } else {
                    u8::MAX
                }
            })
        });
        self.known_echo = match (
            is_command,
            message.direction,
            bytes.first().and_then(|&it| Command::from_byte(it)),
        ) {
            (true, Direction::Read, _) => known.max(bytes.len()),
            (true, Direction::Write, Some(Command::Reset)) => 0,
            _ => known,
        };
    }

    pub(super) fn finish(self, trial: &mut Trial) {
        let mut violations = self
            .isp
            .map(|candidates| candidates.finish(trial))
            .unwrap_or_default();
        violations.extend(
            [self.osd, self.display]
                .into_iter()
                .flatten()
                .flat_map(|candidates| candidates.finish(trial)),
        );
        trial.violations.append(&mut violations);
    }
}

/// The capture may have begun after the chip's registers were last set, so they are taken from the
/// first echo that has them.
fn set_registers_from_echo(chip: &Mtv312m, echo: &[u8], known: usize) {
    let mut state = chip.state();
    let ([page, low], [crc_high, crc_low]) = (state.address.to_be_bytes(), state.crc.to_be_bytes());
    let mut registers = [state.command, page, low, crc_high, crc_low];
    (registers.iter_mut().zip(echo).skip(known)).for_each(|(ours, &theirs)| *ours = theirs);
    state.command = registers[0] & COMMAND_BITS | state.command & FONT_BIT;
    state.address = u16::from_be_bytes([registers[1], registers[2]]);
    state.crc = u16::from_be_bytes([registers[3], registers[4]]);
    chip.restore(&state);
}

/// Replays a message, and says how the model's answer differs from the real chip's, if it does.
/// `compared` gives the bits that count in each byte of the model's answer.
fn mismatch(
    host: &mut Replay,
    message: &Message,
    compared: impl Fn(usize, &[u8]) -> u8,
) -> Option<String> {
    let direction = match message.direction {
        Direction::Write => i2c::Direction::Write,
        Direction::Read => i2c::Direction::Read,
    };
    host.start(message.start);
    let mut acks = vec![(
        message.header,
        host.address(message.header.time, message.address, direction),
    )];
    let mut answer = Vec::new();
    for &byte in &message.bytes {
        match message.direction {
            Direction::Write => acks.push((byte, host.write(byte.time, byte.value))),
            Direction::Read => answer.push(host.read(byte.time)),
        }
    }
    match message.ending {
        Ending::Stop => host.stop(message.end),
        // The last acknowledge may be missing.
        Ending::Cut => drop(acks.pop()),
        Ending::RepeatedStart => {}
    }
    let what = || format!("a {} at {:#04x}", verb(message.direction), message.address);
    if let Some(nth) = acks
        .iter()
        .position(|(real, model)| Ack::when(real.is_acknowledged) != *model)
    {
        let part = if nth == 0 {
            "the address".to_owned()
        } else {
            format!("byte {nth}")
        };
        let (took, refused) = if acks[nth].0.is_acknowledged {
            ("chip", "model")
        } else {
            ("model", "chip")
        };
        return Some(format!(
            "the {took} acknowledged {part} of {}, and the {refused} did not",
            what()
        ));
    }
    let mut pairs = message.bytes.iter().zip(&answer).enumerate();
    let (nth, (real, model)) =
        pairs.find(|&(nth, (real, model))| (real.value ^ model) & compared(nth, &answer) != 0)?;
    Some(format!(
        "byte {} of {} was {:#04x}, and the model sends {model:#04x}",
        nth + 1,
        what(),
        real.value
    ))
}
