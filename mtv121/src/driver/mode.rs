//! Whether a driver remembers what the chip holds.

use core::fmt;

use crate::shadow::Shadow;

/// The mode of a driver that writes what it is told and keeps no copy of the characters.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Direct;

/// The mode of a driver that keeps a copy of the chip's RAM, so that it can `show` a screen.
pub struct Buffered(pub(crate) Shadow);

impl fmt::Debug for Buffered {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Buffered").finish_non_exhaustive()
    }
}

/// [`Direct`] or [`Buffered`], for code that works in either. It is sealed.
pub trait Mode: sealed::Sealed {}

impl Mode for Direct {}
impl Mode for Buffered {}

mod sealed {
    use super::{Buffered, Direct};

    pub trait Sealed {
        fn buffered(&mut self) -> Option<&mut Buffered>;
    }

    impl Sealed for Direct {
        fn buffered(&mut self) -> Option<&mut Buffered> {
            None
        }
    }

    impl Sealed for Buffered {
        fn buffered(&mut self) -> Option<&mut Buffered> {
            Some(self)
        }
    }
}
