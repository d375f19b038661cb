//! Remembers how a text was lexed, so that after an edit only the affected tokens are redone.

use super::super::actions::driver::{Emitted, Lexer};
use super::super::alloc::vec::Vec;
use super::super::core::ops::Range;
use super::super::scanner::cursor::Cursor;
use super::buffer::Buffer;
use super::entries::{Entries, Entry, moved};

/// What an edit did to the list of items.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Change<Item> {
    /// The indices of the old items that are gone.
    pub replaced: Range<usize>,
    /// The items that stand in their place.
    pub items: Vec<Item>,
}

pub struct History<B, S> {
    entries: Entries<S>,
    first_state: S,
    /// In order, the index of each item that asked for a line or a column, and the line shift
    /// after it. What follows the last item has the index after that item's.
    looked_back: Vec<(usize, usize)>,
    length: usize,
    /// A copy of the text, while some item depends on all that follows it.
    text: Option<B>,
}

/// A place between two items to start a lexer from.
pub struct Start<'s, S> {
    cursor: Cursor,
    state: &'s S,
}

impl<S: Clone> Start<'_, S> {
    /// `new` makes a lexer at the start of a text.
    pub fn lexer<'src, L: Lexer<'src, S, Q>, Q>(&self, new: impl FnOnce(S) -> L) -> L {
        let mut lexer = new(self.state.clone());
        let input = lexer.input().as_ref();
        lexer.scanner().restore_cursor(input, self.cursor.clone());
        lexer.scanner().take_reads();
        lexer
    }
}

/// Whether the next `count` items of two lexers are equal.
pub fn items_agree<T, E>(
    [mut old, mut new]: [impl Iterator<Item = Result<T, E>>; 2],
    count: usize,
    tokens_equal: impl Fn(&T, &T) -> bool,
    errors_equal: impl Fn(&E, &E) -> bool,
) -> bool {
    (0..count).all(|_| match (old.next(), new.next()) {
        (Some(Ok(old)), Some(Ok(new))) => tokens_equal(&old, &new),
        (Some(Err(old)), Some(Err(new))) => errors_equal(&old, &new),
        _ => false,
    })
}

/// Passes `take` the entry for the item that a lexer has just given, and the line shift if that
/// item looked back.
fn with_entry<'src, L: Lexer<'src, S, Q> + Iterator, S, Q: Emitted<L::Item>, R>(
    lexer: &mut L,
    take: impl FnOnce(&Entry<'_, S>, Option<usize>) -> R,
) -> R {
    let (reads, cursor) = (lexer.scanner().take_reads(), lexer.scanner().cursor().clone());
    let is_last = lexer.emitted().is_empty();
    let after = cursor.context(lexer.state()).filter(|_| is_last);
    let entry = Entry { span: cursor.span(), reach: reads.reach, after };
    take(&entry, reads.looked_back.then(|| cursor.line_shift()))
}

impl<B: Buffer, S: Clone + PartialEq> History<B, S> {
    pub fn new(first_state: S) -> Self {
        let (entries, looked_back) = (Entries::default(), Vec::new());
        History { entries, first_state, looked_back, length: 0, text: None }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub fn span(&self, index: usize) -> Option<Range<usize>> {
        self.entries.get(index).map(|entry| entry.span)
    }

    /// Catches up with `text`, which has new bytes in place of the old text's `edited`.
    ///
    /// `new` makes a lexer on `text`. `agree` tells whether so many items from a start are equal in
    /// the old text and the new.
    pub fn edit<'src, L: Lexer<'src, S, Q> + Iterator, Q: Emitted<L::Item>>(
        &mut self,
        text: &B::Input,
        mut edited: Range<usize>,
        new: impl Fn(S) -> L,
        agree: impl Fn([&B::Input; 2], &Start<'_, S>, usize) -> bool,
    ) -> Change<L::Item> {
        let length = text.as_ref().len();
        let kept_bytes = self.length.checked_sub(edited.end).map(|after| after + edited.start);
        if edited.start > edited.end || kept_bytes.is_none_or(|kept| kept > length) {
            // The range cannot describe this edit, so trust nothing.
            edited = 0..self.length;
        }
        let mut checked = 0;
        let first = loop {
            let affected = self.entries.first_reaching(checked, edited.start);
            let first = self.resumable_before(affected.unwrap_or(self.len()));
            match affected.and_then(|index| self.confirm(first, index, text, &edited, &new, &agree))
            {
                Some(end) => checked = end,
                None => break first,
            }
        };
        let change = self.relex(first, edited.end, length.wrapping_sub(self.length), &new);
        self.length = length;
        self.keep_text(text, edited);
        change
    }

    /// The last index up to this one at which a lexer can start.
    fn resumable_before(&self, index: usize) -> usize {
        (0..index).rfind(|&before| self.can_resume_after(before)).map_or(0, |before| before + 1)
    }

    fn can_resume_after(&self, index: usize) -> bool {
        self.entries.get(index).is_some_and(|entry| entry.after.is_some())
    }

    /// The part of `looked_back` that is about the items before an index.
    fn looked_back_before(&self, index: usize) -> &[(usize, usize)] {
        &self.looked_back[..self.looked_back.partition_point(|item| item.0 < index)]
    }

    fn start(&self, index: usize) -> Start<'_, S> {
        let before = index.checked_sub(1).and_then(|before| self.entries.get(before));
        let Some(Entry { span, after: Some(context), .. }) = before else {
            return Start { cursor: Cursor::default(), state: &self.first_state };
        };
        let mut cursor = context.cursor_at(span.end);
        cursor.set_line_shift(self.looked_back_before(index).last().map_or(0, |item| item.1));
        Start { cursor, state: context.state }
    }

    /// An item that called `rest()` may depend on any later edit, but mostly does not. If the items
    /// from `first` through `affected` come out as before, returns the index from which to go on.
    fn confirm<'src, L: Lexer<'src, S, Q> + Iterator, Q: Emitted<L::Item>>(
        &self,
        first: usize,
        affected: usize,
        text: &B::Input,
        edited: &Range<usize>,
        new: impl Fn(S) -> L,
        agree: impl Fn([&B::Input; 2], &Start<'_, S>, usize) -> bool,
    ) -> Option<usize> {
        self.entries.get(affected).filter(|entry| entry.reach == usize::MAX)?;
        let end = 1 + (affected..self.len()).find(|&index| self.can_resume_after(index))?;
        self.span(end - 1).filter(|span| span.end < edited.start)?;
        let start = self.start(first);
        if !agree([self.text.as_ref()?, text], &start, end - first) {
            return None;
        }
        let mut lexer = start.lexer(new);
        for index in first..end {
            let old = self.entries.get(index)?;
            let old_shift = self.looked_back_before(index + 1).last().filter(|it| it.0 == index);
            lexer.next()?;
            // Along another branch, an action may have read further than before.
            let is_same = with_entry(&mut lexer, |entry, line_shift| {
                (&entry.span, &entry.after) == (&old.span, &old.after)
                    && entry.reach <= old.reach
                    && line_shift == old_shift.map(|it| it.1)
            });
            is_same.then_some(())?;
        }
        Some(end)
    }

    /// Lexes from the item `first` until the lexer is where it was after an old item, or to the
    /// end. `delta` is the change in the text's length, wrapping.
    fn relex<'src, L: Lexer<'src, S, Q> + Iterator, Q: Emitted<L::Item>>(
        &mut self,
        first: usize,
        edit_end: usize,
        delta: usize,
        new: impl Fn(S) -> L,
    ) -> Change<L::Item> {
        let mut lexer = self.start(first).lexer(new);
        let (mut items, mut fresh) = (Vec::new(), self.entries.replacement(first));
        // Items that asked for a line or a column depend on everything before them.
        let mut old = self.looked_back.last().map_or(first, |last| first.max(last.0));
        self.looked_back.truncate(self.looked_back_before(first).len());
        let end = loop {
            let index = first + items.len();
            let Some(item) = lexer.next() else {
                self.looked_back
                    .extend(lexer.scanner().take_reads().looked_back.then_some((index, 0)));
                break self.len();
            };
            if items.len() == items.capacity() {
                // Doubling would leave most of a history's memory unused.
                items.reserve_exact(4 + items.len() / 4);
            }
            items.push(item);
            let has_rejoined = with_entry(&mut lexer, |entry, line_shift| {
                fresh.push(entry);
                self.looked_back.extend(line_shift.map(|shift| (index, shift)));
                self.rejoins(entry, &mut old, edit_end, delta)
            });
            if has_rejoined {
                break old + 1;
            }
        };
        self.entries.splice(first..end, fresh, delta);
        Change { replaced: first..end, items }
    }

    /// Moves `old` to the first old item that does not end before the new one, and tells whether
    /// the lexer goes on alike after the two.
    fn rejoins(&self, new: &Entry<'_, S>, old: &mut usize, edit_end: usize, delta: usize) -> bool {
        while let (Some(_), Some(entry)) = (&new.after, self.entries.get(*old)) {
            // The byte before the cursor matters too, to `^`.
            if entry.after.is_some() && entry.span.end > edit_end {
                let end = moved(entry.span.end, delta);
                if end >= new.span.end {
                    return end == new.span.end && entry.after == new.after;
                }
            }
            *old += 1;
        }
        false
    }

    fn keep_text(&mut self, text: &B::Input, edited: Range<usize>) {
        let edited = if self.text.is_some() { edited } else { 0..0 };
        if self.entries.has_unbounded_reach() {
            self.text.get_or_insert_with(B::default).follow_edit(text, edited);
        } else {
            self.text = None;
        }
    }
}
