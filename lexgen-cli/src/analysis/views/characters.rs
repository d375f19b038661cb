//! Turns an automaton's moves on bytes into moves on whole characters.
//!
//! In UTF-8, a character's first byte gives the high bits of its number and says how many bytes
//! follow, and each of those gives six more bits. So the moves from a state are found by following
//! each first byte, and adding its bits to what the rest of the character can add. Many first bytes
//! lead to the same state within a character, so the answer for such a state is remembered.

use crate::analysis::ranges::Ranges;
use lexgen_core::internal::automata::byte_set::ByteSet;
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

/// A function that gives a state's moves on bytes.
pub type ByteMoves<'m> = &'m dyn Fn(u32) -> Vec<(ByteSet, u32)>;

/// Consecutive values that lead to one state. A value is a character's number, or the part of it
/// that the character's remaining bytes give.
#[derive(Clone, Copy)]
struct ValueRange {
    low: u32,
    high: u32,
    target: u32,
}

pub struct Decoder<'d> {
    byte_moves: ByteMoves<'d>,
    /// If this is false, each byte is a character.
    text: bool,
    /// This remembers `endings` for the states within a character.
    known_endings: HashMap<u32, Rc<[ValueRange]>>,
}

impl<'d> Decoder<'d> {
    pub fn new(byte_moves: ByteMoves<'d>, text: bool) -> Self {
        Decoder { byte_moves, text, known_endings: HashMap::new() }
    }

    /// Returns each state that one character leads to, with the characters that do so. The move
    /// with the lowest character comes first.
    pub fn moves(&mut self, state: u32) -> Vec<(Ranges, u32)> {
        let text = self.text;
        let decode_first = |byte: u8| match byte.leading_ones() {
            length @ 2..=4 if text => (u32::from(byte) & (0x7F >> length), length - 1),
            _ => (u32::from(byte), 0),
        };
        let mut by_target: BTreeMap<u32, Vec<(u32, u32)>> = BTreeMap::new();
        for range in self.follow(state, decode_first) {
            by_target.entry(range.target).or_default().push((range.low, range.high));
        }
        let mut moves = Vec::new();
        for (target, ranges) in by_target {
            moves.push((Ranges::new(ranges), target));
        }
        moves.sort_by_key(|(ranges, _)| ranges.0[0]);
        moves
    }

    /// Returns what a character's last bytes can add to its number, and where they lead.
    fn endings(&mut self, state: u32, bytes_left: u32) -> Rc<[ValueRange]> {
        if bytes_left == 0 {
            return Rc::new([ValueRange { low: 0, high: 0, target: state }]);
        }
        if !self.known_endings.contains_key(&state) {
            let endings = self.follow(state, |byte| (u32::from(byte & 0x3F), bytes_left - 1));
            self.known_endings.insert(state, endings.into());
        }
        Rc::clone(&self.known_endings[&state])
    }

    /// Follows each byte from a state to the end of its character. `decode` gives a byte's bits,
    /// and the number of bytes that come after it.
    fn follow(&mut self, state: u32, decode: impl Fn(u8) -> (u32, u32)) -> Vec<ValueRange> {
        let mut found: Vec<ValueRange> = Vec::new();
        for (bytes, next) in (self.byte_moves)(state) {
            for byte in bytes.ranges().into_iter().flat_map(|(low, high)| low..=high) {
                // This byte's bits stand above those of the bytes after it.
                let (bits, bytes_left) = decode(byte);
                let base = bits << (6 * bytes_left);
                for ending in self.endings(next, bytes_left).iter() {
                    let low = base + ending.low;
                    let high = base + ending.high;
                    let target = ending.target;
                    // Extend the last range if this one continues it.
                    match found.last_mut() {
                        Some(last) if last.high + 1 == low && last.target == target => {
                            last.high = high;
                        }
                        _ => found.push(ValueRange { low, high, target }),
                    }
                }
            }
        }
        found
    }
}
