//! `mtvctl list`.

use anyhow::Result;
use mtv_files::printable;
use mtv_linux::{BusInfo, Connector, Destination};

use crate::session::{Session, sysfs};

/// Name the I2C adapters and their display connectors, without sending a byte
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:\n  mtvctl list\n  mtvctl list | grep HDMI")]
pub(crate) struct Args {}

pub(crate) fn run(_: Args, session: &Session) -> Result<()> {
    session.require_no_link("list")?;
    let buses = sysfs().buses();
    if buses.is_empty() {
        say!("No I2C adapters. On a Raspberry Pi, enable I2C in raspi-config; --sim needs none.");
        return Ok(());
    }
    let name = |bus: &BusInfo| printable::bytes(bus.name.as_bytes());
    let width = (buses.iter().map(|bus| name(bus).len())).fold("ADAPTER".len(), usize::max);
    say!("{:12} {:width$}  LEADS TO", "BUS", "ADAPTER");
    for bus in &buses {
        let path = format!("/dev/i2c-{}", bus.number);
        say!(
            "{path:12} {:width$}  {}",
            name(bus),
            describe(&bus.leads_to)
        );
    }
    if (buses.iter()).any(|bus| matches!(bus.leads_to, Destination::PerhapsOneOf(_))) {
        note!("Where the kernel does not say, `mtvctl edid show --bus N` names the display.");
    }
    if buses.iter().any(|bus| bus.device_file.is_none()) {
        warn!("these buses have no device files yet; run `sudo modprobe i2c-dev`");
    }
    Ok(())
}

fn describe(destination: &Destination) -> String {
    let list = |connectors: &[Connector], between| {
        let words = connectors
            .iter()
            .map(|c| format!("{} ({})", c.name, c.status));
        printable::bytes(words.collect::<Vec<_>>().join(between).as_bytes())
    };
    match destination {
        Destination::Smbus => "SMBus: system memory and sensors, not a display".to_owned(),
        Destination::Connectors(connectors) => list(connectors, ", "),
        Destination::PerhapsOneOf(connectors) => format!("perhaps {}", list(connectors, " or ")),
        _ => "-".to_owned(),
    }
}
