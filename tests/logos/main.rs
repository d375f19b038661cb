//! logos is the oracle: each test runs the same code on it and on `lexgen-logos`.

#![allow(clippy::pedantic, dead_code)]

mod older_spellings;
mod random;
#[macro_use]
mod surface;

surface_tests!(logos);
surface_tests!(lexgen_logos);
