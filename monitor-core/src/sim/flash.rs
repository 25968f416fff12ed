//! A NOR flash whose power can be cut.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use chip_models::Sim;
use embedded_storage::nor_flash::{
    self, ErrorType, NorFlash, NorFlashErrorKind, ReadNorFlash, check_erase, check_read,
};

/// Typical of a serial NOR flash.
const WRITE_TIME: Duration = Duration::from_micros(400);
const ERASE_TIME: Duration = Duration::from_millis(45);

/// What is left of a write or an erase that lost its power.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Tear {
    /// Only this many bytes at the start were done.
    Start(usize),
    /// Only this many bytes at the end were done.
    End(usize),
    /// Only some bits of each byte were done, chosen by this seed.
    Bits(u32),
}

impl Tear {
    /// Which bits of a byte were done.
    fn mask(self, index: usize, len: usize) -> u8 {
        let all_if = |done: bool| if done { 0xFF } else { 0x00 };
        match self {
            Self::Start(count) => all_if(index < count),
            Self::End(count) => all_if(len - index <= count),
            Self::Bits(seed) => {
                let mixed = (index as u32 ^ seed.rotate_left(16)).wrapping_mul(0x9E37_79B9);
                ((mixed ^ mixed >> 15).wrapping_mul(0x85EB_CA6B) >> 24) as u8
            }
        }
    }
}

#[derive(Debug, Default)]
struct Chip {
    bytes: Vec<u8>,
    operations: usize,
    cut: Option<(usize, Tear)>,
    is_dead: bool,
}

/// A flash with pages of `PAGE` bytes and words of `WORD`, in which a write can only clear bits.
/// Clones are the same chip.
#[derive(Clone, Debug)]
pub struct Flash<const PAGE: usize = 4096, const WORD: usize = 1> {
    chip: Rc<RefCell<Chip>>,
    clock: Option<Sim>,
}

impl<const PAGE: usize, const WORD: usize> Flash<PAGE, WORD> {
    /// A flash that holds `bytes`.
    #[must_use]
    pub fn holding(bytes: &[u8]) -> Self {
        let chip = Chip {
            bytes: bytes.to_vec(),
            ..Chip::default()
        };
        Self {
            chip: Rc::new(RefCell::new(chip)),
            clock: None,
        }
    }

    /// An erased flash.
    #[must_use]
    pub fn blank(pages: usize) -> Self {
        Self::holding(&vec![0xFF; pages * PAGE])
    }

    /// Makes a write take 0.4 ms of virtual time, and an erase 45 ms.
    pub(super) fn timed_by(mut self, sim: &Sim) -> Self {
        self.clock = Some(sim.clone());
        self
    }

    /// What it holds.
    #[must_use]
    pub fn contents(&self) -> Vec<u8> {
        self.chip.borrow().bytes.clone()
    }

    /// How many writes and erases have been started.
    #[must_use]
    pub fn operations(&self) -> usize {
        self.chip.borrow().operations
    }

    /// Lets this many more writes and erases finish, and tears the next. Every access after that
    /// fails until the power is [restored](Self::restore_power).
    pub fn cut_power_after(&self, operations: usize, tear: Tear) {
        let mut chip = self.chip.borrow_mut();
        chip.cut = Some((chip.operations + operations, tear));
    }

    /// Makes it work again.
    pub fn restore_power(&self) {
        let mut chip = self.chip.borrow_mut();
        (chip.cut, chip.is_dead) = (None, false);
    }

    fn change(
        &self,
        offset: u32,
        len: usize,
        time: Duration,
        new: impl Fn(usize, u8) -> u8,
    ) -> Result<(), NorFlashErrorKind> {
        let mut chip = self.chip.borrow_mut();
        chip.check_power()?;
        let cut = chip.cut.filter(|&(at, _)| at == chip.operations);
        chip.operations += 1;
        chip.is_dead = cut.is_some();
        for (index, byte) in chip.bytes[offset as usize..][..len].iter_mut().enumerate() {
            let done = cut.map_or(0xFF, |(_, tear)| tear.mask(index, len));
            *byte = new(index, *byte) & done | *byte & !done;
        }
        if let Some(sim) = &self.clock {
            sim.advance(time);
        }
        chip.check_power()
    }
}

impl Chip {
    fn check_power(&self) -> Result<(), NorFlashErrorKind> {
        if self.is_dead {
            return Err(NorFlashErrorKind::Other);
        }
        Ok(())
    }
}

impl<const PAGE: usize, const WORD: usize> ErrorType for Flash<PAGE, WORD> {
    type Error = NorFlashErrorKind;
}

impl<const PAGE: usize, const WORD: usize> ReadNorFlash for Flash<PAGE, WORD> {
    const READ_SIZE: usize = WORD;

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), Self::Error> {
        check_read(self, offset, bytes.len())?;
        let chip = self.chip.borrow();
        chip.check_power()?;
        bytes.copy_from_slice(&chip.bytes[offset as usize..][..bytes.len()]);
        Ok(())
    }

    fn capacity(&self) -> usize {
        self.chip.borrow().bytes.len()
    }
}

impl<const PAGE: usize, const WORD: usize> NorFlash for Flash<PAGE, WORD> {
    const WRITE_SIZE: usize = WORD;
    const ERASE_SIZE: usize = PAGE;

    fn erase(&mut self, from: u32, to: u32) -> Result<(), Self::Error> {
        check_erase(self, from, to)?;
        self.change(from, (to - from) as usize, ERASE_TIME, |_, _| 0xFF)
    }

    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Self::Error> {
        nor_flash::check_write(self, offset, bytes.len())?;
        self.change(offset, bytes.len(), WRITE_TIME, |index, old| {
            old & bytes[index]
        })
    }
}
