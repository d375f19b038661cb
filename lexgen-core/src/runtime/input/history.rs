//! Remembers how a text was lexed, so that after an edit only the affected tokens are redone.

use crate::runtime::alloc::vec::Vec;
use crate::runtime::scanner::cursor::{Position, Stall};
use core::ops::Range;

/// A lexer as the history drives it.
pub trait Relex: Iterator {
    type State: Clone + PartialEq;
    /// The position and the state, unless tokens are waiting to be delivered.
    fn snapshot(&self) -> Option<(&Position, &Self::State)>;
    fn span(&self) -> Range<usize>;
    /// See `Scanner::dependencies`.
    fn dependencies(&self) -> (usize, bool);
}

struct Entry<S> {
    span: Range<usize>,
    /// This item and all before it depend on no byte from here on.
    reach: usize,
    looked_back: bool,
    /// How to go on after this item, where that is a plain matter of modes and state.
    after: Option<(Position, S)>,
}

pub struct History<S> {
    entries: Vec<Entry<S>>,
    /// A line or a column was asked for after the last item.
    trailer_looked_back: bool,
    length: usize,
}

/// What an edit did to the list of items.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Change<Item> {
    /// The indices of the old items that are gone.
    pub replaced: Range<usize>,
    /// The items that stand in their place.
    pub items: Vec<Item>,
}

impl<S> Default for History<S> {
    fn default() -> Self {
        History { entries: Vec::new(), trailer_looked_back: false, length: 0 }
    }
}

impl<S: Clone + PartialEq> History<S> {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub fn span(&self, index: usize) -> Option<Range<usize>> {
        self.entries.get(index).map(|entry| entry.span.clone())
    }

    /// Brings the history up to date with a text of `length` bytes, which has new bytes in place
    /// of the old text's `edited`. `start` makes a lexer on it: afresh, or from a snapshot.
    pub fn edit<L: Relex<State = S>>(
        &mut self,
        mut edited: Range<usize>,
        length: usize,
        start: impl FnOnce(Option<&(Position, S)>) -> L,
    ) -> Change<L::Item> {
        let kept_bytes = self.length.checked_sub(edited.end).map(|after| after + edited.start);
        if edited.start > edited.end || kept_bytes.is_none_or(|kept| kept > length) {
            // The range cannot describe this edit, so trust nothing.
            edited = 0..self.length;
        }
        let old_length = core::mem::replace(&mut self.length, length);
        let moved = |old: usize| old.saturating_add(length) - old_length;

        let unaffected = self.entries.partition_point(|entry| entry.reach <= edited.start);
        let last_kept = self.entries[..unaffected].iter().rposition(|entry| entry.after.is_some());
        let first = last_kept.map_or(0, |index| index + 1);
        let mut lexer = start(last_kept.and_then(|index| self.entries[index].after.as_ref()));
        let mut reach = last_kept.map_or(0, |index| self.entries[index].reach);
        // Items that asked for a line or a column depend on everything before them.
        let mut old = match self.entries[first..].iter().rposition(|entry| entry.looked_back) {
            _ if self.trailer_looked_back => self.entries.len(),
            index => first + index.unwrap_or(0),
        };

        let (mut items, mut fresh) = (Vec::new(), Vec::new());
        let rejoined = loop {
            let item = lexer.next();
            let (seen, looked_back) = lexer.dependencies();
            let Some(item) = item else {
                self.trailer_looked_back = looked_back;
                break self.entries.len();
            };
            reach = reach.max(seen);
            let snapshot = lexer.snapshot().filter(|(position, _)| !position.has_business());
            let after = snapshot.map(|(position, state)| (position.clone(), state.clone()));
            items.push(item);
            fresh.push(Entry { span: lexer.span(), reach, looked_back, after });

            let Some((position, state)) = snapshot else { continue };
            // The byte before the cursor matters too, to `^`.
            let is_behind = |entry: &Entry<S>| {
                entry.after.as_ref().is_none_or(|(saved, _)| {
                    saved.end <= edited.end || moved(saved.end) < position.end
                })
            };
            while self.entries.get(old).is_some_and(is_behind) {
                old += 1;
            }
            if let Some((saved, saved_state)) =
                self.entries.get(old).and_then(|it| it.after.as_ref())
            {
                if moved(saved.end) == position.end
                    && saved.continues_like(position)
                    && saved_state == state
                {
                    break old + 1;
                }
            }
        };

        // No item that is kept has set the line, so the last one to do so holds for them all.
        let last = fresh.last().and_then(|entry| entry.after.as_ref());
        let line_shift = last.map_or(0, |(position, _)| position.line_shift);
        for entry in &mut self.entries[rejoined..] {
            entry.span = moved(entry.span.start)..moved(entry.span.end);
            entry.reach = moved(entry.reach).max(reach);
            if let Some((position, _)) = &mut entry.after {
                (position.start, position.end) = (moved(position.start), moved(position.end));
                (position.line_shift, position.stall) = (line_shift, Stall::default());
            }
        }
        self.entries.splice(first..rejoined, fresh);
        Change { replaced: first..rejoined, items }
    }
}
