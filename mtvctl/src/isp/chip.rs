//! Reaching the chip, and getting it into ISP.

use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail};
use embedded_hal::i2c::I2c;
use isp_client::{Error, Isp, Memory, MessageLimit, Status};

use super::journal::Journal;
use super::options::ChipOptions;
use super::simulated::{self, Key};
use crate::session::{Clock, I2cPort, PortError, Session};
use crate::ui;

/// Firmware may finish what it is doing before it enters ISP.
const ENTRY_TIMEOUT: Duration = Duration::from_secs(2);
const ENTRY_POLL: Duration = Duration::from_millis(100);

pub(super) const HOW_TO_ENTER: &str = "\
Only the chip's running firmware can enter ISP, by writing an address to ISPSLV and 0x93 to ISPEN. \
It does so on a key, a jumper or an I2C message of its own choosing. Send such a message with \
--enter ADDR:BYTES (one firmware takes --enter 0x2a:77), and give --address if ISPSLV is not 0x7c. \
A chip that restarted with a broken image needs a parallel programmer.";

/// The fastest clock that the chip is rated for.
pub(super) const MOST_HZ: u32 = 140_000;

/// How a chip came to be in ISP.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Entry {
    Earlier,
    /// This run sent `--enter`.
    ByMessage,
}

/// A chip that has answered in ISP.
pub(super) struct Chip {
    pub(super) isp: Isp<I2cPort, Clock>,
    /// Its registers as they were found.
    pub(super) found: Status,
    /// The flags that reached it, apart from its bus. Each is after a space.
    pub(super) flags: String,
    adapter: String,
}

impl Chip {
    /// Sends `--enter` if the chip is not in ISP.
    pub(super) fn enter(
        session: &Session,
        options: &ChipOptions,
        mut port: I2cPort,
        limit: MessageLimit,
    ) -> Result<(Self, Entry), Error<PortError>> {
        let clock = session.clock();
        let isp = Isp::new(port.clone(), clock.clone()).with_address(options.address);
        let mut isp = isp.with_message_limit(limit).with_memory(options.memory());

        let (mut answer, mut entry) = (isp.status(), Entry::Earlier);
        let is_outside_isp = |answer: &Result<_, _>| !matches!(answer, Ok(_) | Err(Error::NoFont));
        if let Some(message) = options.enter.as_ref().filter(|_| is_outside_isp(&answer)) {
            // Firmware can go idle before it acknowledges, so only the ISP port's answer counts.
            let sent = port.write(message.address, &message.bytes);
            let deadline = clock.now() + ENTRY_TIMEOUT;
            (answer, entry) = (isp.status(), Entry::ByMessage);
            while is_outside_isp(&answer) && clock.now() < deadline {
                clock.wait(ENTRY_POLL);
                answer = isp.status();
            }
            if let (true, Err(error)) = (is_outside_isp(&answer), sent) {
                warn!("the --enter message was not taken: {error}");
                let (given, halved) = (message.address, message.address >> 1);
                if given % 2 == 0 && halved >= 0x08 {
                    note!("If {given:#04x} is an 8-bit address, try {halved:#04x}.");
                }
            }
        }
        // Users switch a silent chip off and on, and a half-written one would then need a parallel programmer.
        let found = answer.inspect_err(|_| _ = warn_of_unfinished_job(session))?;
        let chip = Self {
            isp,
            found,
            flags: options.flags(None),
            adapter: session.adapter(),
        };
        Ok((chip, entry))
    }

    pub(super) fn connect(session: &Session, options: &ChipOptions) -> Result<Self> {
        let limit = message_limit(session)?;
        let port = session.i2c(|simulation| simulated::fit(simulation, options, Key::Pressed))?;
        session.warn_of_clock_over(MOST_HZ, "ISP");
        let cause = match Self::enter(session, options, port, limit) {
            Ok((chip, _)) => return Ok(chip),
            Err(Error::Bus(cause)) if !cause.is_silence() => return Err(cause.into()),
            Err(cause @ Error::NoFont) => {
                bail!("{cause}, so it may be an MTV312M; it is still in ISP")
            }
            Err(Error::Bus(cause)) => cause.to_string(),
            Err(other) => other.to_string(),
        };
        let place = session.place();
        let chip = if options.font { "MTV230M" } else { "chip" };
        bail!("no {chip} on {place} answers in ISP ({cause}).\n{HOW_TO_ENTER}")
    }

    /// A driver's error, with the next step.
    pub(super) fn explain(&self, error: Error<PortError>) -> anyhow::Error {
        match error {
            Error::Bus(cause) if !cause.is_refusal() => cause.into(),
            Error::Adapter(_) if self.isp.memory() == Memory::Mtv230mFont => anyhow!(
                "whole font words do not get through: {} is too fast for the MTV230M, or cuts \
                 messages short",
                self.adapter
            ),
            Error::Adapter(_) | Error::Bus(_) => {
                let least = MessageLimit::MIN.bytes();
                let adapter = &self.adapter;
                anyhow!("{adapter} does not carry even {least} bytes whole; use another adapter")
            }
            Error::Mismatch { .. } | Error::Protected(_) => anyhow!("{error}"),
            _ => anyhow!(
                "{error}; check --address, the wiring, and that the clock is 140 kHz or less"
            ),
        }
    }

    /// The same chip, with its code selected and not its font.
    pub(super) fn on_code(self) -> Self {
        match self.isp.memory() {
            Memory::Mtv230mFont => Self {
                isp: self.isp.with_memory(Memory::Mtv230mCode),
                ..self
            },
            _ => self,
        }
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
    match Journal::of_code(session).and_then(|journal| journal.unfinished()) {
        Ok(records) if records.is_empty() => return false,
        Ok(records) => {
            let job = &records[0].job;
            let bus = job.bus.as_deref().unwrap_or("some bus");
            warn!("a job on {bus} is unfinished ({job}): keep the power on for that chip");
        }
        Err(error) => warn!("{}", ui::describe(&error)),
    }
    true
}

pub(super) fn message_limit(session: &Session) -> Result<MessageLimit> {
    let bytes = session.message_limit().unwrap_or(u16::MAX);
    MessageLimit::new(bytes.into()).context("--message-limit is too small")
}
