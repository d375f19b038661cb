//! Finds many matches in one loop. It runs none of the user's code, so it can take all the pieces
//! of a window without a look at the cursor.

use super::super::core::ops::Range;
use super::super::engines::boundaries::{Boundaries, WINDOW, confirm};
use super::super::engines::engine::{Match, Scan};
use super::super::grammar::SKIP;
use super::super::scanner::next::NextMatch;
use super::super::scanner::scan::Scanner;

pub const CAPACITY: usize = 512;

/// Matches whose actions are simple. Their offsets count from the start of a range.
pub struct Batch {
    pub spans: [[u16; 2]; CAPACITY],
    pub actions: [u16; CAPACITY],
    pub count: usize,
}

impl Batch {
    pub const EMPTY: Batch = Batch { spans: [[0; 2]; CAPACITY], actions: [0; CAPACITY], count: 0 };

    /// Takes up to `room` matches that lie within `range`, whose length must fit sixteen bits.
    /// Returns the action of the scanner's last match if that is not among them, or else `SKIP`.
    #[inline(never)]
    pub fn fill<G: Scan>(
        &mut self,
        scanner: &mut Scanner<G>,
        input: &[u8],
        range: Range<usize>,
        room: usize,
    ) -> u16 {
        self.count = 0;
        // Text that `more` has kept may begin before the range.
        if !scanner.is_plain() || scanner.offset() < range.start {
            return SKIP;
        }
        let room = room.min(CAPACITY);
        let has_windows = scanner.tables().pieces.cells_of(scanner.mode()).is_some();
        while self.count < room {
            let rest = input.get(scanner.offset()..range.end.min(input.len()));
            let taken = match rest.and_then(<[u8]>::first_chunk) {
                Some(window) if has_windows && self.count + WINDOW < room => {
                    self.take_window(scanner, input, window, &range)
                }
                // A new batch will have room for a window again.
                Some(_) if has_windows && self.count > 0 => break,
                _ => {
                    let action = scanner.next(input);
                    self.take_last(scanner, action, &range)
                }
            };
            if let Err(action) = taken {
                return action;
            }
        }
        SKIP
    }

    /// Takes the matches that begin in the window at the cursor. `window` goes on beyond that, so
    /// that no index into it needs a check. Fails as `take_last` does.
    #[inline(always)]
    fn take_window<G: Scan>(
        &mut self,
        scanner: &mut Scanner<G>,
        input: &[u8],
        window: &[u8; WINDOW + 16],
        range: &Range<usize>,
    ) -> Result<(), u16> {
        let base = scanner.offset();
        let shift = (base - range.start) as u16;
        let boundaries = Boundaries::from(&scanner.tables().pieces, window, 0).unwrap_or_default();
        let simple_count = scanner.tables().actions.simple_count;
        let has_open_blanks = scanner.tables().pieces.has_open_blanks;
        let mut offset = 0;
        while offset < WINDOW {
            let Some(cells) = scanner.tables().pieces.cells_of(scanner.mode()) else { break };
            let (mut starts, mut ends) = boundaries.starts_and_ends(offset);
            let mut count = self.count;
            let mut last_start = WINDOW;
            while ends != 0 {
                let start = starts.trailing_zeros() as usize % WINDOW;
                let end = ends.trailing_zeros() as usize + 1;
                let action = confirm(scanner.grammar(), cells, window, start, end);
                let Some(action) = action.filter(|&it| it < simple_count) else { break };
                self.spans[count % CAPACITY] = [shift + start as u16, shift + end as u16];
                self.actions[count % CAPACITY] = action;
                count += 1;
                last_start = start;
                offset = end;
                starts &= starts - 1;
                ends &= ends - 1;
            }
            self.count = count;
            if last_start < WINDOW {
                scanner.take(Match { start: base + last_start, end: base + offset, action: SKIP });
            }
            if ends == 0 && offset > 0 {
                break;
            }

            // The automaton takes the next match, and the pieces after that are still good.
            let is_piece = ends != 0 && !has_open_blanks;
            let from = if is_piece { starts.trailing_zeros() as usize } else { offset };
            let action = scanner.next_by_automaton(input, base + from);
            self.take_last(scanner, action, range)?;
            offset = scanner.offset() - base;
        }
        Ok(())
    }

    /// Takes the scanner's last match, or fails with its action. A simple action changes neither
    /// the mode nor the cursor, so it can run later.
    #[inline(always)]
    fn take_last<G: Scan>(
        &mut self,
        scanner: &Scanner<G>,
        action: u16,
        range: &Range<usize>,
    ) -> Result<(), u16> {
        let span = scanner.cursor().span();
        if action >= scanner.tables().actions.simple_count || span.end >= range.end {
            let may_go_on = action == SKIP && span.end < range.end && scanner.is_plain();
            return if may_go_on { Ok(()) } else { Err(action) };
        }
        let offsets = [span.start - range.start, span.end - range.start];
        self.spans[self.count % CAPACITY] = [offsets[0] as u16, offsets[1] as u16];
        self.actions[self.count % CAPACITY] = action;
        self.count += 1;
        Ok(())
    }
}
