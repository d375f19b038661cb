//! What the search for captures must know of the current match.

use super::super::capture_table::{Assertion, CaptureTable};
use super::super::engines::engine::Scan;
use super::super::matcher::captures::{Matched, are_alike};
use super::super::matcher::context;
use super::scan::Scanner;

impl<G: Scan> Scanner<G> {
    /// Returns `None`, and holds the match back, if its captures depend on input that has yet to
    /// arrive. `table` is that of the match's action, if it has assertions.
    #[inline(always)]
    pub fn matched(&mut self, input: &[u8], table: Option<&CaptureTable<'_>>) -> Option<Matched> {
        let start = self.match_start();
        let end = self.cursor().span().end;
        let mut matched = Matched { start, end, assertions: 0 };
        let Some(table) = table else { return Some(matched) };
        let mut unknown = 0;
        for (bit, assertion) in table.assertions.iter().enumerate() {
            let holds = match *assertion {
                Assertion::Start(befores) => {
                    let before = self.before(input, start);
                    Some((befores >> before as u8) & 1 == 1)
                }
                Assertion::End(condition) => context::holds(
                    self.tables(),
                    condition,
                    &input[start..end],
                    &input[end..],
                    self.is_open(),
                ),
            };
            match holds {
                Some(holds) => matched.assertions |= usize::from(holds) << bit,
                None => unknown |= 1 << bit,
            }
        }

        // An assertion may belong to an alternative that this text does not take. So try each way
        // in which the unknown ones could turn out.
        for outcome in 1..=unknown {
            let sets = [matched.assertions, matched.assertions | outcome];
            if outcome & !unknown == 0 && !are_alike(table, &input[start..end], sets) {
                self.hold();
                return None;
            }
        }
        Some(matched)
    }
}
