// The crate may have `no_std`.
extern crate std;
use std::{format, string::String, vec::Vec};

trait Visit {
    fn item(&mut self, item: &impl std::fmt::Debug);

    /// Each item is left where `next` put it, so that no copy is timed.
    #[inline]
    fn all(&mut self, mut items: impl Iterator<Item: std::fmt::Debug>) {
        while let Some(item) = &items.next() {
            self.item(item);
        }
    }
}

impl Visit for u64 {
    #[inline]
    fn item(&mut self, item: &impl std::fmt::Debug) {
        std::hint::black_box(item);
        *self += 1;
    }
}

impl Visit for Vec<String> {
    fn item(&mut self, item: &impl std::fmt::Debug) {
        self.push(format!("{item:?}"));
    }
}

/// Makes a module of what `main.rs` calls, from a function that visits each item of a text.
macro_rules! workload {
    ($name:ident, $each:ident) => {
        pub mod $name {
            pub fn count(text: &str) -> u64 {
                let mut count = 0;
                super::$each(text, &mut count);
                count
            }

            pub fn describe(text: &str) -> super::Vec<super::String> {
                let mut items = super::Vec::new();
                super::$each(text, &mut items);
                items
            }
        }
    };
}
