//! DDC/CI commands.

use embedded_hal::delay::DelayNs;
use embedded_hal::i2c::I2c;
#[cfg(feature = "async")]
use embedded_hal_async::{delay::DelayNs as DelayNsAsync, i2c::I2c as I2cAsync};

use super::Ddc;
#[cfg(feature = "async")]
use super::DdcAsync;
use crate::ci::frame::{self, FRAGMENT_LEN};
use crate::ci::{ReplyFault, TimingReport, VcpCode, VcpKind, VcpValue};
use crate::{CI_ADDRESS, Error};

const REPLY_WAIT_MS: u32 = 40;
const FRAGMENT_WAIT_MS: u32 = 50;
const SET_WAIT_MS: u32 = 50;
const SAVE_WAIT_MS: u32 = 200;
const RETRY_WAIT_MS: u32 = 50;

const ATTEMPTS: u32 = 6;
/// After this many unreadable replies, every other attempt reads a byte at a time.
const UNREADABLE_BEFORE_BYTEWISE: u32 = 2;

/// The source, length and checksum bytes, and one more in case the first is doubled.
const FRAMING_LEN: usize = 4;
const VCP_REPLY_LEN: usize = 8 + FRAMING_LEN;
const TIMING_REPLY_LEN: usize = 6 + FRAMING_LEN;
const FRAGMENT_REPLY_LEN: usize = 3 + FRAGMENT_LEN + FRAMING_LEN;

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async", idents(I2c, DelayNs)))]
impl<B: I2c, D: DelayNs> Ddc<B, D> {
    /// Reads a control. Cancelling leaves an unread reply, which the next request replaces.
    ///
    /// # Errors
    /// [`Error::Unsupported`], [`Error::Reply`] or [`Error::Bus`].
    pub async fn get_vcp(&mut self, code: VcpCode) -> Result<VcpValue, Error<B::Error>> {
        let accept = |payload: &[u8]| match *payload {
            [
                frame::VCP_REPLY,
                result @ (0 | 1),
                echo,
                kind,
                max_high,
                max_low,
                high,
                low,
            ] if echo == code.0 => Some((result == 0).then_some(VcpValue {
                current: u16::from_be_bytes([high, low]),
                maximum: u16::from_be_bytes([max_high, max_low]),
                kind: if kind == 1 {
                    VcpKind::Momentary
                } else {
                    VcpKind::Setting
                },
            })),
            _ => None,
        };
        let request = [frame::GET_VCP, code.0];
        let reply = self
            .query(&request, REPLY_WAIT_MS, &mut [0; VCP_REPLY_LEN], accept)
            .await;
        reply
            .map_err(null_is_unsupported)?
            .ok_or(Error::Unsupported)
    }

    /// Sets a control and waits 50 ms. DDC/CI has no answer to this: to be sure, read it back.
    ///
    /// After cancelling, the control may or may not be set, and the wait is yours to keep.
    ///
    /// # Errors
    /// [`Error::Bus`].
    pub async fn set_vcp(&mut self, code: VcpCode, value: u16) -> Result<(), Error<B::Error>> {
        let [high, low] = value.to_be_bytes();
        self.command(&[frame::SET_VCP, code.0, high, low], SET_WAIT_MS)
            .await
    }

    /// Tells the monitor to store its settings, and waits 200 ms.
    ///
    /// After cancelling, they may or may not be stored, and the wait is yours to keep.
    ///
    /// # Errors
    /// [`Error::Bus`].
    pub async fn save_settings(&mut self) -> Result<(), Error<B::Error>> {
        self.command(&[frame::SAVE], SAVE_WAIT_MS).await
    }

    /// Asks what sync the monitor is receiving. Cancelling is as for [`get_vcp`](Self::get_vcp).
    ///
    /// # Errors
    /// [`Error::Unsupported`], [`Error::Reply`] or [`Error::Bus`].
    pub async fn timing_report(&mut self) -> Result<TimingReport, Error<B::Error>> {
        let accept = |payload: &[u8]| match payload {
            [frame::TIMING_REPLY, report @ ..] => report.try_into().ok().map(TimingReport::decode),
            _ => None,
        };
        let mut reply = [0; TIMING_REPLY_LEN];
        let report = self
            .query(&[frame::GET_TIMING], REPLY_WAIT_MS, &mut reply, accept)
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
        let mut length = 0;
        loop {
            let offset = u16::try_from(length).map_err(|_| Error::Reply(ReplyFault::Garbled))?;
            let [high, low] = offset.to_be_bytes();
            let accept = |payload: &[u8]| {
                let text = payload.strip_prefix(&[frame::CAPABILITIES_REPLY, high, low])?;
                for (slot, byte) in buffer.iter_mut().skip(length).zip(text) {
                    *slot = *byte;
                }
                Some(text.len())
            };
            let request = [frame::GET_CAPABILITIES, high, low];
            let mut reply = [0; FRAGMENT_REPLY_LEN];
            match self
                .query(&request, FRAGMENT_WAIT_MS, &mut reply, accept)
                .await
            {
                Ok(0) => break,
                Ok(added) if length + added > buffer.len() => return Err(Error::BufferTooSmall),
                Ok(added) => length += added,
                Err(error) if length == 0 => return Err(null_is_unsupported(error)),
                Err(error) => return Err(error),
            }
        }
        let mut text = buffer.get(..length).unwrap_or_default();
        while let [rest @ .., 0] = text {
            text = rest;
        }
        Ok(text)
    }

    async fn command(&mut self, payload: &[u8], wait_ms: u32) -> Result<(), Error<B::Error>> {
        for _ in 1..ATTEMPTS {
            if self.send(payload, wait_ms).await.is_ok() {
                return Ok(());
            }
        }
        self.send(payload, wait_ms).await
    }

    /// Waits even after an error, because the monitor may have taken the request all the same.
    async fn send(&mut self, payload: &[u8], wait_ms: u32) -> Result<(), Error<B::Error>> {
        let mut message = [0; 7];
        let sent = self
            .bus
            .write(CI_ADDRESS, frame::request(payload, &mut message))
            .await;
        self.delay.delay_ms(wait_ms).await;
        sent.map_err(Error::Bus)
    }

    /// Asks until `accept` recognises a reply. Each retry waits longer, for a slow monitor.
    async fn query<T>(
        &mut self,
        request: &[u8],
        wait_ms: u32,
        reply: &mut [u8],
        mut accept: impl FnMut(&[u8]) -> Option<T>,
    ) -> Result<T, Error<B::Error>> {
        let mut failure = Error::Reply(ReplyFault::Null);
        let (mut unreadable, mut bytewise) = (0, false);
        for attempt in 0..ATTEMPTS {
            if attempt > 0 {
                self.delay.delay_ms(RETRY_WAIT_MS).await;
            }
            if let Err(error) = self.send(request, wait_ms + attempt * wait_ms / 2).await {
                failure = error;
                continue;
            }
            let size = if bytewise { 1 } else { self.limit.bytes() };
            let error = match self.receive(reply, size, &mut accept).await {
                Ok(value) => return Ok(value),
                Err(error) => error,
            };
            let readable = matches!(
                error,
                Error::Reply(ReplyFault::Null | ReplyFault::Mismatched)
            );
            // Many monitors cannot be read bytewise, and their failing at it says nothing new.
            if readable || !bytewise {
                failure = error;
            }
            if !readable {
                unreadable += 1;
                bytewise = !bytewise && unreadable >= UNREADABLE_BEFORE_BYTEWISE;
            }
        }
        Err(failure)
    }

    /// Reads `size` bytes at a time until the reply is whole.
    async fn receive<T>(
        &mut self,
        reply: &mut [u8],
        size: usize,
        accept: &mut impl FnMut(&[u8]) -> Option<T>,
    ) -> Result<T, Error<B::Error>> {
        let mut filled = 0;
        while let Some(piece @ [_, ..]) = reply.get_mut(filled..reply.len().min(filled + size)) {
            self.bus.read(CI_ADDRESS, piece).await.map_err(Error::Bus)?;
            filled += piece.len();
            let so_far = reply.get(..filled).unwrap_or_default();
            if let Some(payload) = frame::reply(so_far).map_err(Error::Reply)? {
                return accept(payload).ok_or(Error::Reply(ReplyFault::Mismatched));
            }
        }
        Err(Error::Reply(ReplyFault::Garbled))
    }
}

fn null_is_unsupported<E>(error: Error<E>) -> Error<E> {
    match error {
        Error::Reply(ReplyFault::Null) => Error::Unsupported,
        other => other,
    }
}
