//! This is `lexgen-logos` under the name and version by which Cargo patches logos 0.15.

#![no_std]

pub use lexgen_logos::*;
#[cfg(feature = "export_derive")]
pub use lexgen_logos_older::Logos14Or15 as Logos;
