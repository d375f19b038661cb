//! Numbers values in the order in which they first appear.
//!
//! Most constructions here use this as their work list too. They number their start, and then walk
//! along `values` while each value's successors are numbered behind it.

use rustc_hash::FxBuildHasher;
use std::collections::HashMap;
use std::hash::Hash;

pub struct Numbering<T> {
    /// A value's number is its index here.
    pub values: Vec<T>,
    numbers: HashMap<T, u32, FxBuildHasher>,
}

impl<T> Default for Numbering<T> {
    fn default() -> Self {
        Numbering { values: Vec::new(), numbers: HashMap::default() }
    }
}

impl<T: Clone + Eq + Hash> Numbering<T> {
    pub fn beginning_with(values: impl IntoIterator<Item = T>) -> Self {
        let mut numbering = Numbering::default();
        for value in values {
            numbering.number(value);
        }
        numbering
    }

    /// Gives the value's number, if it has one.
    pub fn get(&self, value: &T) -> Option<u32> {
        self.numbers.get(value).copied()
    }

    /// Gives the value's number, which is the next unused one if the value is new.
    pub fn number(&mut self, value: T) -> u32 {
        *self.numbers.entry(value).or_insert_with_key(|value| {
            self.values.push(value.clone());
            self.values.len() as u32 - 1
        })
    }
}
