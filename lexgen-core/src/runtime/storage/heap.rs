//! The lexer's storage, on the heap. `inline` has the same items for use without an allocator.

use crate::runtime::alloc::boxed::Box;
use crate::runtime::alloc::string::{String, ToString};
use crate::runtime::alloc::vec::Vec;
use core::fmt;

pub type List<T> = Vec<T>;

/// Adds an item, and tells whether there was room.
#[inline]
pub fn push<T>(list: &mut List<T>, item: T) -> bool {
    list.push(item);
    true
}

/// A large value that is made when first needed.
#[derive(Default)]
pub struct Lazy<T>(Option<Box<T>>);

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

pub type Message = String;

pub fn message(text: fmt::Arguments<'_>) -> Message {
    text.to_string()
}
