//! The emulated RP2040, with the chip models and a tube on its pins. `emulator/src/main.ts` has the
//! protocol.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, bail};
use chip_models::mtv003::Mtv003Model;
use chip_models::mtv121::Mtv121Model;
use chip_models::spi::SpiData;
use chip_models::{Level, Pin, Sim};
use embedded_hal::digital::{InputPin, OutputPin};
use monitor_core::sim::Tube;
use monitor_core::{BandSwitches, Output, Switch};

use crate::image::{Gpio, Image};

/// In the order in which they must go off.
pub(crate) const SWITCHES: [Switch; 4] = [
    Switch::Video,
    Switch::Deflection,
    Switch::Supply,
    Switch::Heater,
];

pub(crate) struct Pico {
    pub(crate) image: Image,
    pub(crate) sim: Sim,
    pub(crate) tube: Tube,
    pub(crate) sync: Mtv003Model,
    pub(crate) osd: Mtv121Model,
    /// How long CMDB was low for each access since this was last emptied.
    pub(crate) accesses: Vec<Duration>,
    /// How long the processor has been awake since it started.
    pub(crate) busy: Duration,
    pins: BTreeMap<Gpio, Pin>,
    /// Each output's level, and since when.
    levels: BTreeMap<Gpio, (Level, Duration)>,
    /// The models' time when the emulator's was 0.
    epoch: Duration,
    emulator: Child,
    commands: ChildStdin,
    replies: BufReader<ChildStdout>,
}

impl Pico {
    pub(crate) fn new(script: &str, image: Image) -> Result<Self> {
        let mut node = Command::new("node");
        let node = node
            .arg(script)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped());
        let mut emulator = node.spawn().context("cannot run node")?;
        let sim = Sim::new();
        let sync = Mtv003Model::new(&sim);
        sim.set_rise_time(sync.wires().dio, Duration::from_nanos(220));
        let (host, spi) = (sync.host_pins(), Mtv121Model::spi_wires(&sim));
        let SpiData::WriteOnly(data) = spi.data else {
            bail!("the MTV121 has no data input");
        };
        let mut pins = BTreeMap::from([
            (Gpio(17), sim.push_pull_pin(spi.select, Level::High)),
            (Gpio(18), sim.push_pull_pin(spi.clock, Level::Low)),
            (Gpio(19), sim.push_pull_pin(data, Level::Low)),
        ]);
        if image == Image::WithMtv003 {
            pins.extend([
                (Gpio::CMDB, host.cmdb),
                (Gpio::DCK, host.dck),
                (Gpio::DIO, host.dio),
            ]);
        }
        let tube = Tube::new(&sim, image.description(), &sync);
        for switch in SWITCHES {
            pins.insert(
                gpio_of(switch),
                sim.push_pull_pin(tube.wire(switch).0, Level::Low),
            );
        }
        let mut pico = Self {
            osd: Mtv121Model::on_spi(&sim, spi),
            accesses: Vec::new(),
            busy: Duration::ZERO,
            levels: BTreeMap::new(),
            epoch: sim.now(),
            commands: emulator.stdin.take().context("no pipe")?,
            replies: BufReader::new(emulator.stdout.take().context("no pipe")?),
            image,
            pins,
            sim,
            tube,
            sync,
            emulator,
        };
        pico.read_replies()?;
        Ok(pico)
    }

    pub(crate) fn set(&mut self, Gpio(pin): Gpio, level: Level) {
        self.command(&format!("input {pin} {}", level as u8));
    }

    pub(crate) fn peek(&mut self, address: u32) -> Result<u32> {
        Ok(self.command(&format!("peek {address}")).parse()?)
    }

    /// An output's level, once it has been driven, and since when.
    pub(crate) fn level(&self, pin: Gpio) -> Option<(Level, Duration)> {
        self.levels.get(&pin).copied()
    }

    pub(crate) fn is_high(&self, pin: Gpio) -> bool {
        matches!(self.level(pin), Some((Level::High, _)))
    }

    /// Panics if the emulator has stopped, since no check can go on without it.
    pub(crate) fn command(&mut self, line: &str) -> String {
        let sent = self.commands.write_all(format!("{line}\n").as_bytes());
        let reply = sent.map_err(Into::into).and_then(|()| self.read_replies());
        reply.unwrap_or_else(|error| panic!("`{line:.40}` failed: {error}"))
    }

    fn read_replies(&mut self) -> Result<String> {
        let mut line = String::new();
        loop {
            line.clear();
            self.replies.read_line(&mut line)?;
            let words: Vec<_> = line.split_whitespace().collect();
            let [kind, nanos, ref rest @ ..] = words[..] else {
                bail!("the emulator stopped");
            };
            let time = self.epoch + Duration::from_nanos(nanos.parse()?);
            self.sim.advance_to(time);
            match (kind, rest) {
                ("pin", [pin, level]) => self.moved(Gpio(pin.parse()?), (*level == "1").into())?,
                ("duty", [pin, level]) => {
                    let number = pin.parse::<u8>()? - Gpio::FIRST_PWM.0;
                    self.tube.set_level(Output::Duty(number), level.parse()?);
                }
                ("restart", []) => {
                    for switch in SWITCHES {
                        self.moved(gpio_of(switch), Level::Low)?;
                    }
                }
                ("dio", []) => {
                    let is_high = self.pins.get_mut(&Gpio::DIO).context("no DIO")?.is_high()?;
                    self.commands
                        .write_all(if is_high { b"1\n" } else { b"0\n" })?;
                }
                ("done", [busy, result @ ..]) => {
                    self.busy = Duration::from_nanos(busy.parse()?);
                    return Ok(result.concat());
                }
                _ => bail!("the emulator said {line:?}"),
            }
        }
    }

    fn moved(&mut self, gpio: Gpio, level: Level) -> Result<()> {
        let now = self.sim.now();
        if let Some(pin) = self.pins.get_mut(&gpio) {
            pin.set_state(level)?;
        }
        let before = self.level(gpio);
        if before.is_none_or(|(old, _)| old != level) {
            self.levels.insert(gpio, (level, now));
        }
        match (self.image, gpio, before) {
            (Image::WithMtv003, Gpio::CMDB, Some((Level::Low, since))) => {
                self.accesses.push(now - since);
                self.tube.observe();
            }
            (Image::WithTimer, ..) if Gpio::BAND.contains(&gpio) => {
                let [low, high] = Gpio::BAND.map(|pin| u8::from(self.is_high(pin)));
                self.tube.set_band(BandSwitches(high << 1 | low));
            }
            _ if SWITCHES.map(gpio_of).contains(&gpio) => self.tube.observe(),
            _ => {}
        }
        match (gpio == Gpio::SWITCHES.deflection, level) {
            (true, Level::High) => self.osd.start_xin(),
            (true, Level::Low) => self.osd.stop_xin(),
            (false, _) => {}
        }
        Ok(())
    }
}

pub(crate) fn gpio_of(switch: Switch) -> Gpio {
    *Gpio::SWITCHES.clone().get(switch)
}

impl Drop for Pico {
    fn drop(&mut self) {
        _ = self.emulator.kill();
        _ = self.emulator.wait();
    }
}
