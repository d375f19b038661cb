//! Joins a copy of `lexgen-logos`, whose lexers then take their matches from a recorded list. What
//! remains is the time that no lexer generator could save.

extern crate std;

use std::vec::Vec;

/// A match's start, its end and its action.
type Entry = (u32, u32, u16);

static mut ENTRIES: Vec<Entry> = Vec::new();
/// The entry to give next, or null while the tape is being recorded.
static mut NEXT: *const Entry = core::ptr::null();

pub fn record<T>(run: impl FnOnce() -> T) {
    unsafe {
        NEXT = core::ptr::null();
        ENTRIES = Vec::new();
    }
    run();
}

/// Must precede each run, which must be the same as the recorded one.
pub fn rewind() {
    unsafe { NEXT = (*&raw const ENTRIES).as_ptr() }
}

/// The next match on the tape, unless that is being recorded.
#[inline(always)]
pub(crate) fn play() -> Option<(core::ops::Range<usize>, u16)> {
    unsafe {
        let &(start, end, action) = NEXT.as_ref()?;
        NEXT = NEXT.add(1);
        Some((start as usize..end as usize, action))
    }
}

#[cold]
pub(crate) fn note(span: core::ops::Range<usize>, action: u16) {
    unsafe { (*&raw mut ENTRIES).push((span.start as u32, span.end as u32, action)) }
}
