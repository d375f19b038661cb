//! Counts what the current thread allocates.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

/// What a piece of work took from the heap. All sizes are in bytes.
#[derive(Clone, Copy, Debug)]
pub struct Usage {
    pub allocations: usize,
    pub largest: usize,
    /// The sum of all allocations, whether or not they were freed.
    pub total: usize,
    /// The most that was held at one time.
    pub peak: usize,
    /// This is negative if the work freed more than it allocated.
    held: isize,
}

const NOTHING: Usage = Usage { allocations: 0, largest: 0, total: 0, peak: 0, held: 0 };

thread_local! {
    static USAGE: Cell<Usage> = const { Cell::new(NOTHING) };
}

struct Counting;

// SAFETY: both methods pass their arguments to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let mut usage = USAGE.get();
        usage.allocations += 1;
        usage.largest = usage.largest.max(layout.size());
        usage.total = usage.total.saturating_add(layout.size());
        usage.held = usage.held.saturating_add_unsigned(layout.size());
        usage.peak = usage.peak.max(usize::try_from(usage.held).unwrap_or(0));
        USAGE.set(usage);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        let mut usage = USAGE.get();
        usage.held = usage.held.saturating_sub_unsigned(layout.size());
        USAGE.set(usage);
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

pub fn usage(work: impl FnOnce()) -> Usage {
    USAGE.set(NOTHING);
    work();
    USAGE.get()
}
