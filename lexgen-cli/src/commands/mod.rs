//! Each command has a module, which declares its arguments, does its work and prints its results.
//! `flags` and `loading` hold what the commands share.

pub mod build;
pub mod check;
pub mod diff;
pub mod flags;
pub mod loading;
pub mod port;
pub mod run;
pub mod sample;
pub mod show;
