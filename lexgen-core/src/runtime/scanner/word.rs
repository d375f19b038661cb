//! A number that can change through a shared reference, and leaves its owner `Sync`.

#[cfg(not(target_has_atomic = "ptr"))]
use super::super::core::cell::Cell as Inner;
#[cfg(target_has_atomic = "ptr")]
use super::super::core::sync::atomic::{AtomicUsize as Inner, Ordering};

#[cfg(target_has_atomic = "ptr")]
#[derive(Default)]
pub struct Word(Inner);

/// Without atomics there are no threads to share it with.
#[cfg(not(target_has_atomic = "ptr"))]
#[derive(Default)]
pub struct Word(Inner<usize>);

#[cfg(target_has_atomic = "ptr")]
impl Word {
    #[inline(always)]
    pub fn get(&self) -> usize {
        self.0.load(Ordering::Acquire)
    }

    #[inline(always)]
    pub fn set(&self, value: usize) {
        self.0.store(value, Ordering::Release);
    }

    /// Sets it if it is still `old`, and tells whether it was.
    #[inline(always)]
    pub fn replace(&self, old: usize, new: usize) -> bool {
        self.0.compare_exchange(old, new, Ordering::Acquire, Ordering::Relaxed).is_ok()
    }
}

#[cfg(not(target_has_atomic = "ptr"))]
impl Word {
    #[inline(always)]
    pub fn get(&self) -> usize {
        self.0.get()
    }

    #[inline(always)]
    pub fn set(&self, value: usize) {
        self.0.set(value);
    }

    #[inline(always)]
    pub fn replace(&self, old: usize, new: usize) -> bool {
        self.0.replace(new) == old
    }
}

impl Word {
    #[inline(always)]
    pub fn new(value: usize) -> Self {
        Word(Inner::new(value))
    }
}

impl Clone for Word {
    #[inline]
    fn clone(&self) -> Self {
        Word::new(self.get())
    }
}
