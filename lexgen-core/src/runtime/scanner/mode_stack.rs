//! The modes that `pop` returns to, packed so that a checkpoint copies one word and shares the rest.

use super::super::store::{self, Stack};

/// Each method takes the lexer's number of modes, which decides how many bits one needs.
#[derive(Clone, PartialEq)]
pub struct ModeStack {
    /// This has a 1 bit, and below that the newest modes: at least one, unless the stack is empty.
    /// In a lexer with one mode, it is the depth plus one.
    newest: u64,
    /// Each word that became full has moved here.
    older: Stack,
}

const EMPTY: u64 = 1;

#[inline(always)]
fn bits_per_mode(mode_count: usize) -> u32 {
    usize::BITS - (mode_count - 1).leading_zeros()
}

impl Default for ModeStack {
    #[inline]
    fn default() -> Self {
        ModeStack { newest: EMPTY, older: Stack::default() }
    }
}

impl ModeStack {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.newest == EMPTY
    }

    #[inline]
    pub fn depth(&self, mode_count: usize) -> usize {
        match bits_per_mode(mode_count) {
            0 => (self.newest - EMPTY) as usize,
            bits => {
                let modes_per_word = (63 / bits) as usize;
                self.older.len() * modes_per_word + (self.newest.ilog2() / bits) as usize
            }
        }
    }

    #[inline]
    pub fn top(&self, mode_count: usize) -> Option<u16> {
        let mask = (1 << bits_per_mode(mode_count)) - 1;
        (self.newest != EMPTY).then_some((self.newest & mask) as u16)
    }

    /// Adds a mode, and tells whether there was room.
    #[inline]
    pub fn push(&mut self, mode: u16, mode_count: usize) -> bool {
        let bits = bits_per_mode(mode_count);
        if bits == 0 {
            self.newest += 1;
            return true;
        }
        if self.depth(mode_count) == store::MAX_DEPTH {
            return false;
        }
        if self.newest.leading_zeros() < bits {
            self.older.push(core::mem::replace(&mut self.newest, EMPTY));
        }
        self.newest = (self.newest << bits) | u64::from(mode);
        true
    }

    #[inline]
    pub fn pop(&mut self, mode_count: usize) -> Option<u16> {
        let mode = self.top(mode_count)?;
        let bits = bits_per_mode(mode_count);
        self.newest = if bits == 0 { self.newest - 1 } else { self.newest >> bits };
        if self.newest == EMPTY && !self.older.is_empty() {
            self.newest = self.older.pop().unwrap_or(EMPTY);
        }
        Some(mode)
    }
}
