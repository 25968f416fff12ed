//! Writing or comparing one block of an image.

use embedded_hal::{delay::DelayNs, i2c::I2c};
#[cfg(feature = "async")]
use embedded_hal_async::{delay::DelayNs as DelayNsAsync, i2c::I2c as I2cAsync};

use super::Isp;
#[cfg(feature = "async")]
use super::IspAsync;
use super::control::Expect;
#[cfg(feature = "async")]
use crate::ImageAsync;
use crate::frame::Frame;
use crate::geometry::address_of;
use crate::sample::{Flash, Sample};
use crate::work::Work;
use crate::{Block, Error, Image, Phase, Progress, UpdateError};

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async", idents(I2c, DelayNs, Image)))]
impl<B: I2c, D: DelayNs> Isp<B, D> {
    /// Does to `block` what `phase` says.
    ///
    /// A locked flash passes every check of the CRC, so a few bytes are read before and after they
    /// are programmed: in each block that was erased by itself, and after Blank until the flash has
    /// been seen to change.
    pub(super) async fn work_on<I: Image>(
        &mut self,
        block: Block,
        phase: Phase,
        work: &mut Work<'_, I, impl Progress, B::Error>,
    ) -> Result<(), UpdateError<B::Error, I::Error>> {
        if phase == Phase::Rewrite {
            self.erase(block).await?;
        }
        let mut seen = match phase {
            Phase::Rewrite => Flash::Untried,
            _ => work.flash,
        };
        for page in block.pages() {
            Self::load(page, work).await?;
            let frame = &mut work.frame;
            if phase == Phase::Compare {
                self.compare(address_of(page, 0), frame.page()).await?;
            } else if seen == Flash::Untried {
                seen = self.program_sampled(page, frame).await?;
            } else {
                self.program_page(page, frame).await?;
            }
        }
        match seen {
            // Only now, since a flash that merely cannot be read must still get the whole block.
            Flash::Stuck => return Err(Error::Protected(block).into()),
            Flash::Changes => work.flash = seen,
            Flash::Untried => {}
        }
        Ok(())
    }

    /// Takes `page` of the image in hand.
    pub(super) async fn load<I: Image>(
        page: u8,
        work: &mut Work<'_, I, impl Progress, B::Error>,
    ) -> Result<(), UpdateError<B::Error, I::Error>> {
        let read = Image::read_page(work.image, page, work.frame.page_mut()).await;
        work.memory.fill_unstored_bits(work.frame.page_mut());
        read.map_err(UpdateError::Source)
    }

    async fn program_sampled(
        &mut self,
        page: u8,
        frame: &mut Frame,
    ) -> Result<Flash, Error<B::Error>> {
        let sample = Sample::of(frame);
        let (mut erased, mut programmed) = ([0; Sample::LEN], [0; Sample::LEN]);
        let address = address_of(page, sample.low);
        self.fetch(address, &mut erased).await?;
        // From a wrong low address, that read may have carried into the next page.
        self.observe(Expect::Status).await?;
        self.program_page(page, frame).await?;
        self.fetch(address, &mut programmed).await?;
        Ok(sample.judge(erased, programmed))
    }
}
