//! What follows a token: conditions on a match's end, and trailing context.

use super::super::grammar::{Condition, DEAD, Next, Tables, is_continuation};
use super::super::store::{self, List};

/// Tells whether `bytes` begin with a word character, or gives `None` if more must arrive first.
fn begins_with_word(tables: &Tables<'_>, bytes: &[u8], is_open: bool) -> Option<bool> {
    let mut state = tables.word_start;
    for &byte in bytes {
        state = tables.step(state, byte);
        if state == DEAD || tables.accepts.get(state as usize) != 0 {
            return Some(state != DEAD);
        }
    }
    if is_open { None } else { Some(false) }
}

/// Tells whether the condition holds after `matched`, or gives `None` if more must arrive first.
pub fn holds(
    tables: &Tables<'_>,
    condition: Condition,
    matched: &[u8],
    rest: &[u8],
    is_open: bool,
) -> Option<bool> {
    let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    match condition {
        Condition::Always => Some(true),
        _ if rest.is_empty() && is_open => None,
        Condition::LineEnd if rest == b"\r" && is_open => None,
        Condition::LineEnd => Some(core::matches!(rest, [] | [b'\n', ..] | [b'\r', b'\n', ..])),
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
            Some(before != begins_with_word(tables, rest, is_open)?)
        }
    }
}

/// A run of the tail's automaton, which began after a head of some length.
#[derive(Clone, Copy, Default)]
pub struct Thread {
    state: u32,
    head_length: usize,
}

/// Finds the length of the longest head of `matched` whose remainder matches the trailing context.
/// `head` and `tail` are the start states of the two sides' own automata, which run in one pass.
pub fn longest_head(
    tables: &Tables<'_>,
    mut head: u32,
    tail: u32,
    matched: &[u8],
    threads: &mut List<Thread>,
) -> usize {
    let accepts = |state: u32| tables.accepts.get(state as usize) != 0;
    threads.truncate(0);
    for at in 0..=matched.len() {
        // Begin a thread wherever a head can end.
        if accepts(head) && tables.is_boundary(matched, at) {
            store::push(threads, Thread { state: tail, head_length: at });
        }
        let Some(&byte) = matched.get(at) else { break };
        head = tables.step(head, byte);
        // Step each thread. Those in one state have one future, so only the longest head stays.
        let mut kept = 0;
        for index in 0..threads.len() {
            let Thread { state, head_length } = threads[index];
            let state = tables.step(state, byte);
            if let Some(twin) = threads[..kept].iter_mut().find(|twin| twin.state == state) {
                twin.head_length = twin.head_length.max(head_length);
            } else if state != DEAD {
                threads[kept] = Thread { state, head_length };
                kept += 1;
            }
        }
        threads.truncate(kept);
    }
    let accepting = threads.iter().filter(|thread| accepts(thread.state));
    accepting.map(|thread| thread.head_length).max().unwrap_or(0)
}
