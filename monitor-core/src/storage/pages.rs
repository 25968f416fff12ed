//! Flash whose erase is all or nothing.
//!
//! `sequential-storage` reads a page's state from a marker at each end. An erase that is cut short
//! may leave any mix of old and erased bits, and so a wrong state. Here each page starts with two
//! tags, and reads as blank unless the first is [`SEAL`] and the second is unwritten. Erasing
//! only writes the second tag. The real erase comes ahead of time, or else before the page's next
//! write, and the seal after it.
//!
//! The log makes room by erasing its oldest page. After enough torn saves in a row that page holds
//! the only sound record, so it is refused, and the youngest page is given up in its place.

use core::cell::Cell;

use embedded_storage::nor_flash::{NorFlash, NorFlashErrorKind};
use embedded_storage_async::nor_flash as twin;

const TAG_LEN: u32 = 8;
const SEAL: Tag = Tag(*b"MONITOR1");
const RETIRED: Tag = Tag([0x00; TAG_LEN as usize]);
const BLANK: u8 = 0xFF;
const FAILED: NorFlashErrorKind = NorFlashErrorKind::Other;

#[repr(align(4))] // Some flash controllers need an aligned buffer.
struct Tag([u8; TAG_LEN as usize]);

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct PageNumber(pub(super) u32);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum PageState {
    /// It can be written with no erase.
    Ready,
    /// The log has written to it.
    InUse,
    /// It has been retired, or holds something else.
    Dirty,
}

/// A ban on real erases, and whether one has been needed since.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Erasing {
    Forbidden,
    Refused,
}

pub(super) struct AtomicPages<'a, F, const PAGES: u32> {
    pub(super) flash: &'a mut F,
    /// The log does not say where a record is, but its reads do.
    pub(super) last_read: &'a Cell<PageNumber>,
    /// The page that must not be erased.
    pub(super) keep: Option<PageNumber>,
    /// With a ban, a write that needs an erase first fails.
    pub(super) erasing: Option<&'a Cell<Erasing>>,
}

/// A place in the real flash.
struct Place {
    page: u32,
    address: u32,
    is_sealed: bool,
}

impl<F: NorFlash, const PAGES: u32> AtomicPages<'_, F, PAGES> {
    /// What is left of a page after its tags.
    pub(super) const SIZE: u32 = F::ERASE_SIZE as u32 - 2 * TAG_LEN;

    fn locate(&mut self, offset: u32) -> Result<Place, F::Error> {
        let index = offset / Self::SIZE;
        let page = index * F::ERASE_SIZE as u32;
        self.last_read.set(PageNumber(index));
        let (mut first, mut second) = (RETIRED, RETIRED);
        self.flash.read(page, &mut first.0)?;
        self.flash.read(page + TAG_LEN, &mut second.0)?;
        Ok(Place {
            page,
            address: offset + (index + 1) * 2 * TAG_LEN,
            is_sealed: u64::from_ne_bytes(first.0) == u64::from_ne_bytes(SEAL.0)
                && u64::from_ne_bytes(second.0) == u64::MAX,
        })
    }

    fn read_page(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), F::Error> {
        let place = self.locate(offset)?;
        if place.is_sealed {
            return self.flash.read(place.address, bytes);
        }
        bytes.fill(BLANK);
        Ok(())
    }

    fn write_page(&mut self, offset: u32, bytes: &[u8]) -> Result<(), F::Error> {
        let place = self.locate(offset)?;
        if !place.is_sealed {
            self.open_page(PageNumber(offset / Self::SIZE))?;
        }
        self.flash.write(place.address, bytes)
    }

    pub(super) fn state(&mut self, PageNumber(index): PageNumber) -> Result<PageState, F::Error> {
        let place = self.locate(index * Self::SIZE)?;
        let (start, if_written) = match place.is_sealed {
            true => (place.address, PageState::InUse),
            false => (place.page, PageState::Dirty),
        };
        let mut word = RETIRED;
        for address in (start..place.page + F::ERASE_SIZE as u32).step_by(word.0.len()) {
            self.flash.read(address, &mut word.0)?;
            if word.0 != [BLANK; TAG_LEN as usize] {
                return Ok(if_written);
            }
        }
        Ok(PageState::Ready)
    }

    /// Seals a page that is not sealed, after erasing it unless it is blank.
    pub(super) fn open_page(&mut self, number: PageNumber) -> Result<(), F::Error> {
        let page = number.0 * F::ERASE_SIZE as u32;
        if self.state(number)? == PageState::Dirty {
            self.flash.erase(page, page + F::ERASE_SIZE as u32)?;
        }
        self.flash.write(page, &SEAL.0)
    }

    pub(super) fn retire_page(&mut self, PageNumber(index): PageNumber) -> Result<(), F::Error> {
        let place = self.locate(index * Self::SIZE)?;
        if place.is_sealed {
            self.flash.write(place.page + TAG_LEN, &RETIRED.0)?;
        }
        Ok(())
    }
}

impl<F: NorFlash, const PAGES: u32> twin::ErrorType for AtomicPages<'_, F, PAGES> {
    type Error = NorFlashErrorKind;
}

// `sequential-storage` never reads, writes or erases across the end of a page.
impl<F: NorFlash, const PAGES: u32> twin::ReadNorFlash for AtomicPages<'_, F, PAGES> {
    const READ_SIZE: usize = F::READ_SIZE;

    async fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), Self::Error> {
        self.read_page(offset, bytes).map_err(|_| FAILED)
    }

    fn capacity(&self) -> usize {
        self.flash.capacity() / F::ERASE_SIZE * Self::SIZE as usize
    }
}

impl<F: NorFlash, const PAGES: u32> twin::NorFlash for AtomicPages<'_, F, PAGES> {
    const WRITE_SIZE: usize = F::WRITE_SIZE;
    const ERASE_SIZE: usize = Self::SIZE as usize;

    async fn erase(&mut self, from: u32, _: u32) -> Result<(), Self::Error> {
        let page = PageNumber(from / Self::SIZE);
        if Some(page) != self.keep {
            return self.retire_page(page).map_err(|_| FAILED);
        }
        _ = self.retire_page(PageNumber(page.0.checked_sub(1).unwrap_or(PAGES - 1)));
        Err(FAILED)
    }

    async fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Self::Error> {
        let page = PageNumber(offset / Self::SIZE);
        if let Some(erasing) = self.erasing
            && !self.locate(offset).map_err(|_| FAILED)?.is_sealed
            && self.state(page).map_err(|_| FAILED)? == PageState::Dirty
        {
            erasing.set(Erasing::Refused);
            return Err(FAILED);
        }
        self.write_page(offset, bytes).map_err(|_| FAILED)
    }
}
