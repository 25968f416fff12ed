//! An image that is kept in the host's own flash.

use embedded_storage::nor_flash::{ErrorType, NorFlashErrorKind, ReadNorFlash, check_read};
use isp_client::{Image, NorFlashImage, RangeError, Update};

use crate::bench::{Bench, FLAVOURS, firmware};

/// Refuses a read that is not whole words.
struct Nor<const WORD: usize>(Vec<u8>);

impl<const WORD: usize> ErrorType for Nor<WORD> {
    type Error = NorFlashErrorKind;
}

impl<const WORD: usize> ReadNorFlash for Nor<WORD> {
    const READ_SIZE: usize = WORD;

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), Self::Error> {
        check_read(self, offset, bytes.len())?;
        bytes.copy_from_slice(&self.0[offset as usize..][..bytes.len()]);
        Ok(())
    }

    fn capacity(&self) -> usize {
        self.0.len()
    }
}

#[test]
fn a_range_that_ends_in_mid_word_is_programmed_with_erased_flash_after_it() {
    let mut nor = Nor::<4>(firmware(2)[..720].to_vec());
    let mut expected = nor.0[12..718].to_vec();
    expected.resize(0x1_0000, 0xFF);
    for flavour in FLAVOURS {
        let bench = Bench::holding(&firmware(1));
        let mut image = NorFlashImage::new(&mut nor, 12..718).unwrap();
        let mut isp = bench.driver(flavour);
        call!(isp.update(&mut image, Update::after_blank(), &mut ())).unwrap();
        assert_eq!(bench.first_difference(&expected), None);
    }
}

#[test]
fn a_whole_image_may_end_where_its_storage_does() {
    let mut nor = Nor::<1>([vec![0; 7], firmware(3)].concat());
    let mut image = NorFlashImage::new(&mut nor, 7..0x1_0007).unwrap();
    let mut page = [0; 256];
    image.read_page(255, &mut page).unwrap();
    assert_eq!(page, firmware(3)[0xFF00..]);
}

#[test]
fn a_range_that_could_fail_in_mid_update_is_refused_at_once() {
    let mut nor = Nor::<4>(vec![0; 0x2_0000]);
    let mut refusal = |start, end| NorFlashImage::new(&mut nor, start..end).err();
    assert_eq!(refusal(0, 0x1_0001), Some(RangeError::PastEndOfFlash));
    for (start, end) in [(2, 100), (0x1_FF00, 0x2_0001), (8, 8), (8, 4)] {
        assert_eq!(refusal(start, end), Some(RangeError::StorageRange));
    }
    let error = NorFlashImage::new(&mut Nor::<512>(vec![0; 1024]), 0..512).err();
    assert!(error.unwrap().to_string().contains("aligned"));
}
