//! How large each stage is, and which rules make it so.

use lexgen_core::internal::compile::Automaton;
use lexgen_core::internal::emit::wire;
use lexgen_core::internal::spec::{Engine, RuleId, Spec};
use lexgen_core::internal::tables::{Program, Wiring};

/// States are counted over bytes, without the dead one.
pub struct Sizes {
    pub nfa_states: usize,
    pub dfa_states: usize,
    pub minimal_states: usize,
    pub byte_classes: usize,
    /// By the engine's name.
    pub table_bytes: Vec<(&'static str, usize)>,
    /// The DFA states that each rule would need alone, costliest first.
    pub costs: Vec<(RuleId, usize)>,
}

impl Sizes {
    pub fn of(spec: &Spec, automaton: &Automaton) -> Sizes {
        let bytes = |(name, engine)| {
            (name, Program::new(spec, automaton, Wiring { engine, ..wire(spec).0 }).size_in_bytes())
        };
        Sizes {
            nfa_states: automaton.nfa.nodes.len(),
            dfa_states: automaton.subsets.dfa.state_count() - 1,
            minimal_states: automaton.dfa.state_count() - 1,
            byte_classes: automaton.dfa.classes.count(),
            table_bytes: Engine::NAMES.map(bytes).into(),
            costs: automaton.subsets.sets.costs(&automaton.nfa),
        }
    }
}
