//! What every reader of EDID needs: the header, the checksum and the number of blocks.

/// The length of a block in bytes.
pub const BLOCK_LEN: usize = 128;

/// The length of the longest possible EDID: a base block and 255 extensions.
pub const MAX_LEN: usize = 256 * BLOCK_LEN;

/// The base block, or one extension block.
pub type Block = [u8; BLOCK_LEN];

/// The first bytes of every base block.
pub const HEADER: [u8; 8] = [0x00, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0x00];

pub(crate) const CTA_TAG: u8 = 0x02;

/// Returns `block` with its last byte set to the right checksum.
#[must_use]
pub const fn with_checksum(mut block: Block) -> Block {
    block[127] = block[127].wrapping_sub(sum(&block));
    block
}

const fn sum(block: &Block) -> u8 {
    let mut total = 0u8;
    let mut rest: &[u8] = block;
    while let [byte, tail @ ..] = rest {
        total = total.wrapping_add(*byte);
        rest = tail;
    }
    total
}

/// A data line stuck low gives a block of zeros, whose checksum is right but proves nothing.
pub(crate) fn is_intact(block: &Block) -> bool {
    sum(block) == 0 && block.iter().any(|&byte| byte != 0)
}

pub(crate) fn header_errors(block: &Block) -> usize {
    let pairs = block.iter().zip(&HEADER);
    pairs.filter(|(found, wanted)| found != wanted).count()
}

/// Two wrong bytes are forgiven, but not both zeros: that is what blank memory looks like.
pub(crate) fn resembles_base(block: &Block) -> bool {
    header_errors(block) <= 2 && (block[0] == 0 || block[7] == 0)
}

/// The count in an HDMI Forum override block, which can only open the first extension.
pub(crate) fn overriding_count(first_extension: &Block) -> Option<u8> {
    const EXTENDED_TAG_WITH_TWO_BYTES: u8 = 0xE2;
    const OVERRIDE_TAG: u8 = 0x78;
    match *first_extension {
        [
            CTA_TAG,
            3..=0xFF,
            7..=127,
            _,
            EXTENDED_TAG_WITH_TWO_BYTES..=0xFF,
            OVERRIDE_TAG,
            count @ 1..=0xFF,
            ..,
        ] => Some(count),
        _ => None,
    }
}

pub(crate) const fn bit(byte: u8, index: u8) -> bool {
    byte >> index & 1 != 0
}
