//! Checks, with finite memory, that a match is cut into token and trailing context at one place.
//!
//! If neither a rule's head nor its context has a fixed length, the scanner takes the longest head
//! whose remainder matches the context. It remembers a length for each candidate, which a search
//! over all inputs cannot. So an analysis chooses one place, and follows the context's automaton
//! from there and from each later end of a head. The choice is right if the first run accepts at
//! the end of the match, and no later one does.

use lexgen_core::internal::automata::dfa::{DEAD, Dfa, State};

/// The states of the helper automata for one branch's head and context.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct HeadSearch {
    head: State,
    context_start: State,
    /// The context's run from the chosen place. It is dead until a place is chosen.
    context: State,
    /// The context's runs after longer heads, in rising order and each once.
    later_contexts: Vec<State>,
}

impl HeadSearch {
    pub fn new(head: State, context_start: State) -> Self {
        HeadSearch { head, context_start, context: DEAD, later_contexts: Vec::new() }
    }

    /// Moves every run over one character.
    pub fn read(&mut self, dfa: &Dfa, character: &[u8]) {
        self.head = dfa.walk(self.head, character);
        self.context = dfa.walk(self.context, character);
        for state in &mut self.later_contexts {
            *state = dfa.walk(*state, character);
        }
    }

    /// Chooses the current place as the end of the head.
    pub fn choose_here(&mut self, dfa: &Dfa) {
        if accepts(dfa, self.head) {
            self.context = self.context_start;
        }
        self.normalize();
    }

    /// Starts another run of the context if a head ends here, after the chosen place.
    pub fn try_longer_head(&mut self, dfa: &Dfa) {
        if accepts(dfa, self.head) {
            self.later_contexts.push(self.context_start);
        }
        self.normalize();
    }

    /// Makes searches with the same future equal, so that they are one state of an analysis.
    fn normalize(&mut self) {
        if self.has_failed() {
            self.head = DEAD;
            self.later_contexts.clear();
        }
        self.later_contexts.retain(|&state| state != DEAD);
        self.later_contexts.sort_unstable();
        self.later_contexts.dedup();
    }

    /// Tells whether the context can no longer match from the chosen place.
    pub fn has_failed(&self) -> bool {
        self.context == DEAD
    }

    /// Tells whether a match that ends here is cut at the chosen place.
    pub fn is_choice_right(&self, dfa: &Dfa) -> bool {
        accepts(dfa, self.context) && !self.later_contexts.iter().any(|&state| accepts(dfa, state))
    }
}

fn accepts(dfa: &Dfa, state: State) -> bool {
    !dfa.labels(state).is_empty()
}
