//! The ways into a lexer's automata, and how they are numbered.
//!
//! Which rules may match depends on the mode and, because of `^`, on what stands before the
//! match. Each such pair is an entry, and has a start state in the NFA and in both DFAs.

use crate::runtime::grammar::Before;
use crate::spec::{Anchor, ModeId, Spec};

/// A mode, and what stands before a match in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Entry {
    pub mode: ModeId,
    pub before: Before,
}

/// Everything that can stand before a match. The first two differ to a plain `^`, and the others
/// differ from those only to a special one.
pub const BEFORES: [Before; 4] = [Before::Text, Before::Nothing, Before::LineFeed, Before::Return];

impl Entry {
    /// The entry after text on the same line, where no `^` holds.
    pub fn within_line(mode: ModeId) -> Self {
        Entry { mode, before: Before::Text }
    }

    /// The entry at the start of the input, where every `^` holds.
    pub fn input_start(mode: ModeId) -> Self {
        Entry { mode, before: Before::Nothing }
    }

    /// The entry for a caller who knows only whether a line starts here. The start of a line is
    /// taken to be that of the input.
    pub fn in_line(mode: ModeId, at_line_start: bool) -> Self {
        if at_line_start { Entry::input_start(mode) } else { Entry::within_line(mode) }
    }

    /// Whether a plain `^` holds here.
    pub fn is_at_line_start(self) -> bool {
        self.allows(Anchor::Line)
    }

    /// Whether a branch with this anchor may match here.
    pub fn allows(self, anchor: Anchor) -> bool {
        let strictest = match self.before {
            Before::Text => Anchor::None,
            Before::Return => Anchor::AnyLine,
            Before::LineFeed => Anchor::Line,
            Before::Nothing => Anchor::Input,
        };
        anchor <= strictest
    }
}

/// Gives each entry of one lexer an index into an automaton's `starts`. Entries share an index if
/// the lexer has no kind of anchor that could tell them apart.
#[derive(Clone, Copy)]
pub struct Entries {
    mode_count: usize,
    has_special_anchors: bool,
}

impl Entries {
    pub fn of(spec: &Spec) -> Self {
        Entries { mode_count: spec.modes.len(), has_special_anchors: spec.has_special_anchors() }
    }

    /// Whether some `^` tells apart the three places at which a line can begin.
    pub fn has_special_anchors(self) -> bool {
        self.has_special_anchors
    }

    /// The values of `Before` that have indices of their own.
    pub fn befores(self) -> &'static [Before] {
        if self.has_special_anchors { &BEFORES } else { &BEFORES[..2] }
    }

    /// The number of indices.
    pub fn count(self) -> usize {
        self.mode_count * self.befores().len()
    }

    /// The scanner must find the same index, so the formula is part of the runtime.
    pub fn index(self, entry: Entry) -> usize {
        entry.before.entry(entry.mode, self.mode_count, self.has_special_anchors)
    }

    /// The inverse of `index`.
    pub fn get(self, index: usize) -> Entry {
        // Every mode has a pair of indices for the first two of `BEFORES`, and after all of those
        // a pair for the other two.
        let pair = index / 2;
        let round = pair / self.mode_count;
        Entry { mode: pair % self.mode_count, before: BEFORES[2 * round + index % 2] }
    }

    /// One entry for each index of this mode, with the one within a line first.
    pub fn of_mode(self, mode: ModeId) -> impl Iterator<Item = Entry> {
        self.befores().iter().map(move |&before| Entry { mode, before })
    }

    /// One entry for each index, in the order of the indices.
    pub fn all(self) -> impl Iterator<Item = Entry> {
        (0..self.count()).map(move |index| self.get(index))
    }
}
