//! Tracks, with finite memory, whether a lexer's first token ends at a marked place.
//!
//! With trailing context a token can end any distance before the last byte read, so `diff`
//! cannot compare ends directly. It guesses a mark, and asks each side about that.

use super::diff::Side;
use super::pairing::{Key, Keys};
use crate::analysis::head_search::HeadSearch;
use lexgen_core::internal::analysis::winner::{self, Neighbour};
use lexgen_core::internal::automata::dfa::{DEAD, State};
use lexgen_core::internal::compile::{Automaton, Entry, Outcome};
use lexgen_core::internal::runtime::grammar::{Before, Cut};
use lexgen_core::internal::spec::{ModeId, Spec};

/// Says where the mark is. The distances are in bytes, and stop growing once no rule cares.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Mark {
    /// The distance from the start to the mark, or to the current place if there is no mark yet.
    pub before: usize,
    /// The distance from the mark to the current place, once there is a mark.
    pub since: Option<usize>,
}

impl Mark {
    fn is_here(self) -> bool {
        self.since == Some(0)
    }
}

/// In a list of keys, this stands for a rule whose token does not end at the mark.
const ENDS_ELSEWHERE: Key = Key::MAX;

/// What one lexer has made of the input so far.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Run {
    pub state: State,
    /// What the first item is if nothing longer matches, provided that it ends at the mark. After
    /// a rejection the next rule acts, so this has a key for each rule that may act.
    pub item: Option<Vec<Key>>,
    /// There is one for each of the tracker's `searched_cuts`, until the run dies.
    head_searches: Vec<HeadSearch>,
    /// Nothing has matched, and the lexer's errors cover all that it read in vain.
    is_in_long_error: bool,
}

/// The numbers of the two start states in a `Cut::Search`.
struct SearchedCut {
    head: u32,
    context: u32,
}

/// Advances the runs of one lexer in one mode.
pub struct Tracker<'t> {
    spec: &'t Spec,
    pub automaton: &'t Automaton,
    keys: Keys<'t>,
    mode: ModeId,
    searched_cuts: Vec<SearchedCut>,
}

impl<'t> Tracker<'t> {
    pub fn new(Side { spec, automaton }: Side<'t>, keys: Keys<'t>, mode: ModeId) -> Self {
        let mut searched_cuts = Vec::new();
        for outcome in &automaton.outcomes {
            let Cut::Search(head, context) = outcome.cut else { continue };
            if spec.rules[outcome.rule].modes.contains(&mode) {
                searched_cuts.push(SearchedCut { head, context });
            }
        }
        Tracker { spec, automaton, keys, mode, searched_cuts }
    }

    pub fn start(&self, before: Before) -> Run {
        let starts = &self.automaton.dfa.starts;
        let start_search = |cut: &SearchedCut| {
            HeadSearch::new(starts[cut.head as usize], starts[cut.context as usize])
        };
        Run {
            state: self.automaton.start_of(Entry { mode: self.mode, before }),
            item: None,
            head_searches: self.searched_cuts.iter().map(start_search).collect(),
            is_in_long_error: self.spec.has_long_errors,
        }
    }

    /// Moves a run over one symbol.
    pub fn read(&self, run: &mut Run, symbol: &[u8]) {
        let dfa = &self.automaton.dfa;
        for (index, &byte) in symbol.iter().enumerate() {
            run.state = dfa.step(run.state, byte);
            // A lexer of bytes may match within a character, where the mark never is.
            let is_within = index + 1 < symbol.len();
            if is_within && !dfa.labels(run.state).is_empty() {
                run.item = None;
                run.is_in_long_error = false;
            }
        }
        if run.state == DEAD {
            run.head_searches.clear();
        }
        for search in &mut run.head_searches {
            search.read(dfa, symbol);
        }
    }

    /// Starts the trailing contexts that may begin at the current place.
    pub fn start_contexts(&self, run: &mut Run, mark: Mark) {
        for search in &mut run.head_searches {
            match mark.since {
                None => {}
                Some(0) => search.choose_here(&self.automaton.dfa),
                Some(_) => search.try_longer_head(&self.automaton.dfa),
            }
        }
    }

    /// Makes the item an error, if the error that stands in for a match would cover the symbol that
    /// was just read. That symbol began in `previous_state`.
    pub fn take_error(
        &self,
        run: &mut Run,
        previous_state: State,
        symbol: &[u8],
        is_first_symbol: bool,
        mark: Mark,
    ) {
        // Every error covers the first symbol. A long one also covers those that the DFA began.
        let extends_error =
            run.is_in_long_error && self.automaton.dfa.step(previous_state, symbol[0]) != DEAD;
        if !is_first_symbol && !extends_error {
            return;
        }
        // In a lexer of bytes, the error may end within the symbol.
        let covers_symbol =
            self.spec.text || symbol.len() == 1 || (extends_error && run.state != DEAD);
        run.item = (covers_symbol && mark.is_here()).then(|| vec![self.keys.unmatched]);
    }

    /// Makes the item the match that ends here between these neighbours, if there is one.
    pub fn take_match(&self, run: &mut Run, mark: Mark, last: Neighbour, next: Neighbour) {
        let labels = self.automaton.dfa.labels(run.state);
        let acting = winner::acting(self.automaton, labels, last, next);
        if acting.is_empty() {
            return;
        }
        let mut keys = Vec::new();
        for outcome in acting {
            let ends_at_mark = self.ends_at_mark(run, outcome, mark);
            keys.push(if ends_at_mark { self.keys.rules[outcome.rule] } else { ENDS_ELSEWHERE });
        }
        run.is_in_long_error = false;
        run.item = keys.iter().any(|&key| key != ENDS_ELSEWHERE).then_some(keys);
    }

    fn ends_at_mark(&self, run: &Run, outcome: &Outcome, mark: Mark) -> bool {
        match outcome.cut {
            Cut::None => mark.is_here(),
            Cut::TailLength(length) => mark.since == Some(length),
            Cut::HeadLength(length) => mark.since.is_some() && mark.before == length,
            Cut::Search(head, _) => {
                let mut searches = self.searched_cuts.iter().zip(&run.head_searches);
                searches.any(|(cut, search)| {
                    cut.head == head && search.is_choice_right(&self.automaton.dfa)
                })
            }
        }
    }

    /// Gives a run's item, unless that is an error.
    pub fn token<'r>(&self, run: &'r Run) -> Option<&'r [Key]> {
        run.item.as_deref().filter(|&keys| keys != [self.keys.unmatched])
    }
}
