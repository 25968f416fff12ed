//! `mtvctl list`.

use anyhow::Result;

use crate::session::Session;
use crate::sysfs::{self, Adapter, Connector};

/// Name the I2C adapters and their display connectors, without sending a byte
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:\n  mtvctl list\n  mtvctl list | grep HDMI")]
pub(crate) struct Args {}

pub(crate) fn run(_: Args, session: &Session) -> Result<()> {
    session.require_no_link("list")?;
    let adapters = sysfs::adapters();
    if adapters.is_empty() {
        say!("No I2C adapters. On a Raspberry Pi, enable I2C in raspi-config; --sim needs none.");
        return Ok(());
    }
    let connectors = sysfs::connectors();
    let width =
        (adapters.iter().map(|adapter| adapter.name.len())).fold("ADAPTER".len(), usize::max);
    say!("{:12} {:width$}  LEADS TO", "BUS", "ADAPTER");
    for adapter in &adapters {
        let path = format!("/dev/i2c-{}", adapter.number);
        say!(
            "{path:12} {:width$}  {}",
            adapter.name,
            leads_to(adapter, &connectors)
        );
    }
    if !(adapters.iter()).all(|adapter| sysfs::has_device_file(adapter.number)) {
        warn!("these buses have no device files yet; run `sudo modprobe i2c-dev`");
    }
    Ok(())
}

fn leads_to(adapter: &Adapter, connectors: &[Connector]) -> String {
    let reached: Vec<_> = (connectors.iter())
        .filter(|connector| connector.adapters.contains(&adapter.number))
        .map(|connector| format!("{} ({})", connector.name, connector.status))
        .collect();
    if adapter.is_smbus {
        "SMBus: system memory and sensors, not a display".to_owned()
    } else if reached.is_empty() {
        "-".to_owned()
    } else {
        reached.join(", ")
    }
}
