//! From a minimal DFA to what the engines run.

pub mod captures;
mod clues;
pub mod direct;
mod folded;
pub mod keywords;
mod packed;
mod quiet;
mod relax;

use crate::automata::dfa::{DEAD, Dfa, State};
use crate::compile::{Automaton, Outcome};
use crate::runtime::grammar::{
    Actions, BAIL, Before, Condition, Cut, Folded, Numbers, Tables, UNFINISHED, UNMATCHED,
};
use crate::spec::{Effects, Engine, Spec};

/// Owns the bytes behind `Numbers`.
#[derive(Default)]
pub struct Array {
    width: usize,
    bytes: Vec<u8>,
}

impl Array {
    /// In the narrowest width that holds them all.
    fn of(numbers: &[u32]) -> Self {
        match numbers.iter().fold(0, |bits, number| bits | number) {
            0..=0xFF => Array { width: 1, bytes: numbers.iter().map(|&it| it as u8).collect() },
            0x100..=0xFFFF => Array {
                width: 2,
                bytes: numbers.iter().flat_map(|&it| (it as u16).to_le_bytes()).collect(),
            },
            _ => {
                Array { width: 4, bytes: numbers.iter().flat_map(|it| it.to_le_bytes()).collect() }
            }
        }
    }

    fn view(&self) -> Numbers<'_> {
        Numbers { width: self.width.max(1), bytes: &self.bytes }
    }
}

/// What the code around the scanner wants from it.
pub struct Wiring {
    pub engine: Engine,
    pub streams: bool,
    /// For each rule, the number to return, or `SKIP`.
    pub rule_actions: Vec<u16>,
    /// For each rule, whether its action cannot change what matches next.
    pub inert_rules: Vec<bool>,
    /// For each mode, the number to return at the end of the input, or `STOP`.
    pub end_actions: Vec<u16>,
    /// How often in a row actions may give back all that they matched.
    pub max_empty_matches: usize,
    /// As in `Actions`.
    pub simple_count: u16,
    pub constant_count: u16,
    pub first_changing_mode: u16,
    pub lookahead: Vec<u8>,
}

pub struct Program {
    dfa: Dfa,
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
    shortest_input: usize,
    layout: packed::Layout,
    starts: Array,
    verdicts: Array,
    accepts: Array,
    candidates: Array,
    branches: Array,
    end_actions: Array,
    unmatched_actions: Array,
    one_byte_actions: Vec<u8>,
    folded: folded::Table,
    /// The states as code, unless the engine is one of tables alone.
    pub code: Option<direct::Code>,
}

/// Dense tables up to these sizes, in bytes. With blocks the DFA is seldom needed.
const DENSE_LIMIT_COMPACT: usize = 20 << 10;
const DENSE_LIMIT: usize = 48 << 10;

impl Program {
    pub fn new(spec: &Spec, automaton: &Automaton, wiring: Wiring) -> Self {
        let dfa = if spec.text { relax::relax(&automaton.dfa) } else { automaton.dfa.clone() };
        let starts = &dfa.starts[..automaton.entry_count];
        let verdict = |state| verdict(&wiring, automaton.outcomes_of(dfa.labels(state)).next());
        let verdicts: Vec<u16> = dfa.states().map(verdict).collect();
        let has_code = matches!(wiring.engine, Engine::Auto | Engine::Direct);
        let has_blocks = match wiring.engine {
            Engine::Auto => !spec.options.no_alloc && has_words(&dfa, starts),
            engine => engine == Engine::Table,
        };
        let (accepts, candidates) = candidate_lists(&dfa);
        let has_special_anchors = automaton.has_special_anchors();
        let has_line_anchors =
            has_special_anchors || starts.chunks(2).any(|pair| pair[0] != pair[1]);
        let widen = |numbers: &[u16]| {
            Array::of(&numbers.iter().map(|&it| u32::from(it)).collect::<Vec<_>>())
        };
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
            has_special_anchors,
            looks_ahead: automaton.outcomes.iter().any(looks_ahead),
            remembers_failures: automaton.endless_states(&automaton.dfa).contains(&true),
            has_long_errors: spec.has_long_errors,
            shortest_input: shortest_input(spec, wiring.engine),
            word_start: automaton.word_start.map_or(0, |number| dfa.starts[number]),
            layout: packed::Layout::new(
                &dfa,
                if wiring.engine == Engine::Compact || has_blocks {
                    DENSE_LIMIT_COMPACT
                } else {
                    DENSE_LIMIT
                },
            ),
            starts: Array::of(starts),
            verdicts: widen(
                &verdicts
                    .iter()
                    .map(|&it| if it == UNFINISHED { BAIL } else { it })
                    .collect::<Vec<_>>(),
            ),
            accepts,
            candidates,
            branches: branch_fields(automaton, &dfa, &wiring),
            end_actions: widen(&wiring.end_actions),
            unmatched_actions: widen(&unmatched_actions(spec, &wiring)),
            one_byte_actions: if has_code {
                one_byte_actions(automaton, &wiring)
            } else {
                Vec::new()
            },
            folded: if has_blocks {
                folded::Table::new(spec, automaton, &dfa, &verdicts, has_line_anchors)
            } else {
                folded::Table::default()
            },
            code: has_code.then(|| direct::Code::new(&dfa, starts, &verdicts, spec.text)),
            dfa,
            wiring,
        }
    }

    pub fn tables(&self) -> Tables<'_> {
        let folded = &self.folded;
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
            has_small_code: self.code.as_ref().is_some_and(|code| code.is_small),
            max_empty_matches: self.wiring.max_empty_matches,
            mode_count: self.wiring.end_actions.len(),
            word_start: self.word_start,
            classes: &self.dfa.classes.of,
            rows: self.layout.rows.view(),
            row_count: self.layout.row_count,
            packing: self.layout.packing.view(),
            exceptions: self.layout.exceptions.view(),
            starts: self.starts.view(),
            verdicts: self.verdicts.view(),
            accepts: self.accepts.view(),
            candidates: self.candidates.view(),
            branches: self.branches.view(),
            end_actions: self.end_actions.view(),
            unmatched_actions: self.unmatched_actions.view(),
            one_byte_actions: &self.one_byte_actions,
            folded: Folded {
                columns: &folded.columns,
                cells: &folded.cells,
                column_length: folded.column_length,
                first_limit: folded.first_limit,
                skipped: folded.skipped,
                shortest_input: self.shortest_input,
                has_direct_code: self.code.is_some(),
                undecided: folded.undecided,
                starts: folded.starts.view(),
            },
            actions: Actions {
                simple_count: self.wiring.simple_count,
                constant_count: self.wiring.constant_count,
                first_changing_mode: self.wiring.first_changing_mode,
                has_pre_action: self.has_pre_action,
                is_filter: self.is_filter,
                lookahead: &self.wiring.lookahead,
            },
        }
    }

    pub fn is_engine_named(&self) -> bool {
        self.wiring.engine != Engine::Auto
    }

    pub fn size_in_bytes(&self) -> usize {
        let (layout, folded) = (&self.layout, &self.folded);
        let arrays = [
            &layout.rows,
            &layout.packing,
            &layout.exceptions,
            &self.starts,
            &self.verdicts,
            &self.accepts,
            &self.candidates,
            &self.branches,
            &self.end_actions,
            &self.unmatched_actions,
            &folded.starts,
        ];
        let columns = if folded.cells.is_empty() { 0 } else { size_of_val(&folded.columns) };
        arrays.iter().map(|array| array.bytes.len()).sum::<usize>()
            + self.dfa.classes.of.len()
            + folded.cells.len()
            + columns
    }
}

/// As in `Tables`.
fn one_byte_actions(automaton: &Automaton, wiring: &Wiring) -> Vec<u8> {
    const MAX_MODES: usize = 8;
    // In the relaxed DFA, the state after any character would go on.
    let dfa = &automaton.dfa;
    let action = |mode: usize, byte: u8| {
        let befores = [Before::Text, Before::Nothing, Before::LineFeed, Before::Return];
        let [state, others @ ..] =
            befores.map(|it| dfa.step(dfa.starts[automaton.entry(mode, it)], byte));
        let is_final = dfa.row(state).iter().all(|&next| next == DEAD) && others == [state; 3];
        let action = verdict(wiring, automaton.outcomes_of(dfa.labels(state)).next());
        u8::try_from(action).ok().filter(|_| is_final && byte.is_ascii())
    };
    let modes = 0..automaton.mode_count.min(MAX_MODES);
    let all: Vec<u8> = modes
        .flat_map(|mode| (0..=u8::MAX).map(move |byte| action(mode, byte).unwrap_or(u8::MAX)))
        .collect();
    if all.iter().all(|&action| action == u8::MAX) { Vec::new() } else { all }
}

/// As in `Tables`.
fn unmatched_actions(spec: &Spec, wiring: &Wiring) -> Vec<u16> {
    let rules = spec.modes.iter().map(|mode| mode.unmatched_rule);
    let has_any = rules.clone().any(|rule| rule.is_some());
    rules
        .filter(|_| has_any)
        .map(|rule| rule.map_or(UNMATCHED, |rule| wiring.rule_actions[rule]))
        .collect()
}

/// The least input that repays a first block.
fn shortest_input(spec: &Spec, engine: Engine) -> usize {
    let may_interrupt = |it: &Effects| it.uses_helpers || it.may_change_what_follows();
    match engine {
        // Each action that moves the cursor wastes a part of the block.
        Engine::Auto if spec.actions.iter().any(|it| may_interrupt(&it.effects)) => 16 << 10,
        Engine::Auto => 1 << 10,
        _ => 0,
    }
}

/// Whether the input is likely to be source code or prose. Their tokens come in an order that
/// branches predict badly, unlike those of JSON or CSV.
fn has_words(dfa: &Dfa, starts: &[State]) -> bool {
    let mut names = starts.iter().filter_map(|&start| keywords::name_state(dfa, start));
    names.any(|name| dfa.step(name, b' ') != name)
}

fn looks_ahead(outcome: &Outcome) -> bool {
    outcome.condition != Condition::Always || !matches!(outcome.cut, Cut::None)
}

/// A match with context or a condition is left to the general matcher.
fn verdict(wiring: &Wiring, best: Option<&Outcome>) -> u16 {
    best.map_or(
        UNFINISHED,
        |best| if looks_ahead(best) { BAIL } else { wiring.rule_actions[best.rule] },
    )
}

fn candidate_lists(dfa: &Dfa) -> (Array, Array) {
    let (mut offsets, mut candidates) = (Vec::new(), Vec::new());
    for labels in &dfa.label_lists {
        offsets.push(candidates.len() as u32);
        candidates.extend(labels.iter().map(|label| label + 1).chain([0]));
    }
    let accepts: Vec<u32> = dfa.accepts.iter().map(|&list| offsets[list as usize]).collect();
    (Array::of(&accepts), Array::of(&candidates))
}

/// In the order in which `Tables::branch` reads them.
fn branch_fields(automaton: &Automaton, dfa: &Dfa, wiring: &Wiring) -> Array {
    let fields = |outcome: &Outcome| -> [u32; crate::runtime::grammar::BRANCH_FIELDS] {
        let (kind, first, second) = match outcome.cut {
            Cut::None => (0, 0, 0),
            Cut::HeadLength(length) => (1, length as u32, 0),
            Cut::TailLength(length) => (2, length as u32, 0),
            Cut::Search(head, tail) => (3, dfa.starts[head as usize], dfa.starts[tail as usize]),
        };
        let condition = match outcome.condition {
            Condition::Always => 0,
            Condition::LineEnd => 1,
            Condition::WordBoundary => 2,
            Condition::AsciiWordBoundary => 3,
            Condition::AnyLineEnd => 4,
            Condition::InputEnd => 5,
            Condition::Before(next) => 6 + next as u32,
        };
        let (action, inert) = (wiring.rule_actions[outcome.rule], wiring.inert_rules[outcome.rule]);
        [outcome.rule as u32, action.into(), inert.into(), condition, kind, first, second]
    };
    Array::of(&automaton.outcomes.iter().flat_map(fields).collect::<Vec<_>>())
}
