//! A lexer's place in a run, for another lexer to compare itself with or to take up.

use super::super::actions::driver::{Lexer, MayBeEmpty};
use super::super::scanner::cursor::Cursor;
use super::super::scanner::mode_stack::ModeStack;

/// No emitted item is waiting at a point.
pub struct Point<S> {
    cursor: Cursor,
    state: S,
}

impl<S> Point<S> {
    /// Makes a point in the initial mode, as if the input began at `offset`.
    pub fn guess(offset: usize, state: S) -> Self {
        Point { cursor: Cursor::at(offset, 0, ModeStack::default()), state }
    }

    pub fn of<'src, L: Lexer<'src, S, Q>, Q>(lexer: &mut L) -> Self
    where
        S: Clone,
    {
        Point { cursor: lexer.scanner().cursor().clone(), state: lexer.state().clone() }
    }

    pub fn offset(&self) -> usize {
        self.cursor.span().end
    }

    pub fn restore<'src, L: Lexer<'src, S, Q>, Q: MayBeEmpty>(self, lexer: &mut L) {
        lexer.scanner().rewind(self.cursor);
        *lexer.state() = self.state;
        *lexer.emitted() = Q::default();
    }

    /// Tells whether the lexer is sure to go on as the run did from here.
    pub fn agrees_with<'src, L: Lexer<'src, S, Q>, Q>(&self, lexer: &mut L) -> bool
    where
        S: PartialEq,
    {
        let theirs = lexer.scanner().cursor().clone();
        if self.offset() != theirs.span().end || self.cursor.line_shift() != theirs.line_shift() {
            return false;
        }
        let context = self.cursor.context(&self.state);
        context.is_some() && context == theirs.context(lexer.state())
    }
}
