//! Writing or comparing one sector of an image.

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
use crate::geometry::{low_of, page_of};
use crate::image::copy_start;
use crate::layout::{Place, Sector};
use crate::sample::{FlashState, Sample};
use crate::work::UpdateState;
use crate::{ERASED, Error, GLYPH_SIZE, Image, Phase, Progress, UpdateError};

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async", idents(I2c, DelayNs, Image)))]
impl<B: I2c, D: DelayNs> Isp<B, D> {
    /// Rewrites, programs or compares `sector`, according to `phase`.
    ///
    /// A locked flash passes every check of the CRC, so a few bytes are read before and after they
    /// are programmed: in each block that was erased by itself, and after Blank until the flash has
    /// been seen to change.
    pub(super) async fn process_sector<I: Image>(
        &mut self,
        sector: Sector,
        phase: Phase,
        work: &mut UpdateState<'_, I, impl Progress, B::Error>,
    ) -> Result<(), UpdateError<B::Error, I::Error>> {
        if phase == Phase::Rewrite {
            self.erase(sector).await?;
        }
        let mut seen = match phase {
            Phase::Rewrite => FlashState::Untested,
            _ => work.flash,
        };
        let memory = self.memory();
        for start in memory.bytes_of(sector).step_by(memory.run_size()) {
            let address = start as u16;
            Self::load(address, work)
                .await
                .map_err(UpdateError::Source)?;
            let (place, frame) = (memory.place(address), &mut work.frame);
            if phase == Phase::Compare {
                self.compare(address, frame.bytes(place.offset, memory.run_size()))
                    .await?;
            } else if seen == FlashState::Untested {
                seen = self.program_sampled(place, frame).await?;
            } else {
                self.program_page(place.page, frame).await?;
            }
        }
        match seen {
            // Fail only after the whole block is written: the flash may be only read-protected.
            FlashState::Stuck => {
                let [block, _] = memory.blocks_of(sector);
                return Err(Error::Protected(block).into());
            }
            FlashState::Changes => work.flash = seen,
            FlashState::Untested => {}
        }
        Ok(())
    }

    /// Puts the image's run at `address` in the frame, at its place in the chip's page.
    async fn load<I: Image>(
        address: u16,
        work: &mut UpdateState<'_, I, impl Progress, B::Error>,
    ) -> Result<(), I::Error> {
        let (memory, frame) = (work.memory, &mut work.frame);
        if !memory.is_font() {
            return Image::read_page(work.image, page_of(address), frame.page_mut()).await;
        }
        // A glyph may start in one page of the image and end in the next.
        let (mut glyph, mut done) = ([ERASED; GLYPH_SIZE], 0);
        while let Some(rest @ [_, ..]) = glyph.get_mut(done..) {
            let from = address + done as u16;
            Image::read_page(work.image, page_of(from), frame.page_mut()).await?;
            let bytes = frame.bytes(low_of(from), rest.len());
            copy_start(rest, bytes);
            done += bytes.len();
        }
        memory.fill_unstored_bits(&mut glyph);
        frame.load(memory.place(address).offset, &glyph);
        Ok(())
    }

    async fn program_sampled(
        &mut self,
        Place { page, offset }: Place,
        frame: &mut Frame,
    ) -> Result<FlashState, Error<B::Error>> {
        let sample = Sample::of(frame, self.memory(), offset);
        let (mut erased, mut programmed) = ([0; Sample::LEN], [0; Sample::LEN]);
        let address = self.memory().address(page, sample.low);
        self.fetch(address, &mut erased).await?;
        // From a wrong low address, that read may have carried into the next page.
        self.refresh_status(Expect::Status).await?;
        self.program_page(page, frame).await?;
        self.fetch(address, &mut programmed).await?;
        Ok(sample.classify(erased, programmed))
    }
}
