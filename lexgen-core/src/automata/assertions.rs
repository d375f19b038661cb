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

/// The empty moves of `nfa` that are in `looks` may be made only where their assertion holds. The
/// result accepts what may be matched before `after`. No assertion may look before the start.
pub fn resolve(
    nfa: &Nfa,
    looks: &HashMap<NfaState, Look>,
    after: Next,
    budget: &Budget<'_>,
) -> Result<Nfa, Overflow> {
    let bytes = Next::ALL.map(bytes_of);
    let mut product = Nfa::default();
    // No guess is made yet where the last part is `None`.
    let mut states = Numbering::beginning_with([(nfa.starts[0], Next::Other, None)]);
    while let Some(&(state, last, guess)) = states.values.get(product.nodes.len()) {
        budget.check_nfa(states.values.len())?;
        budget.spend(16)?;
        let node = match (&nfa.nodes[state as usize], guess) {
            (_, None) => {
                Node::Split(Next::ALL.map(|next| states.number((state, last, Some(next)))).into())
            }
            (Node::Step(edges), Some(next)) => {
                let narrowed = |&(set, target): &(u32, NfaState)| {
                    let set = nfa.sets[set as usize].intersection(bytes[next as usize]);
                    (set.count() > 0)
                        .then(|| (product.intern(set), states.number((target, next, None))))
                };
                Node::Step(edges.iter().filter_map(narrowed).collect())
            }
            (Node::Split(targets), Some(next))
                if looks.get(&state).is_none_or(|&look| holds(look, last, next)) =>
            {
                Node::Split(targets.iter().map(|&it| states.number((it, last, guess))).collect())
            }
            (&Node::Accept(label), Some(next)) if next == after => Node::Accept(label),
            _ => Node::Split(Vec::new()),
        };
        product.nodes.push(node);
        product.owners.push(NO_RULE);
    }
    product.starts.push(0);
    Ok(product)
}

fn bytes_of(kind: Next) -> ByteSet {
    let mut set = ByteSet::default();
    for byte in (0..=u8::MAX).filter(|&byte| Next::of(Some(byte)) == kind) {
        set.insert_range(byte, byte);
    }
    set
}

fn holds(look: Look, last: Next, next: Next) -> bool {
    let (follows_word, precedes_word) = (last == Next::Word, next == Next::Word);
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
