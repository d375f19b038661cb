//! Everything that decides how scanning goes on: what a checkpoint saves.

use super::super::core::ops::Range;
use super::super::error::ErrorKind;
use super::super::matcher::longest::Rank;
use super::super::store::{Message, Shared, Stack};
use super::mode_stack::ModeStack;
use super::progress::Progress;

/// A reason why the next match depends on more than the place, the mode and the input.
#[derive(Clone, Copy)]
pub enum Flag {
    /// The next token's text begins with this one's.
    KeepsText = 1,
    /// The match was rejected, and its `Origin` says how to search again.
    Rejected = 1 << 1,
    /// The match was undone, and is held back until more input has arrived.
    Waiting = 1 << 2,
    /// The token was left empty.
    GaveBack = 1 << 3,
    Finished = 1 << 4,
    /// `RareFields::fault` is the next item.
    Fault = 1 << 5,
    /// `RareFields::line_start` overrides whether the next match begins a line.
    SetsLineStart = 1 << 6,
    /// `RareFields::origin` describes the current match. The next match has only to clear this.
    HasOrigin = 1 << 7,
}

/// How the current match was sought, so that it can be sought again.
#[derive(Clone, Copy, Default)]
pub struct Origin {
    /// The bytes of the token that `more` had kept from earlier matches.
    pub kept: usize,
    pub mode: u16,
    pub line_start: Option<bool>,
    /// The last match that was rejected at this place.
    pub rejected: Option<Rank>,
}

/// What few lexers need. It holds no offset into a stream's window, which may move.
#[derive(Clone, Default)]
struct RareFields {
    origin: Origin,
    line_start: bool,
    fault: Option<(ErrorKind, Option<Message>)>,
    progress: Progress,
    /// Since `set_line`, this is added to counted lines, wrapping.
    line_shift: usize,
    marks: Stack,
}

#[derive(Clone, Default)]
#[repr(C)]
pub struct Cursor {
    /// With `end`, the last token. Both are boundaries of the input, and `start <= end`. They stand
    /// apart, or a span would be read by one wide load, which must wait for the two stores.
    start: usize,
    mode: u16,
    /// The mode of the last match, in a lexer that can undo one.
    match_mode: u16,
    flags: u8,
    end: usize,
    stack: ModeStack,
    rare: Shared<RareFields>,
}

/// All that the rest of a run depends on, beside the place and the line shift. A history and
/// `parallel` both join two runs where these are equal.
#[derive(PartialEq)]
pub struct Context<'c, S> {
    pub mode: u16,
    pub stack: &'c ModeStack,
    pub state: &'c S,
}

impl<S> Context<'_, S> {
    pub fn cursor_at(&self, offset: usize) -> Cursor {
        Cursor::at(offset, self.mode, self.stack.clone())
    }
}

impl Cursor {
    /// Makes a cursor between two tokens.
    pub fn at(offset: usize, mode: u16, stack: ModeStack) -> Self {
        Cursor { start: offset, end: offset, mode, match_mode: mode, stack, ..Cursor::default() }
    }

    #[inline(always)]
    pub fn span(&self) -> Range<usize> {
        self.start..self.end
    }

    #[inline(always)]
    pub fn set_span(&mut self, span: Range<usize>) {
        core::debug_assert!(span.start <= span.end);
        self.start = span.start;
        self.end = span.end;
    }

    #[inline(always)]
    pub fn set_end(&mut self, end: usize) {
        self.set_span(self.start..end);
    }

    #[inline(always)]
    pub fn mode(&self) -> u16 {
        self.mode
    }

    #[inline(always)]
    pub fn set_mode(&mut self, mode: u16) {
        self.mode = mode;
    }

    #[inline(always)]
    pub fn note_match_mode(&mut self) {
        self.match_mode = self.mode;
    }

    #[inline(always)]
    pub fn stack(&self) -> &ModeStack {
        &self.stack
    }

    #[inline(always)]
    pub fn stack_mut(&mut self) -> &mut ModeStack {
        &mut self.stack
    }

    #[inline(always)]
    pub fn needs_general_matcher(&self) -> bool {
        self.flags != 0
    }

    /// Returns `None` if more than a `Context` decides what comes next.
    #[inline]
    pub fn context<'c, S>(&'c self, state: &'c S) -> Option<Context<'c, S>> {
        let is_plain =
            |rare: &RareFields| rare.marks.is_empty() && rare.progress.is_behind(self.end);
        let has_flags = self.flags & !(Flag::HasOrigin as u8) != 0;
        if has_flags || !self.rare.get().is_none_or(is_plain) {
            return None;
        }
        Some(Context { mode: self.mode, stack: &self.stack, state })
    }

    #[inline(always)]
    pub fn has(&self, flag: Flag) -> bool {
        self.flags & flag as u8 != 0
    }

    #[inline(always)]
    pub fn set(&mut self, flag: Flag) {
        self.flags |= flag as u8;
    }

    /// Clears a flag, and tells whether it was set.
    #[inline(always)]
    pub fn clear(&mut self, flag: Flag) -> bool {
        let was_set = self.has(flag);
        self.flags &= !(flag as u8);
        was_set
    }

    #[inline]
    fn rare_if(&self, flag: Flag) -> Option<&RareFields> {
        if self.has(flag) { self.rare.get() } else { None }
    }

    #[inline]
    pub fn line_start(&self) -> Option<bool> {
        self.rare_if(Flag::SetsLineStart).map(|rare| rare.line_start)
    }

    #[inline]
    pub fn set_line_start(&mut self, line_start: Option<bool>) {
        self.clear(Flag::SetsLineStart);
        if let Some(line_start) = line_start {
            self.rare.force().line_start = line_start;
            self.set(Flag::SetsLineStart);
        }
    }

    #[inline]
    pub fn origin(&self) -> Origin {
        let plain = Origin { mode: self.match_mode, ..Origin::default() };
        self.rare_if(Flag::HasOrigin).map_or(plain, |rare| rare.origin)
    }

    #[inline]
    pub fn set_origin(&mut self, origin: Origin) {
        self.match_mode = origin.mode;
        self.clear(Flag::HasOrigin);
        if origin.kept > 0 || origin.line_start.is_some() || origin.rejected.is_some() {
            self.rare.force().origin = origin;
            self.set(Flag::HasOrigin);
        }
    }

    /// Drops what held only for the search that has just ended.
    #[inline]
    pub fn end_attempt(&mut self) {
        self.clear(Flag::KeepsText);
        self.clear(Flag::Rejected);
        self.set_line_start(None);
    }

    pub fn set_fault(&mut self, kind: ErrorKind, cause: Option<Message>) {
        self.rare.force().fault = Some((kind, cause));
        self.set(Flag::Fault);
    }

    pub fn take_fault(&mut self) -> Option<(ErrorKind, Option<Message>)> {
        if self.clear(Flag::Fault) { self.rare.force().fault.take() } else { None }
    }

    pub fn progress(&mut self) -> &mut Progress {
        &mut self.rare.force().progress
    }

    #[inline]
    pub fn line_shift(&self) -> usize {
        self.rare.get().map_or(0, |rare| rare.line_shift)
    }

    pub fn set_line_shift(&mut self, shift: usize) {
        if shift != self.line_shift() {
            self.rare.force().line_shift = shift;
        }
    }

    pub fn marks(&mut self) -> &mut Stack {
        &mut self.rare.force().marks
    }

    /// Moves to another place, perhaps of another input, and drops what belongs to the last match.
    pub fn move_to(&mut self, offset: usize) {
        self.set_span(offset..offset);
        for flag in
            [Flag::KeepsText, Flag::Rejected, Flag::Waiting, Flag::Finished, Flag::HasOrigin]
        {
            self.clear(flag);
        }
        if self.rare.get().is_some() {
            *self.progress() = Progress::default();
        }
    }
}
