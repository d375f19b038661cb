//! One file for each command, which reads its arguments and prints its results.

pub mod build;
pub mod check;
pub mod diff;
pub mod run;
pub mod sample;
pub mod show;
