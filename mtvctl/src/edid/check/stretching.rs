//! A first read that cannot write, for an adapter that does not wait for a stretched clock.
//!
//! An ordinary read sends an offset first. A display that stretches the clock then misses the
//! repeated START, and stores the address that follows.

use ddc_edid::EDID_ADDRESS;
use ddc_edid::edid::BLOCK_LEN;
use embedded_hal::i2c::I2c;
use mtv_files::edid::{is_intact, right_header_bytes};

use super::no_edid;
use crate::check::{Finding, i2c};
use crate::session::I2cPort;

/// Once round the largest memory that serves an EDID, from wherever it points, and a block more.
const LENGTH: usize = 512 + BLOCK_LEN;

/// Lost clocks can leave the header right, so the checksum counts too.
fn is_base_block(bytes: &[u8]) -> bool {
    is_intact(bytes) && bytes.first_chunk().map(right_header_bytes) == Some(8)
}

pub(super) fn read_with_no_offset(port: &mut I2cPort) -> Finding {
    let (mut bytes, mut outcome) = ([0; LENGTH], Ok(()));
    // A display in DDC1 misses the first START, and some give only single bytes right.
    for size in [LENGTH, LENGTH, 1] {
        outcome = (bytes.chunks_mut(size)).try_for_each(|piece| port.read(EDID_ADDRESS, piece));
        if outcome.is_ok() && bytes.windows(BLOCK_LEN).any(is_base_block) {
            return Finding::ok(
                "a sound EDID block came by, so the display keeps up with this adapter",
            );
        }
    }
    match outcome {
        Err(error) => i2c::no_contact(&error, "display"),
        Ok(()) if bytes == [0; LENGTH] || bytes == [0xFF; LENGTH] => no_edid(&bytes),
        Ok(()) => Finding::cannot_tell(
            "no sound EDID block came by. The device holds none, or it stretches the clock, and a read \
             could then damage its EDID",
            "check again on an i2c-gpio bus, which waits for the clock",
        ),
    }
}
