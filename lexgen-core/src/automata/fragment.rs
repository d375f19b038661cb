//! A ready-made automaton that Thompson's construction copies in wherever it is used.

use super::byte_set::ByteSet;
use super::dfa::{DEAD, Dfa};

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Piece {
    pub accepts: bool,
    pub edges: Vec<(ByteSet, u32)>,
}

pub struct Fragment {
    pub pieces: Vec<Piece>,
    pub start: u32,
}

impl From<&Dfa> for Fragment {
    fn from(dfa: &Dfa) -> Self {
        let members = dfa.classes.members();
        let piece = |state| Piece {
            accepts: state != DEAD && !dfa.labels(state).is_empty(),
            edges: dfa.edges(state, &members),
        };
        Fragment { pieces: dfa.states().map(piece).collect(), start: dfa.starts[0] }
    }
}
