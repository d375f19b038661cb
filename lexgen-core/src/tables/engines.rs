//! Decides which fast engines a lexer gets, and builds their tables.

use super::direct::Code;
use super::pieces::PieceTables;
use crate::automata::dfa::Dfa;
use crate::automata::utf8::is_within_character;
use crate::compile::Entries;
use crate::spec::{Engine, Spec};

/// The DFA's moves are packed if a row for each state would take more bytes than these. The first
/// is for a table that must be small or is seldom read, and the second for one that finds tokens.
const MAX_SMALL_TABLE: usize = 20 << 10;
const MAX_FAST_TABLE: usize = 512 << 10;

/// A class such as `\s` has fewer states within its characters than this, and one of letters more.
const MIN_STATES_OF_LARGE_CLASS: usize = 32;

pub struct Engines {
    /// The states as code, unless the engine is one of tables alone.
    pub code: Option<Code>,
    /// The tables that confirm guesses from boundaries, if the lexer has names.
    pub pieces: Option<PieceTables>,
    pub max_dense_bytes: usize,
}

impl Engines {
    /// `verdicts` has `UNFINISHED` for the states that accept nothing.
    pub fn new(spec: &Spec, engine: Engine, dfa: &Dfa, verdicts: &[u16]) -> Self {
        let mut code = None;
        if matches!(engine, Engine::Auto | Engine::Direct) {
            let starts = &dfa.starts[..Entries::of(spec).count()];
            code = Some(Code::new(dfa, starts, verdicts, spec.text));
        }
        let mut pieces = None;
        if matches!(engine, Engine::Auto | Engine::Table) {
            pieces = PieceTables::new(spec, dfa, verdicts);
        }
        let table_finds_tokens = match &code {
            Some(_) => spec.text && has_large_classes(dfa),
            None => engine == Engine::Table,
        };
        let max_dense_bytes = if table_finds_tokens { MAX_FAST_TABLE } else { MAX_SMALL_TABLE };
        Engines { code, pieces, max_dense_bytes }
    }
}

/// Whether text beyond ASCII is likely to be split into tokens. Direct code leaves that to the table.
fn has_large_classes(dfa: &Dfa) -> bool {
    let is_inner = |&state: &_| dfa.step(state, 0x80) != state && is_within_character(dfa, state);
    dfa.states().filter(is_inner).count() >= MIN_STATES_OF_LARGE_CLASS
}
