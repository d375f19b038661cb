//! Runs a lexer, and stores its items in chunks.
//!
//! A chunk keeps each span as two offsets of sixteen bits from its bases. It is closed when it is
//! full, or when a span lies out of their reach. Matches with simple actions are found in batches
//! and then converted in one loop, and any other match is taken alone.

use super::super::actions::driver::{Item, Lexer, MayBeEmpty, TokenText};
use super::super::actions::value::{Policy, Step};
use super::super::alloc::vec::Vec;
use super::super::core::ops::Range;
use super::super::engines::engine::Scan;
use super::super::grammar::SKIP;
use super::super::scanner::scan::Scanner;
use super::super::scanner::sync_cell::SyncCell;
use super::batch::Batch;
use super::tokens::{Chunk, Tokens};

/// A full chunk has this many items.
const CAPACITY: usize = 8192;
/// The greatest offset from a chunk's base.
const REACH: usize = u16::MAX as usize;

pub struct Collector<T, E> {
    /// No closed chunk is empty.
    closed: Vec<Chunk<T, E>>,
    /// Its lists never grow: it is closed when `spans` is full.
    open: Chunk<T, E>,
    batch: Batch,
}

/// A list as a local variable, whose length can stay in a register. It goes back even on a panic.
struct Lent<'l, T> {
    list: Vec<T>,
    owner: &'l mut Vec<T>,
}

impl<'l, T> Lent<'l, T> {
    #[inline(always)]
    fn from(owner: &'l mut Vec<T>) -> Self {
        Lent { list: core::mem::take(owner), owner }
    }
}

impl<T> Drop for Lent<'_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        core::mem::swap(self.owner, &mut self.list);
    }
}

fn empty_chunk<T, E>(first: usize) -> Chunk<T, E> {
    Chunk { first, bases: [0; 2], spans: Vec::new(), tokens: Vec::new(), errors: Vec::new() }
}

impl<T, E> Default for Collector<T, E> {
    fn default() -> Self {
        Collector { closed: Vec::new(), open: empty_chunk(0), batch: Batch::EMPTY }
    }
}

impl<T, E> Collector<T, E> {
    pub fn count(&self) -> usize {
        self.open.end()
    }

    fn close(&mut self) {
        let next = empty_chunk(self.count());
        let mut chunk = core::mem::replace(&mut self.open, next);
        if !chunk.spans.is_empty() {
            chunk.spans.shrink_to_fit();
            chunk.tokens.shrink_to_fit();
            chunk.errors.shrink_to_fit();
            self.closed.push(chunk);
        }
    }

    /// Begins a chunk that has room for `span`.
    #[inline(never)]
    fn open(&mut self, span: Range<usize>, input_length: usize) {
        self.close();
        let expected = input_length.saturating_sub(span.end) / 2 + self.count() / 16;
        let capacity = expected.clamp(8, CAPACITY);
        self.open.bases = [span.start, if span.len() > REACH { span.end } else { span.start }];
        self.open.spans.reserve_exact(capacity);
        self.open.tokens.reserve_exact(capacity);
    }

    #[inline(always)]
    fn offsets(&self, span: &Range<usize>) -> [usize; 2] {
        [span.start.wrapping_sub(self.open.bases[0]), span.end.wrapping_sub(self.open.bases[1])]
    }

    #[inline(always)]
    pub fn push(&mut self, item: Result<T, E>, span: Range<usize>, input_length: usize) {
        let [mut start, mut end] = self.offsets(&span);
        if start | end > REACH || self.open.spans.len() == self.open.spans.capacity() {
            self.open(span.clone(), input_length);
            [start, end] = self.offsets(&span);
        }
        match item {
            Ok(token) => self.open.tokens.push(token),
            Err(error) => self.open.errors.push((self.open.spans.len(), error)),
        }
        self.open.spans.push([start as u16, end as u16]);
    }

    /// Adds a batch of matches that fit the chunk and end before `until`. `simple` runs an action,
    /// and gives its item if it has one. Returns what `Batch::fill` does.
    #[inline(always)]
    fn extend<G: Scan>(
        &mut self,
        scanner: &mut Scanner<G>,
        input: &[u8],
        until: usize,
        simple: impl Fn(u16, Range<usize>) -> Option<Result<T, E>>,
    ) -> u16 {
        let Chunk { bases: [base, end_base], spans, tokens, errors, .. } = &mut self.open;
        let base = *base;
        if base != *end_base {
            return SKIP;
        }
        let batch = &mut self.batch;
        let room = spans.capacity() - spans.len();
        let pending = batch.fill(scanner, input, base..until.min(base + REACH), room);

        let mut done = 0;
        while done < batch.count {
            let (count, error) = convert(batch, done, base, tokens, &simple);
            spans.extend_from_slice(&batch.spans[done..done + count]);
            done += count;
            // The next match, if there is one, gave an error or nothing.
            if let Some(error) = error {
                errors.push((spans.len(), error));
                spans.push(batch.spans[done]);
            }
            done += 1;
        }
        pending
    }

    /// Adds the other's items in a range of indexes. Only the chunk in which that begins is copied.
    pub fn append(&mut self, mut other: Self, range: Range<usize>) {
        self.close();
        other.close();
        for mut chunk in other.closed {
            let from = range.start.saturating_sub(chunk.first);
            let to = range.end.min(chunk.end()).saturating_sub(chunk.first);
            if from < to {
                let errors_before = |at| chunk.errors.partition_point(|&(index, _)| index < at);
                let errors = errors_before(from)..errors_before(to);
                keep(&mut chunk.spans, from..to);
                keep(&mut chunk.tokens, from - errors.start..to - errors.end);
                keep(&mut chunk.errors, errors);
                if from > 0 {
                    for (index, _) in &mut chunk.errors {
                        *index -= from;
                    }
                }
                chunk.first = self.open.first;
                self.open.first = chunk.end();
                self.closed.push(chunk);
            }
        }
    }

    pub fn finish(mut self) -> Tokens<T, E> {
        self.close();
        Tokens::new(self.closed)
    }
}

/// Runs a batch's actions from `first` on, for as long as they give tokens. Returns how many did,
/// and the error of the next if it gave one. `tokens` must have room for them all.
#[inline(never)]
fn convert<T, E>(
    batch: &Batch,
    first: usize,
    base: usize,
    tokens: &mut Vec<T>,
    simple: &impl Fn(u16, Range<usize>) -> Option<Result<T, E>>,
) -> (usize, Option<E>) {
    let before = tokens.len();
    let mut tokens = Lent::from(tokens);
    let mut error = None;
    let matches = batch.actions[first..batch.count].iter().zip(&batch.spans[first..]);
    for (&action, &[start, end]) in matches {
        // This check spares `push` its own, which would keep the list in memory.
        core::assert!(tokens.list.len() < tokens.list.capacity());
        match simple(action, base + usize::from(start)..base + usize::from(end)) {
            Some(Ok(token)) => tokens.list.push(token),
            other => {
                error = other.and_then(Result::err);
                break;
            }
        }
    }
    (tokens.list.len() - before, error)
}

fn keep<T>(list: &mut Vec<T>, range: Range<usize>) {
    list.truncate(range.end);
    drop(list.drain(..range.start));
}

/// Takes items until one ends at `until` or later, and then those that were emitted with it. Returns
/// false if the lexer has ended. `simple` and `scan` are as for `driver::next`. Another thread
/// may lower `until` meanwhile.
#[inline(always)]
pub fn fill<'src, L: Lexer<'src, S, Q>, S, Q: MayBeEmpty, T, P: Policy>(
    lexer: &mut L,
    collector: &mut Collector<T, P::Error>,
    until: &SyncCell,
    simple: impl Fn(&mut TokenText<'src, L::Input>, u16) -> Step<T, P>,
    scan: impl Fn(&mut L, u16) -> Option<Item<T, P>>,
) -> bool {
    while lexer.scanner().span().end < until.get() || !lexer.emitted().is_empty() {
        // An action may have replaced the lexer, and with it the input.
        let input = lexer.input();
        let mut action = SKIP;
        if lexer.scanner().tables().actions.simple_count > 0 && lexer.emitted().is_empty() {
            action = collector.extend(
                lexer.scanner(),
                input.as_ref(),
                until.get(),
                #[inline(always)]
                |action, span| match simple(&mut TokenText::new(input, span.clone()), action) {
                    Ok(token) => token.map(Ok),
                    Err(failure) => Some(Err(P::finish(failure, span))),
                },
            );
        }
        let Some(item) = scan(lexer, action) else { return false };
        collector.push(item, lexer.scanner().span(), input.as_ref().len());
    }
    true
}
