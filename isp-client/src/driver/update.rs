//! The safe update: passes over the flash, repeated until no block is in doubt.

use embedded_hal::{delay::DelayNs, i2c::I2c};
#[cfg(feature = "async")]
use embedded_hal_async::{delay::DelayNs as DelayNsAsync, i2c::I2c as I2cAsync};

use super::Isp;
#[cfg(feature = "async")]
use super::IspAsync;
#[cfg(feature = "async")]
use crate::ImageAsync;
use crate::frame::Frame;
use crate::geometry::address_of;
use crate::{
    Block, Command, Error, FLASH_SIZE, Finish, Image, PAGE_SIZE, Phase, Plan, Progress, Report,
    Step, Update, UpdateError, Verify,
};

/// How often a block is written before the update gives up on it.
const ROUNDS: u8 = 5;

/// The blocks that need writing again, and the first reason.
struct Doubts<E> {
    blocks: Plan,
    first: Option<Error<E>>,
}

impl<E> Doubts<E> {
    // Not a constant, which would be copied from flash with `memcpy`.
    fn none() -> Self {
        Self {
            blocks: Plan::NONE,
            first: None,
        }
    }

    /// Notes every block that `error` in `block` puts in doubt, or hands back an error that
    /// rewriting cannot cure.
    fn note(
        &mut self,
        block: Block,
        error: Error<E>,
        progress: &mut impl Progress,
    ) -> Result<(), Error<E>> {
        let also_hit = match error {
            // A write from a wrong low address may have carried into the next page.
            Error::Corrupted { address } => address.wrapping_add(PAGE_SIZE as u16),
            Error::StrayWrite { address } | Error::Mismatch { address, .. } => address,
            _ => return Err(error),
        };
        self.add(block, progress);
        self.add(Block::containing(also_hit), progress);
        self.first.get_or_insert(error);
        Ok(())
    }

    fn add(&mut self, block: Block, progress: &mut impl Progress) {
        if self.blocks.insert(block) {
            progress.suspect(block);
        }
    }
}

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
        let mut doubts = Doubts::none();
        for _ in 0..2 {
            self.pass(Phase::Compare, &Plan::ALL, image, &mut doubts, progress)
                .await?;
        }
        Ok(doubts.blocks)
    }

    /// Makes the flash hold `image`, checks it, and only then resets the chip.
    ///
    /// Every page of the image is fetched once before the first erase, so an image that cannot be
    /// read does no harm. A block that fails is written again, and so is any other that the same
    /// fault could have reached.
    ///
    /// If it fails or is cancelled, the chip stays in ISP with its flash partly written. **Keep the
    /// power on**, and update again with a new [`plan`](Self::plan) or [`Plan::ALL`].
    ///
    /// # Errors
    ///
    /// The image's error, or any [`Error`] that retries did not cure. A worn cell gives
    /// [`Error::Mismatch`] once every other block is written.
    pub async fn update<I: Image>(
        &mut self,
        image: &mut I,
        update: Update,
        progress: &mut impl Progress,
    ) -> Result<Report, UpdateError<B::Error, I::Error>> {
        Self::check_readable(image)
            .await
            .map_err(UpdateError::Source)?;
        let mut phase = Phase::Rewrite;
        if update.blank && self.try_erase(Command::Blank, Block::containing(0)).await? {
            phase = Phase::Program;
        }
        let mut plan = update.plan;
        let mut repairs = 0;
        for round in 1.. {
            let mut doubts = Doubts::none();
            self.pass(phase, &plan, image, &mut doubts, progress)
                .await?;
            if update.verify == Verify::ReadBack {
                self.pass(Phase::Compare, &plan, image, &mut doubts, progress)
                    .await?;
                // A bus that flipped one bit may have flipped several, and those can land anywhere.
                if repairs > 0 && doubts.first.is_none() {
                    self.pass(Phase::Compare, &Plan::ALL, image, &mut doubts, progress)
                        .await?;
                }
            }
            match doubts.first {
                None => break,
                Some(error) if round == ROUNDS => return Err(error.into()),
                Some(_) => {}
            }
            (phase, plan) = (Phase::Rewrite, doubts.blocks);
            repairs += plan.len();
        }
        let restart = match update.finish {
            Finish::Reset => Some(self.reset().await?),
            Finish::StayInIsp => None,
        };
        Ok(Report { repairs, restart })
    }

    // Inlined, its page would stay on the stack under the page of every pass.
    #[inline(never)]
    async fn check_readable<I: Image>(image: &mut I) -> Result<(), I::Error> {
        let mut frame = Frame::erased();
        for page in 0..FLASH_SIZE / PAGE_SIZE {
            Image::read_page(image, page as u8, frame.page_mut()).await?;
        }
        Ok(())
    }

    async fn pass<I: Image>(
        &mut self,
        phase: Phase,
        plan: &Plan,
        image: &mut I,
        doubts: &mut Doubts<B::Error>,
        progress: &mut impl Progress,
    ) -> Result<(), UpdateError<B::Error, I::Error>> {
        self.known = false;
        let total = plan.len();
        for (done, block) in plan.blocks().enumerate() {
            progress.step(Step {
                phase,
                block,
                done,
                total,
            });
            match self.work_on(block, phase, image).await {
                Err(UpdateError::Chip(error)) => doubts.note(block, error, progress)?,
                outcome => outcome?,
            }
        }
        Ok(())
    }

    async fn work_on<I: Image>(
        &mut self,
        block: Block,
        phase: Phase,
        image: &mut I,
    ) -> Result<(), UpdateError<B::Error, I::Error>> {
        if phase == Phase::Rewrite {
            self.erase_block(block).await?;
        }
        let mut frame = Frame::erased();
        for page in block.pages() {
            Image::read_page(image, page, frame.page_mut())
                .await
                .map_err(UpdateError::Source)?;
            match phase {
                Phase::Compare => self.compare(address_of(page, 0), frame.page()).await?,
                Phase::Rewrite | Phase::Program => self.program_page(page, &mut frame).await?,
            }
        }
        Ok(())
    }
}
