//! The settings that a capture shows, and the flags that follow from them.

use std::collections::BTreeMap;

use bus_capture::{Bus, Edge, Timing};
use chip_models::mtv121::ControlPlane;
use serde::Serialize;

use super::BusContents;

/// The settings that the monitor's own firmware uses. Whatever the capture does not show is `None`.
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
    /// The one message that can have started ISP, in the form of `--enter`.
    pub enter: Option<String>,
    /// The flags that follow from these, by `mtvctl` command.
    pub flags: BTreeMap<&'static str, Vec<String>>,
}

impl Learned {
    /// Returns a warning if the way into ISP is in doubt.
    pub(crate) fn add(
        &mut self,
        bus: Bus,
        contents: &BusContents<'_>,
        timing: Timing,
    ) -> Option<String> {
        if let (Some(osd), Some(screen)) = (contents.devices.osd, &contents.screen) {
            (self.osd_address, self.pwm) = (osd.address, screen.pwm());
            self.control_plane = osd.usage.control.used().map(|plane| match plane {
                ControlPlane::Address => "address",
                ControlPlane::Attribute => "attribute",
                _ => "both",
            });
            if let Bus::Spi(wires) = bus {
                self.spi_mode = Some(wires.spi_mode());
            }
            self.add_flag("osd", "control-plane", self.control_plane);
            self.add_flag("osd", "spi-mode", self.spi_mode);
            self.add_flag("osd", "address", self.osd_address.map(in_hex));
        }
        if let Bus::ThreeWire(wires) = bus {
            let edges = [contents.sync.sample_edge(), contents.sync.drive_edge()];
            [self.mtv003_sample_edge, self.mtv003_drive_edge] = edges.map(|it| it.map(edge_name));
            let mode = match edges {
                _ if wires.spi_mode() > 1 => None,
                [Some(Edge::Rising), Some(Edge::Falling)] => Some(0),
                [Some(Edge::Falling), _] => Some(1),
                _ => None,
            };
            self.add_flag("sync", "spi-mode", mode);
            self.add_flag(
                "sync",
                "crystal",
                contents.sync.has_slow_crystal.then_some(4),
            );
        }
        self.isp_address = Some(contents.devices.isp?.address);
        let entry = contents.entry.as_ref()?.message(timing);
        self.enter = entry.clone().ok();
        self.add_flag("isp", "address", self.isp_address.map(in_hex));
        self.add_flag("isp", "enter", self.enter.clone());
        entry.err().flatten()
    }

    fn add_flag(
        &mut self,
        command: &'static str,
        flag: &str,
        value: Option<impl std::fmt::Display>,
    ) {
        if let Some(value) = value {
            (self.flags.entry(command).or_default()).push(format!("--{flag} {value}"));
        }
    }
}

fn in_hex(address: u8) -> String {
    format!("{address:#04x}")
}

fn edge_name(edge: Edge) -> &'static str {
    match edge {
        Edge::Rising => "rising",
        Edge::Falling => "falling",
    }
}
