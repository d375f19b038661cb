//! Folds token boundaries into the DFA, for scanning in blocks.
//!
//! Where the DFA would die, the folded automaton moves as a start state would, into a copy of
//! the target that is marked as a token's first. The state before such a copy then tells what
//! was matched, or that the general matcher must look again.

use super::{Array, clues, quiet};
use crate::automata::byte_set::ByteSet;
use crate::automata::dfa::{DEAD, Dfa, Numbering, State};
use crate::compile::Automaton;
use crate::runtime::grammar::{BAIL, Before, SKIP};
use crate::spec::{ModeChange, ModeId, Spec};
use std::collections::VecDeque;

/// States that do not fit are left to the general matcher.
const MAX_BYTES: usize = 768 << 10;
/// A state's offset must fit in 15 bits, so that subtracting two gives their order.
const MAX_STATES: usize = 0x3FFF;
/// The columns before the targets: see `Folded::cells`.
const OWN_COLUMNS: usize = 3;

pub struct Table {
    pub columns: [u32; 256],
    pub cells: Vec<u8>,
    pub column_length: usize,
    pub first_limit: u16,
    pub skipped: (u16, u16),
    pub undecided: Option<u16>,
    pub starts: Array,
}

impl Default for Table {
    fn default() -> Self {
        Table {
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

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Phase {
    /// Before a block's first byte.
    Start,
    First,
    Later,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    mode: ModeId,
    /// `DEAD` after a byte that no rule begins with, and in place of a state that did not fit.
    state: State,
    phase: Phase,
    /// What the last byte is to a token that begins after it.
    last: Before,
}

struct Folder<'f> {
    spec: &'f Spec,
    automaton: &'f Automaton,
    dfa: Dfa,
    members: Vec<ByteSet>,
    /// What each class of bytes is to `^`.
    befores: Vec<Before>,
    /// For each mode, the one that `pop` most likely returns to.
    callers: Vec<ModeId>,
    /// Of the first mode.
    clues: Option<(State, ByteSet)>,
}

impl Table {
    pub fn new(
        spec: &Spec,
        automaton: &Automaton,
        dfa: &Dfa,
        verdicts: &[u16],
        has_line_anchors: bool,
    ) -> Self {
        let clues = clues::string_clues(dfa, dfa.starts[0]);
        let dfa = dfa.refine(|byte| match byte {
            b'\n' if has_line_anchors => 2,
            b'\r' if automaton.has_special_anchors() => 3,
            _ => u8::from(clues.is_some_and(|clues| clues.1.contains(byte))),
        });
        let before = |&byte: &u8| match byte {
            b'\n' if has_line_anchors => Before::LineFeed,
            b'\r' if automaton.has_special_anchors() => Before::Return,
            _ => Before::Text,
        };
        let folder = Folder {
            spec,
            automaton,
            befores: dfa.classes.representatives.iter().map(before).collect(),
            callers: callers(spec),
            clues,
            members: dfa.classes.members(),
            dfa,
        };
        let class_count = folder.dfa.classes.count();
        let mut keys =
            folder.select((MAX_BYTES / 2 / (OWN_COLUMNS + class_count)).min(MAX_STATES) - 2);
        // In this order, both the first states and the skipping ones lie together.
        let group = |key: &Key| match (key.phase == Phase::First, verdict(*key, verdicts) == SKIP) {
            (true, false) => 0,
            (true, true) => 1,
            (false, true) => 2,
            (false, false) => 3,
        };
        keys.sort_by_key(group);
        let limit = |last: u8| 2 * keys.partition_point(|key| group(key) <= last) as u16;
        let (first_limit, skipped) = (limit(1), (limit(0), limit(2)));
        let keys = Numbering::beginning_with(keys);

        // Two states follow the chosen ones. `sink` stands in for a mode that did not fit, and
        // bails for ever. `undecided` is `Folded::undecided`.
        let sink = keys.values.len() as u32;
        let (undecided, column_length) = (sink + 1, 2 * (sink as usize + 2));
        let offset = |key: Key| {
            2 * keys
                .get(&key)
                .or_else(|| keys.get(&key.lost()).filter(|_| key.phase != Phase::Start))
                .unwrap_or(sink)
        };
        let mut cells = vec![0; column_length * (OWN_COLUMNS + class_count)];
        let mut set = |column: usize, number: usize, cell: u16| {
            let at = column * column_length + 2 * number;
            [cells[at], cells[at + 1]] = cell.to_le_bytes();
        };
        for (number, &key) in keys.values.iter().enumerate() {
            (0..)
                .zip(folder.own_cells(key, verdicts))
                .for_each(|(column, cell)| set(column, number, cell));
            let mut last = (key, offset(key));
            for (class, target) in folder.targets(key).enumerate() {
                last = if target == last.0 { last } else { (target, offset(target)) };
                set(OWN_COLUMNS + class, number, last.1 as u16);
            }
        }
        set(0, sink as usize, BAIL);
        (0..class_count).for_each(|class| set(OWN_COLUMNS + class, sink as usize, 2 * sink as u16));
        if let Some((state, clues)) = folder.clues {
            let body = offset(Key { mode: 0, state, phase: Phase::Later, last: Before::Text });
            for (class, &byte) in folder.dfa.classes.representatives.iter().enumerate() {
                let target = if clues.contains(byte) { body } else { 2 * undecided };
                set(OWN_COLUMNS + class, undecided as usize, target as u16);
            }
        }
        let undecided = folder.clues.map(|_| 2 * undecided as u16);
        let starts: Vec<u32> =
            (0..automaton.entry_count).map(|entry| offset(folder.start(entry))).collect();
        let columns = folder
            .dfa
            .classes
            .of
            .map(|class| ((OWN_COLUMNS + usize::from(class)) * column_length) as u32);
        Table {
            columns,
            cells,
            column_length,
            first_limit,
            skipped,
            undecided,
            starts: Array::of(&starts),
        }
    }
}

impl Key {
    /// What stands in for a state that is not in the table: it bails at once.
    fn lost(self) -> Key {
        Key { state: DEAD, last: Before::Text, ..self }
    }
}

fn verdict(key: Key, verdicts: &[u16]) -> u16 {
    if key.phase == Phase::Start || key.state == DEAD { BAIL } else { verdicts[key.state as usize] }
}

fn callers(spec: &Spec) -> Vec<ModeId> {
    let mut callers = vec![0; spec.modes.len()];
    for (number, rule) in spec.rules.iter().enumerate().rev() {
        for change in &spec.effects(number).mode_changes {
            if let &ModeChange::Push(mode) = change {
                callers[mode] = rule
                    .modes
                    .iter()
                    .copied()
                    .find(|&caller| caller != mode)
                    .unwrap_or(callers[mode]);
            }
        }
    }
    callers
}

impl Folder<'_> {
    fn start(&self, entry: usize) -> Key {
        Key {
            mode: entry / 2 % self.spec.modes.len(),
            state: self.dfa.starts[entry],
            phase: Phase::Start,
            last: Before::Text,
        }
    }

    /// Up to `room` states: mode by mode, nearest to the start first, ASCII before the rest.
    fn select(&self, room: usize) -> Vec<Key> {
        let mut chosen = Numbering::beginning_with([]);
        let (mut common, mut rare) = (VecDeque::new(), VecDeque::new());
        let mut modes = 0..self.spec.modes.len();
        while chosen.values.len() < room {
            if let Some(mode) = common.is_empty().then(|| modes.next()).flatten() {
                let start = self.start(2 * mode);
                let lost = [Phase::First, Phase::Later].map(|phase| Key { phase, ..start.lost() });
                let befores = [Before::Text, Before::Nothing, Before::LineFeed, Before::Return];
                let starts = befores.map(|before| self.start(self.automaton.entry(mode, before)));
                common.extend(starts.into_iter().chain(lost));
            }
            let Some(key) = common.pop_front().or_else(|| rare.pop_front()) else { break };
            if chosen.get(&key).is_some() {
                continue;
            }
            chosen.number(key);
            let mut last = key;
            for (target, &byte) in self.targets(key).zip(&self.dfa.classes.representatives) {
                if target != last && chosen.get(&target).is_none() {
                    if byte < 0x80 { &mut common } else { &mut rare }.push_back(target);
                }
                last = target;
            }
        }
        chosen.values
    }

    fn own_cells(&self, key: Key, verdicts: &[u16]) -> [u16; OWN_COLUMNS] {
        let verdict = verdict(key, verdicts);
        let stops = (key.phase == Phase::Later)
            .then(|| quiet::stops(&self.dfa, &self.members, key.state, self.spec.text));
        match stops.flatten() {
            Some([first, second, third]) => {
                [verdict, u16::from_le_bytes([first, second]), u16::from_le_bytes([third, 1])]
            }
            None => [verdict, 0, 0],
        }
    }

    /// Where a state goes on each class.
    fn targets(&self, key: Key) -> impl Iterator<Item = Key> {
        let next_mode = if key.phase == Phase::Start { key.mode } else { self.mode_after(key) };
        let restart = match (key.phase, self.clues) {
            (Phase::Start, _) => key.state,
            // A stray byte suggests that a lane began inside a string, and this puts it right.
            (Phase::First, Some((body, _))) if key.state == DEAD && key.mode == 0 => body,
            _ => self.dfa.starts[self.automaton.entry(next_mode, key.last)],
        };
        let (own, restart) = (
            self.dfa.row(if key.phase == Phase::Start { DEAD } else { key.state }),
            self.dfa.row(restart),
        );
        let in_line = self.dfa.row(self.dfa.starts[2 * next_mode]);
        (0..own.len()).map(move |class| {
            let last = self.befores[class];
            // No line begins between CR and LF.
            let restart = if key.last == Before::Return && last == Before::LineFeed {
                in_line
            } else {
                restart
            };
            match own[class] {
                DEAD => Key { mode: next_mode, state: restart[class], phase: Phase::First, last },
                state => Key { mode: key.mode, state, phase: Phase::Later, last },
            }
        })
    }

    /// A prediction, which the engine checks once the action has run.
    fn mode_after(&self, key: Key) -> ModeId {
        let Some(outcome) = self.automaton.outcomes_of(self.dfa.labels(key.state)).next() else {
            return key.mode;
        };
        self.spec.effects(outcome.rule).mode_changes.iter().fold(key.mode, |mode, change| {
            match *change {
                ModeChange::Begin(next) | ModeChange::Push(next) => next,
                ModeChange::Pop => self.callers[mode],
            }
        })
    }
}
