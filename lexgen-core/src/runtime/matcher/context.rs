//! What follows a token: conditions on a match's end, and trailing context.

use super::super::grammar::{Condition, DEAD, Next, Tables, is_continuation};
use super::super::store::{self, List};

/// Whether `bytes` begin with a word character.
fn begins_with_word(tables: &Tables<'_>, bytes: &[u8], open: bool) -> Option<bool> {
    let mut state = tables.word_start;
    for &byte in bytes {
        state = tables.step(state, byte);
        if state == DEAD || tables.accepts.get(state as usize) != 0 {
            return Some(state != DEAD);
        }
    }
    if open { None } else { Some(false) }
}

/// Whether the condition holds at the end of `matched`; `None` if an `open` input must grow first.
pub fn holds(
    tables: &Tables<'_>,
    condition: Condition,
    matched: &[u8],
    rest: &[u8],
    open: bool,
) -> Option<bool> {
    let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    match condition {
        Condition::Always => Some(true),
        _ if rest.is_empty() && open => None,
        Condition::LineEnd if rest == b"\r" && open => None,
        Condition::LineEnd => Some(matches!(rest, [] | [b'\n', ..] | [b'\r', b'\n', ..])),
        Condition::AnyLineEnd => Some(match rest {
            [] | [b'\r', ..] => true,
            [next, ..] => *next == b'\n' && matched.last() != Some(&b'\r'),
        }),
        Condition::InputEnd => Some(rest.is_empty()),
        Condition::Before(next) => Some(Next::of(rest.first().copied()) == next),
        Condition::AsciiWordBoundary => {
            Some(matched.last().is_some_and(is_word) != rest.first().is_some_and(is_word))
        }
        Condition::WordBoundary => {
            let last = matched.iter().rposition(|&byte| !is_continuation(byte)).unwrap_or(0);
            let before = begins_with_word(tables, &matched[last..], false)?;
            Some(before != begins_with_word(tables, rest, open)?)
        }
    }
}

/// A run of the tail's automaton, and the length of the head that it follows.
pub type Threads = List<(u32, usize)>;

/// The length of the longest head of `matched` whose remainder matches the context. `head` and
/// `tail` are the start states of the two sides' own automata.
pub fn longest_head(
    tables: &Tables<'_>,
    mut head: u32,
    tail: u32,
    matched: &[u8],
    threads: &mut Threads,
) -> usize {
    let accepts = |state: u32| tables.accepts.get(state as usize) != 0;
    threads.truncate(0);
    for at in 0..=matched.len() {
        if accepts(head) && tables.is_boundary(matched, at) {
            store::push(threads, (tail, at));
        }
        let Some(&byte) = matched.get(at) else { break };
        head = tables.step(head, byte);
        // Threads in one state have one future, so only the longest head among them stays.
        let mut kept = 0;
        for index in 0..threads.len() {
            let (state, length) = threads[index];
            let state = tables.step(state, byte);
            if let Some(twin) = threads[..kept].iter_mut().find(|twin| twin.0 == state) {
                twin.1 = twin.1.max(length);
            } else if state != DEAD {
                threads[kept] = (state, length);
                kept += 1;
            }
        }
        threads.truncate(kept);
    }
    threads.iter().filter(|thread| accepts(thread.0)).map(|thread| thread.1).max().unwrap_or(0)
}
