//! Everything that a capture gave.

use std::collections::BTreeMap;

use anyhow::Result;
use bus_capture::{Bus, Edge};
use chip_models::mtv121::{ControlPlane, Registers};
use mtv_files::image::to_intel_hex;
use serde::{Serialize, Serializer};

use super::isp::Flash;
use super::listener::Listener;
use super::modes::{self, MeasuredMode};
use super::{Study, Trial};
use crate::osd::recovered;

/// The capture's channels, and what is on them.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Wiring {
    /// How long the capture lasts.
    pub seconds: f64,
    /// If the file states it.
    pub sample_hz: Option<u64>,
    /// Each bus's wires, in the form of `--wires`.
    pub buses: Vec<String>,
    /// The channels that belong to no bus.
    pub unused_channels: Vec<String>,
}

/// What only the monitor's own firmware knew. Whatever the capture does not settle is `None`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Learned {
    /// The plane through which the MTV121's row 15 was written: `address`, `attribute` or `both`.
    pub control_plane: Option<&'static str>,
    /// The SPI mode in which the MTV121 was written.
    pub spi_mode: Option<u8>,
    /// The MTV121's 7-bit address.
    pub osd_address: Option<u8>,
    /// The last duty of each of its PWM outputs.
    pub pwm: [Option<u8>; 8],
    /// The edge of DCK on which the MTV003 samples DIO: `rising` or `falling`.
    pub mtv003_sample_edge: Option<&'static str>,
    /// The edge after which it drives DIO.
    pub mtv003_drive_edge: Option<&'static str>,
    /// The 7-bit ISP data address.
    pub isp_address: Option<u8>,
    /// The last write to another address before ISP began, in the form of `--enter`.
    pub enter: Option<String>,
    /// The flags that follow from these, by `mtvctl` command.
    pub flags: BTreeMap<&'static str, Vec<String>>,
}

/// What a capture gave.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Findings {
    /// The buses.
    #[serde(flatten)]
    pub wiring: Wiring,
    /// The settings to use.
    #[serde(flatten)]
    pub learned: Learned,
    /// The video modes, with their DAC levels.
    pub modes: Vec<MeasuredMode>,
    /// What was recovered, by file name. A second of a kind has a number in its name.
    #[serde(serialize_with = "names")]
    pub files: BTreeMap<String, RecoveredFile>,
    /// How the models fared.
    #[serde(flatten)]
    pub trial: Trial,
    /// How many pulses were too short to be meant, and were left out.
    pub glitches: u64,
    /// What is doubtful or missing.
    pub warnings: Vec<String>,
}

/// A file that a capture gave.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RecoveredFile(Contents);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Contents {
    Bytes(Vec<u8>),
    /// Drawing takes longer than decoding most captures, so it waits until someone asks.
    Picture(Box<Registers>),
}

impl RecoveredFile {
    /// What to save.
    ///
    /// # Errors
    ///
    /// Fails if a picture cannot be drawn.
    pub fn bytes(&self) -> Result<Vec<u8>, crate::Error> {
        match &self.0 {
            Contents::Bytes(bytes) => Ok(bytes.clone()),
            Contents::Picture(registers) => recovered::picture(registers),
        }
    }
}

fn names<S: Serializer>(
    files: &BTreeMap<String, RecoveredFile>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(files.keys())
}

impl Study {
    pub(super) fn wiring(&self) -> Wiring {
        let Self { capture, buses } = self;
        let is_used = |channel| {
            buses
                .iter()
                .flat_map(|bus| bus.wires())
                .any(|wire| wire.1 == channel)
        };
        Wiring {
            seconds: capture.duration().as_secs_f64(),
            sample_hz: capture.sample_hz(),
            buses: buses.iter().map(|&bus| capture.describe(bus)).collect(),
            unused_channels: capture
                .channels()
                .filter(|&it| !is_used(it))
                .map(|it| capture.name(it).to_owned())
                .collect(),
        }
    }
}

impl Findings {
    pub(super) fn gather(
        study: &Study,
        listeners: Vec<Listener>,
        trial: Trial,
        glitches: u64,
    ) -> Result<Self> {
        let mut findings = Self {
            wiring: study.wiring(),
            learned: Learned::default(),
            modes: Vec::new(),
            files: BTreeMap::new(),
            trial,
            glitches,
            warnings: Vec::new(),
        };
        let capture = &study.capture;
        for channel in capture
            .channels()
            .filter(|&it| capture.sample_hz().is_some() && capture.is_sampled_too_slowly(it))
        {
            let name = capture.name(channel);
            let is_clock = study.buses.iter().any(|bus| bus.clock() == channel);
            if is_clock || findings.wiring.unused_channels.iter().any(|it| it == name) {
                findings.warnings.push(format!("the sample rate may be too low for {name}, many of whose pulses last one sample"));
            }
        }
        for (&bus, mut heard) in study.buses.iter().zip(listeners) {
            if heard.malformed > 0 {
                let (
                    wires,
                    Listener {
                        malformed,
                        transfers,
                        ..
                    },
                ) = (capture.describe(bus), &heard);
                findings.warnings.push(format!(
                    "{malformed} of the {transfers} transfers on {wires} are malformed"
                ));
            }
            findings.learned.add(bus, &heard);
            findings.recover(&mut heard)?;
            findings.modes.extend(heard.modes.finish());
        }
        if findings.modes.iter().any(|mode| !mode.dacs.is_empty()) {
            findings.add_file("presets", "rs", modes::presets(&findings.modes));
        }
        Ok(findings)
    }

    fn add_file(&mut self, stem: &str, extension: &str, bytes: impl Into<Vec<u8>>) {
        self.add(stem, extension, Contents::Bytes(bytes.into()));
    }

    fn add(&mut self, stem: &str, extension: &str, contents: Contents) {
        let (contents, numbered) = (
            RecoveredFile(contents),
            (2..).map(|nth| format!("{stem}-{nth}.{extension}")),
        );
        let mut names = std::iter::once(format!("{stem}.{extension}")).chain(numbered);
        let name = names.find(|name| self.files.get(name).is_none_or(|same| *same == contents));
        self.files.extend(name.map(|name| (name, contents)));
    }

    fn recover(&mut self, heard: &mut Listener) -> Result<()> {
        let (edid, fault) = heard.ddc.as_ref().map(|ddc| ddc.edid()).unwrap_or_default();
        edid.into_iter()
            .for_each(|bytes| self.add_file("edid", "bin", bytes));
        self.warnings.extend(fault);
        if let Some(osd) = &mut heard.osd {
            let (registers, unwritten) = osd.screen();
            self.add_file("screen", "toml", recovered::screen_file(&registers));
            self.add("osd", "png", Contents::Picture(Box::new(registers)));
            if unwritten > 0 {
                self.warnings.push(format!("the capture never writes {unwritten} of the screen's cells, which are left blank; capture from power-on to get them all"));
            }
        }
        if heard.isp.as_ref().is_some_and(|isp| isp.is_font_in_doubt()) {
            let doubt = "no echo shows the form of the font's low address, so font.hex assumes that \
                         it goes up by 2 for each word";
            self.warnings.push(doubt.to_owned());
        }
        for (flash, stem) in [(Flash::Code, "flash"), (Flash::Font, "font")] {
            let Some(memory) = heard.isp.as_ref().map(|isp| isp.memory(flash)) else {
                break;
            };
            let is_replaced = memory
                .original
                .iter()
                .zip(&memory.latest)
                .any(|(old, new)| old.is_some() && old != new);
            let before = is_replaced.then(|| (&memory.original, format!("{stem}-before")));
            for (bytes, stem) in before
                .into_iter()
                .chain([(&memory.latest, stem.to_owned())])
            {
                let known = Vec::from_iter(
                    (0..=u16::MAX)
                        .zip(bytes)
                        .filter_map(|(place, &byte)| Some((place, byte?))),
                );
                if !known.is_empty() {
                    self.add_file(&stem, "hex", to_intel_hex(known));
                }
            }
        }
        Ok(())
    }
}

impl Learned {
    fn add(&mut self, bus: Bus, heard: &Listener) {
        let mut flags = Vec::new();
        if let Some(osd) = &heard.osd {
            (self.osd_address, self.pwm) = (osd.address, osd.pwm());
            self.control_plane = osd.usage.control.used().map(|plane| match plane {
                ControlPlane::Address => "address",
                ControlPlane::Attribute => "attribute",
                _ => "both",
            });
            if let Bus::Spi(wires) = bus {
                self.spi_mode = Some(wires.spi_mode());
            }
            flags.extend(
                self.control_plane
                    .map(|plane| ("osd", format!("--control-plane {plane}"))),
            );
            flags.extend(
                self.spi_mode
                    .map(|mode| ("osd", format!("--spi-mode {mode}"))),
            );
            flags.extend(
                self.osd_address
                    .map(|address| ("osd", format!("--address {address:#04x}"))),
            );
        }
        if let Bus::ThreeWire(wires) = bus {
            let edges = [heard.sync.sample_edge(), heard.sync.drive_edge()];
            [self.mtv003_sample_edge, self.mtv003_drive_edge] = edges.map(|edge| {
                edge.map(|it| {
                    if it == Edge::Rising {
                        "rising"
                    } else {
                        "falling"
                    }
                })
            });
            let mode = match edges {
                _ if wires.spi_mode() > 1 => None,
                [Some(Edge::Rising), Some(Edge::Falling)] => Some(0),
                [Some(Edge::Falling), _] => Some(1),
                _ => None,
            };
            flags.extend(mode.map(|mode| ("sync", format!("--spi-mode {mode}"))));
            flags.extend(
                heard
                    .sync
                    .has_slow_crystal
                    .then(|| ("sync", "--crystal 4".to_owned())),
            );
        }
        if let Some(start) = heard.isp.as_ref().map(|isp| &isp.start) {
            self.isp_address = Some(start.address);
            self.enter = start
                .entry
                .as_ref()
                .map(|(address, bytes)| format!("{address:#04x}:{}", hex::encode(bytes)));
            flags.push(("isp", format!("--address {:#04x}", start.address)));
            flags.extend(
                self.enter
                    .as_ref()
                    .map(|message| ("isp", format!("--enter {message}"))),
            );
        }
        flags
            .into_iter()
            .for_each(|(command, flag)| self.flags.entry(command).or_default().push(flag));
    }
}
