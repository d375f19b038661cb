//! Finds input that leads a new lexer to where an example begins.

use super::characters::Characters;
use super::explore::Follow;
use crate::analysis::modes::ModeGraph;
use crate::interpret::{Interpreter, Modes};
use crate::pushdown::{Configuration, Search};
use lexgen_core::internal::compile::Automaton;
use lexgen_core::internal::diagnostic::Example;
use lexgen_core::internal::runtime::grammar::Before;
use lexgen_core::internal::spec::{ModeChange, ModeId, Spec};

const MAX_TRIES: usize = 300;
pub(super) const MAX_WORK: usize = 4_000_000;

/// Checks a candidate on the interpreter.
struct Judge<'j> {
    spec: &'j Spec,
    automaton: &'j Automaton,
    interpreter: Interpreter<'j>,
}

/// Where an example begins, and its text.
struct Wanted {
    mode: ModeId,
    before: Before,
    input: Vec<u8>,
}

impl<'j> Judge<'j> {
    fn new(spec: &'j Spec, automaton: &'j Automaton) -> Self {
        Judge {
            spec,
            automaton,
            interpreter: Interpreter::for_short_inputs(spec, automaton, Modes::Follow),
        }
    }

    fn accepts(&self, prefix: &[u8], wanted: &Wanted) -> bool {
        let before = match prefix {
            [] => Before::Nothing,
            [.., b'\n'] => Before::LineFeed,
            [.., b'\r'] if wanted.input.first() != Some(&b'\n') => Before::Return,
            _ => Before::Text,
        };
        self.match_alike([before, wanted.before], wanted) && self.arrives(prefix, wanted)
    }

    /// Whether the same rules match each part of the input after either of two characters.
    fn match_alike(&self, befores: [Before; 2], Wanted { mode, input, .. }: &Wanted) -> bool {
        let dfa = &self.automaton.subsets.dfa;
        let mut states = befores.map(|before| dfa.starts[self.automaton.entry(*mode, before)]);
        input.iter().all(|&byte| {
            states = states.map(|state| dfa.step(state, byte));
            dfa.labels(states[0]) == dfa.labels(states[1])
        })
    }

    fn arrives(&self, prefix: &[u8], wanted: &Wanted) -> bool {
        let items = self.interpreter.scan(&[prefix, &wanted.input].concat());
        if !wanted.input.is_empty() {
            return items
                .iter()
                .any(|item| item.span.start == prefix.len() && item.mode == wanted.mode);
        }
        let (mut mode, mut stack) = (0, Vec::new());
        for change in
            items.iter().filter_map(|it| it.rule).flat_map(|it| &self.spec.effects(it).mode_changes)
        {
            match *change {
                ModeChange::Begin(next) => mode = next,
                ModeChange::Push(next) => stack.push(std::mem::replace(&mut mode, next)),
                ModeChange::Pop => mode = stack.pop().unwrap_or(mode),
            }
        }
        mode == wanted.mode
    }
}

/// Fills in each missing prefix that `accepts` takes for that entry of `modes`, trying the cheapest first.
fn find_prefixes(
    judge: &Judge<'_>,
    modes: &[ModeId],
    found: &mut [Option<Vec<u8>>],
    accepts: &dyn Fn(usize, &[u8]) -> bool,
) {
    let mut waiting = vec![Vec::new(); judge.spec.modes.len()];
    for (index, prefix) in found.iter_mut().enumerate().filter(|it| it.1.is_none()) {
        *prefix = accepts(index, &[]).then(Vec::new);
        waiting[modes[index]].extend(prefix.is_none().then_some(index));
    }
    if waiting.iter().all(Vec::is_empty) {
        return;
    }
    let graph = ModeGraph::new(judge.spec, judge.automaton);
    let Some(characters) = Characters::best(&graph, judge.automaton, Follow::Run) else { return };
    let (costs, mut tries) = (characters.costs(), vec![0; waiting.len()]);
    let mut search = Search::new(characters.pda(), Configuration::default(), &costs);
    while let Some(visit) = search.next().filter(|_| search.work() < MAX_WORK) {
        let mode = characters.state(visit.state).mode;
        if !characters.is_between(visit.state)
            || waiting[mode].is_empty()
            || tries[mode] == MAX_TRIES
        {
            continue;
        }
        tries[mode] += 1;
        let Some(prefix) = search.run_to(visit).map(|run| characters.text(&run)) else { continue };
        waiting[mode].retain(|&index| {
            found[index] = accepts(index, &prefix).then(|| prefix.clone());
            found[index].is_none()
        });
    }
}

/// Gives each example its `prefix`, where there is one.
pub fn add_whole_inputs(spec: &Spec, automaton: &Automaton, mut examples: Vec<&mut Example>) {
    examples.retain(|example| example.prefix.is_none());
    if examples.is_empty() {
        return;
    }
    let want = |example: &&mut Example| Wanted {
        mode: spec.mode_named(&example.mode).unwrap_or(0),
        before: if example.at_line_start { Before::Nothing } else { Before::Text },
        input: [&example.input[..], &example.repeated.repeat(3)].concat(),
    };
    let (judge, wanted) =
        (Judge::new(spec, automaton), examples.iter().map(want).collect::<Vec<_>>());
    let (modes, mut found) =
        (wanted.iter().map(|it| it.mode).collect::<Vec<_>>(), vec![None; wanted.len()]);
    find_prefixes(&judge, &modes, &mut found, &|index, prefix| {
        judge.accepts(prefix, &wanted[index])
    });
    examples.into_iter().zip(found).for_each(|(example, prefix)| example.prefix = prefix);
}

/// For each input, a prefix that leads both lexers to its two modes.
pub fn common_prefix(
    lexers: [(&Spec, &Automaton); 2],
    inputs: &[([ModeId; 2], Before, &[u8])],
) -> Vec<Option<Vec<u8>>> {
    let mut found = vec![None; inputs.len()];
    if inputs.is_empty() {
        return found;
    }
    let judges = lexers.map(|(spec, automaton)| Judge::new(spec, automaton));
    let accepts = |index: usize, prefix: &[u8]| {
        let (modes, before, input) = inputs[index];
        judges.iter().zip(modes).all(|(judge, mode)| {
            judge.accepts(prefix, &Wanted { mode, before, input: input.to_vec() })
        })
    };
    for (side, judge) in judges.iter().enumerate() {
        find_prefixes(
            judge,
            &inputs.iter().map(|it| it.0[side]).collect::<Vec<_>>(),
            &mut found,
            &accepts,
        );
    }
    found
}
