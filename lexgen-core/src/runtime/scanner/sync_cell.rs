//! A number that can change through a shared reference, and leaves its owner `Sync`.

#[cfg(not(target_has_atomic = "ptr"))]
use super::super::core::cell::Cell as Inner;
#[cfg(target_has_atomic = "ptr")]
use super::super::core::sync::atomic::{AtomicUsize as Inner, Ordering};

#[cfg(target_has_atomic = "ptr")]
#[derive(Default)]
pub struct SyncCell(Inner);

/// Without atomics there are no threads to share it with.
#[cfg(not(target_has_atomic = "ptr"))]
#[derive(Default)]
pub struct SyncCell(Inner<usize>);

#[cfg(target_has_atomic = "ptr")]
impl SyncCell {
    #[inline(always)]
    pub fn get(&self) -> usize {
        self.0.load(Ordering::Acquire)
    }

    #[inline(always)]
    pub fn set(&self, value: usize) {
        self.0.store(value, Ordering::Release);
    }

    /// Sets the number if it is still `old`, and tells whether it was.
    #[inline(always)]
    pub fn set_if(&self, old: usize, new: usize) -> bool {
        self.0.compare_exchange(old, new, Ordering::Acquire, Ordering::Relaxed).is_ok()
    }
}

#[cfg(not(target_has_atomic = "ptr"))]
impl SyncCell {
    #[inline(always)]
    pub fn get(&self) -> usize {
        self.0.get()
    }

    #[inline(always)]
    pub fn set(&self, value: usize) {
        self.0.set(value);
    }

    #[inline(always)]
    pub fn set_if(&self, old: usize, new: usize) -> bool {
        self.0.replace(new) == old
    }
}

impl SyncCell {
    #[inline(always)]
    pub fn new(value: usize) -> Self {
        SyncCell(Inner::new(value))
    }
}

impl Clone for SyncCell {
    #[inline]
    fn clone(&self) -> Self {
        SyncCell::new(self.get())
    }
}
