//! Setting a control, and reading it back.

use embedded_hal::delay::DelayNs;
use embedded_hal::i2c::I2c;
#[cfg(feature = "async")]
use embedded_hal_async::{delay::DelayNs as DelayNsAsync, i2c::I2c as I2cAsync};

use super::Ddc;
#[cfg(feature = "async")]
use super::DdcAsync;
use super::commands::{REPLY_WAIT_MS, Repeating};
use crate::Error;
use crate::ci::retry::ReplyWait;
use crate::ci::{Saving, SetOutcome, VcpClass, VcpCode, VcpKind, VcpValue};

/// How often a value is sent to a monitor that drops it.
const SENDS: usize = 3;

/// The pause before each read-back of a value just set. With the reads, they cover 1.3 s.
const PAUSES_MS: [u32; 6] = [0, 0, 100, 200, 250, 250];

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async", idents(I2c, DelayNs)))]
impl<B: I2c, D: DelayNs> Ddc<B, D> {
    /// Sets a control, and reads it before and after to check the result.
    ///
    /// The value is sent even if the control cannot be read. A monitor gets over a second to apply
    /// it, and is then sent it twice more if [that is safe](VcpCode::is_safe_to_repeat). An action is
    /// only sent, and only once. Of a control with two settings, [the other
    /// stays](VcpValue::keeping_other_setting). Cancelling is as for [`set_vcp`](Self::set_vcp).
    ///
    /// # Errors
    /// [`Error::OverMaximum`] or [`Error::Bus`]. A monitor that keeps the old value gives
    /// [`SetOutcome::Kept`].
    pub async fn change_vcp(
        &mut self,
        code: VcpCode,
        value: u16,
        saving: Saving,
    ) -> Result<SetOutcome, Error<B::Error>> {
        if code.is_action(value) {
            self.set_and_save(code, value, Repeating::Harmful, saving)
                .await?;
            return Ok(SetOutcome::Triggered);
        }
        let wait = &mut ReplyWait::standard(REPLY_WAIT_MS);
        let old = match self.get_with_wait(code, wait).await {
            Ok(old) => old,
            Err(_) => {
                self.set_and_save(code, value, Repeating::of(code, value), saving)
                    .await?;
                return Ok(SetOutcome::Unconfirmed);
            }
        };
        if code.class() == VcpClass::Continuous && value > old.maximum {
            return Err(Error::OverMaximum(old.maximum));
        }
        if old.kind == VcpKind::Momentary {
            self.set_and_save(code, value, Repeating::Harmful, saving)
                .await?;
            return Ok(SetOutcome::Triggered);
        }
        let value = old.keeping_other_setting(code, value);
        let outcome = self.send_and_check(code, value, old, saving, wait).await?;
        let [high, low] = value.to_be_bytes();
        match outcome {
            // The monitor refuses what it has just reported, so its high byte was junk after all.
            SetOutcome::Kept(now) | SetOutcome::Differs(now)
                if old.second_setting == Some(high) && old.raw_maximum <= 0xFF =>
            {
                self.send_and_check(code, low.into(), now, saving, wait)
                    .await
            }
            _ => Ok(outcome),
        }
    }

    async fn send_and_check(
        &mut self,
        code: VcpCode,
        value: u16,
        old: VcpValue,
        saving: Saving,
        wait: &mut ReplyWait,
    ) -> Result<SetOutcome, Error<B::Error>> {
        let (repeating, mut outcome) = (Repeating::of(code, value), SetOutcome::Kept(old));
        for _ in 0..SENDS {
            self.set_and_save(code, value, repeating, saving).await?;
            let was_late;
            (outcome, was_late) = self.read_back(code, value, old, wait).await;
            if was_late && saving == Saving::Save {
                // The first save stored the old value.
                self.save_settings().await?;
            }
            if repeating == Repeating::Harmful || !matches!(outcome, SetOutcome::Kept(_)) {
                break;
            }
        }
        Ok(outcome)
    }

    async fn set_and_save(
        &mut self,
        code: VcpCode,
        value: u16,
        repeating: Repeating,
        saving: Saving,
    ) -> Result<(), Error<B::Error>> {
        self.send_set(code, value, repeating).await?;
        match saving {
            Saving::Save => self.save_settings().await,
            Saving::Skip => Ok(()),
        }
    }

    /// Reads the control until it has `value` or has settled on another. Also says whether it
    /// changed after the first read.
    async fn read_back(
        &mut self,
        code: VcpCode,
        value: u16,
        old: VcpValue,
        wait: &mut ReplyWait,
    ) -> (SetOutcome, bool) {
        let (mut last, mut was_late) = (old, false);
        for (read, pause_ms) in PAUSES_MS.into_iter().enumerate() {
            if pause_ms > 0 {
                self.delay.delay_ms(pause_ms).await;
            }
            // A monitor that has changed its input, or switched off, no longer answers.
            let reading = self.get_with_wait(code, wait).await;
            let Ok(now) = reading else {
                return (SetOutcome::Unconfirmed, was_late);
            };
            was_late |= read > 0 && now.current != last.current;
            if [now.current, now.raw_current].contains(&value) {
                return (SetOutcome::Confirmed(now), was_late);
            }
            if now.current != old.current && now.current == last.current {
                break;
            }
            last = now;
        }
        let outcome = match (last.current, last.maximum) {
            (current, _) if current != old.current => SetOutcome::Differs(last),
            // That is how some monitors answer for a control that they cannot read.
            (0, 0) => SetOutcome::Unconfirmed,
            _ => SetOutcome::Kept(last),
        };
        (outcome, was_late)
    }
}
