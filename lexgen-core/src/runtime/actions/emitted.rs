//! The queue of a lexer that has `emit`.

use super::driver::{CloneFirst, Emitted, MayBeEmpty};

pub use super::super::alloc::collections::VecDeque as Queue;

impl<I> MayBeEmpty for Queue<I> {
    #[inline]
    fn is_empty(&self) -> bool {
        Queue::is_empty(self)
    }
}

impl<I: Clone> CloneFirst<I> for Queue<I> {
    #[inline]
    fn clone_first(&self) -> Option<I> {
        self.front().cloned()
    }
}

impl<I> Emitted<I> for Queue<I> {
    #[inline]
    fn pop(&mut self) -> Option<I> {
        self.pop_front()
    }

    #[inline]
    fn rotate(&mut self, item: I) -> I {
        let Some(first) = self.pop_front() else { return item };
        self.push_back(item);
        first
    }
}
