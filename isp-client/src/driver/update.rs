//! The safe update: passes over the flash, repeated until no block is in doubt.

use embedded_hal::{delay::DelayNs, i2c::I2c};
#[cfg(feature = "async")]
use embedded_hal_async::{delay::DelayNs as DelayNsAsync, i2c::I2c as I2cAsync};

use super::Isp;
#[cfg(feature = "async")]
use super::IspAsync;
#[cfg(feature = "async")]
use crate::ImageAsync;
use crate::sample::Flash;
use crate::work::Work;
use crate::{
    Error, Finish, Image, Phase, Plan, Progress, Report, Step, Update, UpdateError, Verify,
};

/// How often a block is written before the update gives up on it.
const ROUNDS: u8 = 5;

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async", idents(I2c, DelayNs, Image)))]
impl<B: I2c, D: DelayNs> Isp<B, D> {
    /// Finds the blocks in which the flash differs from `image`. It reads the flash twice, so that
    /// one flipped bit cannot hide a difference. The plan includes any block that a stray write hit
    /// meanwhile, so carry it out.
    ///
    /// Cancelling it changes nothing.
    ///
    /// # Errors
    ///
    /// The image's error, [`Error::Ignored`], or as [`status`](Self::status).
    pub async fn plan<I: Image>(
        &mut self,
        image: &mut I,
        progress: &mut impl Progress,
    ) -> Result<Plan, UpdateError<B::Error, I::Error>> {
        let mut work = Work::new(self.memory(), image, progress);
        for _ in 0..2 {
            self.doubt_status();
            self.pass(Phase::Compare, &self.memory().blocks(), &mut work)
                .await?;
        }
        Ok(work.doubts)
    }

    /// Makes the flash hold `image`, checks it, and only then resets the chip.
    ///
    /// Before the first erase, every page of the image is fetched once and the adapter is tried, so
    /// an image that cannot be read or an adapter that cannot program does no harm. Except after
    /// Blank, each block is programmed and checked before the next is erased. A block that fails is
    /// written again, and so is any other that the same fault could have reached. A failure that
    /// repeats stops the update.
    ///
    /// If it fails or is cancelled, the chip stays in ISP with its flash partly written. **Keep the
    /// power on**, and update again with a new [`plan`](Self::plan) or [`Plan::ALL`].
    ///
    /// # Errors
    ///
    /// The image's error, or any [`Error`] that retries did not cure. After [`Error::Adapter`],
    /// nothing has been erased. A worn cell gives [`Error::Mismatch`], and a locked flash
    /// [`Error::Protected`] however the update is verified.
    pub async fn update<I: Image>(
        &mut self,
        image: &mut I,
        mut update: Update,
        progress: &mut impl Progress,
    ) -> Result<Report, UpdateError<B::Error, I::Error>> {
        let mut work = Work::new(self.memory(), image, progress);
        for page in 0..work.memory.pages() {
            Self::load(page as u8, &mut work).await?;
        }
        update.plan = (update
            .plan
            .blocks()
            .filter(|&block| work.memory.holds(block)))
        .collect();
        let mut plan = update.plan;
        let mut phase = self.begin(&update, &mut work).await?;
        for round in 1.. {
            if phase == Phase::Rewrite {
                self.rewrite(&plan, update.verify, &mut work).await?;
            } else {
                self.pass(phase, &plan, &mut work).await?;
            }
            let unchecked = phase == Phase::Program && work.flash == Flash::Untried;
            if update.verify == Verify::ReadBack || unchecked {
                self.pass(Phase::Compare, &plan, &mut work).await?;
            }
            // A bus that flipped one bit may have flipped several, and those can land anywhere.
            if update.verify == Verify::ReadBack && work.repairs > 0 && work.doubts.is_empty() {
                self.pass(Phase::Compare, &self.memory().blocks(), &mut work)
                    .await?;
            }
            (phase, plan) = (Phase::Rewrite, core::mem::take(&mut work.doubts));
            match work.fault.take() {
                Some(error) if round == ROUNDS && !plan.is_empty() => return Err(error.into()),
                _ if plan.is_empty() => break,
                _ => work.repairs += plan.len(),
            }
        }
        let restart = match update.finish {
            Finish::Reset => Some(self.reset().await?),
            Finish::StayInIsp => None,
        };
        let repairs = work.repairs;
        Ok(Report { repairs, restart })
    }

    /// Proves the path, sends Blank if the update starts with it, and says how to write the blocks.
    async fn begin<I>(
        &mut self,
        update: &Update,
        work: &mut Work<'_, I, impl Progress, B::Error>,
    ) -> Result<Phase, Error<B::Error>> {
        self.doubt_status();
        let Some(first) = update.plan.blocks().next() else {
            return Ok(Phase::Rewrite);
        };
        for attempt in 1.. {
            match self
                .prove_path(first, update.plan.len(), &mut work.frame)
                .await
            {
                Ok(()) => break,
                Err(error) if attempt == ROUNDS => return Err(error),
                Err(error) => work.note(first, error)?,
            }
        }
        let blanked = update.blank && self.try_blank().await?;
        Ok(if blanked {
            Phase::Program
        } else {
            Phase::Rewrite
        })
    }

    /// Erases and programs the blocks of `plan`, and leaves none until it has passed its checks.
    async fn rewrite<I: Image>(
        &mut self,
        plan: &Plan,
        verify: Verify,
        work: &mut Work<'_, I, impl Progress, B::Error>,
    ) -> Result<(), UpdateError<B::Error, I::Error>> {
        for step in steps(Phase::Rewrite, plan) {
            work.progress.step(step);
            let block = step.block;
            for attempt in 1.. {
                let mut outcome = self.work_on(block, step.phase, work).await;
                if outcome.is_ok() && reads_back_at_once(verify, step, work.flash) {
                    outcome = self.work_on(block, Phase::Compare, work).await;
                }
                match outcome {
                    Err(UpdateError::Chip(error)) if attempt < ROUNDS => {
                        // The trial cannot find an adapter that spoils only some long messages.
                        if let Error::Corrupted { .. } = error {
                            let length = self.path.write_length(self.path.proven_write);
                            self.path.shorten(1 + length, attempt);
                        }
                        work.note(block, error)?;
                        work.repairs += 1;
                    }
                    outcome => {
                        outcome?;
                        work.doubts.remove(block);
                        break;
                    }
                }
            }
        }
        Ok(())
    }

    /// Programs or compares the blocks of `plan`, and notes the ones that fail.
    async fn pass<I: Image>(
        &mut self,
        phase: Phase,
        plan: &Plan,
        work: &mut Work<'_, I, impl Progress, B::Error>,
    ) -> Result<(), UpdateError<B::Error, I::Error>> {
        for step in steps(phase, plan) {
            work.progress.step(step);
            match self.work_on(step.block, phase, work).await {
                Err(UpdateError::Chip(error)) => work.note(step.block, error)?,
                outcome => outcome?,
            }
        }
        Ok(())
    }
}

fn steps(phase: Phase, plan: &Plan) -> impl Iterator<Item = Step> {
    let total = plan.len();
    plan.blocks().enumerate().map(move |(done, block)| Step {
        phase,
        block,
        done,
        total,
    })
}

/// Whether to read a rewritten block back before the next is erased.
fn reads_back_at_once(verify: Verify, step: Step, flash: Flash) -> bool {
    match verify {
        // The first block stands trial for the rest, which are read back at the end.
        Verify::ReadBack => step.done == 0 && step.total > 1,
        // A block with nothing to program gives the CRC nothing to check.
        Verify::Crc => flash == Flash::Untried,
    }
}
