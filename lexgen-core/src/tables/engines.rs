//! Decides which engines a lexer gets, and so which tables it needs.

use super::keywords;
use crate::automata::dfa::{Dfa, State};
use crate::spec::{Action, Engine, Spec};

pub struct Engines {
    /// The states are written as code.
    pub has_code: bool,
    /// The input is scanned in blocks, with the folded table.
    pub has_blocks: bool,
    /// The least input, in bytes, that repays a first block.
    pub shortest_input: usize,
    /// The DFA's moves are packed if a row for each state would take more bytes than this.
    pub max_dense_bytes: usize,
}

impl Engines {
    /// `starts` are the start states of the entries.
    pub fn choose(spec: &Spec, engine: Engine, dfa: &Dfa, starts: &[State]) -> Self {
        let has_blocks = match engine {
            Engine::Auto => !spec.options.no_alloc && has_words(dfa, starts),
            named => named == Engine::Table,
        };
        // With blocks the DFA is seldom needed, so its size matters more than its speed.
        let prefers_small_dfa = has_blocks || engine == Engine::Compact;
        Engines {
            has_code: matches!(engine, Engine::Auto | Engine::Direct),
            has_blocks,
            shortest_input: shortest_input(spec, engine),
            max_dense_bytes: if prefers_small_dfa { 20 << 10 } else { 48 << 10 },
        }
    }
}

fn shortest_input(spec: &Spec, engine: Engine) -> usize {
    let may_move_cursor =
        |action: &Action| action.effects.uses_helpers || action.effects.may_change_what_follows();
    match engine {
        // Each action that moves the cursor wastes a part of the block.
        Engine::Auto if spec.actions.iter().any(may_move_cursor) => 16 << 10,
        Engine::Auto => 1 << 10,
        _ => 0,
    }
}

/// Whether the input is likely to be source code or prose. Their tokens come in an order that
/// branches predict badly, unlike those of JSON or CSV.
fn has_words(dfa: &Dfa, starts: &[State]) -> bool {
    let mut names = starts.iter().filter_map(|&start| keywords::name_state(dfa, start));
    // A run of letters that may hold blanks is a field or a line, and not a word.
    names.any(|name| dfa.step(name, b' ') != name)
}
