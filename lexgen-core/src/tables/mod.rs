//! From a minimal DFA to what the engines run.
//!
//! `Program` owns a lexer's tables, and lends them as the runtime's `Tables`, whose fields say
//! what each one holds. Every lexer gets the DFA's moves (`packed`) and what its states match
//! (`matches`), which is all that the general matcher needs. `engines` decides whether it also
//! gets the states as code (`direct`) or the tables that confirm guesses (`pieces`).

mod array;
pub mod captures;
pub mod direct;
mod engines;
pub mod keywords;
mod matches;
mod packed;
pub mod pieces;
mod quiet;
mod relax;

use crate::automata::byte_set::ByteClasses;
use crate::compile::Automaton;
use crate::runtime::grammar::{Actions, Pieces, Tables};
use crate::spec::{Engine, Spec};
use array::Array;
use engines::Engines;
use packed::MoveTable;
use pieces::PieceTables;

/// What the code around the scanner wants from it.
pub struct Wiring {
    pub engine: Engine,
    /// The input may be a window on a longer stream.
    pub streams: bool,
    /// For each rule, the number to return, or `SKIP`.
    pub rule_actions: Vec<u16>,
    /// For each rule, whether its action cannot change what matches next.
    pub inert_rules: Vec<bool>,
    /// For each mode, the number to return at the end of the input, or `STOP`.
    pub end_actions: Vec<u16>,
    /// How often in a row actions may give back all that they matched.
    pub max_empty_matches: usize,
    // The remaining fields become those of `Actions`, which explains them.
    pub simple_count: u16,
    pub constant_count: u16,
    pub lookahead: Vec<u8>,
}

/// A lexer's tables. Most fields become those of the same name in `Tables`.
pub struct Program {
    wiring: Wiring,
    text: bool,
    has_history: bool,
    rejects: bool,
    has_pre_action: bool,
    is_filter: bool,
    skips_bom: bool,
    has_any_line_ends: bool,
    keeps_source: bool,
    has_line_anchors: bool,
    has_special_anchors: bool,
    looks_ahead: bool,
    remembers_failures: bool,
    has_long_errors: bool,
    word_start: u32,
    classes: ByteClasses,
    moves: MoveTable,
    starts: Array,
    verdicts: Array,
    accepts: Array,
    candidates: Array,
    branches: Array,
    end_actions: Array,
    unmatched_actions: Array,
    /// The tables that confirm guesses from boundaries, if the lexer makes any.
    pub pieces: Option<PieceTables>,
    /// The states as code, unless the engine is one of tables alone.
    pub code: Option<direct::Code>,
}

impl Program {
    pub fn new(spec: &Spec, automaton: &Automaton, wiring: Wiring) -> Self {
        // Every table uses the states of this DFA, which for text are not the minimal DFA's.
        let dfa = if spec.text { relax::relax(&automaton.dfa) } else { automaton.dfa.clone() };
        let starts = &dfa.starts[..automaton.entries.count()];
        let has_line_anchors = automaton.has_line_anchors(&dfa);
        let verdicts = matches::verdicts(automaton, &dfa, &wiring);
        let (accepts, candidates) = matches::candidate_lists(&dfa);
        let Engines { code, pieces, max_dense_bytes } =
            Engines::new(spec, wiring.engine, &dfa, &verdicts);

        Program {
            text: spec.text,
            has_history: spec.options.incremental,
            rejects: spec.rejects(),
            has_pre_action: spec.pre_action.is_some(),
            is_filter: spec.is_filter(),
            skips_bom: spec.options.skip_bom,
            has_any_line_ends: spec.options.any_line_ends,
            keeps_source: spec.reads_source(),
            has_line_anchors,
            has_special_anchors: automaton.entries.has_special_anchors(),
            looks_ahead: automaton.outcomes.iter().any(matches::looks_ahead),
            remembers_failures: automaton.endless_states(&automaton.dfa).contains(&true),
            has_long_errors: spec.has_long_errors,
            word_start: automaton.word_start.map_or(0, |index| dfa.starts[index]),
            moves: MoveTable::new(&dfa, max_dense_bytes),
            starts: Array::of(starts),
            verdicts: Array::of_actions(&verdicts),
            accepts,
            candidates,
            branches: matches::branches(automaton, &dfa, &wiring),
            end_actions: Array::of_actions(&wiring.end_actions),
            unmatched_actions: matches::unmatched_actions(spec, &wiring),
            pieces,
            code,
            classes: dfa.classes,
            wiring,
        }
    }

    pub fn tables(&self) -> Tables<'_> {
        Tables {
            text: self.text,
            streams: self.wiring.streams,
            has_history: self.has_history,
            rejects: self.rejects,
            skips_bom: self.skips_bom,
            has_any_line_ends: self.has_any_line_ends,
            keeps_source: self.keeps_source,
            has_line_anchors: self.has_line_anchors,
            has_special_anchors: self.has_special_anchors,
            looks_ahead: self.looks_ahead,
            remembers_failures: self.remembers_failures,
            has_long_errors: self.has_long_errors,
            max_empty_matches: self.wiring.max_empty_matches,
            mode_count: self.wiring.end_actions.len(),
            word_start: self.word_start,
            classes: &self.classes.of,
            rows: self.moves.rows.view(),
            row_count: self.moves.row_count,
            packing: self.moves.packing.view(),
            exceptions: self.moves.exceptions.view(),
            starts: self.starts.view(),
            verdicts: self.verdicts.view(),
            accepts: self.accepts.view(),
            candidates: self.candidates.view(),
            branches: self.branches.view(),
            end_actions: self.end_actions.view(),
            unmatched_actions: self.unmatched_actions.view(),
            pieces: self.pieces.as_ref().map_or(Pieces::NONE, PieceTables::view),
            actions: Actions {
                simple_count: self.wiring.simple_count,
                constant_count: self.wiring.constant_count,
                has_pre_action: self.has_pre_action,
                is_filter: self.is_filter,
                lookahead: &self.wiring.lookahead,
            },
        }
    }

    /// Whether the spec asked for an engine by name.
    pub fn is_engine_named(&self) -> bool {
        self.wiring.engine != Engine::Auto
    }

    /// The size of the tables, without those that only direct code uses.
    pub fn size_in_bytes(&self) -> usize {
        let arrays = [
            &self.moves.rows,
            &self.moves.packing,
            &self.moves.exceptions,
            &self.starts,
            &self.verdicts,
            &self.accepts,
            &self.candidates,
            &self.branches,
            &self.end_actions,
            &self.unmatched_actions,
        ];
        let array_bytes: usize = arrays.into_iter().map(Array::size_in_bytes).sum();
        array_bytes
            + self.classes.of.len()
            + self.pieces.as_ref().map_or(0, PieceTables::size_in_bytes)
    }
}
