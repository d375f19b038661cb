//! Runs a lexer, and stores its items in chunks.

use super::super::actions::driver::{Item, Lexer, MayBeEmpty, Text};
use super::super::actions::value::{Policy, Step};
use super::super::alloc::vec::Vec;
use super::super::core::ops::Range;
use super::super::engines::engine::Queued;
use super::tokens::{Chunk, Tokens};

/// The items in a full chunk.
const CAPACITY: usize = 8192;
/// The greatest offset from a chunk's base.
const REACH: usize = u16::MAX as usize;

pub struct Collector<T, E> {
    /// None is empty.
    closed: Vec<Chunk<T, E>>,
    /// Its lists never grow: it is closed when `spans` is full.
    open: Chunk<T, E>,
}

/// A list as a local variable, whose length can stay in a register. It goes back even on a panic.
struct Lent<'l, T> {
    list: Vec<T>,
    owner: &'l mut Vec<T>,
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
        Collector { closed: Vec::new(), open: empty_chunk(0) }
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
        let expected = (input_length - span.end) / 2 + self.count() / 16;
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

    /// Adds the first queued matches, for as long as they fit the chunk, end before `until`, and
    /// `token` makes a token of them. Returns how many.
    #[inline(always)]
    fn extend(
        &mut self,
        queued: &Queued<'_>,
        until: usize,
        mut token: impl FnMut(u16, Range<usize>) -> Option<T>,
    ) -> usize {
        let Chunk { bases: [base, end_base], spans, tokens, .. } = &mut self.open;
        let place = |offset: u16| queued.base.wrapping_add(offset.into());
        if base != end_base || queued.starts.first().is_none_or(|&start| place(start) < *base) {
            return 0;
        }
        let limit = until.min(*base + REACH);
        let mut ends = &queued.ends[..queued.ends.len().min(spans.capacity() - spans.len())];
        if ends.last().is_some_and(|&end| place(end) >= limit) {
            ends = &ends[..ends.partition_point(|&end| place(end) < limit)];
        }
        let (before, mut own) =
            (tokens.len(), Lent { list: core::mem::take(tokens), owner: tokens });
        for ((&start, &end), &action) in queued.starts.iter().zip(ends).zip(queued.actions) {
            let Some(token) = token(action, place(start)..place(end)) else { break };
            own.list.push(token);
        }
        let (count, shift) = (own.list.len() - before, queued.base.wrapping_sub(*base) as u16);
        let shifted = |(start, end): (&u16, &u16)| [start, end].map(|it| it.wrapping_add(shift));
        spans.extend(queued.starts[..count].iter().zip(&ends[..count]).map(shifted));
        count
    }

    /// Adds the other's items in a range of indexes. Only the chunk in which that begins is copied.
    pub fn append(&mut self, mut other: Self, range: Range<usize>) {
        self.close();
        other.close();
        for mut chunk in other.closed {
            let from = range.start.saturating_sub(chunk.first);
            let to = range.end.min(chunk.end()).saturating_sub(chunk.first);
            if from < to {
                let errors = [from, to].map(|at| chunk.errors.partition_point(|it| it.0 < at));
                keep(&mut chunk.spans, from..to);
                keep(&mut chunk.tokens, from - errors[0]..to - errors[1]);
                keep(&mut chunk.errors, errors[0]..errors[1]);
                chunk.errors.iter_mut().filter(|_| from > 0).for_each(|error| error.0 -= from);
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

fn keep<T>(list: &mut Vec<T>, range: Range<usize>) {
    list.truncate(range.end);
    drop(list.drain(..range.start));
}

/// Takes items until one ends at `until` or later, and then those that were emitted with it. Returns
/// false if the lexer has ended. `simple` is as for `driver::next`.
#[inline(always)]
pub fn fill<'src, L, S, Q: MayBeEmpty, T, P: Policy>(
    lexer: &mut L,
    collector: &mut Collector<T, P::Error>,
    until: usize,
    simple: impl Fn(&mut Text<'src, L::Input>, u16) -> Step<T, P>,
) -> bool
where
    L: Lexer<'src, S, Q> + Iterator<Item = Item<T, P>>,
{
    let (input, length) = (lexer.input(), lexer.input().as_ref().len());
    while lexer.scanner().span().end < until || !lexer.emitted().is_empty() {
        let is_next = lexer.emitted().is_empty();
        let scanner = lexer.scanner();
        if let Some(queued) = scanner.all_queued().filter(|_| is_next) {
            // What a simple action gave that was no token. It must not run twice.
            let mut other = None;
            let simple_count = scanner.tables().actions.simple_count;
            let count = collector.extend(
                &queued,
                until,
                #[inline(always)]
                |action, span| {
                    if action >= simple_count {
                        return None;
                    }
                    match simple(&mut Text::new(input, span), action) {
                        Ok(Some(token)) => return Some(token),
                        value => other = Some(value.err()),
                    }
                    None
                },
            );
            scanner.pass_queued(count + usize::from(other.is_some()));
            if let Some(Some(failure)) = other {
                collector.push(Err(P::finish(failure, scanner.span())), scanner.span(), length);
            }
        }
        let Some(item) = lexer.next() else { return false };
        collector.push(item, lexer.scanner().span(), length);
    }
    true
}
