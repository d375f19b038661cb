//! Tracks, with finite memory, whether a lexer's first token ends at a marked place.
//!
//! With trailing context a token can end any distance before the last byte read, so `diff`
//! cannot compare ends directly. It guesses a mark, and asks each side about that.

use lexgen_core::internal::automata::dfa::{DEAD, State};
use lexgen_core::internal::compile::{Automaton, Outcome};
use lexgen_core::internal::runtime::grammar::{Condition, Cut, Next};
use lexgen_core::internal::spec::{ModeId, Spec};

/// What a character, or the end of the input, means to `$` and `\b`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Neighbour {
    End,
    LineFeed,
    ReturnBeforeLineFeed,
    OtherReturn,
    AsciiWord,
    OtherWord,
    Other,
}

/// Where the mark is, counted only as far as some rule cares.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Mark {
    /// Bytes before it; or all so far, if it is yet to come.
    pub before: usize,
    pub since: Option<usize>,
}

/// The runs that find the end of one rule's head.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Search {
    head: State,
    /// The tail's run from the mark, and those from later places, which would win over it.
    from_mark: State,
    later: Vec<State>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Track {
    pub state: State,
    /// What the token is, if it ends at the mark.
    pub verdict: Option<Vec<u32>>,
    searches: Vec<Search>,
    /// Nothing has matched, and the error covers all that is read.
    is_in_long_error: bool,
}

pub struct Tracker<'t> {
    pub automaton: &'t Automaton,
    text: bool,
    has_long_errors: bool,
    /// Equal numbers for rules that correspond, and last for unmatched input.
    pub keys: &'t [u32],
    /// The start numbers of each head and tail that need a search in this mode.
    searches: Vec<(u32, u32)>,
}

fn holds(condition: Condition, last: Neighbour, next: Neighbour) -> bool {
    let is_word = |neighbour| matches!(neighbour, Neighbour::AsciiWord | Neighbour::OtherWord);
    match condition {
        Condition::Always => true,
        Condition::LineEnd => {
            matches!(next, Neighbour::End | Neighbour::LineFeed | Neighbour::ReturnBeforeLineFeed)
        }
        Condition::AnyLineEnd => match next {
            Neighbour::End | Neighbour::ReturnBeforeLineFeed | Neighbour::OtherReturn => true,
            _ => next == Neighbour::LineFeed && last != Neighbour::ReturnBeforeLineFeed,
        },
        Condition::InputEnd => next == Neighbour::End,
        Condition::Before(kind) => {
            kind == match next {
                Neighbour::End => Next::End,
                Neighbour::LineFeed => Next::LineFeed,
                Neighbour::ReturnBeforeLineFeed | Neighbour::OtherReturn => Next::Return,
                Neighbour::AsciiWord => Next::Word,
                Neighbour::OtherWord | Neighbour::Other => Next::Other,
            }
        }
        Condition::WordBoundary => is_word(last) != is_word(next),
        Condition::AsciiWordBoundary => {
            (last == Neighbour::AsciiWord) != (next == Neighbour::AsciiWord)
        }
    }
}

impl<'t> Tracker<'t> {
    pub fn new(spec: &Spec, automaton: &'t Automaton, keys: &'t [u32], mode: ModeId) -> Self {
        let search = |outcome: &Outcome| match outcome.cut {
            Cut::Search(head, tail) if spec.rules[outcome.rule].modes.contains(&mode) => {
                Some((head, tail))
            }
            _ => None,
        };
        Tracker {
            automaton,
            text: spec.text,
            has_long_errors: spec.has_long_errors,
            keys,
            searches: automaton.outcomes.iter().filter_map(search).collect(),
        }
    }

    fn accepts(&self, state: State) -> bool {
        !self.automaton.dfa.labels(state).is_empty()
    }

    pub fn start(&self, state: State) -> Track {
        let search = |&(head, _): &(u32, u32)| Search {
            head: self.automaton.dfa.starts[head as usize],
            from_mark: DEAD,
            later: Vec::new(),
        };
        let searches = self.searches.iter().map(search).collect();
        Track { state, verdict: None, searches, is_in_long_error: self.has_long_errors }
    }

    /// Reads one symbol. A byte lexer may accept within it, which is never at a mark.
    pub fn step(&self, track: &mut Track, symbol: &[u8]) {
        let dfa = &self.automaton.dfa;
        for (index, &byte) in symbol.iter().enumerate() {
            track.state = dfa.step(track.state, byte);
            if index + 1 < symbol.len() && self.accepts(track.state) {
                track.verdict = None;
                track.is_in_long_error = false;
            }
        }
        if track.state == DEAD {
            track.searches.clear();
        }
        for search in &mut track.searches {
            (search.head, search.from_mark) =
                (dfa.walk(search.head, symbol), dfa.walk(search.from_mark, symbol));
            search.later = search
                .later
                .iter()
                .map(|&state| dfa.walk(state, symbol))
                .filter(|&state| state != DEAD)
                .collect();
        }
    }

    /// Starts the tails that may begin here.
    pub fn arrive(&self, track: &mut Track, mark: Mark) {
        for (search, &(_, tail)) in track.searches.iter_mut().zip(&self.searches) {
            let tail = if self.accepts(search.head) {
                self.automaton.dfa.starts[tail as usize]
            } else {
                DEAD
            };
            match mark.since {
                None => continue,
                Some(0) => search.from_mark = tail,
                Some(_) => search.later.extend((tail != DEAD).then_some(tail)),
            }
            if search.from_mark == DEAD {
                (search.head, search.later) = (DEAD, Vec::new());
            }
            search.later.sort_unstable();
            search.later.dedup();
        }
    }

    /// Makes the verdict an error, if that is what `symbol` ends unless a rule matches. `before`
    /// is the state in which the symbol began.
    pub fn fail(
        &self,
        track: &mut Track,
        before: State,
        symbol: &[u8],
        is_first: bool,
        mark: Mark,
    ) {
        let is_read = track.is_in_long_error && self.automaton.dfa.step(before, symbol[0]) != DEAD;
        if is_first || is_read {
            let is_whole = self.text || symbol.len() == 1 || is_read && track.state != DEAD;
            track.verdict = (mark.since == Some(0) && is_whole).then(|| vec![self.error_key()]);
        }
    }

    fn error_key(&self) -> u32 {
        self.keys[self.keys.len() - 1]
    }

    /// The verdict, unless it is an error.
    pub fn token<'v>(&self, track: &'v Track) -> Option<&'v [u32]> {
        track.verdict.as_deref().filter(|&keys| keys != [self.error_key()])
    }

    /// Takes the match that ends here between these neighbours, if there is one.
    pub fn settle(&self, track: &mut Track, mark: Mark, last: Neighbour, next: Neighbour) {
        let mut chain = Vec::new();
        for outcome in
            self.automaton.candidates(track.state).filter(|it| holds(it.condition, last, next))
        {
            chain.push((self.ends_at_mark(track, outcome, mark), self.keys[outcome.rule]));
            if !outcome.may_reject {
                break;
            }
        }
        if !chain.is_empty() {
            track.is_in_long_error = false;
            // After a rejection the next rule acts, so the whole chain is the verdict.
            let links =
                chain.iter().map(|&(is_at_mark, key)| if is_at_mark { key } else { u32::MAX });
            track.verdict = chain.iter().any(|link| link.0).then(|| links.collect());
        }
    }

    fn ends_at_mark(&self, track: &Track, outcome: &Outcome, mark: Mark) -> bool {
        match outcome.cut {
            Cut::None => mark.since == Some(0),
            Cut::TailLength(length) => mark.since == Some(length),
            Cut::HeadLength(length) => mark.since.is_some() && mark.before == length,
            Cut::Search(head, _) => {
                self.searches.iter().zip(&track.searches).any(|(own, search)| {
                    own.0 == head
                        && self.accepts(search.from_mark)
                        && !search.later.iter().any(|&state| self.accepts(state))
                })
            }
        }
    }
}
