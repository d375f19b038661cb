//! Remembers how a text was lexed, so that after an edit only the affected tokens are redone.
//!
//! Each item has an `Entry`, which says how far the lexer had looked and how it went on. An edit
//! affects the first item that looked at the edited bytes. The lexer starts again before that item,
//! and stops once it is beyond the edit and in the same place and context as after an old item.
//!
//! An item whose action called `rest()` or `clone()` may depend on all that follows it, though it
//! mostly does not. To redo everything from such an item would make each edit cost as much as the
//! whole text. So the item is checked first: it is lexed again, and stays if it comes out as before.
//! The user owns the old item, which may borrow from a text that is gone. So the history keeps a
//! copy of the old text, and makes the old item again from that.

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
    /// The items that asked for a line or a column, in order.
    lookbacks: Vec<Lookback>,
    /// The length of the text in bytes.
    length: usize,
    /// A copy of the text is kept while some item depends on all that follows it.
    text: Option<B>,
}

/// An item that asked for a line or a column, and so depends on all that precedes it.
#[derive(Clone, Copy)]
struct Lookback {
    /// The actions that run after the last item count as one more item.
    index: usize,
    /// The cursor's line shift after the item.
    line_shift: usize,
}

/// Passes `take` the entry for the item that a lexer has just given, and the line shift if that
/// item looked back.
fn with_entry<'src, L: Lexer<'src, S, Q> + Iterator, S, Q: Emitted<L::Item>, R>(
    lexer: &mut L,
    take: impl FnOnce(&Entry<'_, S>, Option<usize>) -> R,
) -> R {
    let reads = lexer.scanner().take_reads();
    let cursor = lexer.scanner().cursor().clone();
    // No lexer can start between the items that one action has emitted, or on another input.
    let can_resume = lexer.emitted().is_empty() && !lexer.scanner().is_replacement();
    let after = if can_resume { cursor.context(lexer.state()) } else { None };
    let entry = Entry { span: cursor.span(), reach: reads.reach, after };
    take(&entry, reads.looked_back.then(|| cursor.line_shift()))
}

impl<B: Buffer, S: Clone + PartialEq> History<B, S> {
    pub fn new(first_state: S) -> Self {
        History {
            entries: Entries::default(),
            first_state,
            lookbacks: Vec::new(),
            length: 0,
            text: None,
        }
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
    /// `new` makes a lexer on `text`. `check` calls `first_changed` with its arguments, which only
    /// generated code can do: it takes lexers with a shorter lifetime than `'src`.
    pub fn edit<'src, L: Lexer<'src, S, Q> + Iterator, Q: Emitted<L::Item>>(
        &mut self,
        text: &B::Input,
        mut edited: Range<usize>,
        new: impl Fn(S) -> L,
        check: impl Fn(&Self, usize, [&B::Input; 2]) -> Option<usize>,
    ) -> Change<L::Item> {
        let length = text.as_ref().len();
        let kept_bytes = self.length.checked_sub(edited.end).map(|after| after + edited.start);
        if edited.start > edited.end || kept_bytes.is_none_or(|kept| kept > length) {
            // The range cannot describe this edit, so trust nothing.
            edited = 0..self.length;
        }

        // Find the first item that looked at the edited bytes and does not pass the check.
        let changed = match &self.text {
            Some(old_text) => check(self, edited.start, [old_text, text]),
            None => self.entries.first_reaching(0, edited.start),
        };
        let first = self.resumable_before(changed.unwrap_or(self.len()));

        let change = self.relex(first, edited.end, length.wrapping_sub(self.length), &new);
        self.length = length;
        self.keep_text(text, edited);
        change
    }

    /// Returns the last index up to this one at which a lexer can start.
    fn resumable_before(&self, index: usize) -> usize {
        (0..index).rfind(|&before| self.can_resume_after(before)).map_or(0, |before| before + 1)
    }

    fn can_resume_after(&self, index: usize) -> bool {
        self.entries.get(index).is_some_and(|entry| entry.after.is_some())
    }

    fn lookbacks_before(&self, index: usize) -> &[Lookback] {
        let count = self.lookbacks.partition_point(|lookback| lookback.index < index);
        &self.lookbacks[..count]
    }

    /// Returns the cursor and the state before an item, whose index comes from `resumable_before`.
    fn start_of(&self, index: usize) -> (Cursor, S) {
        let before = index.checked_sub(1).and_then(|before| self.entries.get(before));
        let (mut cursor, state) = match before {
            Some(Entry { span, after: Some(context), .. }) => {
                (context.cursor_at(span.end), context.state)
            }
            _ => (Cursor::default(), &self.first_state),
        };
        if let Some(lookback) = self.lookbacks_before(index).last() {
            cursor.set_line_shift(lookback.line_shift);
        }
        (cursor, state.clone())
    }

    /// Puts a lexer before an item. `slot` holds the lexer from the last call, if there was one.
    /// That one is used again, since it has counted lines and knows where matches fail.
    fn lexer_at<'l, 'src, L: Lexer<'src, S, Q>, Q>(
        &self,
        index: usize,
        slot: &'l mut Option<L>,
        new: impl FnOnce(S) -> L,
    ) -> &'l mut L {
        let (cursor, state) = self.start_of(index);
        let lexer = match slot {
            Some(lexer) => {
                *lexer.state() = state;
                lexer
            }
            None => slot.insert(new(state)),
        };
        let input = lexer.input().as_ref();
        lexer.scanner().restore_cursor(input, cursor);
        lexer.scanner().attach();
        lexer
    }

    /// Returns the items around `affected`, from one place where a lexer can start to the next.
    /// They are worth a check only if that item's reach is unknown, and they end before the edit.
    fn items_to_check(&self, affected: usize, edit_start: usize) -> Option<Range<usize>> {
        if self.entries.get(affected)?.reach != usize::MAX {
            return None;
        }
        let last = (affected..self.len()).find(|&index| self.can_resume_after(index))?;
        if self.span(last)?.end >= edit_start {
            return None;
        }
        Some(self.resumable_before(affected)..last + 1)
    }

    /// Finds the first item that looked at the edited bytes, and does not come out of the new text
    /// as it was.
    pub fn first_changed<'src, L, Q: Emitted<Result<T, E>>, T, E>(
        &self,
        edit_start: usize,
        [old_text, new_text]: [&'src B::Input; 2],
        new: impl Fn(&'src B::Input, S) -> L,
        tokens_equal: impl Fn(&T, &T) -> bool,
        errors_equal: impl Fn(&E, &E) -> bool,
    ) -> Option<usize>
    where
        L: Lexer<'src, S, Q> + Iterator<Item = Result<T, E>>,
    {
        let mut old_slot = None;
        let mut new_slot = None;
        let mut checked = 0;
        loop {
            let affected = self.entries.first_reaching(checked, edit_start)?;
            let Some(items) = self.items_to_check(affected, edit_start) else {
                return Some(affected);
            };
            checked = items.end;

            // Lex the items from both texts, and compare them and their entries.
            let old_lexer = self.lexer_at(items.start, &mut old_slot, |state| new(old_text, state));
            let new_lexer = self.lexer_at(items.start, &mut new_slot, |state| new(new_text, state));
            for index in items {
                let is_equal = match (old_lexer.next(), new_lexer.next()) {
                    (Some(Ok(old)), Some(Ok(new))) => tokens_equal(&old, &new),
                    (Some(Err(old)), Some(Err(new))) => errors_equal(&old, &new),
                    _ => false,
                };
                let is_unchanged = is_equal
                    && with_entry(new_lexer, |entry, shift| self.still_holds(index, entry, shift));
                if !is_unchanged {
                    return Some(affected);
                }
            }
        }
    }

    /// Tells whether what is stored for an item is true of the same item, lexed again.
    fn still_holds(&self, index: usize, new: &Entry<'_, S>, line_shift: Option<usize>) -> bool {
        let Some(old) = self.entries.get(index) else { return false };
        let old_line_shift = match self.lookbacks_before(index + 1).last() {
            Some(lookback) if lookback.index == index => Some(lookback.line_shift),
            _ => None,
        };
        // Along another branch, an action may have read further than before.
        new.span == old.span
            && new.after == old.after
            && new.reach <= old.reach
            && line_shift == old_line_shift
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
        let mut slot = None;
        let lexer = self.lexer_at(first, &mut slot, new);
        let mut items = Vec::new();
        let mut new_entries = self.entries.begin_replacement(first);

        // Every later item that asked for a line or a column must be redone.
        let mut old = self.lookbacks.last().map_or(first, |last| first.max(last.index));
        self.lookbacks.truncate(self.lookbacks_before(first).len());

        let end = loop {
            let index = first + items.len();
            let Some(item) = lexer.next() else {
                if lexer.scanner().take_reads().looked_back {
                    self.lookbacks.push(Lookback { index, line_shift: 0 });
                }
                break self.len();
            };
            if items.len() == items.capacity() {
                // Doubling would leave most of a history's memory unused.
                items.reserve_exact(4 + items.len() / 4);
            }
            items.push(item);
            let has_rejoined = with_entry(lexer, |entry, line_shift| {
                new_entries.push(entry);
                if let Some(line_shift) = line_shift {
                    self.lookbacks.push(Lookback { index, line_shift });
                }
                self.rejoins(entry, &mut old, edit_end, delta)
            });
            if has_rejoined {
                break old + 1;
            }
        };
        self.entries.splice(first..end, new_entries, delta);
        Change { replaced: first..end, items }
    }

    /// Moves `old` to the first old item that does not end before the new one, and tells whether
    /// the lexer goes on alike after the two.
    fn rejoins(&self, new: &Entry<'_, S>, old: &mut usize, edit_end: usize, delta: usize) -> bool {
        if new.after.is_none() {
            return false;
        }
        while let Some(entry) = self.entries.get(*old) {
            // The byte before the cursor matters to `^`, so it must lie beyond the edit too.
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

    /// Brings the copy of the text up to date, or drops it if no item will need a check.
    fn keep_text(&mut self, text: &B::Input, edited: Range<usize>) {
        if self.entries.has_unbounded_reach() {
            // A new copy is empty, so the whole text is an insertion into it.
            let edited = if self.text.is_some() { edited } else { 0..0 };
            self.text.get_or_insert_with(B::default).follow_edit(text, edited);
        } else {
            self.text = None;
        }
    }
}
