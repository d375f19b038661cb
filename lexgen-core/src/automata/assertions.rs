//! Removes assertions from an NFA, by a product with the kinds of the bytes on either side.
//!
//! A state of the product knows the kind of the last byte, and guesses that of the next. A wrong
//! guess has no move, or ends in a state that does not accept.

use super::byte_set::ByteSet;
use super::dfa::Numbering;
use super::limits::{Budget, Overflow};
use super::nfa::{NO_RULE, Nfa, NfaState, Node};
use crate::runtime::grammar::Next;
use regex_syntax::hir::Look;
use std::collections::HashMap;

/// A state of the product.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct InContext {
    state: NfaState,
    /// The kind of the byte before.
    last: Next,
    /// The kind of the byte after, once it has been guessed.
    guess: Option<Next>,
}

/// The empty moves of `nfa` that are in `looks` may be made only where their assertion holds. The
/// result accepts what may be matched before `after`. No assertion may look before the start.
pub fn resolve(
    nfa: &Nfa,
    looks: &HashMap<NfaState, Look>,
    after: Next,
    budget: &Budget<'_>,
) -> Result<Nfa, Overflow> {
    let bytes_of_kind = Next::ALL.map(bytes_of);
    let mut product = Nfa::default();
    let start = InContext { state: nfa.starts[0], last: Next::Other, guess: None };
    let mut states = Numbering::beginning_with([start]);
    while let Some(&here) = states.values.get(product.nodes.len()) {
        budget.check_nfa(states.values.len())?;
        budget.spend(16)?;

        // After each byte, guess the kind of the next.
        let Some(guess) = here.guess else {
            let guesses =
                Next::ALL.map(|kind| states.number(InContext { guess: Some(kind), ..here }));
            product.push(Node::Split(guesses.into()), NO_RULE);
            continue;
        };

        let is_allowed = looks.get(&here.state).is_none_or(|&look| holds(look, here.last, guess));
        let node = match &nfa.nodes[here.state as usize] {
            // An edge keeps only the bytes that bear out the guess.
            Node::Step(edges) => {
                let mut narrowed = Vec::new();
                for &(set, state) in edges {
                    let bytes = nfa.sets[set as usize].intersection(bytes_of_kind[guess as usize]);
                    if !bytes.is_empty() {
                        let target = states.number(InContext { state, last: guess, guess: None });
                        narrowed.push((product.intern(bytes), target));
                    }
                }
                Node::Step(narrowed)
            }
            // Both sides of an empty move are now known, so its assertion is simply true or false.
            Node::Split(targets) if is_allowed => {
                let in_context = |&state: &NfaState| states.number(InContext { state, ..here });
                Node::Split(targets.iter().map(in_context).collect())
            }
            &Node::Accept(label) if guess == after => Node::Accept(label),
            // Any other state leads nowhere.
            _ => Node::Split(Vec::new()),
        };
        product.push(node, NO_RULE);
    }
    product.starts.push(0);
    Ok(product)
}

fn bytes_of(kind: Next) -> ByteSet {
    let mut bytes = ByteSet::default();
    for byte in (0..=u8::MAX).filter(|&byte| Next::of(Some(byte)) == kind) {
        bytes.insert(byte);
    }
    bytes
}

/// Whether an assertion holds between two bytes of these kinds.
fn holds(look: Look, last: Next, next: Next) -> bool {
    let follows_word = last == Next::Word;
    let precedes_word = next == Next::Word;
    let splits_line_end = last == Next::Return && next == Next::LineFeed;
    match look {
        Look::End => next == Next::End,
        Look::StartLF => last == Next::LineFeed,
        Look::EndLF => matches!(next, Next::LineFeed | Next::End),
        Look::StartCRLF => matches!(last, Next::LineFeed | Next::Return) && !splits_line_end,
        Look::EndCRLF => !matches!(next, Next::Word | Next::Other) && !splits_line_end,
        Look::WordAscii => follows_word != precedes_word,
        Look::WordAsciiNegate => follows_word == precedes_word,
        Look::WordStartAscii => !follows_word && precedes_word,
        Look::WordEndAscii => follows_word && !precedes_word,
        Look::WordStartHalfAscii => !follows_word,
        Look::WordEndHalfAscii => !precedes_word,
        // The input's start is never behind a byte, and front ends refuse Unicode's words.
        _ => false,
    }
}
