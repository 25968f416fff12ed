//! Telling the program's constants, which a microcontroller keeps in flash, from its RAM.

use std::ops::Range;
use std::sync::LazyLock;

/// The read-only part of the program that the linker put this crate's constants in, with the rest.
static CONSTANTS: LazyLock<Range<usize>> = LazyLock::new(|| {
    let region = region::query(b"a constant".as_ptr());
    region.expect("the program is in memory").as_range()
});

pub(crate) fn is_constant(bytes: &[u8]) -> bool {
    !bytes.is_empty() && CONSTANTS.contains(&bytes.as_ptr().addr())
}
