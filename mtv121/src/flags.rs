//! The registers of row 15 that are sets of flags, in the datasheet's names.

macro_rules! register {
    ($(#[$doc:meta])* $name:ident { $($flag:ident = $bit:literal,)* }) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        pub(crate) struct $name(pub(crate) u8);

        bitflags::bitflags! {
            impl $name: u8 { $(const $flag = $bit;)* }
        }

        impl $name {
            /// `set`, for `const` builders.
            pub(crate) const fn with(self, flags: Self, set: bool) -> Self {
                if set { self.union(flags) } else { self.difference(flags) }
            }
        }
    };
}

register! {
    /// Column 17.
    Switches { OSDEN = 0x80, BSEN = 0x40, SHADOW = 0x20, FAN = 0x10, BLANK = 0x08, WENCLR = 0x04,
        RAMCLR = 0x02, FBKGC = 0x01, }
}

register! {
    /// Column 18. Its two lowest bits are a number, which divides the PWM clock.
    Pins { TRIC = 0x80, FBKGP = 0x40, PWMCK = 0x20, DWE = 0x10, HSP = 0x08, VSP = 0x04,
        PWM_DIVIDER = 0x03, }
}

register! {
    /// A window's second register. Its five highest bits are the first column.
    WindowStart { WEN = 0x04, WSHD = 0x01, }
}
