//! Uses `Clone` and `PartialEq` on the user's types if they have them.
//!
//! Where a type is known, a call finds the method of `Maybe` if its bound holds, and otherwise
//! goes on through `Deref` to the method of `Without`.

use super::super::core::marker::PhantomData;
use super::super::core::ops::Deref;

pub struct Maybe<'v, T> {
    value: &'v T,
    fallback: Without<T>,
}

pub struct Without<T>(PhantomData<T>);

impl<'v, T> Maybe<'v, T> {
    #[inline]
    pub fn new(value: &'v T) -> Self {
        Maybe { value, fallback: Without(PhantomData) }
    }
}

impl<T: Clone> Maybe<'_, T> {
    #[inline]
    pub fn copy(&self) -> Option<T> {
        Some(self.value.clone())
    }
}

impl<T: PartialEq> Maybe<'_, T> {
    pub fn equals(&self, other: &T) -> bool {
        self.value == other
    }
}

impl<T> Deref for Maybe<'_, T> {
    type Target = Without<T>;

    #[inline]
    fn deref(&self) -> &Without<T> {
        &self.fallback
    }
}

#[allow(clippy::unused_self)]
impl<T> Without<T> {
    #[inline]
    pub fn copy(&self) -> Option<T> {
        None
    }

    pub fn equals(&self, _: &T) -> bool {
        false
    }
}
