//! Stores what a history knows of each item.
//!
//! The entries lie in segments of a few hundred, and each segment has one shift for all its offsets.
//! So an edit rebuilds the segments that it touches, and changes only the shifts of the later ones.

use super::super::alloc::vec::Vec;
use super::super::core::ops::Range;
use super::super::scanner::cursor::Context;
use super::super::scanner::mode_stack::ModeStack;

const SEGMENT_LENGTH: usize = 512;
const UNBOUNDED: u32 = u32::MAX;
const NO_CONTEXT: u16 = u16::MAX;

/// An item's place, and what it depends on.
pub struct Entry<'e, S> {
    pub span: Range<usize>,
    /// The item depends on the bytes before this offset. `usize::MAX` stands for all that follow.
    pub reach: usize,
    /// The lexer goes on from the item in this context, unless more than a context decides that.
    pub after: Option<Context<'e, S>>,
}

struct PackedEntry {
    /// The segment's `shift` must be added to both ends.
    span: Range<usize>,
    /// The distance from the item's end to its reach, or `UNBOUNDED`.
    ahead: u32,
    mode: u16,
    /// An index into the segment's `contexts`, or `NO_CONTEXT`.
    context: u16,
}

struct Segment<S> {
    /// The index of the segment's first item.
    first: usize,
    /// The distance by which edits have moved the segment, wrapping.
    shift: usize,
    /// No item's reach is greater than this.
    reach: usize,
    /// There is always at least one item.
    items: Vec<PackedEntry>,
    /// Neighbours with the same stack and state share a context.
    contexts: Vec<(ModeStack, S)>,
}

pub struct Entries<S> {
    segments: Vec<Segment<S>>,
}

impl<S> Default for Entries<S> {
    fn default() -> Self {
        Entries { segments: Vec::new() }
    }
}

/// Returns where an offset is after an edit that changed the length by `delta`, wrapping.
pub fn moved(offset: usize, delta: usize) -> usize {
    if offset == usize::MAX { offset } else { offset.wrapping_add(delta) }
}

impl<S> Segment<S> {
    fn unpack(&self, item: &PackedEntry) -> Entry<'_, S> {
        let span = item.span.start.wrapping_add(self.shift)..item.span.end.wrapping_add(self.shift);
        let reach =
            if item.ahead == UNBOUNDED { usize::MAX } else { span.end + item.ahead as usize };
        let context = self.contexts.get(usize::from(item.context));
        let after = context.map(|(stack, state)| Context { mode: item.mode, stack, state });
        Entry { span, reach, after }
    }
}

impl<S: Clone + PartialEq> Segment<S> {
    /// Adds an entry to a segment that no edit has shifted yet.
    fn push(&mut self, entry: &Entry<'_, S>) {
        let ahead = match entry.reach {
            usize::MAX => UNBOUNDED,
            reach => u32::try_from(reach - entry.span.end).unwrap_or(UNBOUNDED),
        };
        let mut item =
            PackedEntry { span: entry.span.clone(), ahead, mode: 0, context: NO_CONTEXT };
        if let Some(Context { mode, stack, state }) = entry.after {
            let last = self.contexts.last();
            if last
                .is_none_or(|(last_stack, last_state)| last_stack != stack || last_state != state)
            {
                self.contexts.push((stack.clone(), state.clone()));
            }
            item.mode = mode;
            item.context = (self.contexts.len() - 1) as u16;
        }
        self.reach = self.reach.max(self.unpack(&item).reach);
        self.items.push(item);
    }
}

impl<S: Clone + PartialEq> Entries<S> {
    pub fn len(&self) -> usize {
        self.segments.last().map_or(0, |segment| segment.first + segment.items.len())
    }

    pub fn is_empty(&self) -> bool {
        self.segments.is_empty()
    }

    /// Returns the number of the segment that holds an item, or else of the last one.
    fn segment_of(&self, index: usize) -> usize {
        self.segments.partition_point(|segment| segment.first <= index).saturating_sub(1)
    }

    pub fn get(&self, index: usize) -> Option<Entry<'_, S>> {
        let segment = self.segments.get(self.segment_of(index))?;
        segment.items.get(index - segment.first).map(|item| segment.unpack(item))
    }

    /// Finds the first item from the index `from` on that depends on a byte at `offset` or later.
    pub fn first_reaching(&self, from: usize, offset: usize) -> Option<usize> {
        for segment in &self.segments[self.segment_of(from)..] {
            if segment.reach <= offset {
                continue;
            }
            let skipped = from.saturating_sub(segment.first);
            for (index, item) in segment.items.iter().enumerate().skip(skipped) {
                if segment.unpack(item).reach > offset {
                    return Some(segment.first + index);
                }
            }
        }
        None
    }

    pub fn has_unbounded_reach(&self) -> bool {
        self.segments.iter().any(|segment| segment.reach == usize::MAX)
    }

    pub fn push(&mut self, entry: &Entry<'_, S>) {
        self.push_within(entry, SEGMENT_LENGTH);
    }

    /// Adds an entry, in a new segment if the last one has `max_length` items.
    fn push_within(&mut self, entry: &Entry<'_, S>, max_length: usize) {
        match self.segments.last_mut() {
            Some(segment) if segment.items.len() < max_length => segment.push(entry),
            _ => {
                let mut segment = Segment {
                    first: self.len(),
                    shift: 0,
                    reach: 0,
                    items: Vec::new(),
                    contexts: Vec::new(),
                };
                segment.push(entry);
                self.segments.push(segment);
            }
        }
    }

    /// Returns a list for the entries that will replace those from `index` on. Since `splice`
    /// replaces whole segments, the list begins with the entries before `index` in its segment.
    pub fn begin_replacement(&self, index: usize) -> Self {
        let mut replacement = Entries::default();
        if let Some(segment) = self.segments.get(self.segment_of(index)) {
            for item in &segment.items[..index - segment.first] {
                replacement.push(&segment.unpack(item));
            }
        }
        replacement
    }

    /// Puts `replacement` in place of the items `replaced`, and moves the later ones by `delta`.
    pub fn splice(&mut self, replaced: Range<usize>, mut replacement: Self, delta: usize) {
        if self.is_empty() {
            *self = replacement;
            return;
        }
        let first = self.segment_of(replaced.start);
        let last = self.segment_of(replaced.end);

        // Move everything after the replaced items.
        for segment in &mut self.segments[last..] {
            segment.shift = segment.shift.wrapping_add(delta);
            segment.reach = moved(segment.reach, delta);
        }

        // Complete the replacement with what is left of the last segment that it replaces. A
        // segment may grow to twice its length, so that insertions do not split off tiny ones.
        let segment = &self.segments[last];
        let kept = &segment.items[replaced.end - segment.first..];
        let length = replacement.segments.last().map_or(0, |last| last.items.len()) + kept.len();
        let max_length =
            if length > 2 * SEGMENT_LENGTH { SEGMENT_LENGTH } else { 2 * SEGMENT_LENGTH };
        for item in kept {
            replacement.push_within(&segment.unpack(item), max_length);
        }

        // Exchange the segments, and number the items again.
        let mut index = self.segments[first].first;
        self.segments.splice(first..=last, replacement.segments);
        for segment in &mut self.segments[first..] {
            segment.first = index;
            index += segment.items.len();
        }
    }
}
