//! What the measured programs share: hardware and inputs that the optimiser cannot see through.

#![no_std]

mod firmware;
mod hardware;

use core::fmt;
use core::hint::black_box;
use core::panic::PanicInfo;

pub use hardware::{Fault, Hardware};

/// An input that could be any value of its type.
pub fn any<T>(example: T) -> T {
    black_box(example)
}

/// Makes a result needed.
pub fn keep<T>(result: T) {
    black_box(&result);
}

/// An input of a type that has no handy example. Programs that use it are linked and never run.
pub fn unknown<T>() -> T {
    loop {
        if let Some(value) = black_box(None) {
            return value;
        }
    }
}

/// Calls functions of types, and keeps their results. Each argument is [`unknown`], and is written
/// as `_` or as its type: `link! { Type => { first(_), second(_, u8) } }`.
#[macro_export]
macro_rules! link {
    ($($type:ty => { $($function:ident($($argument:ty),*)),* $(,)? })*) => {
        $($($crate::keep(<$type>::$function($($crate::unknown::<$argument>()),*));)*)*
    };
}

/// Links a type's `Display`.
pub fn display<T: fmt::Display>() {
    keep(T::fmt(&unknown(), unknown()));
}

/// Links an iterator's `next`, from any state.
pub fn iterate(iterator: impl Iterator) {
    keep(any(iterator).next());
}

/// Moves a value into a static of its own and returns `&mut` to it, so that it counts as state in
/// RAM. Each use must run only once.
#[macro_export]
macro_rules! state {
    ($type:ty = $value:expr) => {{
        static mut STATE: core::mem::MaybeUninit<$type> = core::mem::MaybeUninit::uninit();
        let (place, value) = (&raw mut STATE, $value);
        // SAFETY: nothing else names this static, and the expression runs once.
        core::hint::black_box(unsafe { (*place).write(value) })
    }};
}

/// Stays in a program only if something in it can panic, which is how the check finds out.
#[inline(never)]
fn panic_is_linked() -> ! {
    loop {
        keep(0_u8);
    }
}

#[panic_handler]
fn panic(_: &PanicInfo<'_>) -> ! {
    panic_is_linked()
}
