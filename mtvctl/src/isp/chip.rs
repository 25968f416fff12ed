//! Reaching the chip, and getting it into ISP.

use std::fs::File;
use std::time::Duration;

use anyhow::{Context, Result, anyhow};
use embedded_hal::i2c::{Error as _, ErrorKind, I2c};
use isp_client::{Error, Isp, MessageLimit, Restart};

use super::journal::Journal;
use super::options::ChipOptions;
use super::simulated;
use crate::session::{Clock, I2cPort, Link, PortError, Session};
use crate::ui;

/// Firmware may finish what it is doing before it enters ISP.
const ENTRY_TIMEOUT: Duration = Duration::from_secs(2);

const HOW_TO_ENTER: &str = "\
Only the chip's running firmware can enter ISP, by writing an address to ISPSLV and 0x93 to ISPEN. \
It does so on a key, a jumper or an I2C message of its own choosing. Send such a message with \
--enter ADDR:BYTES (one firmware takes --enter 0x2a:77), and give --address if ISPSLV is not 0x7c. \
A chip that restarted with a broken image needs a parallel programmer.";

/// A chip that has answered in ISP.
pub(super) struct Chip {
    pub(super) isp: Isp<I2cPort, Clock>,
    _lock: Option<File>,
}

impl Chip {
    pub(super) fn connect(session: &Session, options: &ChipOptions) -> Result<Self> {
        let limit = message_limit(session)?;
        let mut port = session.i2c(|simulation, bus| simulated::fit(simulation, bus, options))?;
        let lock = lock_bus(session)?;
        let (address, place) = (options.address, place(session));

        let mut probe = Isp::new(&mut port, session.clock()).with_address(address);
        let mut answer = probe.status();
        if let (Err(Error::Bus(_)), Some(message)) = (&answer, &options.enter) {
            // Firmware can go idle before it acknowledges, so only the ISP port's answer counts.
            let sent = port.write(message.address, &message.bytes);
            answer = (Isp::new(&mut port, session.clock()).with_address(address))
                .with_busy_timeout(ENTRY_TIMEOUT)
                .status();
            if let (Err(_), Err(error)) = (&answer, sent) {
                warn!("the --enter message was not taken: {error}");
                let (given, halved) = (message.address, message.address >> 1);
                if given % 2 == 0 && halved >= 0x08 {
                    note!("If {given:#04x} is an 8-bit address, try {halved:#04x}.");
                }
            }
        }
        if answer.is_err() {
            // Switching off and on is the usual cure for silence, and would be fatal now.
            warn_of_unfinished_job(session);
        }
        answer.map_err(|error| match error {
            Error::Bus(cause) if matches!(cause.kind(), ErrorKind::NoAcknowledge(_)) => {
                anyhow!("no chip on {place} answers in ISP ({cause}).\n{HOW_TO_ENTER}")
            }
            other => explain(other),
        })?;

        let isp = Isp::new(port, session.clock()).with_address(address);
        Ok(Self {
            isp: isp.with_message_limit(limit),
            _lock: lock,
        })
    }

    pub(super) fn restart(&mut self) -> Result<()> {
        match self.isp.reset() {
            Ok(Restart::Acknowledged) => say!("Restarted the chip."),
            Ok(Restart::Unacknowledged) => warn!(
                "the chip went silent without acknowledging the reset; if its firmware is not \
                 running, check the cable and run `mtvctl isp reset`"
            ),
            Err(Error::Ignored(_)) => {
                let advice = "if a key or jumper makes the firmware enter ISP, release it, then \
                              run `mtvctl isp reset`";
                anyhow::bail!("the chip is still in ISP after a reset; {advice}");
            }
            Err(other) => return Err(explain(other)).context("cannot reset the chip"),
        }
        Ok(())
    }
}

/// Tells the user what to do with a chip that stays in ISP.
pub(super) fn say_how_to_leave(session: &Session) {
    if !warn_of_unfinished_job(session) {
        note!("The chip is still in ISP; `mtvctl isp reset` restarts it.");
    }
}

/// Returns whether this chip may have one. A job of any bus counts, since buses get renumbered.
fn warn_of_unfinished_job(session: &Session) -> bool {
    match Journal::open(session).and_then(|journal| journal.any_open()) {
        Ok(None) => return false,
        Ok(Some(job)) => {
            let bus = job.bus.as_deref().unwrap_or_default();
            warn!("a job on {bus} is unfinished ({job}): keep the power on for that chip");
        }
        Err(error) => warn!("{}", ui::describe(&error)),
    }
    true
}

/// The bus, in words.
pub(super) fn place(session: &Session) -> String {
    session.link().map(Link::to_string).unwrap_or_default()
}

pub(super) fn message_limit(session: &Session) -> Result<MessageLimit> {
    let bytes = session.message_limit().unwrap_or(u16::MAX);
    MessageLimit::new(bytes.into()).context("--message-limit is too small")
}

/// A driver's error, with the next step.
pub(super) fn explain(error: Error<PortError>) -> anyhow::Error {
    match error {
        Error::Bus(cause) => cause.into(),
        Error::Mismatch { .. } => anyhow!("{error}"),
        _ => anyhow!("{error}; check --address, the wiring, and that the clock is 140 kHz or less"),
    }
}

/// Two runs at once would each change the page under the other's writes.
#[cfg(target_os = "linux")]
fn lock_bus(session: &Session) -> Result<Option<File>> {
    use rustix::fs::{FlockOperation, flock};

    let Some(Link::I2c(path)) = session.link() else {
        return Ok(None);
    };
    let file = File::open(path).with_context(|| format!("cannot open {}", path.display()))?;
    let locked = flock(&file, FlockOperation::NonBlockingLockExclusive);
    anyhow::ensure!(
        locked != Err(rustix::io::Errno::WOULDBLOCK),
        "another program is using {}; wait for it to finish",
        path.display()
    );
    Ok(Some(file))
}

#[cfg(not(target_os = "linux"))]
fn lock_bus(_: &Session) -> Result<Option<File>> {
    Ok(None)
}
