//! Detects whether a buffer is a constant, which a microcontroller would keep in flash.

use std::ops::Range;
use std::sync::LazyLock;

/// The read-only memory region that holds this crate's constants and the rest of the program's.
static CONSTANTS: LazyLock<Range<usize>> = LazyLock::new(|| {
    let region = region::query(b"a constant".as_ptr());
    region.expect("the program is in memory").as_range()
});

pub(crate) fn is_constant(bytes: &[u8]) -> bool {
    !bytes.is_empty() && CONSTANTS.contains(&bytes.as_ptr().addr())
}
