//! Lets the runtime word some of the compiler's messages. `hints_dropped` is the alternative.

#![macro_use]

/// Takes an item whose first attribute is a `#[diagnostic::…]`, and keeps that.
macro_rules! hinted {
    ($($item:tt)*) => { $($item)* };
}
