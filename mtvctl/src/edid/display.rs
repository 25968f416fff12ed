//! The display on `--bus`, or the simulated one.

use anyhow::{Context, Result, anyhow, bail};
use ddc_edid::edid::{BLOCK_LEN, Block, MAX_LEN};
use ddc_edid::{Ddc, Error, Memory, MessageLimit, Shortfall};

use super::simulated;
use crate::session::{Clock, I2cPort, PortError, Session};

/// The fastest clock that DDC is rated for.
pub(super) const RATED_HZ: u32 = 100_000;

pub(crate) type Display = Ddc<I2cPort, Clock>;

/// An EDID as far as it could be read.
pub(super) struct Reading {
    pub(super) bytes: Vec<u8>,
    /// Why a display that may have more stopped answering.
    pub(super) cut_short: Option<String>,
}

pub(crate) fn open(session: &Session) -> Result<Display> {
    Ok(open_with_port(session)?.0)
}

/// The same, and its bus for transfers that the driver does not make.
pub(super) fn open_with_port(session: &Session) -> Result<(Display, I2cPort)> {
    let limit = session.message_limit().map_or(usize::MAX, usize::from);
    let limit = MessageLimit::new(limit).context("--message-limit is too small")?;
    let port = session.i2c(simulated::fit)?;
    let display = Ddc::new(port.clone(), session.clock()).with_message_limit(limit);
    Ok((display, port))
}

/// `danger` says what the command would reach there.
pub(crate) fn refuse_smbus(session: &Session, danger: &str) -> Result<()> {
    if session.is_on_smbus() {
        bail!(
            "{} is an SMBus, where {danger}; find the display's bus with `mtvctl list`, or pass \
             --force if you are sure",
            session.adapter()
        );
    }
    Ok(())
}

pub(super) fn read_edid(session: &Session) -> Result<Reading> {
    let mut bytes = vec![0; MAX_LEN];
    let (length, cut_short) = match open(session)?.read_edid_enhanced(&mut bytes) {
        Ok(edid) => (edid.as_bytes().len(), None),
        Err(Error::NoEdid) => bail!(
            "the device at 0x50 holds no EDID, so it is blank or not a display{}; check the bus \
             with `mtvctl list`, or save its bytes with `mtvctl edid read --raw`",
            perhaps_absent(&bytes[..BLOCK_LEN])
        ),
        Err(error) => match error.bytes_read() {
            Some(length) => (length, why_cut_short(&error, session)),
            None => return Err(explain(error).context("cannot read the EDID")),
        },
    };
    bytes.truncate(length);
    Ok(Reading { bytes, cut_short })
}

/// The block that says which monitor this is, if it can be read and is undamaged.
pub(crate) fn read_base_block(display: &mut Display) -> Option<Block> {
    let mut block = [0; BLOCK_LEN];
    let is_sound = matches!(
        display.read_edid(&mut block),
        Ok(_) | Err(Error::Incomplete { .. })
    );
    is_sound.then_some(block)
}

/// Words to add if `bytes` are what an empty bus reads as.
pub(super) fn perhaps_absent(bytes: &[u8]) -> &'static str {
    if bytes.iter().all(|&byte| byte == 0xFF) {
        ", or nothing is connected, which some adapters do not report"
    } else {
        ""
    }
}

fn why_cut_short(error: &Error<PortError>, session: &Session) -> Option<String> {
    let Error::Incomplete { length, reason } = error else {
        return None;
    };
    match reason {
        Shortfall::NoAnswer(cause) if !cause.is_refusal() => Some(error.to_string()),
        Shortfall::NoAnswer(_) | Shortfall::NeedsEnhancedDdc => Some(format!(
            "the EDID is incomplete after {length} bytes, because {} cannot do E-DDC, which needs \
             two addresses in one transfer; read the rest through another adapter",
            session.adapter()
        )),
        _ => None,
    }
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
