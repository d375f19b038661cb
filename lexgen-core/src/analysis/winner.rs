//! Says which rule wins at a place, for all the analyses.
//!
//! A state of a DFA lists the branches whose patterns match the text so far, best first. A branch
//! may also have a condition, such as `$` or `\b`, and the first branch whose condition holds wins.
//! An anchor, `^`, decides instead in which state a match starts.
//!
//! The scanner decides both by looking at its input, in `runtime::matcher::context`. An analysis
//! speaks of all inputs at once, so it sorts characters into the few kinds that conditions and
//! anchors tell apart. Such a kind is a `Neighbour`, and a place lies between two of them.
//!
//! A kind may depend on more than its own character: `$` holds before a CR only if an LF follows.
//! So a character can have several *readings*, and each says which neighbours may come next. A
//! search tries every reading, and drops those that the next character contradicts.
//!
//! No other analysis knows what a condition means, or which kinds there are beyond `Edge`.

use crate::automata::dfa::{Dfa, State};
use crate::automata::nfa::Label;
use crate::compile::{Automaton, Entry, Outcome, contenders};
use crate::runtime::grammar::{Before, Condition, Next};
use crate::spec::RuleId;

/// What stands on one side of a place, as far as a condition or an anchor can tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Neighbour {
    /// The input starts or ends here.
    Edge,
    LineFeed,
    ReturnBeforeLineFeed,
    /// Any other CR. Where a CR stands before a place, this may be either kind.
    Return,
    AsciiWord,
    OtherWord,
    Other,
}

impl Neighbour {
    pub const ALL: [Neighbour; 7] = [
        Neighbour::Edge,
        Neighbour::LineFeed,
        Neighbour::ReturnBeforeLineFeed,
        Neighbour::Return,
        Neighbour::AsciiWord,
        Neighbour::OtherWord,
        Neighbour::Other,
    ];

    /// Gives as much of a neighbour's kind as its nearest byte shows, if it has one.
    pub fn of_byte(byte: Option<u8>) -> Self {
        match Next::of(byte) {
            Next::End => Neighbour::Edge,
            Next::LineFeed => Neighbour::LineFeed,
            Next::Return => Neighbour::Return,
            Next::Word => Neighbour::AsciiWord,
            Next::Other => Neighbour::Other,
        }
    }

    /// Gives the neighbours that may come after this one.
    pub fn followers(self) -> NeighbourSet {
        match self {
            Neighbour::ReturnBeforeLineFeed => NeighbourSet::only(Neighbour::LineFeed),
            Neighbour::Return => NeighbourSet::ALL.without(Neighbour::LineFeed),
            _ => NeighbourSet::ALL,
        }
    }

    /// Says what this neighbour is to the anchors of a match after it, whatever that match's text.
    /// The answer is `None` if it depends on the text.
    pub fn before_any_text(self) -> Option<Before> {
        match self {
            Neighbour::Edge => Some(Before::Nothing),
            Neighbour::LineFeed => Some(Before::LineFeed),
            Neighbour::ReturnBeforeLineFeed | Neighbour::Return => None,
            Neighbour::AsciiWord | Neighbour::OtherWord | Neighbour::Other => Some(Before::Text),
        }
    }

    /// Says what this neighbour is to the anchors of a match that begins with `text`.
    pub fn before(self, text: &[u8]) -> Before {
        match self.before_any_text() {
            Some(before) => before,
            // No line begins between a CR and an LF.
            None if text.starts_with(b"\n") => Before::Text,
            None => Before::Return,
        }
    }

    fn is_return(self) -> bool {
        matches!(self, Neighbour::ReturnBeforeLineFeed | Neighbour::Return)
    }

    fn is_word(self) -> bool {
        matches!(self, Neighbour::AsciiWord | Neighbour::OtherWord)
    }

    fn first_byte(self) -> Next {
        match self {
            Neighbour::Edge => Next::End,
            Neighbour::LineFeed => Next::LineFeed,
            Neighbour::ReturnBeforeLineFeed | Neighbour::Return => Next::Return,
            Neighbour::AsciiWord => Next::Word,
            Neighbour::OtherWord | Neighbour::Other => Next::Other,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct NeighbourSet {
    bits: u8,
}

impl NeighbourSet {
    const ALL: NeighbourSet = NeighbourSet { bits: (1 << Neighbour::ALL.len()) - 1 };

    fn only(neighbour: Neighbour) -> Self {
        NeighbourSet { bits: 1 << neighbour as u8 }
    }

    fn without(self, neighbour: Neighbour) -> Self {
        NeighbourSet { bits: self.bits & !NeighbourSet::only(neighbour).bits }
    }

    pub fn union(self, other: NeighbourSet) -> Self {
        NeighbourSet { bits: self.bits | other.bits }
    }

    pub fn contains(self, neighbour: Neighbour) -> bool {
        self.bits & NeighbourSet::only(neighbour).bits != 0
    }
}

/// Tells whether a condition holds between the last character of a match and the next one.
fn holds(condition: Condition, last: Neighbour, next: Neighbour) -> bool {
    match condition {
        Condition::Always => true,
        Condition::LineEnd => {
            matches!(next, Neighbour::Edge | Neighbour::LineFeed | Neighbour::ReturnBeforeLineFeed)
        }
        Condition::AnyLineEnd if next == Neighbour::LineFeed => !last.is_return(),
        Condition::AnyLineEnd => next == Neighbour::Edge || next.is_return(),
        Condition::InputEnd => next == Neighbour::Edge,
        Condition::Before(wanted) => next.first_byte() == wanted,
        Condition::WordBoundary => last.is_word() != next.is_word(),
        Condition::AsciiWordBoundary => {
            (last == Neighbour::AsciiWord) != (next == Neighbour::AsciiWord)
        }
    }
}

/// Tells whether a condition holds at every place.
pub fn always_holds(condition: Condition) -> bool {
    condition == Condition::Always
}

/// Gives those of a state's branches that match between `last` and `next`, best first.
pub fn matching<'a>(
    automaton: &'a Automaton,
    labels: &'a [Label],
    last: Neighbour,
    next: Neighbour,
) -> impl Iterator<Item = (Label, &'a Outcome)> {
    labels.iter().filter_map(move |&label| {
        // The helper automata have a label that is no branch's.
        let outcome = automaton.outcomes.get(label as usize)?;
        holds(outcome.condition, last, next).then_some((label, outcome))
    })
}

/// Lists the branches whose actions may run between `last` and `next`: the winner, and then each
/// one that takes over if the one before it rejects the match.
pub fn acting<'a>(
    automaton: &'a Automaton,
    labels: &'a [Label],
    last: Neighbour,
    next: Neighbour,
) -> Vec<&'a Outcome> {
    let mut outcomes = Vec::new();
    for (_, outcome) in matching(automaton, labels, last, next) {
        outcomes.push(outcome);
        if !outcome.may_reject {
            break;
        }
    }
    outcomes
}

/// The winner at a place depends on more than the next character.
pub struct NeedsMoreInput;

/// Finds the branch that wins, if any does, before a character with these readings.
pub fn winner(
    automaton: &Automaton,
    labels: &[Label],
    last: Neighbour,
    readings: &[Neighbour],
) -> Result<Option<Label>, NeedsMoreInput> {
    let mut winners = readings
        .iter()
        .map(|&next| matching(automaton, labels, last, next).next().map(|(label, _)| label));
    let first = winners.next().flatten();
    if winners.all(|other| other == first) { Ok(first) } else { Err(NeedsMoreInput) }
}

/// Lists the rules of a state's branches, best first and each once.
pub fn rules_of(automaton: &Automaton, labels: &[Label]) -> Vec<RuleId> {
    distinct_rules(automaton.outcomes_of(labels))
}

/// Lists the rules that win at some place where these branches' patterns match.
pub fn rules_that_can_win(automaton: &Automaton, labels: &[Label]) -> Vec<RuleId> {
    rules_of(automaton, &contenders(labels, &automaton.outcomes))
}

/// Lists the rules that match at every place where these branches' patterns do, best first.
pub fn rules_that_always_match(automaton: &Automaton, labels: &[Label]) -> Vec<RuleId> {
    distinct_rules(automaton.outcomes_of(labels).filter(|outcome| always_holds(outcome.condition)))
}

/// A rule's branches stand together, so only neighbours in the list can be repeats.
fn distinct_rules<'a>(outcomes: impl Iterator<Item = &'a Outcome>) -> Vec<RuleId> {
    let mut rules: Vec<RuleId> = outcomes.map(|outcome| outcome.rule).collect();
    rules.dedup();
    rules
}

/// Knows which neighbours some lexers can tell apart. A search that treats the others as one kind
/// needs fewer states.
pub struct Lookaround<'a> {
    /// Each lexer with a Unicode `\b` has an automaton for one word character, with this start.
    word_automata: Vec<(&'a Dfa, State)>,
    has_conditions: bool,
    has_anchors: bool,
    has_special_anchors: bool,
    has_any_line_end: bool,
    has_ascii_word_boundary: bool,
}

/// A place where a match can begin, with the neighbours that can be its first character.
pub struct Start {
    pub before: Before,
    pub next: NeighbourSet,
}

/// Some neighbours that the lexers treat alike, and one of them.
pub struct Class {
    pub members: NeighbourSet,
    pub representative: Neighbour,
}

impl<'a> Lookaround<'a> {
    pub fn of(automata: &[&'a Automaton]) -> Self {
        let mut word_automata = Vec::new();
        let mut conditions = Vec::new();
        let mut has_anchors = false;
        for &automaton in automata {
            if let Some(start) = automaton.word_start {
                word_automata.push((&automaton.dfa, automaton.dfa.starts[start]));
            }
            conditions.extend(automaton.outcomes.iter().map(|outcome| outcome.condition));
            has_anchors |= (0..automaton.mode_count).any(|mode| {
                automaton.start_of(Entry::input_start(mode))
                    != automaton.start_of(Entry::within_line(mode))
            });
        }
        let has_special_anchors =
            automata.iter().any(|automaton| automaton.entries.has_special_anchors());
        Lookaround {
            word_automata,
            has_conditions: !conditions.iter().copied().all(always_holds),
            has_anchors: has_anchors || has_special_anchors,
            has_special_anchors,
            has_any_line_end: conditions.contains(&Condition::AnyLineEnd),
            has_ascii_word_boundary: conditions.contains(&Condition::AsciiWordBoundary),
        }
    }

    /// Lists the kinds of place where a match can begin, with the plainest for an example first.
    pub fn starts(&self) -> Vec<Start> {
        let mut starts = vec![
            Start { before: Before::Nothing, next: NeighbourSet::ALL },
            Start { before: Before::Text, next: NeighbourSet::ALL },
        ];
        if self.has_special_anchors {
            starts.push(Start { before: Before::LineFeed, next: NeighbourSet::ALL });
            starts.push(Start { before: Before::Return, next: Neighbour::Return.followers() });
        }
        starts
    }

    /// Lists what a character can be to the place before it.
    pub fn readings(&self, character: &[u8]) -> &'static [Neighbour] {
        if !self.looks_ahead() {
            return &[Neighbour::Other];
        }
        match self.kind(character) {
            Neighbour::Edge => &[Neighbour::Edge],
            Neighbour::LineFeed => &[Neighbour::LineFeed],
            Neighbour::ReturnBeforeLineFeed | Neighbour::Return => {
                &[Neighbour::ReturnBeforeLineFeed, Neighbour::Return]
            }
            Neighbour::AsciiWord => &[Neighbour::AsciiWord],
            Neighbour::OtherWord => &[Neighbour::OtherWord],
            Neighbour::Other => &[Neighbour::Other],
        }
    }

    /// Divides the neighbours that may come after a reading into the cases that a search must try.
    pub fn classes_after(&self, reading: Neighbour) -> Vec<Class> {
        if !self.looks_ahead() {
            return vec![Class { members: NeighbourSet::ALL, representative: Neighbour::Edge }];
        }
        Neighbour::ALL
            .into_iter()
            .filter(|&next| reading.followers().contains(next))
            .map(|next| Class { members: NeighbourSet::only(next), representative: next })
            .collect()
    }

    /// Says what a character is to the place after it.
    pub fn as_last(&self, character: &[u8]) -> Neighbour {
        match self.kind(character) {
            Neighbour::LineFeed if self.has_anchors => Neighbour::LineFeed,
            Neighbour::Return if self.has_special_anchors || self.has_any_line_end => {
                Neighbour::Return
            }
            Neighbour::AsciiWord if self.has_ascii_word_boundary => Neighbour::AsciiWord,
            kind if kind.is_word() && !self.word_automata.is_empty() => Neighbour::OtherWord,
            _ => Neighbour::Other,
        }
    }

    /// A special anchor looks ahead too, since it does not hold between a CR and an LF.
    fn looks_ahead(&self) -> bool {
        self.has_conditions || self.has_special_anchors
    }

    fn kind(&self, character: &[u8]) -> Neighbour {
        let accepts =
            |&(dfa, start): &(&Dfa, State)| !dfa.labels(dfa.walk(start, character)).is_empty();
        match Neighbour::of_byte(character.first().copied()) {
            Neighbour::Other if self.word_automata.iter().any(accepts) => Neighbour::OtherWord,
            kind => kind,
        }
    }
}
