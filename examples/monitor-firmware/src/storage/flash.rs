//! The settings as a log in NOR flash.

use core::fmt;

use embassy_futures::block_on;
use embedded_storage::nor_flash::NorFlash;
use sequential_storage::cache::{Cache, Uncached};
use sequential_storage::queue::{QueueConfig, QueueStorage};

use super::pages::AtomicPages;
use super::{Record, Storage, StorageError};

/// Keeps the settings in the first `PAGES` erase pages of a flash, through `sequential-storage`.
///
/// Each save appends a whole record with a CRC, and the last sound one counts. The oldest page is
/// erased when room runs out, so nothing that is still needed ever has to be moved. The pages need
/// not be blank to begin with.
///
/// There must be at least two pages, of at least 512 bytes, with words of 1, 2, 4 or 8 bytes. The
/// compiler checks that.
pub struct FlashStorage<F: NorFlash, const PAGES: u32> {
    log: QueueStorage<AtomicPages<F>, Cache<Uncached, Uncached, Uncached, ()>>,
}

impl<F: NorFlash, const PAGES: u32> FlashStorage<F, PAGES> {
    /// Takes the flash, and does no I/O.
    pub const fn new(flash: F) -> Self {
        let config = const {
            assert!(PAGES >= 2, "one page cannot survive a power cut");
            assert!(F::ERASE_SIZE >= 512, "a page must hold a whole record");
            assert!(8 % F::WRITE_SIZE == 0 && 8 % F::READ_SIZE == 0);
            QueueConfig::new(0..PAGES * AtomicPages::<F>::SIZE)
        };
        Self {
            log: QueueStorage::new(AtomicPages(flash), config, Cache::new_uncached()),
        }
    }

    /// Gives back the flash.
    pub fn release(self) -> F {
        self.log.destroy().0.0
    }
}

// The flash is blocking, so each future is ready at its first poll.
impl<F: NorFlash, const PAGES: u32> Storage for FlashStorage<F, PAGES> {
    fn load(&mut self, record: &mut Record) -> Result<(), StorageError> {
        // A torn record overwrites the buffer before its CRC fails, so that cannot be `record`.
        let mut buffer = Record::EMPTY;
        let mut entries = block_on(self.log.iter()).map_err(|_| StorageError)?;
        while let Some(entry) =
            block_on(entries.next(&mut buffer.bytes)).map_err(|_| StorageError)?
        {
            record.set(&entry);
        }
        Ok(())
    }

    fn save(&mut self, record: &Record) -> Result<(), StorageError> {
        const OVERWRITE_OLDEST: bool = true;
        block_on(self.log.push(record.as_bytes(), OVERWRITE_OLDEST)).map_err(|_| StorageError)
    }
}

impl<F: NorFlash, const PAGES: u32> fmt::Debug for FlashStorage<F, PAGES> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FlashStorage").finish_non_exhaustive()
    }
}
