//! Stands in for `hints_kept` in a crate that may have `no_implicit_prelude`, where
//! `#[diagnostic::…]` does not compile.

#![macro_use]

/// Takes an item whose first attribute is a `#[diagnostic::…]`, and drops that.
macro_rules! hinted {
    (# $hint:tt $($item:tt)*) => { $($item)* };
}
