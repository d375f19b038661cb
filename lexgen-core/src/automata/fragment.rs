//! A ready-made automaton that Thompson's construction copies in wherever it is used.

use super::byte_set::ByteSet;
use super::dfa::Dfa;

/// One state of a fragment.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Piece {
    pub accepts: bool,
    /// Each edge is some bytes, and the index of the piece that they lead to.
    pub edges: Vec<(ByteSet, u32)>,
}

pub struct Fragment {
    pub pieces: Vec<Piece>,
    pub start: u32,
}

impl Piece {
    pub fn only_accepts(&self) -> bool {
        self.accepts && self.edges.is_empty()
    }
}

impl From<&Dfa> for Fragment {
    fn from(dfa: &Dfa) -> Self {
        let members = dfa.classes.members();
        let piece =
            |state| Piece { accepts: dfa.is_accepting(state), edges: dfa.edges(state, &members) };
        Fragment { pieces: dfa.states().map(piece).collect(), start: dfa.starts[0] }
    }
}
