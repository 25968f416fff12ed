//! Matching display connectors with their buses.

use std::fs;
use std::path::{Path, PathBuf};

use super::adapter::Adapter;
use super::{attribute, bus_number, entries};

/// A display connector of a graphics card.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Connector {
    /// Such as `card0-HDMI-A-1`.
    pub name: String,
    /// `connected`, `disconnected` or `unknown`, as the kernel last saw it.
    pub status: String,
}

/// What is at the other end of a bus.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Destination {
    /// The computer's own SMBus, where address 0x50 is a memory module's or a board's EEPROM.
    Smbus,
    /// These display connectors.
    Connectors(Vec<Connector>),
    /// Perhaps one of these. They are on the same card, and the kernel does not pair them with its
    /// buses, as with NVIDIA's driver and with several displays on one `DisplayPort` hub.
    PerhapsOneOf(Vec<Connector>),
    /// The kernel does not say.
    Unknown,
}

pub(super) struct Port {
    connector: Connector,
    /// The buses that it names: by a `ddc` link, or as the child that is its AUX channel.
    buses: Vec<u32>,
    /// The name of its AUX channel, which that channel's bus shares.
    aux_name: Option<String>,
    card: Option<PathBuf>,
}

impl Port {
    pub(super) fn all(drm: &Path) -> Vec<Self> {
        let mut ports: Vec<_> = entries(drm).filter_map(|path| Self::at(&path)).collect();
        ports.sort_by(|a, b| a.connector.cmp(&b.connector));
        ports
    }

    fn at(folder: &Path) -> Option<Self> {
        let name = folder.file_name()?.to_string_lossy().into_owned();
        // Reading `status` returns the kernel's cached state; only writing it probes.
        let status = attribute(folder, "status")?;
        let card_link = folder
            .with_file_name(name.split('-').next()?)
            .join("device");
        // The connector is at CARD/drm/cardN/NAME.
        let card =
            fs::canonicalize(card_link).or_else(|_| fs::canonicalize(folder.join("../../..")));
        let is_aux = |child: &PathBuf| child.to_string_lossy().contains("/drm_dp_aux");
        Some(Self {
            connector: Connector { name, status },
            buses: entries(folder).filter_map(|e| bus_number(&e)).collect(),
            aux_name: entries(folder)
                .find(is_aux)
                .and_then(|aux| attribute(&aux, "name")),
            card: card.ok(),
        })
    }

    /// Whether it names no bus, and its card and any AUX channel's name match `adapter`.
    fn could_use(&self, adapter: &Adapter) -> bool {
        self.buses.is_empty()
            && self.card.as_ref() == Some(&adapter.parent)
            && self
                .aux_name
                .as_ref()
                .is_none_or(|name| *name == adapter.name)
    }
}

impl Destination {
    pub(super) fn of(adapter: &Adapter, adapters: &[Adapter], ports: &[Port]) -> Self {
        if adapter.is_system_smbus() {
            return Self::Smbus;
        }
        let connectors = |wanted: &dyn Fn(&Port) -> bool| -> Vec<_> {
            let ports = ports.iter().filter(|port| wanted(port));
            ports.map(|port| port.connector.clone()).collect()
        };
        let linked = connectors(&|port| port.buses.contains(&adapter.number));
        if !linked.is_empty() {
            return Self::Connectors(linked);
        }
        let same_name = connectors(&|port| port.could_use(adapter) && port.aux_name.is_some());
        let is_alike = |other: &&Adapter| {
            let is_taken = ports.iter().any(|port| port.buses.contains(&other.number));
            (&other.name, &other.parent) == (&adapter.name, &adapter.parent) && !is_taken
        };
        match (same_name.len(), adapters.iter().filter(is_alike).count()) {
            (1, 1) => Self::Connectors(same_name),
            (1.., _) => Self::PerhapsOneOf(same_name),
            _ => match connectors(&|port| port.could_use(adapter)) {
                none if none.is_empty() => Self::Unknown,
                some => Self::PerhapsOneOf(some),
            },
        }
    }
}
