//! Searches the product of two lexers for a shortest input whose first items differ.
//!
//! A node holds both lexers' runs over one input, and two guesses. One is the mark: a place where
//! the first item may end. The other is which neighbour comes next, since a condition needs that
//! before it is read. The search tries every guess, and drops a node when the input contradicts it.
//! A node shows a difference if the input may end there and the lexers disagree about the item at
//! the mark.

use super::tracker::{Mark, Run, Tracker};
use crate::analysis::budget::{Task, WorkBudget};
use crate::pushdown::TooLarge;
use lexgen_core::internal::analysis::alphabet::Symbol;
use lexgen_core::internal::analysis::search::ShortestPaths;
use lexgen_core::internal::analysis::winner::{Lookaround, Neighbour, NeighbourSet, Start};
use lexgen_core::internal::automata::dfa::DEAD;
use lexgen_core::internal::runtime::grammar::{Before, Cut};

pub struct Counterexample {
    pub before: Before,
    pub input: Vec<u8>,
}

/// Says whether two errors of different lengths are a difference.
#[derive(Clone, Copy)]
pub enum Errors {
    Compare,
    Ignore,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Node {
    runs: [Run; 2],
    mark: Mark,
    /// The runs' items are right only if one of these comes next.
    next: NeighbourSet,
    is_start: bool,
}

pub struct Product<'p> {
    trackers: [Tracker<'p>; 2],
    symbols: &'p [Symbol],
    lookaround: &'p Lookaround<'p>,
    /// A mark's distances stop growing at these values, which are just beyond the longest head and
    /// the longest trailing context of fixed length.
    max_before_mark: usize,
    max_since_mark: usize,
    has_trailing_context: bool,
}

impl<'p> Product<'p> {
    pub fn new(
        trackers: [Tracker<'p>; 2],
        symbols: &'p [Symbol],
        lookaround: &'p Lookaround<'p>,
    ) -> Self {
        let mut max_before_mark = 0;
        let mut max_since_mark = 1;
        let mut has_trailing_context = false;
        for outcome in trackers.iter().flat_map(|tracker| &tracker.automaton.outcomes) {
            match outcome.cut {
                Cut::HeadLength(length) => max_before_mark = max_before_mark.max(length + 1),
                Cut::TailLength(length) => max_since_mark = max_since_mark.max(length + 1),
                Cut::None | Cut::Search(..) => {}
            }
            has_trailing_context |= outcome.cut != Cut::None;
        }
        Product {
            trackers,
            symbols,
            lookaround,
            max_before_mark,
            max_since_mark,
            has_trailing_context,
        }
    }

    pub fn search(&self, errors: Errors, task: Task) -> Result<Option<Counterexample>, TooLarge> {
        // Start at each kind of place, and remember which kind each start stands for.
        let mut paths = ShortestPaths::<Node, &[u8]>::default();
        let mut befores = Vec::new();
        for Start { before, next } in self.lookaround.starts() {
            let runs = self.trackers.each_ref().map(|tracker| tracker.start(before));
            let unmarked = Node { runs, mark: Mark::default(), next, is_start: true };
            for node in self.guess_mark(unmarked) {
                if paths.add_start(node) {
                    befores.push(before);
                }
            }
        }

        let budget = WorkBudget::new(task);
        while let Some((path, node)) = paths.visit_next() {
            if self.shows_difference(&node, errors) {
                let input = paths.edges(path).into_iter().copied().flatten().copied().collect();
                return Ok(Some(Counterexample { before: befores[paths.start_of(path)], input }));
            }
            if self.may_lead_to_difference(&node) {
                for symbol in self.symbols {
                    for successor in self.successors(&node, symbol) {
                        paths.extend(path, symbol, successor);
                    }
                }
            }
            budget.charge_up_to(paths.nodes().len())?;
        }
        Ok(None)
    }

    fn shows_difference(&self, node: &Node, errors: Errors) -> bool {
        let [old, new] = [0, 1].map(|side| match errors {
            Errors::Compare => node.runs[side].item.as_deref(),
            Errors::Ignore => self.trackers[side].token(&node.runs[side]),
        });
        old != new && node.next.contains(Neighbour::Edge)
    }

    fn may_lead_to_difference(&self, node: &Node) -> bool {
        let [old, new] = &node.runs;
        if old.item != new.item {
            return true;
        }
        let is_running = node.is_start || old.state != DEAD || new.state != DEAD;
        // Without trailing context, no later item can end at a mark that has been passed.
        let mark_matters =
            node.mark.since.is_none() || self.has_trailing_context || old.item.is_some();
        is_running && mark_matters
    }

    /// Gives the node as it is and, if it has no mark yet, with the mark at the current place.
    fn guess_mark(&self, node: Node) -> impl Iterator<Item = Node> {
        let mut marked = None;
        if node.mark.since.is_none() {
            marked = Some(Node { mark: Mark { since: Some(0), ..node.mark }, ..node.clone() });
        }
        std::iter::once(node).chain(marked).map(|mut node| {
            for (tracker, run) in self.trackers.iter().zip(&mut node.runs) {
                tracker.start_contexts(run, node.mark);
            }
            node
        })
    }

    fn successors(&self, node: &Node, symbol: &[u8]) -> Vec<Node> {
        // Move both runs over the symbol, and the current place away from the mark.
        let mut moved = Node { is_start: false, ..node.clone() };
        for (tracker, run) in self.trackers.iter().zip(&mut moved.runs) {
            tracker.read(run, symbol);
        }
        let mark = &mut moved.mark;
        match mark.since {
            Some(since) => mark.since = Some(self.max_since_mark.min(since + symbol.len())),
            None => mark.before = self.max_before_mark.min(mark.before + symbol.len()),
        }

        let mut successors = Vec::new();
        for &reading in self.lookaround.readings(symbol) {
            // The symbol must be what the node has guessed would come next.
            if !node.next.contains(reading) {
                continue;
            }
            for mut arrived in self.guess_mark(moved.clone()) {
                // The item is an error, unless a match then takes its place.
                for (side, run) in arrived.runs.iter_mut().enumerate() {
                    let previous = node.runs[side].state;
                    let tracker = &self.trackers[side];
                    tracker.take_error(run, previous, symbol, node.is_start, arrived.mark);
                }
                successors.extend(self.guess_next(&arrived, reading));
            }
        }
        successors
    }

    /// Takes the matches that end after `last`, for each neighbour that may come next. Neighbours
    /// that lead to the same items share a node.
    fn guess_next(&self, node: &Node, last: Neighbour) -> Vec<Node> {
        let mut guesses: Vec<Node> = Vec::new();
        for class in self.lookaround.classes_after(last) {
            let mut guess = Node { next: class.members, ..node.clone() };
            for (tracker, run) in self.trackers.iter().zip(&mut guess.runs) {
                tracker.take_match(run, node.mark, last, class.representative);
            }
            match guesses.iter_mut().find(|earlier| earlier.runs == guess.runs) {
                Some(earlier) => earlier.next = earlier.next.union(guess.next),
                None => guesses.push(guess),
            }
        }
        guesses
    }
}
