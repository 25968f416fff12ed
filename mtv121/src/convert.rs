//! Conversions between the checked types and their plain numbers.

use crate::{
    Address, Budget, CharHeight, MessageLimit, PwmChannel, RangeError, Row, RowSpacing, ShadowSize,
};

/// Gives each type `TryFrom` through its `new`, and the way back through the named getter.
macro_rules! conversions {
    ($($checked:ident::$getter:ident -> $plain:ty),* $(,)?) => {$(
        impl TryFrom<$plain> for $checked {
            type Error = RangeError;

            fn try_from(value: $plain) -> Result<Self, RangeError> {
                Self::new(value)
            }
        }

        impl From<$checked> for $plain {
            fn from(value: $checked) -> Self {
                value.$getter()
            }
        }
    )*};
}

conversions! {
    Address::get -> u8,
    Budget::bytes -> usize,
    CharHeight::lines -> u8,
    MessageLimit::bytes -> usize,
    PwmChannel::get -> u8,
    Row::get -> u8,
    RowSpacing::lines -> u8,
    ShadowSize::get -> u8,
}
