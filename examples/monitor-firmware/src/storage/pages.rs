//! Flash whose erase is all or nothing.
//!
//! `sequential-storage` reads a page's state from a marker at each end. An erase that is cut short
//! may leave any mix of old and erased bits, and so a wrong state. Here each page starts with two
//! tags, and reads as blank unless the first is [`SEAL`] and the second is unwritten. Erasing
//! only writes the second tag. The real erase comes before the page's next write, and the seal
//! after it.

use embedded_storage::nor_flash::NorFlash;
use embedded_storage_async::nor_flash as twin;

const TAG_LEN: u32 = 8;
const SEAL: Tag = Tag(*b"MONITOR1");
const RETIRED: Tag = Tag([0x00; TAG_LEN as usize]);
const BLANK: u8 = 0xFF;

#[repr(align(4))] // Some flash controllers need an aligned buffer.
struct Tag([u8; TAG_LEN as usize]);

pub(super) struct AtomicPages<F>(pub(super) F);

/// A place in the real flash.
struct Place {
    page: u32,
    address: u32,
    is_sealed: bool,
}

impl<F: NorFlash> AtomicPages<F> {
    /// What is left of a page after its tags.
    pub(super) const SIZE: u32 = F::ERASE_SIZE as u32 - 2 * TAG_LEN;

    fn locate(&mut self, offset: u32) -> Result<Place, F::Error> {
        let index = offset / Self::SIZE;
        let page = index * F::ERASE_SIZE as u32;
        let (mut first, mut second) = (RETIRED, RETIRED);
        self.0.read(page, &mut first.0)?;
        self.0.read(page + TAG_LEN, &mut second.0)?;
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
            return self.0.read(place.address, bytes);
        }
        bytes.fill(BLANK);
        Ok(())
    }

    fn write_page(&mut self, offset: u32, bytes: &[u8]) -> Result<(), F::Error> {
        let place = self.locate(offset)?;
        if !place.is_sealed {
            self.0
                .erase(place.page, place.page + F::ERASE_SIZE as u32)?;
            self.0.write(place.page, &SEAL.0)?;
        }
        self.0.write(place.address, bytes)
    }

    fn retire_pages(&mut self, mut from: u32, to: u32) -> Result<(), F::Error> {
        while from < to {
            let place = self.locate(from)?;
            if place.is_sealed {
                self.0.write(place.page + TAG_LEN, &RETIRED.0)?;
            }
            from += Self::SIZE;
        }
        Ok(())
    }
}

impl<F: NorFlash> twin::ErrorType for AtomicPages<F> {
    type Error = F::Error;
}

// `sequential-storage` never reads or writes across the end of a page.
impl<F: NorFlash> twin::ReadNorFlash for AtomicPages<F> {
    const READ_SIZE: usize = F::READ_SIZE;

    async fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), F::Error> {
        self.read_page(offset, bytes)
    }

    fn capacity(&self) -> usize {
        self.0.capacity() / F::ERASE_SIZE * Self::SIZE as usize
    }
}

impl<F: NorFlash> twin::NorFlash for AtomicPages<F> {
    const WRITE_SIZE: usize = F::WRITE_SIZE;
    const ERASE_SIZE: usize = Self::SIZE as usize;

    async fn erase(&mut self, from: u32, to: u32) -> Result<(), F::Error> {
        self.retire_pages(from, to)
    }

    async fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), F::Error> {
        self.write_page(offset, bytes)
    }
}
