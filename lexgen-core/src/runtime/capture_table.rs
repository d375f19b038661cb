//! The tables that describe where a rule's captures lie.

use super::grammar::{Condition, Numbers};

/// One step through a match, where its rule leaves no choice.
#[derive(Clone, Copy, Debug)]
pub enum TagStep {
    /// Go on to the first of these bytes.
    Find([u8; 2]),
    /// Pass one byte.
    Pass,
    ToEnd,
    /// Set this register to the current offset.
    Set(usize),
}

/// A place within a match.
#[derive(Clone, Copy, Debug)]
pub enum Offset {
    FromStart(usize),
    FromEnd(usize),
}

/// An assertion at one end of a match.
#[derive(Clone, Copy, Debug)]
pub enum Assertion {
    /// A bit for each `Before` after which it holds.
    Start(u8),
    End(Condition),
}

/// Finds the captures of one rule: at fixed offsets, or else with a tagged DFA.
#[derive(Clone, Copy)]
pub struct CaptureTable<'t> {
    pub offsets: &'t [Offset],
    pub assertions: &'t [Assertion],
    /// For each set of those that hold.
    pub starts: Numbers<'t>,
    pub classes: &'t [u8],
    /// A state is the index of its row. That has its ending, its stops, and then a cell for each
    /// class: a target, and the place of its list in `assignments`.
    pub rows: Numbers<'t>,
    /// Lists of a register plus one and the register plus one that it gets, or 0 for the current
    /// offset. Each is closed by 0.
    pub assignments: Numbers<'t>,
}

/// The numbers in a row of `CaptureTable` before its cells: the ending, and whether the state is left
/// only on the two bytes that follow.
pub const ROW_FIELDS: usize = 4;
