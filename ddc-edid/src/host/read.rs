//! Reading an EDID block by block, with retries and smaller reads.

use embedded_hal::delay::DelayNs;
use embedded_hal::i2c::I2c;
#[cfg(feature = "async")]
use embedded_hal_async::{delay::DelayNs as DelayNsAsync, i2c::I2c as I2cAsync};

use super::segment::shows_latched_segment;
use super::{Ddc, EnhancedDdc, RETRY_PAUSE_US};
#[cfg(feature = "async")]
use super::{DdcAsync, EnhancedDdcAsync};
use crate::edid::block::{self, BLOCK_LEN, Block};
use crate::{Edid, Error, Shortfall};

/// Bytes a read, at each attempt on a block. The first size comes twice because a display that is
/// still in DDC1 misses the first START.
const READ_SIZES: [u8; 7] = [128, 128, 32, 4, 1, 1, 1];
/// However the blocks before it went, a block gets the last three attempts.
const LATEST_FIRST_ATTEMPT: usize = 4;

const FIRST_SEGMENT_BLOCKS: usize = 2;

/// A block is filled with this, plus the attempt's number, before each read. It is still there if
/// the adapter drops the end of a long read.
const FILLER: u8 = 0xA5;

/// How far the blocks of an EDID can be addressed.
#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async", idents(I2c)))]
trait Reach<B: I2c> {
    const BLOCKS: usize;

    async fn read_later_segment(
        bus: &mut B,
        at: [u8; 2],
        buffer: &mut [u8],
    ) -> Result<(), B::Error>;
}

struct FirstSegment;
struct AllSegments;

#[maybe_async_cfg::maybe(
    sync(keep_self),
    async(feature = "async", keep_self, idents(I2c, Reach))
)]
impl<B: I2c> Reach<B> for FirstSegment {
    const BLOCKS: usize = FIRST_SEGMENT_BLOCKS;

    async fn read_later_segment(_: &mut B, _: [u8; 2], _: &mut [u8]) -> Result<(), B::Error> {
        Ok(())
    }
}

#[maybe_async_cfg::maybe(
    sync(keep_self),
    async(feature = "async", keep_self, idents(EnhancedDdc, Reach))
)]
impl<B: EnhancedDdc> Reach<B> for AllSegments {
    const BLOCKS: usize = 256;

    async fn read_later_segment(
        bus: &mut B,
        at: [u8; 2],
        buffer: &mut [u8],
    ) -> Result<(), B::Error> {
        let [segment, offset] = at;
        bus.read_segment(segment, offset, buffer).await
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Sound,
    Damaged,
    /// An extension in place of the base block, or the other way round.
    Misplaced,
    /// Sound, but it needed a second read to agree, and none did.
    Unconfirmed,
}

impl Verdict {
    fn of(block: &Block, is_base: bool) -> Self {
        if block::resembles_base(block) != is_base {
            Self::Misplaced
        } else if block::is_intact(block) && !(is_base && block::header_errors(block) > 0) {
            Self::Sound
        } else {
            Self::Damaged
        }
    }
}

/// Compares two reads of a block without a second buffer.
fn fingerprint(block: &Block) -> u32 {
    let mix = |hash: u32, byte: &u8| hash.wrapping_mul(65_599).wrapping_add((*byte).into());
    block.iter().fold(0, mix)
}

#[maybe_async_cfg::maybe(
    sync(keep_self),
    async(feature = "async", idents(I2c, DelayNs, Reach, EnhancedDdc))
)]
impl<B: I2c, D: DelayNs> Ddc<B, D> {
    /// Reads the EDID into `buffer` and checks its header and checksums.
    ///
    /// A plain `I2c` reaches two blocks, so 256 bytes of buffer are enough. A bad block is read
    /// again, in ever smaller pieces. Cancelling leaves the display as it was.
    ///
    /// # Errors
    /// After [`Error::Damaged`] and [`Error::Incomplete`], `buffer` holds
    /// [`bytes_read`](Error::bytes_read) bytes that [`Edid::new`] accepts. [`Error::Bus`],
    /// [`Error::NoEdid`], [`Error::Unstable`] and [`Error::BufferTooSmall`] give nothing.
    pub async fn read_edid<'b>(
        &mut self,
        buffer: &'b mut [u8],
    ) -> Result<Edid<'b>, Error<B::Error>> {
        self.read_blocks::<FirstSegment>(buffer).await
    }

    /// Like [`read_edid`](Self::read_edid), for an EDID of any length up to
    /// [`MAX_LEN`](crate::edid::MAX_LEN). The segment pointer is used only past 256 bytes, and
    /// is then set back to 0, unless the call is cancelled.
    ///
    /// # Errors
    /// As for [`read_edid`](Self::read_edid). [`Shortfall::NeedsEnhancedDdc`] means that the adapter
    /// refuses the transfer.
    pub async fn read_edid_enhanced<'b>(
        &mut self,
        buffer: &'b mut [u8],
    ) -> Result<Edid<'b>, Error<B::Error>>
    where
        B: EnhancedDdc,
    {
        let mut outcome = self.read_blocks::<AllSegments>(buffer).await;
        if let Err(Error::Incomplete { length, reason }) = &mut outcome
            && matches!(reason, Shortfall::NoAnswer(_))
            && *length == FIRST_SEGMENT_BLOCKS * BLOCK_LEN
            && self.adapter_lacks_e_ddc().await
        {
            *reason = Shortfall::NeedsEnhancedDdc;
        }
        outcome
    }

    async fn read_blocks<'b, R: Reach<B>>(
        &mut self,
        buffer: &'b mut [u8],
    ) -> Result<Edid<'b>, Error<B::Error>> {
        let blocks = buffer.as_chunks_mut().0;
        let mut first_attempt = 0;
        let mut first_damaged = None;
        let (mut count, mut extensions) = (0, 0);
        let (mut left_first_segment, mut unstable) = (false, false);
        let shortfall = loop {
            if count > usize::from(extensions) {
                break None;
            }
            if count == R::BLOCKS {
                break Some(Shortfall::NeedsEnhancedDdc);
            }
            let Some(block) = blocks.get_mut(count) else {
                break Some(Shortfall::BufferFull);
            };
            left_first_segment = count >= FIRST_SEGMENT_BLOCKS;
            match self.read_block::<R>(count, block, &mut first_attempt).await {
                Ok(Verdict::Sound) => {}
                Ok(Verdict::Damaged) => first_damaged = first_damaged.or(Some(count as u8)),
                Ok(Verdict::Misplaced) => break Some(Shortfall::Wrapped),
                Ok(Verdict::Unconfirmed) => {
                    unstable = true;
                    break None;
                }
                Err(error) => break Some(Shortfall::NoAnswer(error)),
            }
            match count {
                0 => extensions = block[126],
                1 => extensions = block::overriding_count(block).unwrap_or(extensions),
                _ => {}
            }
            count += 1;
        };
        if left_first_segment {
            self.clear_segment().await;
        }
        let length = count * BLOCK_LEN;
        match (first_damaged, shortfall) {
            _ if unstable => Err(Error::Unstable),
            (Some(block), _) => Err(Error::Damaged { block, length }),
            (None, Some(reason)) if length > 0 => Err(Error::Incomplete { length, reason }),
            (None, Some(Shortfall::NoAnswer(error))) => Err(Error::Bus(error)),
            (None, Some(Shortfall::BufferFull)) => Err(Error::BufferTooSmall),
            _ => Edid::new(buffer.get(..length).unwrap_or_default()).map_err(|_| Error::NoEdid),
        }
    }

    /// Reads one block, and leaves `first_attempt` at the size that worked.
    ///
    /// One checksum in 256 is right by luck, so after a bad read two good ones must agree. So must
    /// two reads through the segment pointer, where a slip gives a sound block from elsewhere.
    async fn read_block<R: Reach<B>>(
        &mut self,
        index: usize,
        block: &mut Block,
        first_attempt: &mut usize,
    ) -> Result<Verdict, B::Error> {
        let mut outcome = Ok(Verdict::Misplaced);
        let mut needs_second_read = index >= FIRST_SEGMENT_BLOCKS;
        let mut previous = None;
        let mut attempt = *first_attempt;
        while let Some(size) = READ_SIZES.get(attempt) {
            let size = usize::from(*size).min(self.limit.bytes());
            let filler = FILLER + attempt as u8;
            block.fill(filler);
            let read = self.read_pieces::<R>(index, block, size).await;
            outcome = read.map(|()| Verdict::of(block, index == 0));
            match outcome {
                Ok(Verdict::Sound) => {
                    let current = Some(fingerprint(block));
                    needs_second_read |= block.ends_with(&[filler; 2]);
                    if !needs_second_read || previous == current {
                        break;
                    }
                    (previous, outcome) = (current, Ok(Verdict::Unconfirmed));
                }
                Ok(_) => {
                    needs_second_read = true;
                    if index == 0 && shows_latched_segment(block) {
                        self.clear_segment().await;
                    }
                }
                Err(_) => self.delay.delay_us(RETRY_PAUSE_US).await,
            }
            attempt += 1;
        }
        *first_attempt = (attempt - usize::from(needs_second_read)).min(LATEST_FIRST_ATTEMPT);
        outcome
    }

    async fn read_pieces<R: Reach<B>>(
        &mut self,
        index: usize,
        mut rest: &mut [u8],
        size: usize,
    ) -> Result<(), B::Error> {
        let mut position = index * BLOCK_LEN;
        while let Some(piece @ [_, ..]) = rest.split_off_mut(..size.min(rest.len())) {
            match (position as u16).to_be_bytes() {
                // Older displays do not acknowledge the segment pointer.
                [0, offset] => self.read_at(offset, piece).await?,
                at => R::read_later_segment(&mut self.bus, at, piece).await?,
            }
            position += size;
        }
        Ok(())
    }
}
