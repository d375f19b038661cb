//! Tests through the three front doors, against oracles, peers and worked examples.

mod actions;
mod advice;
mod api;

mod build_command;
mod cases;
mod check;
mod compile_fail;
mod compiled;
mod diff;
mod engines;
mod exhaustive;
mod flex;
mod fuzz;
mod generated_code;
mod growth;
mod history;
mod lex_files;
mod limits;
mod logos_enums;
mod manual;
mod mistakes;
mod patterns;
mod programs;
mod random_actions;
mod resources;
mod run_command;
mod samples;
mod show;
mod streams;
mod support;
