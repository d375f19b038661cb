//! The tables that describe where a rule's captures lie.

use super::grammar::{Condition, Numbers};

/// One step through a match, where its rule leaves no choice.
#[derive(Clone, Copy, Debug)]
pub enum TagStep {
    /// Go on to the first of these bytes.
    Find([u8; 2]),
    /// Pass one byte.
    Pass,
    /// Go on to the end of the match.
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
    /// A bit is set for each `Before` after which the assertion holds.
    Start(u8),
    End(Condition),
}

/// Finds the captures of one rule: at fixed offsets, or else with a tagged DFA.
#[derive(Clone, Copy)]
pub struct CaptureTable<'t> {
    /// Each register has an offset here, unless the DFA is needed.
    pub offsets: &'t [Offset],
    pub assertions: &'t [Assertion],
    /// There is a start state for each set of assertions that may hold.
    pub starts: Numbers<'t>,
    pub classes: &'t [u8],
    /// A state is the index of its row. A row has `ROW_FIELDS` numbers, and then two for each
    /// class: the target, and the index of the move's list in `assignments`.
    pub rows: Numbers<'t>,
    /// Each list has pairs of numbers, and ends with 0. The first of a pair is a register plus one.
    /// The second is the register to copy into it plus one, or 0 for the current offset.
    pub assignments: Numbers<'t>,
}

impl CaptureTable<'_> {
    /// Returns the table if it has assertions. Most have none, and then cost their matches nothing.
    #[inline(always)]
    pub fn with_assertions(&self) -> Option<&Self> {
        if self.assertions.is_empty() { None } else { Some(self) }
    }
}

/// This field of a row holds the index of the assignments to make if the match ends there.
pub const FINAL_LIST: usize = 0;
/// This field is 1 if the state is left only on two bytes.
pub const HAS_STOPS: usize = 1;
/// This field and the next hold those two bytes.
pub const STOPS: usize = 2;
pub const ROW_FIELDS: usize = 4;
