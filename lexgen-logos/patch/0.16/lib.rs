//! This is `lexgen-logos` under the name and version by which Cargo patches logos 0.16.

#![no_std]

pub use lexgen_logos::*;
