//! What a run of the DFA must go on to find, for a token that has ended to be the one that wins.

use crate::analysis::head_search::HeadSearch;
use lexgen_core::internal::automata::dfa::Dfa;
use lexgen_core::internal::automata::nfa::Label;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Goal {
    /// Nothing matches here or later.
    NoMatch,
    /// This branch wins this many bytes later, and nothing matches after that.
    WinsAfter { label: Label, distance: usize },
    /// This branch wins the last match, wherever that ends.
    WinsLast {
        label: Label,
        /// It has won the last match so far.
        is_winning: bool,
        /// If the head has no fixed length, this checks that the match is cut where the token ended.
        head_search: Option<Box<HeadSearch>>,
    },
    /// The next character, if any, is a match by itself. This ends a run of unmatched input.
    NextCharacterMatches,
}

impl Goal {
    /// Gives what remains of the goal once the winner at the current place is known, or `None` if
    /// it can no longer be met.
    pub fn after_place(self, dfa: &Dfa, winner: Option<Label>) -> Option<Goal> {
        match self {
            Goal::NoMatch if winner.is_some() => None,
            Goal::WinsAfter { label, distance: 0 } if winner == Some(label) => Some(Goal::NoMatch),
            Goal::WinsAfter { distance: 0, .. } => None,
            Goal::WinsLast { label, head_search, .. } if winner.is_some() => {
                let is_cut_right =
                    head_search.as_ref().is_none_or(|search| search.is_choice_right(dfa));
                let is_winning = winner == Some(label) && is_cut_right;
                Some(Goal::WinsLast { label, is_winning, head_search })
            }
            unchanged => Some(unchanged),
        }
    }

    /// Does the same for the character after that place.
    pub fn after_character(self, dfa: &Dfa, character: &[u8]) -> Option<Goal> {
        match self {
            Goal::WinsAfter { label, distance } => {
                Some(Goal::WinsAfter { label, distance: distance.checked_sub(character.len())? })
            }
            Goal::WinsLast { label, is_winning, head_search: Some(mut search) } => {
                search.read(dfa, character);
                search.try_longer_head(dfa);
                if search.has_failed() {
                    // The context cannot match again, so neither may anything else.
                    return is_winning.then_some(Goal::NoMatch);
                }
                Some(Goal::WinsLast { label, is_winning, head_search: Some(search) })
            }
            unchanged => Some(unchanged),
        }
    }

    /// Tells whether the goal is met if the run finds no further match.
    pub fn is_met_without_match(&self) -> bool {
        matches!(self, Goal::NoMatch | Goal::WinsLast { is_winning: true, .. })
    }
}
