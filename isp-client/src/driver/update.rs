//! The safe update: passes over the flash, repeated until every block has passed its checks.

use embedded_hal::{delay::DelayNs, i2c::I2c};
#[cfg(feature = "async")]
use embedded_hal_async::{delay::DelayNs as DelayNsAsync, i2c::I2c as I2cAsync};

use super::Isp;
#[cfg(feature = "async")]
use super::IspAsync;
#[cfg(feature = "async")]
use crate::ImageAsync;
use crate::layout::{Sector, Sectors};
use crate::sample::FlashState;
use crate::work::UpdateState;
use crate::{
    Error, Finish, Image, Memory, Phase, Plan, Progress, Report, Step, Update, UpdateError, Verify,
};

/// How often a block is written before the update gives up on it.
const ROUNDS: u8 = 5;

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async", idents(I2c, DelayNs, Image)))]
impl<B: I2c, D: DelayNs> Isp<B, D> {
    /// Finds the blocks in which the flash differs from `image`. It reads the flash twice, so that
    /// one flipped bit cannot hide a difference. The plan includes any block that a stray write hit
    /// meanwhile, so carry it out. For a font, it has every block that shares eight glyphs with a
    /// difference.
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
        let memory = self.memory();
        let mut work = UpdateState::new(memory, image, progress);
        let all = memory.sectors_of(&Plan::ALL);
        let differing = self.differing(&all, &mut work).await?;
        let mut plan = Plan::NONE;
        for sector in differing.iter() {
            plan.extend(memory.blocks_of(sector));
        }
        Ok(plan)
    }

    async fn differing<I: Image>(
        &mut self,
        among: &Sectors,
        work: &mut UpdateState<'_, I, impl Progress, B::Error>,
    ) -> Result<Sectors, UpdateError<B::Error, I::Error>> {
        for _ in 0..2 {
            self.invalidate_status();
            self.pass(Phase::Compare, among, work).await?;
        }
        work.fault = None;
        Ok(core::mem::take(&mut work.suspects))
    }

    /// Makes the flash hold `image`, checks it, and only then resets the chip.
    ///
    /// Before the first erase, every page of the image is fetched once and the adapter is tested,
    /// so an image that cannot be read or an adapter that cannot program does no harm. Except after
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
        update: Update,
        progress: &mut impl Progress,
    ) -> Result<Report, UpdateError<B::Error, I::Error>> {
        let memory = self.memory();
        let mut work = UpdateState::new(memory, image, progress);
        for page in 0..memory.pages() {
            let read = Image::read_page(work.image, page as u8, work.frame.page_mut()).await;
            read.map_err(UpdateError::Source)?;
        }
        let mut plan = memory.sectors_of(&update.plan);
        // A block of a font reaches into up to three sectors, and a change may be in only one.
        if memory.is_font() {
            work.reports_suspects = false;
            plan = self.differing(&plan, &mut work).await?;
            work.reports_suspects = true;
        }
        let mut phase = self.begin(&plan, &update, &mut work).await?;
        for round in 1.. {
            if phase == Phase::Rewrite {
                self.rewrite(&plan, update.verify, &mut work).await?;
            } else {
                self.pass(phase, &plan, &mut work).await?;
            }
            let unchecked = phase == Phase::Program && work.flash == FlashState::Untested;
            if update.verify == Verify::ReadBack || unchecked {
                self.pass(Phase::Compare, &plan, &mut work).await?;
            }
            // A bus that flipped one bit may have flipped several, and those can land anywhere.
            if update.verify == Verify::ReadBack && work.repairs > 0 && work.suspects.is_empty() {
                self.pass(Phase::Compare, &memory.sectors_of(&Plan::ALL), &mut work)
                    .await?;
            }
            (phase, plan) = (Phase::Rewrite, core::mem::take(&mut work.suspects));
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
        Ok(Report::new(work.repairs, restart))
    }

    /// Tests the adapter, sends Blank if the update starts with it, and returns the first phase.
    async fn begin<I>(
        &mut self,
        plan: &Sectors,
        update: &Update,
        work: &mut UpdateState<'_, I, impl Progress, B::Error>,
    ) -> Result<Phase, Error<B::Error>> {
        self.invalidate_status();
        let Some(first) = plan.iter().next() else {
            return Ok(Phase::Rewrite);
        };
        for attempt in 1.. {
            match self.test_adapter(first, plan.len(), &mut work.frame).await {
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

    /// Erases and programs the blocks of `plan`, and retries each before going on to the next.
    async fn rewrite<I: Image>(
        &mut self,
        plan: &Sectors,
        verify: Verify,
        work: &mut UpdateState<'_, I, impl Progress, B::Error>,
    ) -> Result<(), UpdateError<B::Error, I::Error>> {
        for (sector, step) in steps(work.memory, Phase::Rewrite, plan) {
            work.progress.step(step);
            for attempt in 1.. {
                let mut outcome = self.process_sector(sector, step.phase, work).await;
                if outcome.is_ok() && reads_back_at_once(verify, step, work.flash) {
                    outcome = self.process_sector(sector, Phase::Compare, work).await;
                }
                match outcome {
                    Err(UpdateError::Chip(error)) if attempt < ROUNDS => {
                        // `test_adapter` misses an adapter that spoils only some long messages.
                        if let Error::Corrupted { .. } = error {
                            let length = self.link.write_length(self.link.tested_write);
                            self.link.shorten(1 + length, attempt);
                        }
                        work.note(sector, error)?;
                        work.repairs += 1;
                    }
                    outcome => {
                        outcome?;
                        work.suspects.remove(sector);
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
        plan: &Sectors,
        work: &mut UpdateState<'_, I, impl Progress, B::Error>,
    ) -> Result<(), UpdateError<B::Error, I::Error>> {
        for (sector, step) in steps(work.memory, phase, plan) {
            work.progress.step(step);
            match self.process_sector(sector, phase, work).await {
                Err(UpdateError::Chip(error)) => work.note(sector, error)?,
                outcome => outcome?,
            }
        }
        Ok(())
    }
}

fn steps(memory: Memory, phase: Phase, plan: &Sectors) -> impl Iterator<Item = (Sector, Step)> {
    let total = plan.len();
    plan.iter().enumerate().map(move |(done, sector)| {
        let [block, _] = memory.blocks_of(sector);
        (sector, Step::new(phase, block, done, total))
    })
}

/// Whether to read a rewritten block back before the next is erased.
fn reads_back_at_once(verify: Verify, step: Step, flash: FlashState) -> bool {
    match verify {
        // Read the first block back before erasing a second, so that a flash which cannot be read
        // back costs only one block. The rest are read at the end.
        Verify::ReadBack => step.done == 0 && step.total > 1,
        // A block with nothing to program gives the CRC nothing to check.
        Verify::Crc => flash == FlashState::Untested,
    }
}
