//! The emulated RP2040, with the chip models on its pins. `emulator/src/main.ts` has the protocol.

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

/// A GPIO's number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Gpio(u8);

impl Gpio {
    pub(crate) const DDC1_SDA: Self = Self(4);
    pub(crate) const DDC1_SCL: Self = Self(5);
    pub(crate) const MENU: Self = Self(6);
    pub(crate) const UP: Self = Self(7);
    pub(crate) const DOWN: Self = Self(8);
    pub(crate) const VSYNC: Self = Self(13);
    pub(crate) const DEFLECTION: Self = Self(22);
    pub(crate) const FAULT_LAMP: Self = Self(25);
    pub(crate) const VIDEO: Self = Self(26);
    pub(crate) const SWITCHES: [Self; 4] = [Self(20), Self(21), Self::DEFLECTION, Self::VIDEO];
    const EXIT: Self = Self(9);
    const CMDB: Self = Self(10);
    const DIO: Self = Self(12);
}

pub(crate) struct Pico {
    pub(crate) sim: Sim,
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
    pub(crate) fn new(script: &str) -> Result<Self> {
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
        let pins = [
            (Gpio::CMDB, host.cmdb),
            (Gpio(11), host.dck),
            (Gpio::DIO, host.dio),
            (Gpio(17), sim.push_pull_pin(spi.select, Level::High)),
            (Gpio(18), sim.push_pull_pin(spi.clock, Level::Low)),
            (Gpio(19), sim.push_pull_pin(data, Level::Low)),
        ];
        let mut pico = Self {
            osd: Mtv121Model::on_spi(&sim, spi),
            accesses: Vec::new(),
            busy: Duration::ZERO,
            pins: pins.into(),
            levels: BTreeMap::new(),
            epoch: sim.now(),
            commands: emulator.stdin.take().context("no pipe")?,
            replies: BufReader::new(emulator.stdout.take().context("no pipe")?),
            sim,
            sync,
            emulator,
        };
        pico.read_replies()?;
        Ok(pico)
    }

    /// Powers everything up afresh. The flash keeps its contents.
    pub(crate) fn power_on(&mut self) -> Result<()> {
        self.sync.power_cycle();
        self.osd.stop_xin();
        self.levels.clear();
        self.epoch = self.sim.now();
        self.command("restart")?;
        for pin in [Gpio::MENU, Gpio::UP, Gpio::DOWN, Gpio::EXIT, Gpio::DDC1_SCL] {
            self.set(pin, Level::High)?;
        }
        Ok(())
    }

    pub(crate) fn run(&mut self, time: Duration) -> Result<()> {
        self.command(&format!("run {}", time.as_nanos())).map(drop)
    }

    pub(crate) fn set(&mut self, Gpio(pin): Gpio, level: Level) -> Result<()> {
        self.command(&format!("input {pin} {}", level as u8))
            .map(drop)
    }

    /// An output's level, once it has been driven, and since when.
    pub(crate) fn level(&self, pin: Gpio) -> Option<(Level, Duration)> {
        self.levels.get(&pin).copied()
    }

    pub(crate) fn is_high(&self, pin: Gpio) -> bool {
        matches!(self.level(pin), Some((Level::High, _)))
    }

    pub(crate) fn command(&mut self, line: &str) -> Result<String> {
        self.commands.write_all(format!("{line}\n").as_bytes())?;
        self.read_replies()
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
        match (gpio, before, level) {
            (Gpio::CMDB, Some((Level::Low, since)), Level::High) => self.accesses.push(now - since),
            (Gpio::DEFLECTION, _, Level::High) => self.osd.start_xin(),
            (Gpio::DEFLECTION, _, Level::Low) => self.osd.stop_xin(),
            _ => {}
        }
        Ok(())
    }
}

impl Drop for Pico {
    fn drop(&mut self) {
        _ = self.emulator.kill();
        _ = self.emulator.wait();
    }
}
