//! Builds the graph of the states that get code.
//!
//! It differs from the DFA in three ways. The states that only spell keywords are replaced by the
//! state of a plain name. Rare states, and those beyond a limit, are left to a table. And a
//! state's moves to itself are kept apart from its arms, since they become a tight loop.

use super::Verdict;
use crate::automata::byte_set::ByteSet;
use crate::automata::dfa::{DEAD, Dfa, Numbering, State};
use crate::automata::utf8::is_within_character;
use crate::runtime::grammar::UNFINISHED;
use crate::tables::keywords::KeywordTable;
use crate::tables::quiet;

/// Further states, like those within characters, are left to a table.
const MAX_NODES: usize = 2000;
/// Each start that has keywords gets its own copy of the states, so only the first few are tried.
const MAX_KEYWORD_STARTS: usize = 8;

/// The node that stands for the outer `match`. It has no code, and no arm leads to it.
pub const TOP: usize = 0;

pub struct FlowGraph {
    pub nodes: Vec<FlowNode>,
    /// The node of each start state.
    pub starts: Vec<usize>,
    pub keywords: Vec<KeywordTable>,
}

/// A state's code before it is nested. `StateCode` explains the fields.
#[derive(Clone, Default)]
pub struct FlowNode {
    pub is_start: bool,
    pub run: ByteSet,
    pub stops: Option<ByteSet>,
    pub arms: Vec<Arm>,
    pub verdict: Verdict,
}

#[derive(Clone, Copy)]
pub struct Arm {
    pub bytes: ByteSet,
    /// This is `None` if the token is left to a table.
    pub target: Option<usize>,
}

impl FlowNode {
    pub fn targets(&self) -> impl Iterator<Item = usize> {
        self.arms.iter().filter_map(|arm| arm.target)
    }

    fn add_move(&mut self, bytes: ByteSet, target: Option<usize>) {
        match self.arms.iter_mut().find(|arm| arm.target == target) {
            Some(arm) => arm.bytes = arm.bytes.union(bytes),
            None => self.arms.push(Arm { bytes, target }),
        }
    }
}

impl FlowGraph {
    pub fn new(dfa: &Dfa, starts: &[State], verdicts: &[u16], text: bool) -> Self {
        // Number `TOP` and then the starts, each with its table of keywords if it has one.
        let top = Origin { state: DEAD, is_start: false, keywords: None };
        let mut origins = Numbering::beginning_with([top]);
        let mut tables = Vec::new();
        let mut start_nodes = Vec::new();
        for (index, &state) in starts.iter().enumerate() {
            let mut keywords = None;
            if index < MAX_KEYWORD_STARTS {
                if let Some(table) = KeywordTable::new(dfa, state, verdicts) {
                    keywords = Some(tables.len());
                    tables.push(table);
                }
            }
            start_nodes.push(origins.number(Origin { state, is_start: true, keywords }) as usize);
        }

        // Building a node numbers its targets, which are then built in their turn.
        let members = dfa.classes.members();
        let mut builder = Builder { dfa, members, verdicts, text, tables: &tables, origins };
        let mut nodes = vec![FlowNode::default()];
        while nodes.len() < builder.origins.values.len() {
            nodes.push(builder.node(nodes.len()));
        }
        FlowGraph { nodes, starts: start_nodes, keywords: tables }
    }
}

/// What a node is made from. One state may give several nodes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Origin {
    state: State,
    /// A start is a node apart from its state, since nothing is accepted before the first byte.
    is_start: bool,
    /// The table of keywords of the start from which the state was reached.
    keywords: Option<usize>,
}

struct Builder<'b> {
    dfa: &'b Dfa,
    members: Vec<ByteSet>,
    verdicts: &'b [u16],
    text: bool,
    tables: &'b [KeywordTable],
    origins: Numbering<Origin>,
}

impl Builder<'_> {
    fn node(&mut self, number: usize) -> FlowNode {
        let Origin { state, is_start, keywords } = self.origins.values[number];
        let table = keywords.map(|index| &self.tables[index]);
        let mut node = FlowNode { is_start, ..FlowNode::default() };

        // Find the verdict. A name's state stands in for the keywords' states too, so it must
        // bail on the bytes on which those would move differently.
        let action = self.verdicts[state as usize];
        let mut bailing = ByteSet::default();
        match keywords {
            _ if is_start => {}
            Some(index) if self.tables[index].name == state => {
                node.verdict = Verdict::Word(index);
                bailing = self.tables[index].differences;
            }
            _ if action != UNFINISHED => node.verdict = Verdict::Action(action),
            _ => {}
        }
        if !bailing.is_empty() {
            node.add_move(bailing, None);
        }

        // Sort the moves into the run and the arms.
        for (bytes, target) in self.dfa.edges(state, &self.members) {
            let target = table.map_or(target, |table| table.stand_in(target));
            let target = self.node_of(Origin { state: target, is_start: false, keywords });
            let bytes = bytes.without(bailing);
            if target == Some(number) {
                node.run = node.run.union(bytes);
            } else if !bytes.is_empty() {
                node.add_move(bytes, target);
            }
        }

        if !is_start && !matches!(node.verdict, Verdict::Word(_)) {
            node.stops = self.useful_stops(state, node.run);
        }
        node
    }

    /// Gives the number of a target's node, unless it is left to a table.
    fn node_of(&mut self, origin: Origin) -> Option<usize> {
        let passes_characters = self.dfa.step(origin.state, 0x80) == origin.state;
        let is_rare =
            self.text && !passes_characters && is_within_character(self.dfa, origin.state);
        if is_rare || self.origins.values.len() >= MAX_NODES {
            return self.origins.get(&origin).map(|number| number as usize);
        }
        Some(self.origins.number(origin) as usize)
    }

    /// Gives the stops of a quiet state, if a search for them passes more than its run does. If
    /// every stop is outside the run, the loop over the run is that search already.
    fn useful_stops(&self, state: State, run: ByteSet) -> Option<ByteSet> {
        let mut stops = ByteSet::default();
        for byte in quiet::stops(self.dfa, &self.members, state, self.text)? {
            stops.insert(byte);
        }
        if stops.overlaps(run) && run.count() < 256 { Some(stops) } else { None }
    }
}
