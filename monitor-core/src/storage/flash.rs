//! The settings as a log in NOR flash.

use core::cell::Cell;

use embassy_futures::block_on;
use embedded_storage::nor_flash::NorFlash;
use sequential_storage::cache::{Cache, Uncached};
use sequential_storage::queue::{QueueConfig, QueueStorage};

use super::pages::{AtomicPages, Erasing, PageNumber, PageState};
use super::{Activity, QuickSave, Record, Storage, StorageError};

type Log<'a, F, const PAGES: u32> =
    QueueStorage<AtomicPages<'a, F, PAGES>, Cache<Uncached, Uncached, Uncached, ()>>;

/// Keeps the settings in the first `PAGES` erase pages of a flash, through `sequential-storage`.
///
/// Each save appends a whole record with a CRC, and the last valid one is used. The pages need not
/// be blank to begin with.
///
/// An erase stops the sync checks for tens of milliseconds, so while the deflection is off every page
/// but that record's is erased ahead. If all fill up before the deflection is next off, the controller
/// stops it for the erase.
///
/// There must be at least two pages, of at least 512 bytes, with words of 1, 2, 4 or 8 bytes. The
/// compiler checks that.
#[derive(derive_more::Debug)]
#[debug("FlashStorage {{ .. }}")]
pub struct FlashStorage<F: NorFlash, const PAGES: u32> {
    flash: F,
}

// The flash is blocking, so each future is ready at its first poll.
impl<F: NorFlash, const PAGES: u32> FlashStorage<F, PAGES> {
    /// Takes the flash, and does no I/O.
    pub const fn new(flash: F) -> Self {
        const {
            assert!(PAGES >= 2, "one page cannot survive a power cut");
            assert!(F::ERASE_SIZE >= 512, "a page must hold a whole record");
            assert!(8 % F::WRITE_SIZE == 0 && 8 % F::READ_SIZE == 0);
        }
        Self { flash }
    }

    /// Gives back the flash.
    pub fn release(self) -> F {
        self.flash
    }

    fn pages<'a>(&'a mut self, last_read: &'a Cell<PageNumber>) -> AtomicPages<'a, F, PAGES> {
        AtomicPages {
            flash: &mut self.flash,
            last_read,
            keep: None,
            erasing: None,
        }
    }

    /// The first page in this state among those after `keep`, which is the oldest first.
    fn find_page(
        &mut self,
        keep: Option<PageNumber>,
        state: PageState,
    ) -> Result<Option<PageNumber>, StorageError> {
        let first = keep.map_or(0, |page| page.0 + 1);
        for page in (first..first + PAGES).map(|nth| PageNumber(nth % PAGES)) {
            let found = self.pages(&Cell::default()).state(page);
            if found.map_err(|_| StorageError)? == state && Some(page) != keep {
                return Ok(Some(page));
            }
        }
        Ok(None)
    }

    fn log<'a>(
        &'a mut self,
        last_read: &'a Cell<PageNumber>,
        keep: Option<PageNumber>,
        erasing: Option<&'a Cell<Erasing>>,
    ) -> Log<'a, F, PAGES> {
        let pages = AtomicPages {
            keep,
            erasing,
            ..self.pages(last_read)
        };
        let config = const { QueueConfig::new(0..PAGES * AtomicPages::<F, PAGES>::SIZE) };
        QueueStorage::new(pages, config, Cache::new_uncached())
    }

    fn append(
        &mut self,
        record: &Record,
        erasing: Option<&Cell<Erasing>>,
    ) -> Result<(), StorageError> {
        const OVERWRITE_OLDEST: bool = true;
        let (keep, last_read) = (self.find_last(None)?, Cell::default());
        let mut log = self.log(&last_read, keep, erasing);
        // The first try fails if it needs the kept page, and another is then freed for the second.
        let mut tries = 0..2;
        let saved = tries.any(|_| block_on(log.push(record.as_bytes(), OVERWRITE_OLDEST)).is_ok());
        saved.then_some(()).ok_or(StorageError)
    }

    /// Finds the page of the last sound record, and copies that record if asked to.
    fn find_last(
        &mut self,
        mut copy: Option<&mut Record>,
    ) -> Result<Option<PageNumber>, StorageError> {
        // A torn record overwrites the buffer before its CRC fails, so that cannot be `copy`.
        let mut buffer = Record::EMPTY;
        let (last_read, mut page) = (Cell::default(), None);
        let mut log = self.log(&last_read, None, None);
        let mut entries = block_on(log.iter()).map_err(|_| StorageError)?;
        while let Some(entry) =
            block_on(entries.next(&mut buffer.bytes)).map_err(|_| StorageError)?
        {
            page = Some(last_read.get());
            if let Some(copy) = &mut copy {
                copy.set(&entry);
            }
        }
        Ok(page)
    }
}

impl<F: NorFlash, const PAGES: u32> Storage for FlashStorage<F, PAGES> {
    fn load(&mut self, record: &mut Record) -> Result<(), StorageError> {
        self.find_last(Some(record)).map(drop)
    }

    fn save(&mut self, record: &Record) -> Result<(), StorageError> {
        self.append(record, None)
    }

    fn save_quickly(&mut self, record: &Record) -> Result<QuickSave, StorageError> {
        let erasing = Cell::new(Erasing::Forbidden);
        match (self.append(record, Some(&erasing)), erasing.get()) {
            (Err(_), Erasing::Refused) => Ok(QuickSave::NeedsTime),
            (saved, _) => saved.map(|()| QuickSave::Saved),
        }
    }

    fn is_on_i2c(&self) -> bool {
        false
    }

    fn prepare(&mut self) -> Result<Activity, StorageError> {
        if let Some(page) = self.find_page(None, PageState::Dirty)? {
            let opened = self.pages(&Cell::default()).open_page(page);
            return opened.map(|()| Activity::Busy).map_err(|_| StorageError);
        }
        let mut record = Record::EMPTY;
        let keep = self.find_last(Some(&mut record))?;
        if keep.is_none() || self.find_page(keep, PageState::InUse)?.is_none() {
            return Ok(Activity::Idle);
        }
        // Interrupted saves may have left newer pages. Save the record again so that every other
        // page is older, then retire those oldest first so that the log has no gap.
        self.save(&record)?;
        let keep = self.find_last(None)?;
        for _ in 1..PAGES {
            if let Some(page) = self.find_page(keep, PageState::InUse)? {
                let retired = self.pages(&Cell::default()).retire_page(page);
                retired.map_err(|_| StorageError)?;
            }
        }
        Ok(Activity::Busy)
    }
}
