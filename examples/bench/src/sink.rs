//! What is done with each token.

use rustc_hash::FxHashMap;
use std::ops::Range;

// The numbers follow the order of the C rules: signs, 44 keywords, names, then literals.
const FIRST_KEYWORD: u16 = 48;
const NAME: u16 = 92;

pub trait Sink<'s> {
    fn token(&mut self, kind: u16, span: Range<usize>, input: &'s str);
}

/// Folds in every token's kind and span, which keeps the work from being optimized away and
/// shows that two scanners agree.
#[derive(Default)]
pub struct Checksum(pub u64);

impl Sink<'_> for Checksum {
    #[inline]
    fn token(&mut self, kind: u16, span: Range<usize>, _: &str) {
        self.0 = self.0.rotate_left(5)
            ^ (u64::from(kind) + ((span.start as u64) << 10)).wrapping_add((span.end as u64) << 36);
    }
}

/// Branches on each C token and interns names, as a parser would.
#[derive(Default)]
pub struct Interner<'s> {
    names: FxHashMap<&'s str, u64>,
    open: Vec<usize>,
    pub sum: u64,
}

impl<'s> Sink<'s> for Interner<'s> {
    #[inline]
    fn token(&mut self, kind: u16, span: Range<usize>, input: &'s str) {
        let value = match kind {
            0 | 2 | 4 => {
                self.open.push(span.start);
                0
            }
            1 | 3 | 5 => self.open.pop().map_or(0, |start| (span.end - start) as u64),
            6 => self.open.len() as u64,
            NAME => {
                let fresh = self.names.len() as u64;
                *self.names.entry(&input[span]).or_insert(fresh)
            }
            93 => input[span].parse().unwrap_or(0),
            _ => kind.into(),
        };
        self.sum = self.sum.rotate_left(5) ^ value;
    }
}

/// Takes another path for each kind of C token, as a parser does, and does little on any.
#[derive(Default)]
pub struct Brancher {
    open: Vec<usize>,
    names: u64,
    statements: u64,
    pub sum: u64,
}

impl Sink<'_> for Brancher {
    #[inline]
    fn token(&mut self, kind: u16, span: Range<usize>, input: &str) {
        match kind {
            0 | 2 | 4 => self.open.push(span.start),
            1 | 3 | 5 => self.sum ^= self.open.pop().map_or(0, |start| (span.end - start) as u64),
            6 => {
                self.statements += 1;
                self.sum = self.sum.rotate_left(5) ^ self.names ^ self.statements;
            }
            FIRST_KEYWORD..NAME => self.sum += u64::from(kind) * self.statements,
            NAME => self.names += u64::from(input.as_bytes()[span.start]) + span.len() as u64,
            _ => self.sum += u64::from(kind),
        }
    }
}
