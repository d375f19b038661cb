//! Turns the automaton over characters into one over tokens.
//!
//! Only the states outside tokens are kept, and each way through a token becomes one move. The
//! states still hold their obligations, so in no word do two tokens run together.

use super::characters::{CHARACTER_COST, CharacterPda, Event};
use crate::analysis::budget::{Task, WorkBudget};
use crate::pushdown::{
    Configuration, MAX_SYMBOLS, Move, Operation, Pda, Search, Terminal, TooLarge,
};
use lexgen_core::internal::automata::dfa::Numbering;
use lexgen_core::internal::spec::RuleId;
use oorandom::Rand32;
use std::collections::BTreeMap;

/// A token has up to this many texts. Each comes from a search that prices the characters anew.
const TEXTS_PER_TOKEN: u32 = 4;

/// This is about what each token adds to the size of the grammar.
const GRAMMAR_SYMBOLS_PER_TOKEN: usize = 3;

/// A list of terminals of the automaton over characters.
pub type Text = Vec<Terminal>;

/// A rule's match from one state to another, with some texts for it.
pub struct Token {
    pub rule: RuleId,
    pub texts: Vec<Text>,
}

/// The terminals of the automaton that this gives are indices into its list of tokens.
pub fn over_tokens(
    characters: &CharacterPda<'_>,
    is_usable: impl Fn(RuleId) -> bool,
    seed: u64,
) -> Result<(Pda, Vec<Token>), TooLarge> {
    let budget = WorkBudget::new(Task::TokenTexts);
    let mut states = Numbering::beginning_with([0]);
    let mut pda = Pda::default();
    let mut tokens = Vec::new();
    while let Some(&state) = states.values.get(pda.moves.len()) {
        let mut moves = Vec::new();
        if characters.is_between_tokens(state) {
            for ((rule, target), texts) in texts_from(characters, state, seed, &budget)? {
                if is_usable(rule) && !texts.is_empty() {
                    let read = Some(tokens.len() as Terminal);
                    moves.push(Move {
                        read,
                        operation: Operation::Keep,
                        to: states.number(target),
                    });
                    tokens.push(Token { rule, texts });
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

/// Finds some short texts for each rule that can match next, and each state that this leads to.
fn texts_from(
    characters: &CharacterPda<'_>,
    from: u32,
    seed: u64,
    budget: &WorkBudget,
) -> Result<BTreeMap<(RuleId, u32), Vec<Text>>, TooLarge> {
    let mut all_texts = BTreeMap::<_, Vec<Text>>::new();
    for round in 0..TEXTS_PER_TOKEN {
        // Only characters have a cost, so the search stays within one token.
        let cost = |state: u32, step: &Move| match characters.event(step) {
            Some(Event::Read(symbols)) if is_plain(characters, symbols[0]) => {
                Some(random_cost(seed, [from, round, state, step.to]))
            }
            Some(Event::Read(symbols)) => Some(CHARACTER_COST + symbols[0] as u64),
            _ => None,
        };
        let start = Configuration { state: from, stack: Vec::new() };
        let mut search = Search::new(characters.pda(), start, &cost);
        while let Some(visit) = budget.next_visit(&mut search)? {
            // A match from the first state would be empty.
            if visit.state == from {
                continue;
            }
            for step in characters.moves(visit.state) {
                let Some(&Event::Match(rule)) = characters.event(step) else { continue };
                // Each round adds only its cheapest text.
                let texts = all_texts.entry((rule, step.to)).or_default();
                if texts.len() > round as usize {
                    continue;
                }
                if let Some(run) = search.run_to(visit) {
                    texts.push(run.iter().filter_map(|step| step.read).collect());
                }
            }
        }
    }
    Ok(all_texts)
}

/// Gives a cost that depends only on its arguments. It is a square so that costs differ widely,
/// and a longer text is often the cheapest.
fn random_cost(seed: u64, parts: [u32; 4]) -> u64 {
    let mut hash = seed;
    for part in parts {
        hash = hash.wrapping_mul(0x9E37_79B9) ^ u64::from(part);
    }
    u64::from(Rand32::new(hash).rand_range(1..16)).pow(2)
}

/// Tells whether a symbol is readable ASCII.
pub fn is_plain(characters: &CharacterPda<'_>, symbol: usize) -> bool {
    characters.is_readable(symbol) && characters.symbols[symbol].is_ascii()
}
