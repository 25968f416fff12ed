//! The display on `--bus`, or the simulated one.

use std::collections::BTreeMap;

use anyhow::{Context, Result, anyhow, bail};
use chip_models::ddc::{Control, Monitor};
use chip_models::i2c::I2cBus;
use ddc_edid::edid::MAX_LEN;
use ddc_edid::{Ddc, Error, Memory, MessageLimit, Shortfall};

use crate::session::{Clock, I2cPort, Link, PortError, Session, Simulation};
use crate::sysfs;

pub(crate) type Display = Ddc<I2cPort, Clock>;

const STATE_NAME: &str = "monitor";

/// The simulated monitor's features besides brightness and contrast: code, value and maximum.
const CONTROLS: [(u8, u16, u16); 8] = [
    (0x16, 100, 100),
    (0x18, 100, 100),
    (0x1A, 100, 100),
    (0x20, 50, 100),
    (0x22, 50, 100),
    (0x30, 50, 100),
    (0x32, 50, 100),
    (0xD6, 1, 4),
];

/// What `--sim=DIR` keeps of the monitor.
#[derive(serde::Serialize, serde::Deserialize)]
struct Stored {
    #[serde(with = "hex")]
    edid: Vec<u8>,
    /// The value of each feature, by its code.
    controls: BTreeMap<u8, u16>,
}

/// An EDID as far as it could be read.
pub(super) struct Reading {
    pub(super) bytes: Vec<u8>,
    /// Why a display that may have more stopped answering.
    pub(super) cut_short: Option<String>,
}

pub(crate) fn open(session: &Session) -> Result<Display> {
    let limit = session.message_limit().map_or(usize::MAX, usize::from);
    let limit = MessageLimit::new(limit).context("--message-limit is too small")?;
    Ok(Ddc::new(session.i2c(fit_monitor)?, session.clock()).with_message_limit(limit))
}

/// `danger` says what the command would reach there.
pub(crate) fn refuse_smbus(session: &Session, danger: &str) -> Result<()> {
    if let Some(Link::I2c(bus)) = session.link()
        && let Some(adapter) = sysfs::adapter_of(bus).filter(|adapter| adapter.is_smbus)
    {
        bail!(
            "{} ({}) is an SMBus, where {danger}; find the display's bus with `mtvctl list`, or \
             pass --force if you are sure",
            bus.display(),
            adapter.name
        );
    }
    Ok(())
}

pub(super) fn read_edid(display: &mut Display) -> Result<Reading> {
    let mut bytes = vec![0; MAX_LEN];
    let (length, cut_short) = match display.read_edid_enhanced(&mut bytes) {
        Ok(edid) => (edid.as_bytes().len(), None),
        Err(Error::NoEdid) => bail!(
            "the device at 0x50 holds no EDID, so it is blank or not a display; check the bus \
             with `mtvctl list`, or save its bytes with `mtvctl edid read --raw`"
        ),
        Err(error) => {
            let lost = matches!(
                error,
                Error::Incomplete {
                    reason: Shortfall::NoAnswer(_),
                    ..
                }
            );
            match error.bytes_read() {
                Some(length) => (length, lost.then(|| error.to_string())),
                None => return Err(explain(error).context("cannot read the EDID")),
            }
        }
    };
    bytes.truncate(length);
    Ok(Reading { bytes, cut_short })
}

pub(super) fn read_memory(display: &mut Display) -> Result<Memory> {
    (display.read_memory().map_err(explain)).context("cannot read the EDID chip")
}

/// A port's own error already names the cause and the next step.
pub(crate) fn explain(error: Error<PortError>) -> anyhow::Error {
    match error {
        Error::Bus(error) => anyhow!(error),
        other => anyhow!(other),
    }
}

fn fit_monitor(simulation: &Simulation, bus: &I2cBus) -> Result<()> {
    let stored = match simulation.load(STATE_NAME)? {
        Some(stored) => stored,
        None => Stored {
            edid: super::spec::from_text(include_str!("simulated.toml"))?,
            controls: BTreeMap::new(),
        },
    };
    let mut monitor = Monitor::new(bus, &stored.edid);
    for (code, value, maximum) in CONTROLS {
        monitor = monitor.with_control(code, Control { value, maximum });
    }
    let mut state = monitor.state();
    for (code, control) in &mut state.controls {
        control.value = *stored.controls.get(code).unwrap_or(&control.value);
    }
    monitor.restore(&state);
    simulation.keep(STATE_NAME, move || {
        let state = monitor.state();
        let controls = state.controls.into_iter();
        Stored {
            edid: state.memory.contents,
            controls: controls
                .map(|(code, control)| (code, control.value))
                .collect(),
        }
    });
    Ok(())
}
