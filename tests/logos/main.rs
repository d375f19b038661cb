//! logos is the oracle: each test runs the same code on it and on `lexgen-logos`.

#![allow(clippy::pedantic, dead_code)]

mod older_spellings;
mod random;
mod surface;
