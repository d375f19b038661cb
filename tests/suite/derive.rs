//! The tests of the derive that need no peer. `tests/logos` runs them again, beside logos itself and
//! without debug assertions.

#![allow(clippy::pedantic, dead_code)]

#[path = "../logos/older_spellings.rs"]
mod older_spellings;
#[macro_use]
#[path = "../logos/surface.rs"]
mod surface;

surface_tests!(lexgen_logos);
