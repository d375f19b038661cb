//! Turns the automaton over characters into one over tokens.
//!
//! Only the states outside tokens are kept, and each way through a token becomes one move. The
//! states still hold their obligations, so in no word do two tokens run together.

use super::characters::{CharacterPda, Event};
use crate::analysis::budget::{Task, WorkBudget};
use crate::pushdown::{MAX_SYMBOLS, Move, Operation, Pda, Terminal, TooLarge};
use lexgen_core::internal::automata::dfa::Numbering;
use lexgen_core::internal::automata::graph;
use lexgen_core::internal::spec::RuleId;
use std::collections::BTreeSet;

/// This is about what each token adds to the size of the grammar.
const GRAMMAR_SYMBOLS_PER_TOKEN: usize = 3;

/// A rule's match from one state of the automaton over characters to another.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Token {
    pub rule: RuleId,
    pub from: u32,
    pub to: u32,
}

/// The terminals of the automaton that this gives are indices into its list of tokens.
pub fn over_tokens(
    characters: &CharacterPda<'_>,
    is_usable: impl Fn(RuleId) -> bool,
) -> Result<(Pda, Vec<Token>), TooLarge> {
    let budget = WorkBudget::new(Task::Tokens);
    let mut states = Numbering::beginning_with([0]);
    let mut pda = Pda::default();
    let mut tokens = Vec::new();
    while let Some(&state) = states.values.get(pda.moves.len()) {
        let mut moves = Vec::new();
        if characters.is_between_tokens(state) {
            for token in tokens_from(characters, state, &budget)? {
                if is_usable(token.rule) {
                    let read = Some(tokens.len() as Terminal);
                    moves.push(Move {
                        read,
                        operation: Operation::Keep,
                        to: states.number(token.to),
                    });
                    tokens.push(token);
                }
            }
        } else {
            // An action's mode changes stay as they are, but none may pop an empty stack.
            for &step in characters.moves(state) {
                if step.operation != Operation::Empty {
                    moves.push(Move { to: states.number(step.to), ..step });
                }
            }
        }
        if GRAMMAR_SYMBOLS_PER_TOKEN * tokens.len() > MAX_SYMBOLS {
            return Err(TooLarge);
        }
        pda.moves.push(moves);
        pda.accepting.push(characters.pda().accepting[state as usize]);
    }
    Ok((pda.joined(), tokens))
}

/// Finds each rule that can match next, with each state that this leads to.
fn tokens_from(
    characters: &CharacterPda<'_>,
    from: u32,
    budget: &WorkBudget,
) -> Result<BTreeSet<Token>, TooLarge> {
    // Only characters are read, so the search stays within one token. It begins after the first,
    // since no token is empty.
    let after_character = |state: usize| {
        let reads = |step: &&Move| matches!(characters.event(step), Some(Event::Read(_)));
        characters.moves(state as u32).iter().filter(reads).map(|step| step.to as usize)
    };
    let within = graph::breadth_first(after_character(from as usize), after_character).values;
    budget.charge(within.len())?;

    let mut tokens = BTreeSet::new();
    for step in within.into_iter().flat_map(|state| characters.moves(state as u32)) {
        if let Some(&Event::Match(rule)) = characters.event(step) {
            tokens.insert(Token { rule, from, to: step.to });
        }
    }
    Ok(tokens)
}
