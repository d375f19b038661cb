//! The cheapest runs of a pushdown automaton, by Dijkstra's algorithm with summaries.
//!
//! There are infinitely many stacks. But what happens between a push and its pop does not depend on
//! what lies below, so it is searched once, as a frame, and then shared by all that push alike.
//! Each push into a frame is paired with each pop out of it. The pair is a return, which leads on
//! in the frame of the push as if it were one move.

use super::automaton::{Configuration, Move, Operation, Pda};
use rustc_hash::FxBuildHasher;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

/// Nested pushes can make the shortest run exponentially long.
const MAX_RUN_LENGTH: usize = 1 << 20;

/// Yields each state that can be reached, once for each frame, the cheapest first.
pub struct Search<'s> {
    pda: &'s Pda,
    /// This gives the cost of a move from a state. A move without a cost is not taken.
    cost: &'s dyn Fn(u32, &Move) -> Option<u64>,
    start: Configuration,
    /// The first frames are the levels of the starting stack, from the empty one up.
    frames: Vec<Frame>,
    /// The frame that a push enters, by the state that it leads to and its symbol.
    frame_numbers: HashMap<(u32, u32), usize, FxBuildHasher>,
    steps: Vec<Step>,
    /// The least cost so far of each state within each frame.
    best: HashMap<(usize, u32), u64, FxBuildHasher>,
    /// The steps that are still to be taken, as their costs and their indices.
    queue: BinaryHeap<Reverse<(u64, usize)>>,
}

/// A state that the search has reached, with the symbol that is then on top of the stack.
#[derive(Clone, Copy)]
pub struct Visit {
    pub state: u32,
    pub top: Option<u32>,
    pub cost: u64,
    step: usize,
}

/// The part of a run during which one symbol stays on the stack.
#[derive(Default)]
struct Frame {
    top: Option<u32>,
    /// The cost at which it was first entered.
    entry_cost: u64,
    /// The steps that enter it and that leave it.
    pushes: Vec<usize>,
    pops: Vec<usize>,
}

/// A move that has been considered.
#[derive(Clone, Copy)]
struct Step {
    /// The frame in which the move began or, for a return, ends.
    frame: usize,
    state: u32,
    cost: u64,
    origin: Origin,
}

/// How a step came about. The numbers are indices of earlier steps.
#[derive(Clone, Copy)]
enum Origin {
    Start,
    /// This move was made after that step.
    After(usize, Move),
    /// This push was the first to enter the frame.
    Entry(usize),
    /// The run entered a frame by this push, and left it by this pop.
    Return {
        push: usize,
        pop: usize,
    },
}

impl<'s> Search<'s> {
    pub fn new(
        pda: &'s Pda,
        start: Configuration,
        cost: &'s dyn Fn(u32, &Move) -> Option<u64>,
    ) -> Self {
        let tops = [None].into_iter().chain(start.stack.iter().copied().map(Some));
        let first =
            Step { frame: start.stack.len(), state: start.state, cost: 0, origin: Origin::Start };
        let mut search = Search {
            pda,
            cost,
            frames: tops.map(|top| Frame { top, ..Frame::default() }).collect(),
            start,
            frame_numbers: HashMap::default(),
            steps: Vec::new(),
            best: HashMap::default(),
            queue: BinaryHeap::new(),
        };
        search.offer(first);
        search
    }

    /// A measure of the time and memory spent so far.
    pub fn work(&self) -> usize {
        self.steps.len()
    }

    /// The states to which the pop of `symbol` has been found to lead, after a push to `state`.
    pub fn exits(&self, state: u32, symbol: u32) -> Vec<u32> {
        let Some(&frame) = self.frame_numbers.get(&(state, symbol)) else { return Vec::new() };
        let pops = &self.frames[frame].pops;
        let mut exits: Vec<u32> = pops.iter().map(|&pop| self.steps[pop].state).collect();
        exits.sort_unstable();
        exits.dedup();
        exits
    }

    /// The moves that lead to a visit, unless they are too many.
    pub fn run_to(&self, visit: Visit) -> Option<Vec<Move>> {
        // Follow the origins back. Each step is paired with whether the run has since left its
        // frame. If so, the return has named the push, which may not be the frame's first.
        let mut backwards = Vec::new();
        let mut pending = vec![(visit.step, false)];
        while let Some((step, has_returned)) = pending.pop() {
            match self.steps[step].origin {
                Origin::Entry(push) if !has_returned => pending.push((push, false)),
                Origin::Start | Origin::Entry(_) => {}
                Origin::After(before, taken) => {
                    backwards.push(taken);
                    pending.push((before, has_returned));
                }
                Origin::Return { push, pop } => pending.extend([(push, has_returned), (pop, true)]),
            }
            if backwards.len() > MAX_RUN_LENGTH {
                return None;
            }
        }
        backwards.reverse();
        Some(backwards)
    }

    /// The moves that lead to a visit, and the configuration that they end in.
    pub fn arrival(&self, visit: Visit) -> Option<(Vec<Move>, Configuration)> {
        let run = self.run_to(visit)?;
        let mut end = self.start.clone();
        for step in &run {
            end.apply(step);
        }
        Some((run, end))
    }

    fn enqueue(&mut self, step: Step) {
        self.queue.push(Reverse((step.cost, self.steps.len())));
        self.steps.push(step);
    }

    /// Queues a step, if it is the cheapest way so far to its state in its frame.
    fn offer(&mut self, step: Step) {
        let best = self.best.entry((step.frame, step.state)).or_insert(u64::MAX);
        if step.cost < *best {
            *best = step.cost;
            self.enqueue(step);
        }
    }

    /// Offers the step that leads through `frame` from a push to a pop.
    fn offer_return(&mut self, frame: usize, push: usize, pop: usize) {
        // The costs in a frame count from its first push, which need not be this one.
        let within = self.steps[pop].cost - self.frames[frame].entry_cost;
        self.offer(Step {
            frame: self.steps[push].frame,
            state: self.steps[pop].state,
            cost: self.steps[push].cost.saturating_add(within).min(u64::MAX / 2),
            origin: Origin::Return { push, pop },
        });
    }

    /// Takes a push. Only the first into a frame starts a search there, and the others share it.
    fn enter(&mut self, push: usize, symbol: u32) {
        let Step { state, cost, .. } = self.steps[push];
        let frame = *self.frame_numbers.entry((state, symbol)).or_insert(self.frames.len());
        if frame == self.frames.len() {
            self.frames.push(Frame { top: Some(symbol), entry_cost: cost, ..Frame::default() });
            self.offer(Step { frame, state, cost, origin: Origin::Entry(push) });
        }
        self.frames[frame].pushes.push(push);
        for index in 0..self.frames[frame].pops.len() {
            self.offer_return(frame, push, self.frames[frame].pops[index]);
        }
    }

    /// Takes a pop, which returns to every push into its frame.
    fn leave(&mut self, step: Step) {
        let frame = step.frame;
        let pop = self.steps.len();
        self.steps.push(step);
        self.frames[frame].pops.push(pop);
        for index in 0..self.frames[frame].pushes.len() {
            self.offer_return(frame, self.frames[frame].pushes[index], pop);
        }
    }

    /// Considers each move that is possible after the step `from`.
    fn expand(&mut self, from: usize) {
        let Step { frame, state, cost, .. } = self.steps[from];
        let top = self.frames[frame].top;
        for next in &self.pda.moves[state as usize] {
            if !next.operation.is_possible(top) {
                continue;
            }
            let Some(price) = (self.cost)(state, next) else { continue };
            let step = Step {
                frame,
                state: next.to,
                cost: cost + price,
                origin: Origin::After(from, *next),
            };
            match next.operation {
                Operation::Keep | Operation::Empty => self.offer(step),
                // A push waits its turn, so that the first to enter a frame is the cheapest.
                Operation::Push(_) => self.enqueue(step),
                // No push made the starting stack, so a pop of it just goes one level down.
                Operation::Pop(_) if frame <= self.start.stack.len() => {
                    self.offer(Step { frame: frame - 1, ..step });
                }
                Operation::Pop(_) => self.leave(step),
            }
        }
    }
}

impl Iterator for Search<'_> {
    type Item = Visit;

    fn next(&mut self) -> Option<Visit> {
        loop {
            let Reverse((cost, step)) = self.queue.pop()?;
            let Step { frame, state, origin, .. } = self.steps[step];
            if let Origin::After(_, Move { operation: Operation::Push(symbol), .. }) = origin {
                self.enter(step, symbol);
            } else if self.best[&(frame, state)] == cost {
                // No cheaper step has overtaken this one since it was queued.
                self.expand(step);
                return Some(Visit { state, top: self.frames[frame].top, cost, step });
            }
        }
    }
}
