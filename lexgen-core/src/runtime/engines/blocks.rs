//! The `table` engine: scans a block ahead, hands out its tokens, and finds its place in the
//! block again after anything unforeseen.

use super::block_size::{Pace, WARM_UP};
use super::engine::{Engine, LOOKAHEAD, Match};
use super::lanes::{self, LARGEST_BLOCK, SMALLEST_BLOCK, state_at};
use super::queue::{Block, CAPACITY, ORIGIN, Record};
use super::textbook::textbook;
use crate::runtime::grammar::{BAIL, Folded, Grammar, UNFINISHED};
use crate::runtime::store::Lazy;

#[derive(Default)]
pub struct Table {
    block: Lazy<Block>,
    /// What to add, wrapping, to an offset in the block for its place in the input.
    base: usize,
    /// Where the token began that was under way when the block began.
    carried_start: usize,
    /// The next record, and the end of those that may be handed out: 0 while paused.
    head: usize,
    limit: usize,
    count: usize,
    /// The cursor is where the records say, in the mode they assume.
    in_step: bool,
    /// The textbook loop serves cursors below `rest_end`; `hot_rest_end` is 0 while paused.
    rest_end: usize,
    hot_rest_end: usize,
    pace: Pace,
}

impl Clone for Table {
    /// The block is only a cache, so a clone starts without one.
    fn clone(&self) -> Self {
        Table::default()
    }
}

impl Table {
    /// The place in the input of a boundary of the block.
    #[inline]
    fn place(&self, offset: usize) -> usize {
        if offset < ORIGIN { self.carried_start } else { self.base.wrapping_add(offset) }
    }

    /// The block and the offset in it of a place in the input, if it has that place.
    #[inline]
    fn find(&self, at: usize) -> Option<(&Block, usize)> {
        let offset = at.wrapping_sub(self.base);
        self.block
            .get()
            .filter(|block| (ORIGIN..block.end).contains(&offset))
            .map(|block| (block, offset))
    }

    #[inline]
    fn stop(&mut self) {
        self.limit = 0;
        self.hot_rest_end = 0;
        self.in_step = false;
    }

    /// Rejoins the block if its run and the true one agree at `at`, where `state` is true.
    #[inline]
    fn rejoin(&mut self, at: usize, state: usize) {
        let agreed = self
            .find(at)
            .filter(|&(block, offset)| state_at(&block.pairs, offset) == state)
            .map(|it| it.1);
        self.pace.note_stop(agreed.is_some());
        let (Some(offset), Some(block)) = (agreed, self.block.get_mut()) else { return };
        if (block.first_boundary..=block.last_boundary).contains(&offset) {
            while self.head > 0 && block.records[self.head - 1].end() > offset {
                self.head -= 1;
            }
            while self.head < self.count && block.records[self.head].end() <= offset {
                self.head += 1;
            }
        } else {
            block.seek(offset);
            (self.head, self.count) = (0, 0);
        }
        self.in_step = true;
    }

    /// The block's next match, or the start of the token that it ends within.
    #[inline]
    fn take<G: Grammar>(&mut self, grammar: &G) -> Result<Match, usize> {
        let Some(block) = self.block.get_mut() else { return Err(self.carried_start) };
        while self.head == self.count {
            if block.is_read() {
                let boundary = block.last_boundary;
                return Err(self.place(boundary));
            }
            (self.head, self.count) = (0, block.read_batch(grammar));
        }
        let record = block.records[self.head];
        self.head += 1;
        self.limit = self.count;
        let (mut end, mut action) = (record.end(), record.action());
        if action >= UNFINISHED {
            (end, action) = back_up(&grammar.tables().folded, block, record);
            self.pace.waste += if action == BAIL { record.end() - record.start() } else { 0 };
            self.stop();
        }
        Ok(Match { start: self.place(record.start()), end: self.base.wrapping_add(end), action })
    }

    /// Ends the current block, and scans the next unless the textbook loop should go on. `at` is
    /// where the next token starts.
    #[inline(never)]
    fn begin_block<G: Grammar>(&mut self, grammar: &G, input: &[u8], mode: u16, at: usize) {
        let (table, was_in_step) = (&grammar.tables().folded, self.in_step);
        let start = table.starts.get(grammar.tables().entry(mode, input, at)) as usize;
        let (mut from, mut state) = (at, start);
        self.stop();
        if let Some(block) = self.block.get_mut().filter(|block| block.end > 0) {
            let end = core::mem::take(&mut block.end);
            let last = state_at(&block.pairs, end - 1);
            let is_carried = was_in_step && table.verdict(last) != BAIL;
            if is_carried {
                // The token under way goes on in the next block, and a comment's bulk needs none.
                from = self.base.wrapping_add(end);
                let (length, reached) = lanes::pass_quiet(table, last, &input[from..]);
                (from, state) = (from + length, reached);
            }
            let used = from.saturating_sub(self.base.wrapping_add(ORIGIN)).min(end - ORIGIN);
            // A token that a block could not finish would only be scanned in vain again.
            let minimum = usize::from(was_in_step && !is_carried);
            self.rest_end = at + self.pace.judge(end - ORIGIN, used).max(minimum);
            self.pace.note_quiet(from.saturating_sub(self.base.wrapping_add(end)));
        } else if self.pace.block_size == 0 {
            (self.pace.block_size, self.rest_end) = (LARGEST_BLOCK, at + WARM_UP);
        }
        let left = input.len() - from;
        if left < if self.block.get().is_some() { WARM_UP } else { SMALLEST_BLOCK } {
            // Not for ever: a stream may grow, and deserves a block then.
            self.rest_end = self.rest_end.max(input.len());
        }
        if at < self.rest_end || left == 0 {
            return;
        }
        let stretch = &input[from..from + left.min(self.pace.block_size)];
        let block = self.block.force();
        block.pairs[0] = lanes::pair(state, state);
        lanes::scan(
            grammar,
            stretch,
            &mut block.pairs[ORIGIN / 2..],
            state,
            self.pace.guess(start),
        );
        block.end = ORIGIN + stretch.len();
        block.seek(if from == at { ORIGIN } else { ORIGIN - 1 });
        (self.base, self.carried_start) = (from.wrapping_sub(ORIGIN), at);
        (self.head, self.count, self.in_step) = (0, 0, true);
    }
}

/// The end and the action of a record that has no verdict. Most often it has run into a
/// character whose first bytes looked promising, and the states before those still tell.
fn back_up(table: &Folded<'_>, block: &Block, record: Record) -> (usize, u16) {
    let ends = (record.start().max(ORIGIN) + 1..=record.end()).rev().take(LOOKAHEAD);
    let mut verdicts = ends.map(|end| (end, table.verdict(state_at(&block.pairs, end - 1))));
    verdicts.find(|&(_, verdict)| verdict != UNFINISHED).unwrap_or((record.end(), BAIL))
}

impl<G: Grammar> Engine<G> for Table {
    #[inline(always)]
    fn ready(&mut self, bound: u16) -> Option<Match> {
        // A block's first record, whose start may be carried, never comes this way.
        let record = self.block.get()?.records[self.head % CAPACITY];
        if self.head >= self.limit || record.action() >= bound {
            return None;
        }
        self.head += 1;
        let (start, end) =
            (self.base.wrapping_add(record.start()), self.base.wrapping_add(record.end()));
        Some(Match { start, end, action: record.action() })
    }

    #[inline(always)]
    fn next(&mut self, grammar: &G, input: &[u8], mode: u16, at: usize) -> Match {
        match Engine::<G>::ready(self, UNFINISHED) {
            Some(found) => found,
            None if at < self.hot_rest_end => textbook(grammar.tables(), input, mode, at),
            None => Match::bail(at),
        }
    }

    #[inline]
    fn resume(&mut self, grammar: &G, input: &[u8], mode: u16, mut at: usize) -> Match {
        let tables = grammar.tables();
        if !self.in_step && at + 2 * LARGEST_BLOCK < self.carried_start {
            // The cursor has gone far back, and should not wait for an old rest to end.
            Engine::<G>::forget(self);
        }
        if !self.in_step && at >= self.rest_end && at < input.len() {
            let start = tables.folded.starts.get(tables.entry(mode, input, at)) as usize;
            self.rejoin(at, tables.folded.step(start, input[at]));
        }
        loop {
            if self.in_step {
                match self.take(grammar) {
                    Ok(found) => return found,
                    Err(start) => at = start,
                }
            } else if at < self.rest_end || at == input.len() {
                self.hot_rest_end = self.rest_end;
                return textbook(tables, input, mode, at);
            } else if self.pace.has_hope()
                && self.block.get().is_some_and(|block| block.end > 0 && at < self.place(block.end))
            {
                let found = textbook(tables, input, mode, at);
                self.pace.waste += found.end - at;
                return found;
            }
            self.begin_block(grammar, input, mode, at);
        }
    }

    #[inline]
    fn pause(&mut self) {
        self.stop();
    }

    #[inline(always)]
    fn doubt_mode(&mut self) {
        self.limit = 0;
        self.in_step = false;
    }

    fn forget(&mut self) {
        self.stop();
        (self.carried_start, self.rest_end) = (0, 0);
        if let Some(block) = self.block.get_mut() {
            block.end = 0;
        }
    }
}
