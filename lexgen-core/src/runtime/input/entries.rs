//! What a history knows of each item, in chunks, so that an edit moves chunks and not items.

use super::super::alloc::vec::Vec;
use super::super::core::ops::Range;
use super::super::scanner::cursor::Context;
use super::super::scanner::mode_stack::ModeStack;

const CHUNK: usize = 512;
const UNBOUNDED: u32 = u32::MAX;
const NO_CONTEXT: u16 = u16::MAX;

/// An item's place, and what it depends on.
pub struct Entry<'e, S> {
    pub span: Range<usize>,
    /// As `Reads::reach`.
    pub reach: usize,
    /// How to go on after it, where that is a plain matter of modes and state.
    pub after: Option<Context<'e, S>>,
}

struct Packed {
    /// Without the chunk's `shift`.
    span: Range<usize>,
    /// From the item's end to its reach, or `UNBOUNDED`.
    ahead: u32,
    mode: u16,
    /// An index into the chunk's `contexts`, or `NO_CONTEXT`.
    context: u16,
}

struct Chunk<S> {
    /// The index of its first item.
    first: usize,
    /// How far edits have moved it, wrapping.
    shift: usize,
    /// No item's reach is greater.
    reach: usize,
    /// Never empty.
    items: Vec<Packed>,
    /// Neighbours with the same stack and state share one.
    contexts: Vec<(ModeStack, S)>,
}

pub struct Entries<S>(Vec<Chunk<S>>);

impl<S> Default for Entries<S> {
    fn default() -> Self {
        Entries(Vec::new())
    }
}

/// An offset after an edit that changed the length by `delta`, wrapping.
pub fn moved(offset: usize, delta: usize) -> usize {
    if offset == usize::MAX { offset } else { offset.wrapping_add(delta) }
}

impl<S> Chunk<S> {
    fn entry(&self, item: &Packed) -> Entry<'_, S> {
        let span = item.span.start.wrapping_add(self.shift)..item.span.end.wrapping_add(self.shift);
        let reach =
            if item.ahead == UNBOUNDED { usize::MAX } else { span.end + item.ahead as usize };
        let context = self.contexts.get(usize::from(item.context));
        let after = context.map(|(stack, state)| Context { mode: item.mode, stack, state });
        Entry { span, reach, after }
    }
}

impl<S: Clone + PartialEq> Entries<S> {
    pub fn len(&self) -> usize {
        self.0.last().map_or(0, |chunk| chunk.first + chunk.items.len())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The number of the chunk that holds an item, or of the last one.
    fn chunk_of(&self, index: usize) -> usize {
        self.0.partition_point(|chunk| chunk.first <= index).saturating_sub(1)
    }

    pub fn get(&self, index: usize) -> Option<Entry<'_, S>> {
        let chunk = self.0.get(self.chunk_of(index))?;
        chunk.items.get(index - chunk.first).map(|item| chunk.entry(item))
    }

    /// The first item from `index` on that depends on a byte at `offset` or later.
    pub fn first_reaching(&self, index: usize, offset: usize) -> Option<usize> {
        let mut chunks = self.0[self.chunk_of(index)..].iter().filter(|chunk| chunk.reach > offset);
        chunks.find_map(|chunk| {
            let mut items =
                (chunk.first..).zip(&chunk.items).skip(index.saturating_sub(chunk.first));
            items.find(|(_, item)| chunk.entry(item).reach > offset).map(|(index, _)| index)
        })
    }

    pub fn has_unbounded_reach(&self) -> bool {
        self.0.iter().any(|chunk| chunk.reach == usize::MAX)
    }

    pub fn push(&mut self, entry: &Entry<'_, S>) {
        self.push_within(entry, CHUNK);
    }

    fn push_within(&mut self, entry: &Entry<'_, S>, room: usize) {
        if self.0.last().is_none_or(|chunk| chunk.items.len() >= room) {
            let (items, contexts) = (Vec::new(), Vec::new());
            self.0.push(Chunk { first: self.len(), shift: 0, reach: 0, items, contexts });
        }
        let Some(chunk) = self.0.last_mut() else { return };
        let ahead = u32::try_from(entry.reach - entry.span.end).ok();
        let ahead = ahead.filter(|_| entry.reach != usize::MAX).unwrap_or(UNBOUNDED);
        let mut item = Packed { span: entry.span.clone(), ahead, mode: 0, context: NO_CONTEXT };
        if let Some(Context { mode, stack, state }) = entry.after {
            if chunk.contexts.last().is_none_or(|last| last.0 != *stack || last.1 != *state) {
                chunk.contexts.push((stack.clone(), state.clone()));
            }
            item.mode = mode;
            item.context = (chunk.contexts.len() - 1) as u16;
        }
        chunk.reach = chunk.reach.max(chunk.entry(&item).reach);
        chunk.items.push(item);
    }

    /// A list to push the items from `index` on onto, for `splice`. It begins with those before
    /// them in their chunk.
    pub fn replacement(&self, index: usize) -> Self {
        let mut fresh = Entries::default();
        if let Some(chunk) = self.0.get(self.chunk_of(index)) {
            chunk.items[..index - chunk.first]
                .iter()
                .for_each(|item| fresh.push(&chunk.entry(item)));
        }
        fresh
    }

    /// Puts a `replacement` in place of the items `replaced`, and moves the later ones by `delta`.
    pub fn splice(&mut self, replaced: Range<usize>, mut fresh: Self, delta: usize) {
        let (first, last) = (self.chunk_of(replaced.start), self.chunk_of(replaced.end));
        let Some(chunk) = self.0.get_mut(last) else { return self.0 = fresh.0 };
        chunk.shift = chunk.shift.wrapping_add(delta);
        let kept = &chunk.items[replaced.end - chunk.first..];
        // A chunk may grow to twice its size, so that insertions do not split off tiny ones.
        let length = fresh.0.last().map_or(0, |chunk| chunk.items.len()) + kept.len();
        let room = if length > 2 * CHUNK { CHUNK } else { 2 * CHUNK };
        for item in kept {
            fresh.push_within(&chunk.entry(item), room);
        }

        for chunk in &mut self.0[last + 1..] {
            chunk.shift = chunk.shift.wrapping_add(delta);
            chunk.reach = moved(chunk.reach, delta);
        }
        let mut index = self.0[first].first;
        self.0.splice(first..=last, fresh.0);
        for chunk in &mut self.0[first..] {
            chunk.first = index;
            index += chunk.items.len();
        }
    }
}
