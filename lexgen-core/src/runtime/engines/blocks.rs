//! The `table` engine: scans a block ahead, hands out its tokens, and finds its place in the
//! block again after anything unforeseen.

use super::block_size::{BlockSizer, LONGEST_PAUSE, WARM_UP};
use super::engine::{Engine, LOOKAHEAD, Match, Queue};
use super::lanes::{self, LARGEST_BLOCK, SMALLEST_BLOCK, state_at};
use super::queue::{Block, CAPACITY, ORIGIN, Record};
use super::textbook::textbook;
use crate::runtime::grammar::{BAIL, Folded, Grammar, UNFINISHED};
use crate::runtime::store::Lazy;

#[derive(Default)]
pub struct Table {
    blocks: Lazy<Blocks>,
    /// The next record, and the end of those that `queued` may hand out.
    head: u32,
    limit: u32,
    /// The textbook loop serves cursors below this place. It is 0 before the first match.
    serial_until: usize,
}

#[derive(Default)]
struct Blocks {
    block: Block,
    /// What to add, wrapping, to an offset in the block for its place in the input.
    base: usize,
    /// Where the token began that was under way when the block began.
    carried_start: usize,
    record_count: usize,
    /// The block's run is the true one up to the next record.
    is_synchronized: bool,
    sizer: BlockSizer,
}

impl Clone for Table {
    /// The block is only a cache, so a clone starts without one.
    fn clone(&self) -> Self {
        Table::default()
    }
}

impl Blocks {
    /// The place in the input of a boundary of the block.
    #[inline]
    fn place(&self, offset: usize) -> usize {
        if offset < ORIGIN { self.carried_start } else { self.base.wrapping_add(offset) }
    }

    /// Makes `head` the record at `at`, if the block's run is in `state` after the byte there.
    #[inline]
    fn resynchronize(&mut self, head: &mut usize, at: usize, state: usize) {
        let (block, offset) = (&mut self.block, at.wrapping_sub(self.base));
        self.is_synchronized =
            (ORIGIN..block.end).contains(&offset) && state_at(&block.pairs, offset) == state;
        self.sizer.note_interruption(self.is_synchronized);
        if !self.is_synchronized {
            return;
        }
        if (block.first_boundary..=block.last_boundary).contains(&offset) {
            while *head > 0 && block.records[*head - 1].end() > offset {
                *head -= 1;
            }
            while *head < self.record_count && block.records[*head].end() <= offset {
                *head += 1;
            }
        } else {
            block.seek(offset);
            *head = 0;
            self.record_count = 0;
        }
    }

    /// The block's next match, unless its last token is all that is left.
    #[inline]
    fn take<G: Grammar>(&mut self, grammar: &G, head: &mut usize) -> Option<Match> {
        while *head == self.record_count {
            if self.block.is_read() {
                return None;
            }
            *head = 0;
            self.record_count = self.block.read_batch(grammar);
        }
        let record = self.block.records[*head];
        *head += 1;
        let (mut end, mut action) = (record.end(), record.action());
        if action >= UNFINISHED {
            (end, action) = back_up(&grammar.tables().folded, &self.block, record);
            self.sizer.waste += if action == BAIL { record.end() - record.start() } else { 0 };
            self.is_synchronized = false;
        }
        Some(Match { start: self.place(record.start()), end: self.base.wrapping_add(end), action })
    }

    /// Ends the block, within which the next token starts at `at`. Returns the place and the state
    /// from which that token's run goes on, if it can, and where the next block may begin.
    fn close(
        &mut self,
        table: &Folded<'_>,
        input: &[u8],
        at: usize,
    ) -> (Option<(usize, usize)>, usize) {
        let end = core::mem::take(&mut self.block.end);
        let (last, place) = (state_at(&self.block.pairs, end - 1), self.base.wrapping_add(end));
        let carried = (self.is_synchronized && table.verdict(last) != BAIL).then(|| {
            // A comment's bulk needs no block.
            let (length, state) = lanes::pass_quiet(table, last, &input[place..]);
            (place + length, state)
        });
        let reached = carried.map_or(at, |carried| carried.0);
        let used = reached.saturating_sub(self.base.wrapping_add(ORIGIN)).min(end - ORIGIN);
        // A token that a block could not finish would only be scanned in vain again.
        let minimum = usize::from(self.is_synchronized && carried.is_none());
        let pause = self.sizer.judge(end - ORIGIN, used).max(minimum);
        self.sizer.note_quiet(reached.saturating_sub(place));
        self.is_synchronized = false;
        (carried, at + pause)
    }

    /// Scans a block from a place and a state, for the token that starts at `at` in `start`.
    fn scan<G: Grammar>(
        &mut self,
        grammar: &G,
        input: &[u8],
        (at, start): (usize, usize),
        (from, state): (usize, usize),
    ) {
        let stretch = &input[from..input.len().min(from + self.sizer.block_size)];
        let (block, guess) = (&mut self.block, self.sizer.guess(start));
        block.pairs[0] = lanes::pair(state, state);
        lanes::scan(grammar, stretch, &mut block.pairs[ORIGIN / 2..], state, guess);
        block.end = ORIGIN + stretch.len();
        block.seek(if from == at { ORIGIN } else { ORIGIN - 1 });
        self.base = from.wrapping_sub(ORIGIN);
        self.carried_start = at;
        self.record_count = 0;
        self.is_synchronized = true;
    }
}

impl Table {
    /// Moves on to the next block, unless the textbook loop should go on from `at`.
    #[inline(never)]
    fn next_block<G: Grammar>(&mut self, grammar: &G, input: &[u8], mode: u16, at: usize) {
        let table = &grammar.tables().folded;
        let start = table.starts.get(grammar.tables().entry(mode, input, at)) as usize;
        let mut carried = None;
        if let Some(blocks) = self.blocks.get_mut().filter(|it| it.block.end > 0) {
            (carried, self.serial_until) = blocks.close(table, input, at);
        }
        let (from, state) = carried.unwrap_or((at, start));
        let left = input.len() - from;
        if left < if self.blocks.get().is_some() { WARM_UP } else { SMALLEST_BLOCK } {
            // Not for ever: a stream may grow, and deserves a block then.
            self.serial_until = self.serial_until.max(input.len());
        }
        if at >= self.serial_until && left > 0 {
            self.blocks.force().scan(grammar, input, (at, start), (from, state));
            self.head = 0;
        }
    }

    #[inline(never)]
    fn find_in_blocks<G: Grammar>(
        &mut self,
        grammar: &G,
        input: &[u8],
        mode: u16,
        mut at: usize,
    ) -> Match {
        let tables = grammar.tables();
        // A limit of 0 is how `invalidate` speaks, without touching the block.
        let was_invalidated = core::mem::take(&mut self.limit) == 0;
        let blocks = self.blocks.get_mut().filter(|it| was_invalidated || !it.is_synchronized);
        if let (Some(blocks), Some(&byte)) = (blocks, input.get(at)) {
            let start = tables.folded.starts.get(tables.entry(mode, input, at)) as usize;
            let mut head = self.head as usize;
            blocks.resynchronize(&mut head, at, tables.folded.step(start, byte));
            self.head = head as u32;
        }
        while at >= self.serial_until && at < input.len() {
            if let Some(blocks) = self.blocks.get_mut() {
                if blocks.is_synchronized {
                    let mut head = self.head as usize;
                    let found = blocks.take(grammar, &mut head);
                    self.head = head as u32;
                    if let Some(found) = found {
                        self.limit = blocks.record_count as u32 * u32::from(blocks.is_synchronized);
                        return found;
                    }
                    at = blocks.place(blocks.block.last_boundary);
                } else if blocks.sizer.can_resynchronize()
                    && blocks.block.end > 0
                    && at < blocks.place(blocks.block.end)
                    && blocks.carried_start < at + 2 * LARGEST_BLOCK
                {
                    let found = textbook(tables, input, mode, at);
                    blocks.sizer.waste += found.end - at;
                    return found;
                }
            }
            self.next_block(grammar, input, mode, at);
        }
        textbook(tables, input, mode, at)
    }
}

/// The end and the action of a record that has no verdict. Most often it has run into a
/// character whose first bytes looked promising, and the states before those still tell.
fn back_up(table: &Folded<'_>, block: &Block, record: Record) -> (usize, u16) {
    let ends = (record.start().max(ORIGIN) + 1..=record.end()).rev().take(LOOKAHEAD);
    let mut verdicts = ends.map(|end| (end, table.verdict(state_at(&block.pairs, end - 1))));
    verdicts.find(|&(_, verdict)| verdict != UNFINISHED).unwrap_or((record.end(), BAIL))
}

impl Queue for Table {
    const HAS_QUEUE: bool = true;

    #[inline(always)]
    fn queued(&mut self, bound: u16) -> Option<Match> {
        // A block's first record, whose start may be carried, never comes this way.
        let Blocks { block, base, .. } = self.blocks.get()?;
        let record = block.records[self.head as usize % CAPACITY];
        if self.head >= self.limit || record.action() >= bound {
            return None;
        }
        self.head += 1;
        let (start, end) = (base.wrapping_add(record.start()), base.wrapping_add(record.end()));
        Some(Match { start, end, action: record.action() })
    }

    #[inline(always)]
    fn invalidate(&mut self) {
        self.limit = 0;
    }

    fn forget(&mut self) {
        self.limit = 0;
        self.serial_until = 1;
        if let Some(blocks) = self.blocks.get_mut() {
            blocks.block.end = 0;
            blocks.is_synchronized = false;
        }
    }
}

impl<G: Grammar> Engine<G> for Table {
    #[inline(always)]
    fn find(&mut self, grammar: &G, input: &[u8], mode: u16, at: usize) -> Match {
        if self.serial_until == 0 {
            self.serial_until = at + WARM_UP;
        }
        // After going far back, the cursor need not wait for the end of a pause.
        if self.serial_until.saturating_sub(at) > LONGEST_PAUSE {
            self.serial_until = at;
        }
        if at < self.serial_until {
            return textbook(grammar.tables(), input, mode, at);
        }
        self.find_in_blocks(grammar, input, mode, at)
    }
}
