//! Finds a prefix that leads a new lexer to where an example begins.
//!
//! The automaton over characters proposes the cheapest inputs that end in the example's mode. Such
//! an input may still run into the example's own text, so each is checked on the interpreter.

use super::characters::{CharacterPda, Follow};
use crate::analysis::budget::{Task, WorkBudget};
use crate::analysis::modes::ModeGraph;
use crate::interpret::{Interpreter, Item, Modes};
use crate::pushdown::{Configuration, Search};
use lexgen_core::internal::analysis::winner::Neighbour;
use lexgen_core::internal::compile::{Automaton, Entry};
use lexgen_core::internal::diagnostic::Example;
use lexgen_core::internal::runtime::grammar::Before;
use lexgen_core::internal::spec::{ModeChange, ModeId, Spec};

/// The part of an example that may be repeated is checked with this many copies.
const REPEATS: usize = 3;

/// Gives each example its `prefix`, where there is one.
pub fn add_whole_inputs(spec: &Spec, automaton: &Automaton, mut examples: Vec<&mut Example>) {
    examples.retain(|example| example.prefix.is_none());
    if examples.is_empty() {
        return;
    }
    let mut modes = Vec::new();
    let mut inputs = Vec::new();
    for example in &examples {
        modes.push(spec.mode_named(&example.mode).unwrap_or(0));
        inputs.push([&example.input[..], &example.repeated.repeat(REPEATS)].concat());
    }
    let checker = PrefixChecker::new(spec, automaton);
    let accepts = |index: usize, prefix: &[u8]| {
        let entry = Entry::in_line(modes[index], examples[index].at_line_start);
        checker.accepts(prefix, entry, &inputs[index])
    };
    let mut prefixes = vec![None; examples.len()];
    find_prefixes(spec, automaton, &modes, &accepts, &mut prefixes);
    for (example, prefix) in examples.into_iter().zip(prefixes) {
        example.prefix = prefix;
    }
}

/// Finds for each input a prefix that leads both lexers to its two modes.
pub fn common_prefix(
    lexers: [(&Spec, &Automaton); 2],
    inputs: &[([ModeId; 2], Before, &[u8])],
) -> Vec<Option<Vec<u8>>> {
    if inputs.is_empty() {
        return Vec::new();
    }
    let checkers = lexers.map(|(spec, automaton)| PrefixChecker::new(spec, automaton));
    let accepts = |index: usize, prefix: &[u8]| {
        let (modes, before, input) = inputs[index];
        let mut sides = checkers.iter().zip(modes);
        sides.all(|(checker, mode)| checker.accepts(prefix, Entry { mode, before }, input))
    };
    // The lexers differ, so the second may propose a prefix that the first does not.
    let mut prefixes = vec![None; inputs.len()];
    for (side, (spec, automaton)) in lexers.into_iter().enumerate() {
        let modes: Vec<ModeId> = inputs.iter().map(|(modes, ..)| modes[side]).collect();
        find_prefixes(spec, automaton, &modes, &accepts, &mut prefixes);
    }
    prefixes
}

/// Fills in each missing prefix with the cheapest input that ends in its mode and that `accepts`
/// takes. `modes`, `prefixes` and the first argument of `accepts` go by the same index.
fn find_prefixes(
    spec: &Spec,
    automaton: &Automaton,
    modes: &[ModeId],
    accepts: &dyn Fn(usize, &[u8]) -> bool,
    prefixes: &mut [Option<Vec<u8>>],
) {
    // Most examples need no prefix, and then the automaton need not be built.
    let mut waiting_in_mode = vec![Vec::new(); spec.modes.len()];
    for (index, prefix) in prefixes.iter_mut().enumerate() {
        if prefix.is_some() {
            continue;
        }
        if accepts(index, &[]) {
            *prefix = Some(Vec::new());
        } else {
            waiting_in_mode[modes[index]].push(index);
        }
    }
    if waiting_in_mode.iter().all(Vec::is_empty) {
        return;
    }

    let graph = ModeGraph::new(spec, automaton);
    let Some(characters) = CharacterPda::best(&graph, automaton, Follow::Run) else { return };
    let costs = characters.costs();
    let mut search = Search::new(characters.pda(), Configuration::default(), &costs);
    let search_budget = WorkBudget::new(Task::PushdownSearch);
    let mode_budgets = vec![WorkBudget::new(Task::Prefixes); spec.modes.len()];
    while let Ok(Some(visit)) = search_budget.next_visit(&mut search) {
        let mode = characters.state(visit.state).mode;
        let waiting = &mut waiting_in_mode[mode];
        if !characters.is_between_tokens(visit.state) || waiting.is_empty() {
            continue;
        }
        if mode_budgets[mode].charge(1).is_err() {
            continue;
        }
        let Some(run) = search.run_to(visit) else { continue };
        let prefix = characters.text(&run);
        for index in std::mem::take(waiting) {
            if accepts(index, &prefix) {
                prefixes[index] = Some(prefix.clone());
            } else {
                waiting.push(index);
            }
        }
    }
}

struct PrefixChecker<'c> {
    spec: &'c Spec,
    automaton: &'c Automaton,
    interpreter: Interpreter<'c>,
}

impl<'c> PrefixChecker<'c> {
    fn new(spec: &'c Spec, automaton: &'c Automaton) -> Self {
        let interpreter = Interpreter::for_short_inputs(spec, automaton, Modes::Follow);
        PrefixChecker { spec, automaton, interpreter }
    }

    /// Tells whether `input` is lexed after `prefix` as it would be from the entry `wanted`.
    fn accepts(&self, prefix: &[u8], wanted: Entry, input: &[u8]) -> bool {
        let before = Neighbour::of_byte(prefix.last().copied()).before(input);
        self.match_alike([Entry { before, ..wanted }, wanted], input)
            && self.leads_to(prefix, wanted.mode, input)
    }

    /// Tells whether the same rules match each part of the input from both entries.
    fn match_alike(&self, entries: [Entry; 2], input: &[u8]) -> bool {
        let dfa = &self.automaton.subsets.dfa;
        let mut states = entries.map(|entry| self.automaton.start_in(dfa, entry));
        for &byte in input {
            states = states.map(|state| dfa.step(state, byte));
            if dfa.labels(states[0]) != dfa.labels(states[1]) {
                return false;
            }
        }
        true
    }

    /// Tells whether an item ends with `prefix`, and leaves the lexer in `mode` before `input`.
    fn leads_to(&self, prefix: &[u8], mode: ModeId, input: &[u8]) -> bool {
        let items = self.interpreter.scan(&[prefix, input].concat());
        if input.is_empty() {
            return self.mode_after(&items) == mode;
        }
        items.iter().any(|item| item.span.start == prefix.len() && item.mode == mode)
    }

    fn mode_after(&self, items: &[Item]) -> ModeId {
        let mut mode = 0;
        let mut stack = Vec::new();
        for rule in items.iter().filter_map(|item| item.rule) {
            for change in &self.spec.effects(rule).mode_changes {
                match *change {
                    ModeChange::Begin(next) => mode = next,
                    ModeChange::Push(next) => {
                        stack.push(mode);
                        mode = next;
                    }
                    ModeChange::Pop => mode = stack.pop().unwrap_or(mode),
                }
            }
        }
        mode
    }
}
