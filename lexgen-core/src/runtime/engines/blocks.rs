//! Scans long input a block ahead, hands out the block's tokens, and finds its place in the block
//! again after anything unforeseen. Until then, the scanner goes on one token at a time.

use super::super::batches;
use super::super::grammar::{BAIL, Folded, Grammar, Tables, UNFINISHED};
use super::super::store::Lazy;
use super::batch_portable::{Batch, CAPACITY, WORD};
use super::block_size::{BlockSizer, CLONE_WARM_UP, JUMP, WARM_UP};
use super::engine::{Engine, LOOKAHEAD, Match, Queue, Queued};
use super::lanes::{self, LARGEST_BLOCK, Pair, SMALLEST_BLOCK, state_at};

/// The offset of a block's first byte. The state before that byte stands just before it.
const ORIGIN: usize = 2;

pub struct Table {
    block: Lazy<Block>,
    /// The batch's next token, and the end of those that `queued` may hand out.
    head: u32,
    limit: u32,
    /// Tokens are found serially until the cursor gets here. Unlike a count of tokens, a place
    /// needs no update for each.
    pause_end: usize,
}

#[repr(C, align(16))]
struct Block {
    batch: Batch,
    /// The state after each byte, with room to read a whole word past the last.
    pairs: [Pair; (ORIGIN + LARGEST_BLOCK + WORD) / 2],
    /// The offset after the last byte, or 0 while there is no block.
    end: usize,
    /// What to add, wrapping, to an offset in the block for its place in the input.
    base: usize,
    /// Where the token began that was under way when the block began.
    carried_start: usize,
    /// The block's run is the true one up to the batch's next token.
    is_synchronized: bool,
    sizer: BlockSizer,
}

impl Default for Block {
    #[inline]
    fn default() -> Self {
        const EMPTY: Block = Block {
            batch: Batch::EMPTY,
            pairs: [[0; 4]; (ORIGIN + LARGEST_BLOCK + WORD) / 2],
            end: 0,
            base: 0,
            carried_start: 0,
            is_synchronized: false,
            sizer: BlockSizer::FIRST,
        };
        EMPTY
    }
}

impl Default for Table {
    #[inline]
    fn default() -> Self {
        Table { block: Lazy::default(), head: 0, limit: 0, pause_end: WARM_UP }
    }
}

impl Block {
    /// The place in the input of a boundary of the block.
    #[inline]
    fn place(&self, offset: usize) -> usize {
        if offset < ORIGIN { self.carried_start } else { self.base.wrapping_add(offset) }
    }

    /// Makes `head` the token at `at`, if the block's run is in `state` after the byte there.
    #[inline]
    fn resynchronize(&mut self, head: &mut u32, at: usize, state: usize) {
        let (batch, offset) = (&mut self.batch, at.wrapping_sub(self.base));
        self.is_synchronized =
            (ORIGIN..self.end).contains(&offset) && state_at(&self.pairs, offset) == state;
        if !self.is_synchronized {
            return self.sizer.note_interruption(false, 0);
        }
        let (old, mut new) = (*head as usize, *head as usize);
        if (batch.first_boundary..=batch.last_boundary).contains(&offset) {
            while new > 0 && usize::from(batch.ends[new - 1]) > offset {
                new -= 1;
            }
            while new < batch.count && usize::from(batch.ends[new]) <= offset {
                new += 1;
            }
            self.sizer.note_interruption(true, new.saturating_sub(old));
        } else {
            self.sizer.note_interruption(true, batch.count - old);
            batch.seek(offset);
            new = 0;
        }
        *head = new as u32;
    }

    #[inline(never)]
    fn read_batch<G: Grammar>(&mut self, grammar: &G) {
        let table = &grammar.tables().folded;
        batches::read_next(&mut self.batch, table, self.pairs.as_flattened(), self.end);
        self.sizer.note_batch(&self.batch, table.has_direct_code);
    }

    /// The block's next match, unless its last token is all that is left.
    #[inline]
    fn take<G: Grammar>(&mut self, grammar: &G, head: &mut u32) -> Option<Match> {
        while *head as usize == self.batch.count {
            if self.batch.read >= self.end {
                return None;
            }
            *head = 0;
            self.read_batch(grammar);
        }
        let (batch, index) = (&self.batch, *head as usize);
        let (start, mut end) = (usize::from(batch.starts[index]), usize::from(batch.ends[index]));
        let mut action = batch.actions[index];
        *head += 1;
        if action >= UNFINISHED {
            (end, action) = self.back_up(&grammar.tables().folded, start, end);
            self.is_synchronized = false;
        }
        Some(Match { start: self.place(start), end: self.base.wrapping_add(end), action })
    }

    /// The end and the action of a token that has no verdict. Most often it has run into a
    /// character whose first bytes looked promising, and the states before those still tell.
    fn back_up(&self, table: &Folded<'_>, start: usize, end: usize) -> (usize, u16) {
        let ends = (start.max(ORIGIN) + 1..=end).rev().take(LOOKAHEAD);
        let mut verdicts = ends.map(|end| (end, table.verdict(state_at(&self.pairs, end - 1))));
        verdicts.find(|&(_, verdict)| verdict != UNFINISHED).unwrap_or((end, BAIL))
    }

    /// Ends the block. Returns the place and the state from which its last token's run goes on, if
    /// it can, and for how many bytes to use no block.
    fn close(
        &mut self,
        table: &Folded<'_>,
        input: &[u8],
        head: u32,
    ) -> (Option<(usize, usize)>, usize) {
        let end = core::mem::take(&mut self.end);
        let (last, place) = (state_at(&self.pairs, end - 1), self.base.wrapping_add(end));
        let carried = (self.is_synchronized && table.verdict(last) != BAIL).then(|| {
            // A comment's bulk needs no block.
            let (length, state) = lanes::pass_quiet(table, last, &input[place..]);
            (place + length, state)
        });
        // A token that a block could not finish would only be scanned in vain again.
        let minimum = usize::from(self.is_synchronized && carried.is_none());
        let pause = self.sizer.judge(end - ORIGIN, self.batch.count - head as usize).max(minimum);
        self.is_synchronized = false;
        (carried, pause)
    }

    /// Scans a block from a place and a state, for the token that starts at `at` in `start`.
    fn scan<G: Grammar>(
        &mut self,
        grammar: &G,
        input: &[u8],
        (at, start): (usize, usize),
        (from, state): (usize, usize),
    ) {
        let length =
            self.sizer.block_size().min((input.len() - from) / SMALLEST_BLOCK * SMALLEST_BLOCK);
        let guess = self.sizer.guess(start);
        self.pairs[0] = lanes::pair(state, state);
        lanes::scan(
            grammar,
            &input[from..from + length],
            &mut self.pairs[ORIGIN / 2..],
            state,
            guess,
        );
        self.end = ORIGIN + length;
        self.batch.seek(if from == at { ORIGIN } else { ORIGIN - 1 });
        self.base = from.wrapping_sub(ORIGIN);
        self.carried_start = at;
        self.is_synchronized = true;
    }
}

impl Table {
    /// Moves on to the next block, whose first token starts at `at`, or else sets a pause.
    #[inline(never)]
    fn next_block<G: Grammar>(&mut self, grammar: &G, input: &[u8], mode: u16, at: usize) {
        let table = &grammar.tables().folded;
        let start = table.starts.get(grammar.tables().entry(mode, input, at)) as usize;
        let (carried, mut pause) = match self.block.get_mut() {
            Some(block) if block.end > 0 => block.close(table, input, self.head),
            None if at > self.pause_end + JUMP => (None, WARM_UP),
            _ => (None, 0),
        };
        let (from, state) = carried.unwrap_or((at, start));
        let minimum =
            if self.block.get().is_some() { SMALLEST_BLOCK } else { table.shortest_input };
        if input.len() - from < minimum.max(SMALLEST_BLOCK) {
            // Not for ever: a stream may grow, and a cursor may go back.
            pause = CLONE_WARM_UP;
        } else if pause == 0 {
            self.block.force().scan(grammar, input, (at, start), (from, state));
            self.head = 0;
        }
        self.pause_end = if pause == 0 { 0 } else { at + pause };
    }

    #[inline]
    fn find<G: Grammar>(
        &mut self,
        grammar: &G,
        input: &[u8],
        mode: u16,
        mut at: usize,
    ) -> Option<Match> {
        let (tables, &byte) = (grammar.tables(), input.get(at)?);
        // A limit of 0 is how `invalidate` speaks, without touching the block.
        let was_invalidated = core::mem::take(&mut self.limit) == 0;
        if let Some(block) = self.block.get_mut().filter(|it| was_invalidated && it.end > 0) {
            let start = tables.folded.starts.get(tables.entry(mode, input, at)) as usize;
            block.resynchronize(&mut self.head, at, tables.folded.step(start, byte));
        }
        while self.pause_end <= at {
            if let Some(block) = self.block.get_mut() {
                if block.is_synchronized {
                    if let Some(found) = block.take(grammar, &mut self.head) {
                        self.limit = block.batch.count as u32 * u32::from(block.is_synchronized);
                        return Some(found).filter(|found| found.action != BAIL);
                    }
                    at = block.place(block.batch.last_boundary);
                } else if block.sizer.can_resynchronize()
                    && block.end > 0
                    && at < block.place(block.end)
                    && block.carried_start < at + 2 * LARGEST_BLOCK
                {
                    return None;
                }
            }
            self.next_block(grammar, input, mode, at);
        }
        None
    }
}

impl Queue for Table {
    const HAS_QUEUE: bool = true;

    #[inline(always)]
    fn upcoming(&self, tables: &Tables<'_>, bound: u16) -> Option<Match> {
        if !tables.has_blocks() || self.head >= self.limit {
            return None;
        }
        // A block's first token, whose start may be carried, never comes this way.
        let (Block { batch, base, .. }, index) = (self.block.get()?, self.head as usize % CAPACITY);
        let [start, end] =
            [batch.starts[index], batch.ends[index]].map(|it| base.wrapping_add(it.into()));
        Some(Match { start, end, action: batch.actions[index] }).filter(|it| it.action < bound)
    }

    #[inline(always)]
    fn is_paused(&self, tables: &Tables<'_>, at: usize) -> bool {
        !tables.has_blocks() || at < self.pause_end
    }

    #[inline(always)]
    fn for_clone(at: usize) -> Self {
        Table { pause_end: at + CLONE_WARM_UP, ..Table::default() }
    }

    #[inline(always)]
    fn go_back(&mut self, distance: usize) {
        self.pause_end = self.pause_end.saturating_sub(distance);
    }

    #[inline(always)]
    fn all(&self) -> Option<Queued<'_>> {
        let Block { batch, base, .. } = self.block.get().filter(|_| self.head < self.limit)?;
        let range = self.head as usize..self.limit as usize;
        let [starts, ends, actions] =
            [&batch.starts, &batch.ends, &batch.actions].map(|list| &list[range.clone()]);
        Some(Queued { base: *base, starts, ends, actions })
    }

    #[inline(always)]
    fn advance(&mut self, count: usize) {
        self.head += count as u32;
    }

    #[inline(always)]
    fn invalidate(&mut self) {
        self.limit = 0;
    }

    #[inline]
    fn forget(&mut self) {
        self.limit = 0;
        self.pause_end = self.pause_end.min(WARM_UP);
        if let Some(block) = self.block.get_mut() {
            block.end = 0;
            block.is_synchronized = false;
        }
    }
}

impl<G: Grammar> Engine<G> for Table {
    #[inline]
    fn join(&mut self, grammar: &G, input: &[u8], mode: u16, at: usize) -> Option<Match> {
        let found = self.find(grammar, input, mode, at);
        if found.is_none() {
            self.limit = 0;
        }
        found
    }
}
