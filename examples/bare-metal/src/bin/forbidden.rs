//! Links everything that is forbidden, to prove that the check would notice.

#![no_std]
#![no_main]

use core::alloc::{GlobalAlloc, Layout};

use bare_metal::{any, keep};

struct Heap;

// SAFETY: it refuses every request.
unsafe impl GlobalAlloc for Heap {
    #[inline(never)]
    unsafe fn alloc(&self, _: Layout) -> *mut u8 {
        any(core::ptr::null_mut())
    }

    unsafe fn dealloc(&self, _: *mut u8, _: Layout) {}
}

#[cortex_m_rt::entry]
fn main() -> ! {
    loop {
        keep([1, 2, 3][any(0)]);
        keep(any(1.5_f32) * any(2.0));
        // SAFETY: the layout is not empty.
        keep(unsafe { Heap.alloc(Layout::new::<u32>()) });
    }
}
