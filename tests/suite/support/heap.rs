//! Counts what the current thread allocates.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

struct Counting;

thread_local! {
    /// This thread's allocations, and the largest.
    static ALLOCATIONS: Cell<(usize, usize)> = const { Cell::new((0, 0)) };
    /// The bytes that it holds, and the most that it has.
    static BYTES: Cell<(isize, isize)> = const { Cell::new((0, 0)) };
}

// SAFETY: both methods pass their arguments to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set((ALLOCATIONS.get().0 + 1, ALLOCATIONS.get().1.max(layout.size())));
        let (held, most) = BYTES.get();
        let held = held.saturating_add_unsigned(layout.size());
        BYTES.set((held, most.max(held)));
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        BYTES.set((BYTES.get().0.saturating_sub_unsigned(layout.size()), BYTES.get().1));
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

pub fn allocations(work: impl FnOnce()) -> (usize, usize) {
    ALLOCATIONS.set((0, 0));
    work();
    ALLOCATIONS.get()
}

pub fn peak_bytes(work: impl FnOnce()) -> usize {
    BYTES.set((0, 0));
    work();
    BYTES.get().1.unsigned_abs()
}
