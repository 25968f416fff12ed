//! DDC/CI commands.

use embedded_hal::delay::DelayNs;
use embedded_hal::i2c::{Error as _, ErrorKind, I2c, NoAcknowledgeSource};
#[cfg(feature = "async")]
use embedded_hal_async::{delay::DelayNs as DelayNsAsync, i2c::I2c as I2cAsync};

use super::Ddc;
#[cfg(feature = "async")]
use super::DdcAsync;
use crate::Error;
use crate::ci::frame::{FRAGMENT_LEN, LONGEST_PAYLOAD, Reply};
use crate::ci::protocol;
use crate::ci::retry::ReplyWait;
use crate::ci::{ReplyFault, ReplyWarning, TimingReport, VcpCode, VcpValue};

pub(super) const REPLY_WAIT_MS: u32 = 40;
const FRAGMENT_WAIT_MS: u32 = 50;
const SET_WAIT_MS: u32 = 50;
const SAVE_WAIT_MS: u32 = 200;

const ATTEMPTS: u32 = 6;

/// The source, length and checksum bytes, and one more in case the first is doubled.
const FRAMING_LEN: usize = 4;
const VCP_REPLY_LEN: usize = 8 + FRAMING_LEN;
const TIMING_REPLY_LEN: usize = 6 + FRAMING_LEN;
const FRAGMENT_REPLY_LEN: usize = LONGEST_PAYLOAD + FRAMING_LEN;

/// Whether a command may be sent again when the monitor may have taken it already.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Repeating {
    Harmless,
    Harmful,
}

impl Repeating {
    pub(super) const fn of(code: VcpCode, value: u16) -> Self {
        match code.is_safe_to_repeat(value) {
            true => Self::Harmless,
            false => Self::Harmful,
        }
    }
}

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async", idents(I2c, DelayNs)))]
impl<B: I2c, D: DelayNs> Ddc<B, D> {
    /// Reads a control, in 90 ms if it needs no retry. A silent monitor is given 2 s.
    ///
    /// Cancelling leaves an unread reply, which the next request replaces.
    ///
    /// # Errors
    /// [`Error::Unsupported`], [`Error::Reply`] or [`Error::Bus`].
    pub async fn get_vcp(&mut self, code: VcpCode) -> Result<VcpValue, Error<B::Error>> {
        self.get_with_wait(code, &mut ReplyWait::standard(REPLY_WAIT_MS))
            .await
    }

    pub(super) async fn get_with_wait(
        &mut self,
        code: VcpCode,
        wait: &mut ReplyWait,
    ) -> Result<VcpValue, Error<B::Error>> {
        let parse = |reply: &mut Reply<'_>| match *reply.payload {
            [protocol::VCP_REPLY, result @ (0 | 1), echo, ref fields @ ..] if echo == code.0 => {
                Some(VcpValue::decode(code, fields.try_into().ok()?).filter(|_| result == 0))
            }
            _ => None,
        };
        let request = [protocol::GET_VCP, code.0];
        let reply = self
            .query(&request, wait, &mut [0; VCP_REPLY_LEN], parse)
            .await;
        reply
            .map_err(null_is_unsupported)?
            .ok_or(Error::Unsupported)
    }

    /// Sets a control and waits 50 ms. DDC/CI has no answer to this: to be sure, use
    /// [`change_vcp`](Self::change_vcp), which also keeps a control's
    /// [second setting](VcpValue::second_setting).
    ///
    /// After a bus error it is sent again only if that [is safe](VcpCode::is_safe_to_repeat). After
    /// cancelling, the control may or may not be set, and the caller must do the wait.
    ///
    /// # Errors
    /// [`Error::Bus`].
    pub async fn set_vcp(&mut self, code: VcpCode, value: u16) -> Result<(), Error<B::Error>> {
        self.send_set(code, value, Repeating::of(code, value)).await
    }

    pub(super) async fn send_set(
        &mut self,
        code: VcpCode,
        value: u16,
        repeating: Repeating,
    ) -> Result<(), Error<B::Error>> {
        let [high, low] = value.to_be_bytes();
        self.command(
            &[protocol::SET_VCP, code.0, high, low],
            SET_WAIT_MS,
            repeating,
        )
        .await
    }

    /// Tells the monitor to store its settings, and waits 200 ms.
    ///
    /// After cancelling, they may or may not be stored, and the caller must do the wait.
    ///
    /// # Errors
    /// [`Error::Bus`].
    pub async fn save_settings(&mut self) -> Result<(), Error<B::Error>> {
        self.command(&[protocol::SAVE], SAVE_WAIT_MS, Repeating::Harmless)
            .await
    }

    /// Asks what sync the monitor is receiving. Cancelling is as for [`get_vcp`](Self::get_vcp).
    ///
    /// # Errors
    /// [`Error::Unsupported`], [`Error::Reply`] or [`Error::Bus`].
    pub async fn timing_report(&mut self) -> Result<TimingReport, Error<B::Error>> {
        let parse = |reply: &mut Reply<'_>| match reply.payload {
            [protocol::TIMING_REPLY, report @ ..] => {
                report.try_into().ok().map(TimingReport::decode)
            }
            _ => None,
        };
        let (wait, buffer) = (
            &mut ReplyWait::standard(REPLY_WAIT_MS),
            &mut [0; TIMING_REPLY_LEN],
        );
        let report = self
            .query(&[protocol::GET_TIMING], wait, buffer, parse)
            .await;
        report.map_err(null_is_unsupported)
    }

    /// Reads the capabilities string into `buffer`, without any final NULs. 2 KiB is ample.
    ///
    /// The bytes are the monitor's and may be anything. Cancelling is as for
    /// [`get_vcp`](Self::get_vcp).
    ///
    /// # Errors
    /// [`Error::BufferTooSmall`], [`Error::Unsupported`], [`Error::Reply`] or [`Error::Bus`]. A
    /// part of the string is never returned as the whole.
    pub async fn capabilities<'b>(
        &mut self,
        buffer: &'b mut [u8],
    ) -> Result<&'b [u8], Error<B::Error>> {
        let (mut length, mut wait) = (0, ReplyWait::standard(FRAGMENT_WAIT_MS));
        loop {
            let offset = u16::try_from(length).map_err(|_| Error::Reply(ReplyFault::Garbled))?;
            let [high, low] = offset.to_be_bytes();
            let request = [protocol::GET_CAPABILITIES, high, low];
            let parse = |reply: &mut Reply<'_>| Fragment::of(reply, [high, low]);
            let mut reply = [0; FRAGMENT_REPLY_LEN];
            let fragment = match self.query(&request, &mut wait, &mut reply, parse).await {
                Ok(Fragment { length: 0, .. }) => break,
                Ok(fragment) => fragment,
                Err(error) if length == 0 => return Err(null_is_unsupported(error)),
                Err(error) => return Err(error),
            };
            let room = buffer.get_mut(length..length + fragment.length);
            for (slot, byte) in room
                .ok_or(Error::BufferTooSmall)?
                .iter_mut()
                .zip(fragment.text)
            {
                *slot = byte;
            }
            length += fragment.length;
        }
        let mut text = buffer.get(..length).unwrap_or_default();
        while let [rest @ .., 0] = text {
            text = rest;
        }
        Ok(text)
    }

    async fn command(
        &mut self,
        payload: &[u8],
        wait_ms: u32,
        repeating: Repeating,
    ) -> Result<(), Error<B::Error>> {
        const NEVER_ARRIVED: ErrorKind = ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address);
        for _ in 1..ATTEMPTS {
            match self.send(payload, wait_ms).await {
                Err(error) if repeating == Repeating::Harmless || error.kind() == NEVER_ARRIVED => {
                }
                outcome => return outcome.map_err(Error::Bus),
            }
        }
        self.send(payload, wait_ms).await.map_err(Error::Bus)
    }
}

/// A piece of the capabilities string.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Fragment {
    text: [u8; FRAGMENT_LEN],
    length: usize,
}

impl Fragment {
    /// An adapter may drop the end of a reply without saying so. The next request fetches whatever
    /// is left out here, so a reply with a warning gives only its leading printable ASCII.
    fn of(reply: &mut Reply<'_>, [high, low]: [u8; 2]) -> Option<Self> {
        let sent = (reply.payload).strip_prefix(&[protocol::CAPABILITIES_REPLY, high, low])?;
        let plain = sent.split(|byte| !(b' '..=b'~').contains(byte)).next()?;
        // If the monitor restarted its reply, the source byte (ASCII `n`) would look like text.
        let plain = plain
            .strip_suffix(&[protocol::MONITOR_SOURCE])
            .unwrap_or(plain);
        let length = match reply.warning {
            Some(ReplyWarning::CutShort) if sent.is_empty() => return None,
            Some(_) => plain.len().max(1).min(sent.len()),
            None => sent.len(),
        };
        if reply.warning == Some(ReplyWarning::Checksum) && length + 2 < sent.len() {
            reply.warning = Some(ReplyWarning::CutShort);
        }
        let mut text = [0; FRAGMENT_LEN];
        (text.iter_mut().zip(sent).take(length)).for_each(|(slot, byte)| *slot = *byte);
        Some(Self { text, length })
    }
}

fn null_is_unsupported<E>(error: Error<E>) -> Error<E> {
    match error {
        Error::Reply(ReplyFault::Null) => Error::Unsupported,
        other => other,
    }
}
