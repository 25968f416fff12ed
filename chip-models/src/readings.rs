//! Declaring open points so that no reading can be left out of `all`.

/// Declares enums of readings, each with a private `ALL`.
macro_rules! readings {
    ($(
        $(#[$doc:meta])*
        pub enum $name:ident { $($(#[$variant_doc:meta])* $variant:ident,)+ }
    )+) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name { $($(#[$variant_doc])* $variant,)+ }

        impl $name {
            const ALL: &[Self] = &[$(Self::$variant),+];
        }
    )+};
}

/// Declares a struct of points, each with its readings. The first reading is the default.
macro_rules! open_points {
    (
        $(#[$doc:meta])*
        pub struct $name:ident { $($(#[$field_doc:meta])* $field:ident: $kind:ty = $readings:expr,)+ }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub struct $name { $($(#[$field_doc])* pub $field: $kind,)+ }

        impl Default for $name {
            /// The likeliest reading of each point.
            fn default() -> Self {
                Self { $($field: $readings[0],)+ }
            }
        }

        impl $name {
            /// Every combination of readings, the default first.
            pub fn all() -> impl Iterator<Item = Self> {
                let combinations = [Self::default()].into_iter();
                $(let combinations = combinations.flat_map(|others| {
                    (0..$readings.len()).map(move |nth| Self { $field: $readings[nth], ..others })
                });)+
                combinations
            }
        }
    };
}

pub(crate) use {open_points, readings};
