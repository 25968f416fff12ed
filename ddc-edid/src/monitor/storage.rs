//! Where a monitor keeps its EDID, and who may change it.

/// The bytes that an [`EdidResponder`](super::EdidResponder) serves. A shared reference is
/// read-only; an array or a mutable reference can be written.
pub trait EdidStorage {
    /// The EDID.
    fn bytes(&self) -> &[u8];

    /// The same bytes, if they can be changed.
    fn bytes_mut(&mut self) -> Option<&mut [u8]> {
        None
    }
}

impl<T: AsRef<[u8]> + ?Sized> EdidStorage for &T {
    fn bytes(&self) -> &[u8] {
        T::as_ref(self)
    }
}

impl<T: AsRef<[u8]> + AsMut<[u8]> + ?Sized> EdidStorage for &mut T {
    fn bytes(&self) -> &[u8] {
        T::as_ref(self)
    }

    fn bytes_mut(&mut self) -> Option<&mut [u8]> {
        Some(T::as_mut(self))
    }
}

impl<const N: usize> EdidStorage for [u8; N] {
    fn bytes(&self) -> &[u8] {
        self
    }

    fn bytes_mut(&mut self) -> Option<&mut [u8]> {
        Some(self)
    }
}

/// What a host may write.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Writable {
    /// Nothing: full write protection.
    #[default]
    Nothing,
    /// The first 128 bytes.
    BaseBlock,
    /// All but the first 128 bytes.
    Extensions,
    /// Every byte.
    Everything,
}

impl Writable {
    pub(super) const fn allows(self, index: usize) -> bool {
        matches!(
            (self, index),
            (Self::Everything, _) | (Self::BaseBlock, ..128) | (Self::Extensions, 128..)
        )
    }
}
