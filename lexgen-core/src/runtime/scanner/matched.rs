//! What the search for captures must know of the current match.

use super::super::capture_table::Assertion;
use super::super::engines::engine::Scan;
use super::super::matcher::captures::Matched;
use super::super::matcher::context;
use super::scan::Scanner;

impl<G: Scan> Scanner<G> {
    /// Returns `None`, and holds the match back, if an assertion needs input that has yet to arrive.
    #[inline(always)]
    pub fn matched(&mut self, input: &[u8], assertions: &[Assertion]) -> Option<Matched> {
        let start = self.match_start();
        let end = self.cursor().span().end;
        let mut matched = Matched { start, end, assertions: 0 };
        for (bit, assertion) in assertions.iter().enumerate() {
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
            let Some(holds) = holds else {
                self.hold();
                return None;
            };
            matched.assertions |= usize::from(holds) << bit;
        }
        Some(matched)
    }
}
