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
    /// This gives each engine's name, and the size of its tables.
    pub table_bytes: Vec<(&'static str, usize)>,
    /// This gives the DFA states that each rule would need alone, with the costliest rule first.
    pub costs: Vec<(RuleId, usize)>,
}

impl Sizes {
    pub fn of(spec: &Spec, automaton: &Automaton) -> Sizes {
        let mut table_bytes = Vec::new();
        for (name, engine) in Engine::NAMES {
            let (wiring, _) = wire(spec);
            let program = Program::new(spec, automaton, Wiring { engine, ..wiring });
            table_bytes.push((name, program.size_in_bytes()));
        }
        Sizes {
            nfa_states: automaton.nfa.nodes.len(),
            dfa_states: automaton.subsets.dfa.state_count() - 1,
            minimal_states: automaton.dfa.state_count() - 1,
            byte_classes: automaton.dfa.classes.count(),
            table_bytes,
            costs: automaton.subsets.sets.costs(&automaton.nfa),
        }
    }
}
