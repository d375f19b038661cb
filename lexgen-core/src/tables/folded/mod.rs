//! Folds token boundaries into the DFA, for scanning in blocks.
//!
//! Where the DFA would die, the folded automaton moves as a start state would, into a copy of
//! the target that is marked as a token's first. The state before such a copy then tells what
//! was matched, or that the general matcher must look again.
//!
//! `automaton` has those states and their moves. This file lays them out as the runtime's `Folded`
//! describes: in columns of 16-bit cells, with a state named by its byte offset in a column.

mod automaton;
mod clues;

use super::Array;
use crate::automata::dfa::{Dfa, Numbering};
use crate::compile::Automaton;
use crate::runtime::grammar::{BAIL, SKIP};
use crate::spec::Spec;
use automaton::{FoldedAutomaton, FoldedState, Phase};

/// States that do not fit in a table of this size are left to the general matcher.
const MAX_BYTES: usize = 768 << 10;
/// A state's offset must fit in 15 bits, so that subtracting two gives their order.
const MAX_STATES: usize = 0x3FFF;
/// Two states follow the automaton's own: the sink, and the one for `Folded::undecided`.
const EXTRA_STATES: usize = 2;

const CELL_SIZE: usize = 2;
const VERDICT_COLUMN: usize = 0;
/// This column and the next hold a quiet state's three stops, and then a 1 to say that it is quiet.
const STOPS_COLUMN: usize = 1;
/// From here on there is a column for each class of bytes.
const FIRST_TARGET_COLUMN: usize = 3;

/// Owns the tables behind `Folded`, which explains the fields.
pub struct FoldedTable {
    pub columns: [u32; 256],
    pub cells: Vec<u8>,
    pub column_length: usize,
    pub first_limit: u16,
    pub skipped: (u16, u16),
    pub undecided: Option<u16>,
    pub starts: Array,
}

impl Default for FoldedTable {
    fn default() -> Self {
        FoldedTable {
            columns: [0; 256],
            cells: Vec::new(),
            column_length: 0,
            first_limit: 0,
            skipped: (0, 0),
            undecided: None,
            starts: Array::default(),
        }
    }
}

/// The order of the states in the table. In it both the first states and the skipping ones lie
/// together, so that the engine can tell either kind by comparing offsets.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Group {
    First,
    FirstAndSkipping,
    Skipping,
    Other,
}

impl Group {
    fn of(state: FoldedState, verdicts: &[u16]) -> Self {
        match (state.phase, state.verdict(verdicts)) {
            (Phase::First, SKIP) => Group::FirstAndSkipping,
            (Phase::First, _) => Group::First,
            (_, SKIP) => Group::Skipping,
            _ => Group::Other,
        }
    }
}

/// The states that are in the table, in its order.
struct Offsets {
    states: Numbering<FoldedState>,
    /// The sink stands in for a mode that did not fit, and bails for ever.
    sink: u16,
}

impl Offsets {
    /// The offset of a state, or of what stands in for it if it did not fit.
    fn of(&self, state: FoldedState) -> u16 {
        let mut number = self.states.get(&state);
        if number.is_none() && state.phase != Phase::Start {
            number = self.states.get(&state.lost());
        }
        number.map_or(self.sink, |number| offset(number as usize))
    }
}

fn offset(number: usize) -> u16 {
    (CELL_SIZE * number) as u16
}

impl FoldedTable {
    pub fn new(spec: &Spec, automaton: &Automaton, dfa: &Dfa, verdicts: &[u16]) -> Self {
        let folded = FoldedAutomaton::new(spec, automaton, dfa);
        let classes = folded.classes();
        let column_count = FIRST_TARGET_COLUMN + classes.count();

        // Choose as many states as fit, and put them in order.
        let room = (MAX_BYTES / CELL_SIZE / column_count).min(MAX_STATES) - EXTRA_STATES;
        let mut states = folded.likeliest_states(room);
        states.sort_by_key(|&state| Group::of(state, verdicts));
        let end_of = |group: Group| {
            offset(states.partition_point(|&state| Group::of(state, verdicts) <= group))
        };
        let column_length = CELL_SIZE * (states.len() + EXTRA_STATES);
        let column_start = |class: u8| (FIRST_TARGET_COLUMN + usize::from(class)) * column_length;
        let mut table = FoldedTable {
            columns: classes.of.map(|class| column_start(class) as u32),
            cells: vec![0; column_length * column_count],
            column_length,
            first_limit: end_of(Group::FirstAndSkipping),
            skipped: (end_of(Group::First), end_of(Group::Skipping)),
            ..FoldedTable::default()
        };
        let sink = offset(states.len());
        let undecided = offset(states.len() + 1);
        let offsets = Offsets { states: Numbering::beginning_with(states), sink };

        // Write the chosen states, and then the two extra ones.
        for &state in &offsets.states.values {
            table.write_state(state, &folded, &offsets, verdicts);
        }
        table.set(VERDICT_COLUMN, sink, BAIL);
        for class in 0..classes.count() {
            table.set(FIRST_TARGET_COLUMN + class, sink, sink);
        }
        if let Some(clues) = folded.clues {
            let body = offsets.of(FoldedState::in_string(clues));
            for (class, &byte) in classes.representatives.iter().enumerate() {
                let target = if clues.bytes.contains(byte) { body } else { undecided };
                table.set(FIRST_TARGET_COLUMN + class, undecided, target);
            }
            table.undecided = Some(undecided);
        }

        let starts = automaton.entries.all().map(|entry| offsets.of(folded.start(entry)).into());
        table.starts = Array::of(&starts.collect::<Vec<u32>>());
        table
    }

    fn write_state(
        &mut self,
        state: FoldedState,
        folded: &FoldedAutomaton<'_>,
        offsets: &Offsets,
        verdicts: &[u16],
    ) {
        let own = offsets.of(state);
        self.set(VERDICT_COLUMN, own, state.verdict(verdicts));
        if let Some([first, second, third]) = folded.stops(state) {
            self.set(STOPS_COLUMN, own, u16::from_le_bytes([first, second]));
            self.set(STOPS_COLUMN + 1, own, u16::from_le_bytes([third, 1]));
        }
        // Neighbouring classes often share a target, which then need not be looked up again.
        let mut last_target = state;
        let mut last_offset = own;
        for (class, target) in folded.targets(state).enumerate() {
            if target != last_target {
                last_target = target;
                last_offset = offsets.of(target);
            }
            self.set(FIRST_TARGET_COLUMN + class, own, last_offset);
        }
    }

    fn set(&mut self, column: usize, state: u16, cell: u16) {
        let at = column * self.column_length + state as usize;
        [self.cells[at], self.cells[at + 1]] = cell.to_le_bytes();
    }

    pub fn size_in_bytes(&self) -> usize {
        if self.cells.is_empty() {
            return 0;
        }
        size_of_val(&self.columns) + self.cells.len() + self.starts.size_in_bytes()
    }
}
