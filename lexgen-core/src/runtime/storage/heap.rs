//! The lexer's storage, on the heap. `inline` has the same items for use without an allocator.

use super::super::alloc::boxed::Box;
use super::super::alloc::string::{String, ToString};
use super::super::alloc::vec::Vec;
use super::super::core::fmt;
use super::super::core::ops::Deref;

// Without atomics, a copy is what keeps a lexer `Send`.
#[cfg(not(target_has_atomic = "ptr"))]
use super::super::alloc::boxed::Box as Pointer;
#[cfg(target_has_atomic = "ptr")]
use super::super::alloc::sync::Arc as Pointer;

/// The most modes that `push` may remember.
pub const MAX_DEPTH: usize = usize::MAX;

pub type List<T> = Vec<T>;

/// Adds an item, and tells whether there was room.
#[inline]
pub fn push<T>(list: &mut List<T>, item: T) -> bool {
    list.push(item);
    true
}

/// A large value that is made when first needed.
#[derive(Clone)]
pub struct Lazy<T>(Option<Box<T>>);

impl<T> Default for Lazy<T> {
    #[inline]
    fn default() -> Self {
        Lazy(None)
    }
}

impl<T: Default> Lazy<T> {
    #[inline(always)]
    pub fn get(&self) -> Option<&T> {
        self.0.as_deref()
    }

    #[inline(always)]
    pub fn get_mut(&mut self) -> Option<&mut T> {
        self.0.as_deref_mut()
    }

    pub fn force(&mut self) -> &mut T {
        self.0.get_or_insert_with(Box::default)
    }
}

/// A `Lazy` whose clones share the value until one of them changes it.
#[derive(Clone, Default)]
pub struct Shared<T>(Option<Pointer<T>>);

impl<T: Clone + Default> Shared<T> {
    #[inline(always)]
    pub fn get(&self) -> Option<&T> {
        self.0.as_deref()
    }

    pub fn force(&mut self) -> &mut T {
        let pointer = self.0.get_or_insert_with(Pointer::default);
        #[cfg(target_has_atomic = "ptr")]
        let pointer = Pointer::make_mut(pointer);
        pointer
    }
}

/// A stack of words. Clones share the words that they have in common.
#[derive(Clone, Default)]
pub struct Stack {
    top: Option<Pointer<Node>>,
}

#[derive(Clone)]
struct Node {
    word: u64,
    /// The length and the hash are those of the stack that ends in this node.
    length: usize,
    hash: u64,
    below: Stack,
}

impl Stack {
    #[inline]
    pub fn len(&self) -> usize {
        self.top.as_ref().map_or(0, |node| node.length)
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.top.is_none()
    }

    pub fn push(&mut self, word: u64) {
        let below = core::mem::take(self);
        let hash_below = below.top.as_ref().map_or(0, |node| node.hash);
        let hash = (hash_below.rotate_left(23) ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        self.top = Some(Pointer::new(Node { word, length: below.len() + 1, hash, below }));
    }

    pub fn pop(&mut self) -> Option<u64> {
        let top = self.top.take()?;
        self.top.clone_from(&top.below.top);
        Some(top.word)
    }
}

impl PartialEq for Stack {
    fn eq(&self, other: &Stack) -> bool {
        let mut ours = self.top.as_deref();
        let mut theirs = other.top.as_deref();
        while let (Some(our), Some(their)) = (ours, theirs) {
            if core::ptr::eq(our, their) {
                return true;
            }
            // The hash only spares a walk to a difference that lies deep.
            if our.word != their.word || our.hash != their.hash {
                return false;
            }
            ours = our.below.top.as_deref();
            theirs = their.below.top.as_deref();
        }
        ours.is_none() && theirs.is_none()
    }
}

#[cfg(target_has_atomic = "ptr")]
impl Drop for Node {
    /// This loops, since the default drop would recurse as deep as the stack is.
    fn drop(&mut self) {
        let mut next = self.below.top.take();
        while let Some(mut node) = next.and_then(Pointer::into_inner) {
            next = node.below.top.take();
        }
    }
}

/// A large value behind a pointer, so that the enum around it stays small.
#[derive(Clone, PartialEq, Eq)]
pub struct Boxed<T>(Box<T>);

impl<T> Boxed<T> {
    pub fn new(value: T) -> Self {
        Boxed(Box::new(value))
    }
}

impl<T> Deref for Boxed<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

pub type Message = String;

pub fn message(text: fmt::Arguments<'_>) -> Message {
    text.to_string()
}
