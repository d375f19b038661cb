//! The `table` engine: scans a block ahead, hands out its tokens, and finds its place in the
//! block again after anything unforeseen.

use super::compact::textbook;
use super::engine::{Engine, Match};
use super::lanes::{self, LARGEST_BLOCK, SMALLEST_BLOCK};
use super::queue::{Block, CAPACITY, Record};
use super::store::Lazy;
use super::tables::{BAIL, Grammar};

/// Bytes left to the textbook loop at first, so that a short input or a clone that only peeks
/// never pays for a block.
const WARM_UP: usize = 64;
/// Matches in a row that may miss the block's boundaries before the block is given up.
const MISSES_ALLOWED: usize = 24;
/// What a stop costs, in bytes that the textbook loop would scan in that time.
const STOP_COST: usize = 6;
const LONGEST_REST: usize = 1 << 18;

#[derive(Default)]
pub struct Table {
    block: Lazy<Block>,
    /// The block's place in the input.
    base: usize,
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

/// Chooses block sizes and rests by how well the last block paid off.
#[derive(Default)]
struct Pace {
    block_size: usize,
    rest: usize,
    /// Bytes of the current block that the textbook loop had to scan, and stops at their cost.
    waste: usize,
    misses: usize,
    /// The folded start state that the later lanes begin in.
    guess: Option<u16>,
}

impl Pace {
    /// Judges a block of which `used` bytes were reached. Returns how long to rest from blocks.
    fn judge(&mut self, length: usize, used: usize) -> usize {
        if used.saturating_sub(self.waste) * 3 >= length {
            self.block_size = LARGEST_BLOCK;
            self.rest /= 2;
            return 0;
        }
        if length > SMALLEST_BLOCK {
            self.block_size = (length / 4).max(SMALLEST_BLOCK);
            return 0;
        }
        self.rest = (2 * self.rest).clamp(WARM_UP, LONGEST_REST);
        self.rest
    }
}

impl Clone for Table {
    /// The block is only a cache, so a clone starts without one.
    fn clone(&self) -> Self {
        Table::default()
    }
}

impl Table {
    #[inline(always)]
    fn locate(&self, record: Record) -> Match {
        Match {
            start: self.base + usize::from(record.start),
            end: self.base + usize::from(record.end),
            action: record.action,
        }
    }

    #[inline]
    fn stop(&mut self) {
        self.limit = 0;
        self.hot_rest_end = 0;
        self.in_step = false;
    }

    /// Rejoins the block if its run and the true one agree at `at`, where `state` is true.
    #[inline]
    fn rejoin(&mut self, at: usize, state: u16) {
        let Some(block) = self.block.get_mut() else { return };
        let offset = at.wrapping_sub(self.base);
        self.pace.waste += STOP_COST;
        if offset >= block.length || block.states[offset] != state {
            return;
        }
        if (block.first_boundary..=block.last_boundary).contains(&offset) {
            let is_passed = |index: usize| usize::from(block.records[index].start) < offset;
            while self.head > 0 && !is_passed(self.head - 1) {
                self.head -= 1;
            }
            while self.head < self.count && is_passed(self.head) {
                self.head += 1;
            }
        } else {
            block.seek(offset);
            (self.head, self.count) = (0, 0);
        }
        self.pace.misses = 0;
        self.in_step = true;
    }

    /// The block's next match, or the place where its tokens end.
    #[inline]
    fn take<G: Grammar>(&mut self, grammar: &G) -> Result<Match, usize> {
        let Some(block) = self.block.get_mut() else { return Err(self.base) };
        while self.head == self.count {
            if block.is_read() {
                return Err(self.base + block.last_boundary);
            }
            (self.head, self.count) = (0, block.read_batch(grammar));
        }
        let record = block.records[self.head];
        self.head += 1;
        self.limit = self.count;
        if record.action == BAIL {
            self.pace.waste += usize::from(record.end - record.start);
            self.stop();
        }
        Ok(self.locate(record))
    }

    /// Ends the current block at `at` and scans the next, unless the textbook loop should go on.
    #[inline(never)]
    fn begin_block<G: Grammar>(&mut self, grammar: &G, input: &[u8], mode: u16, at: usize) {
        let tables = grammar.tables();
        self.stop();
        if let Some(block) = self.block.get_mut().filter(|block| block.length > 0) {
            let used = at.saturating_sub(self.base).min(block.length);
            self.rest_end = at + self.pace.judge(block.length, used);
            // A block that holds no whole token would be scanned again and again.
            self.rest_end = self.rest_end.max(self.base + 1);
            block.length = 0;
        } else if self.pace.block_size == 0 {
            self.pace.block_size = LARGEST_BLOCK;
            self.rest_end = at + WARM_UP;
        }
        let left = input.len() - at;
        if left < if self.block.get().is_some() { WARM_UP } else { SMALLEST_BLOCK } {
            // A stream may grow, and deserves a block then.
            self.rest_end = self.rest_end.max(input.len());
        }
        if at < self.rest_end || left == 0 {
            return;
        }
        let start = tables.folded.starts.get(tables.entry(mode, input, at)) as u16;
        // Most tokens are met in the main mode, while a block may well begin in a comment's.
        let guess = self.pace.guess.replace(start).map_or(start, |last| last.min(start));
        let stretch = &input[at..at + left.min(self.pace.block_size)];
        let block = self.block.force();
        block.length = lanes::scan(grammar, stretch, &mut block.states, start, guess);
        block.seek(0);
        (self.base, self.head, self.count, self.in_step) = (at, 0, 0, true);
        (self.pace.waste, self.pace.misses) = (0, 0);
    }
}

impl<G: Grammar> Engine<G> for Table {
    #[inline(always)]
    fn next(&mut self, grammar: &G, input: &[u8], mode: u16, at: usize) -> Match {
        if self.head < self.limit {
            if let Some(block) = self.block.get() {
                let record = block.records[self.head % CAPACITY];
                if record.action != BAIL {
                    self.head += 1;
                    return self.locate(record);
                }
            }
        } else if at < self.hot_rest_end {
            return textbook(grammar.tables(), input, mode, at);
        }
        Match::bail(at)
    }

    #[inline]
    fn resume(&mut self, grammar: &G, input: &[u8], mode: u16, mut at: usize) -> Match {
        let tables = grammar.tables();
        if at + LARGEST_BLOCK < self.base {
            Engine::<G>::forget(self);
        }
        if !self.in_step && at >= self.rest_end && at < input.len() {
            let start = tables.folded.starts.get(tables.entry(mode, input, at)) as u16;
            self.rejoin(at, tables.folded.step(start, input[at]));
        }
        loop {
            if self.in_step {
                match self.take(grammar) {
                    Ok(found) => return found,
                    Err(end) => at = end,
                }
            } else if at < self.rest_end || at == input.len() {
                self.hot_rest_end = self.rest_end;
                return textbook(tables, input, mode, at);
            } else if self.pace.misses < MISSES_ALLOWED
                && self.block.get().is_some_and(|block| at.wrapping_sub(self.base) < block.length)
            {
                let found = textbook(tables, input, mode, at);
                self.pace.misses += 1;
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
        (self.base, self.rest_end) = (0, 0);
        if let Some(block) = self.block.get_mut() {
            block.length = 0;
        }
    }
}
