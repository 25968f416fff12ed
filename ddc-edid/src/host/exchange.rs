//! One DDC/CI request, repeated until a reply is accepted.

use embedded_hal::delay::DelayNs;
use embedded_hal::i2c::I2c;
#[cfg(feature = "async")]
use embedded_hal_async::{delay::DelayNs as DelayNsAsync, i2c::I2c as I2cAsync};

use super::Ddc;
#[cfg(feature = "async")]
use super::DdcAsync;
use crate::ci::ReplyFault;
use crate::ci::frame::{self, Reply};
use crate::ci::retry::{Attempt, ReadMode, ReplyWait, Retries};
use crate::{CI_ADDRESS, Error};

/// DDC/CI 1.1 asks for this between a reply and the next request.
pub(super) const GAP_MS: u32 = 50;

/// What to fall back to when a read fails, in case the adapter refused its length.
const SHORTER_READS: [usize; 4] = [32, 16, 8, 4];

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async", idents(I2c, DelayNs)))]
impl<B: I2c, D: DelayNs> Ddc<B, D> {
    /// Waits even after an error, because the monitor may have taken the request all the same.
    pub(super) async fn send(&mut self, payload: &[u8], wait_ms: u32) -> Result<(), B::Error> {
        let mut message = [0; 7];
        let message = frame::request(self.source, payload, &mut message);
        let sent = self.bus.write(CI_ADDRESS, message).await;
        self.delay.delay_ms(wait_ms).await;
        sent
    }

    /// Sends `request` until enough replies parse to the same value. Normally one is enough.
    pub(super) async fn query<T: Copy + PartialEq>(
        &mut self,
        request: &[u8],
        wait: &mut ReplyWait,
        buffer: &mut [u8],
        parse: impl Fn(&mut Reply<'_>) -> Option<T>,
    ) -> Result<T, Error<B::Error>> {
        let mut retries = Retries::new(wait, self.warning);
        let mut was_asked = false;
        while let Some(attempt) = retries.next_attempt() {
            let sent = self.send(request, attempt.wait_ms).await;
            was_asked |= sent.is_ok();
            let received = match sent {
                // A monitor that refuses a later request may be busy with its reply to the first.
                Err(error) if !was_asked => Err(Error::Bus(error)),
                _ => self.receive(buffer, &attempt).await,
            };
            self.delay.delay_ms(GAP_MS).await;
            match received.map(|mut reply| (parse(&mut reply), reply.warning)) {
                Ok((Some(answer), warning)) if retries.accepts(answer, warning) => {
                    self.warning = self.warning.or(warning);
                    return Ok(answer);
                }
                Ok((Some(_), _)) => {}
                Ok((None, None)) => retries.fail(Error::Reply(ReplyFault::Mismatched)),
                Ok((None, Some(_))) => retries.fail(Error::Reply(ReplyFault::Garbled)),
                Err(error) => retries.fail(error),
            }
        }
        Err(retries.into_failure())
    }

    /// Reads a reply into `buffer`, in as few pieces as the adapter allows.
    async fn receive<'b>(
        &mut self,
        buffer: &'b mut [u8],
        attempt: &Attempt,
    ) -> Result<Reply<'b>, Error<B::Error>> {
        buffer.fill(attempt.filler);
        let mut size = match attempt.read_mode {
            ReadMode::AtOnce => self.limit.bytes().min(buffer.len()),
            ReadMode::Bytewise => 1,
        };
        while let Err(error) = self.read_piece(buffer, 0, size).await {
            let shorter = SHORTER_READS.into_iter().find(|&shorter| shorter < size);
            size = shorter.ok_or(Error::Bus(error))?;
        }
        let mut filled = size;
        while filled < buffer.len()
            && frame::wants_more(buffer.get(..filled).unwrap_or_default())
            && self.read_piece(buffer, filled, size).await.is_ok()
            && !frame::starts_again(buffer, filled)
        {
            filled = buffer.len().min(filled + size);
        }
        let mut received = buffer.get(..filled).unwrap_or_default();
        // Drop trailing filler bytes, which the adapter did not deliver.
        while let [rest @ .., last] = received
            && (*last == attempt.filler && size > 1)
        {
            received = rest;
        }
        frame::reply(received, size).map_err(Error::Reply)
    }

    async fn read_piece(
        &mut self,
        buffer: &mut [u8],
        start: usize,
        size: usize,
    ) -> Result<(), B::Error> {
        let end = buffer.len().min(start + size);
        self.bus
            .read(CI_ADDRESS, buffer.get_mut(start..end).unwrap_or_default())
            .await
    }
}
