//! The types that need no bus.

use std::convert::Infallible;
use std::time::Duration;

use isp_client::{
    Address, Block, Command, Crc, Error, FLASH_SIZE, Finish, Image, Isp, MessageLimit, Plan,
    RangeError, SliceImage, Update, UpdateError, Verify,
};

#[test]
fn the_crc_follows_the_datasheets_example() {
    let mut crc = Crc::START;
    assert_eq!(crc.value(), 0xFFFF);
    for (byte, remainder) in [(0xF6, 0xFF36), (0x28, 0x34F2), (0xC3, 0x7031)] {
        crc = crc.update(&[byte]);
        assert_eq!(crc.value(), remainder);
    }
    // The check value that catalogues give for CRC-16/CMS.
    assert_eq!(Crc::START.update(b"123456789").value(), 0xAEE7);
}

#[test]
fn an_address_is_the_even_half_of_a_pair() {
    let usual = Address::default();
    assert_eq!((usual.data(), usual.command()), (0x3E, 0x3F));
    let valid: Vec<_> = (0..=255).filter(|&a| Address::new(a).is_ok()).collect();
    assert!(valid.into_iter().eq((0x08..=0x76).step_by(2)));

    let refusal = |address| Address::new(address).unwrap_err().to_string();
    assert!(refusal(0x3F).ends_with("the command address, use 0x3e"));
    assert!(refusal(0x7C).ends_with("an 8-bit address, use 0x3e"));
    assert_eq!(refusal(2), "0x02 is not an even address from 0x08 to 0x76");
}

#[test]
fn a_message_limit_is_from_10_to_257() {
    let limit = |bytes| MessageLimit::new(bytes).map(MessageLimit::bytes);
    assert_eq!([10, 256, 257, 8192].map(limit), [10, 256, 257, 257].map(Ok));
    let refusal = limit(9).unwrap_err().to_string();
    assert_eq!(refusal, "the message limit must be at least 10 bytes");
    assert_eq!(MessageLimit::default(), MessageLimit::NONE);
}

#[test]
fn conversions_agree_with_the_constructors() {
    assert_eq!(Address::try_from(0x4A).map(u8::from), Ok(0x4A));
    assert_eq!(Address::try_from(0x4B), Err(RangeError::Address(0x4B)));
    assert_eq!(MessageLimit::try_from(32).map(usize::from), Ok(32));
    assert_eq!(MessageLimit::try_from(9), Err(RangeError::MessageLimit));
    let too_long = SliceImage::try_from(&[0; FLASH_SIZE + 1][..]);
    assert_eq!(too_long, Err(RangeError::PastEndOfFlash));
    assert_eq!(u16::from(Crc::default()), 0xFFFF);
}

#[test]
fn settings_read_back() {
    let address = Address::new(0x4A).unwrap();
    let isp = Isp::new((), ()).with_address(address);
    assert_eq!(isp.busy_timeout(), Duration::from_millis(250));
    let isp = isp.with_message_limit(MessageLimit::MIN);
    assert_eq!((isp.address(), isp.message_limit().bytes()), (address, 10));
    let longest = isp.with_busy_timeout(Duration::MAX).busy_timeout();
    assert_eq!(longest, Duration::from_millis(65_535));

    let update = Update::after_blank().with_verify(Verify::Crc);
    assert_eq!((update.plan(), update.verify()), (Plan::ALL, Verify::Crc));
    assert!(update.starts_with_blank() && !Update::new(Plan::ALL).starts_with_blank());
    let update = update.with_finish(Finish::StayInIsp);
    assert_eq!(update.finish(), Finish::StayInIsp);
}

#[test]
fn blocks_are_512_bytes() {
    let block = Block::containing(0x13FF);
    assert_eq!((block.index(), block.start()), (9, 0x1200));
    assert_eq!(block.range(), 0x1200..0x1400);
    assert!(Block::all().flat_map(Block::range).eq(0..FLASH_SIZE));
}

#[test]
fn a_plan_is_a_set_of_blocks() {
    for block in Block::all() {
        let plan = Plan::from_iter([block, block]);
        assert!(plan.blocks().eq([block]) && plan.len() == 1 && !plan.is_empty());
    }
    assert_eq!(Plan::from_iter(Block::all()), Plan::ALL);
    assert!(Plan::NONE.is_empty());
    let (mut plan, block) = (Plan::NONE, Block::containing(0x4200));
    assert_eq!([plan.insert(block), plan.insert(block)], [true, false]);
}

#[test]
fn a_plan_between_images_has_the_blocks_that_differ() {
    let mut new = vec![0xFF; FLASH_SIZE];
    (new[0], new[0x3FF], new[0xFFFF]) = (2, 0, 0);
    let mut old = SliceImage::new(&[2]).unwrap();
    let mut new = SliceImage::new(&new).unwrap();
    let expected = Plan::from_iter([0x200, 0xFE00].map(Block::containing));
    assert_eq!(Plan::between(&mut old, &mut new), Ok(expected));
    let planned = chip_models::block_on(Plan::between_async(&mut old, &mut new));
    assert_eq!(planned, Ok(expected));
}

#[test]
fn a_slice_is_followed_by_erased_flash_and_must_fit() {
    let mut page = [0; 256];
    let Ok(()) = SliceImage::new(&[7; 258]).unwrap().read_page(1, &mut page);
    assert_eq!((&page[..2], &page[2..]), (&[7; 2][..], &[0xFF; 254][..]));
    assert!(SliceImage::new(&[0; FLASH_SIZE + 1]).is_err());
}

#[test]
fn errors_say_what_happened() {
    let address = 0x12A0;
    let mismatch = Error::Mismatch {
        address,
        expected: 0x02,
        found: 0xFF,
    };
    for (error, words) in [
        (Error::Bus("nack"), "does not answer: \"nack\""),
        (
            RangeError::PastEndOfFlash.into(),
            "pass the end of the flash",
        ),
        (Error::Unsteady, "no two reads"),
        (Error::Ignored(Command::Erase), "the Erase command"),
        (Error::Corrupted { address }, "0x12a0 was corrupted"),
        (Error::StrayWrite { address }, "have programmed 0x12a0"),
        (mismatch, "0x12a0 reads 0xff and should be 0x02"),
    ] {
        let message = UpdateError::<_, Infallible>::from(error).to_string();
        assert!(message.contains(words), "{message}");
    }
    let unreadable = UpdateError::<Infallible, _>::Source(5);
    assert_eq!(unreadable.to_string(), "the image cannot be read: 5");
}
