//! Arranges the DFA as structured code.
//!
//! Rust has no `goto`. A state with one way in is nested where that is; one with several follows
//! a labelled block inside its dominator; a cycle is a labelled loop. A state that fits none of
//! these, or would nest too deeply, is a root, reached through one outer `match`.
//!
//! `flow` chooses the states that get code, `loops` gives each loop among them one entrance, and
//! `nesting` turns that graph into the tree of `Code`. The tree is then written as Rust by
//! `emit::direct`, or run as it is by the interpreter.

mod flow;
mod loops;
mod nesting;

use super::keywords::KeywordTable;
use crate::automata::byte_set::ByteSet;
use crate::automata::dfa::{Dfa, Numbering, State};
use flow::FlowGraph;
use nesting::Nesting;

pub struct Code {
    /// The arms of the outer `match`. The starts come first.
    pub roots: Vec<StateCode>,
    /// The root for each entry of `Tables::starts`.
    pub entries: Vec<usize>,
    pub keywords: Vec<KeywordTable>,
}

/// What was matched if the run stops in a state.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Verdict {
    /// The match is the one that the last accepting state has noted.
    #[default]
    Unfinished,
    /// The match has this action's number, `SKIP` or `BAIL`.
    Action(u16),
    /// The match is a name, which must be looked up in this table of keywords.
    Word(usize),
}

/// One state's code, with that of the states which are nested in it.
pub struct StateCode {
    /// The number by which jumps name this state.
    pub label: usize,
    /// A token begins here, and no jump leads here.
    pub is_start: bool,
    /// The bytes on which the state stays put.
    pub run: ByteSet,
    /// The stops of a quiet state, if a search for them passes more than `run` does.
    pub stops: Option<ByteSet>,
    /// The ways on. Each consumes its byte.
    pub arms: Vec<(ByteSet, Jump)>,
    /// The verdict holds if the next byte is in no arm.
    pub verdict: Verdict,
    /// An arm leads to a state that accepts nothing, so the verdict must be noted.
    pub may_back_up: bool,
    /// Some `Jump::Back` leads here.
    pub is_loop: bool,
    /// The states that `Jump::Forward` leads to from within, each before those that it leads to.
    pub joins: Vec<StateCode>,
}

pub enum Jump {
    /// The target has no other way in, so its code stands here.
    Into(Box<StateCode>),
    /// A `break` leads to the join with this label.
    Forward(usize),
    /// A `continue` leads to the enclosing loop with this label.
    Back(usize),
    /// The outer `match` leads to the root with this index.
    Root(usize),
    /// The token is left to a table.
    Bail,
}

impl Code {
    /// `verdicts` has `UNFINISHED` for the states that accept nothing.
    pub fn new(dfa: &Dfa, starts: &[State], verdicts: &[u16], text: bool) -> Self {
        // The search for keywords needs ASCII to have classes of its own.
        let dfa = dfa.refine(|byte| byte >> 7);

        // Entries with the same start state share a root.
        let mut distinct_starts = Numbering::default();
        let entries = starts.iter().map(|&start| distinct_starts.number(start) as usize).collect();

        let FlowGraph { mut nodes, starts, keywords } =
            FlowGraph::new(&dfa, &distinct_starts.values, verdicts, text);
        loops::give_one_entrance(&mut nodes);
        let roots = Nesting::find(&nodes, starts).code_of_roots();
        Code { roots, entries, keywords }
    }
}
