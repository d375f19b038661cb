//! The passes from a spec to its minimal DFA.

mod automaton;
mod entry;
mod errors;
mod rules;

pub use automaton::{Automaton, Outcome, contenders};
pub use entry::{BEFORES, Entries, Entry};

use crate::automata::limits::{Budget, Overflow};
use crate::automata::{hopcroft, subset};
use crate::capture_plan::capture_plans;
use crate::diagnostic::Diagnostic;
use crate::spec::Spec;
use rules::LexerNfa;

/// `progress` is told now and then how many states have been built.
pub fn compile(spec: &Spec, progress: &dyn Fn(usize)) -> Result<Automaton, Diagnostic> {
    let budget = Budget::new(spec.options.max_states, progress);
    let automaton =
        run_passes(spec, &budget).map_err(|overflow| errors::over_limit(spec, &overflow))?;
    if spec.options.no_alloc {
        errors::check_fixed_storage(spec, &automaton)?;
    }
    Ok(automaton)
}

fn run_passes(spec: &Spec, budget: &Budget<'_>) -> Result<Automaton, Overflow> {
    // Thompson's construction makes one NFA of all the rules.
    let entries = Entries::of(spec);
    let LexerNfa { nfa, outcomes, word_start } = rules::build_nfa(spec, entries, budget)?;

    // The subset construction makes it deterministic.
    let subsets = subset::determinize(&nfa, budget)?;

    // Each state forgets the rules that cannot win there, so that more states are equal.
    let decided = subsets.dfa.relabel(|labels| contenders(labels, &outcomes));

    // Hopcroft's algorithm merges the equal states.
    let dfa = hopcroft::minimize(&decided);

    // Captures are found after the match, by automata of their own.
    let capture_plans = capture_plans(spec, budget)?;

    Ok(Automaton {
        outcomes,
        word_start,
        mode_count: spec.modes.len(),
        entries,
        nfa,
        subsets,
        dfa,
        capture_plans,
    })
}
