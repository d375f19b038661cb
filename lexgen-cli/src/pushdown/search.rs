//! The cheapest runs of a pushdown automaton, by Dijkstra's algorithm with summaries.
//!
//! There are infinitely many stacks. But what happens between a push and its pop does not depend on
//! what lies below, so it is searched once, as a frame, and then shared by all that push alike.

use super::automaton::{Configuration, Move, Operation, Pda};
use rustc_hash::FxBuildHasher;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

/// Nested pushes can make the shortest run exponentially long.
const LONGEST_RUN: usize = 1 << 20;

/// Yields each state that can be reached, once for each frame, the cheapest first.
pub struct Search<'s> {
    pda: &'s Pda,
    /// Of a move from a state. A move without a cost is not taken.
    cost: &'s dyn Fn(u32, &Move) -> Option<u64>,
    start: Configuration,
    /// The first are the levels of the starting stack, from the empty one up.
    frames: Vec<Frame>,
    /// By the state that a push leads to, and its symbol.
    frame_numbers: HashMap<(u32, u32), usize, FxBuildHasher>,
    steps: Vec<Step>,
    /// By frame and state.
    best: HashMap<(usize, u32), u64, FxBuildHasher>,
    queue: BinaryHeap<Reverse<(u64, usize)>>,
}

#[derive(Clone, Copy)]
pub struct Visit {
    pub state: u32,
    pub top: Option<u32>,
    pub cost: u64,
    step: usize,
}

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

#[derive(Clone, Copy)]
enum Origin {
    Start,
    After(usize, Move),
    /// The first state of a frame, by this push.
    Entry(usize),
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
        let pops =
            self.frame_numbers.get(&(state, symbol)).map_or(&[][..], |&it| &self.frames[it].pops);
        let mut exits: Vec<u32> = pops.iter().map(|&pop| self.steps[pop].state).collect();
        exits.sort_unstable();
        exits.dedup();
        exits
    }

    /// The moves that lead to a visit, unless they are too many.
    pub fn run_to(&self, visit: Visit) -> Option<Vec<Move>> {
        // Each step is paired with whether the run has since left its frame.
        let (mut backwards, mut pending) = (Vec::new(), vec![(visit.step, false)]);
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
            if backwards.len() > LONGEST_RUN {
                return None;
            }
        }
        backwards.reverse();
        Some(backwards)
    }

    /// The same, and the configuration that they end in.
    pub fn arrival(&self, visit: Visit) -> Option<(Vec<Move>, Configuration)> {
        let (run, mut end) = (self.run_to(visit)?, self.start.clone());
        for step in &run {
            end.apply(step);
        }
        Some((run, end))
    }

    fn enqueue(&mut self, step: Step) {
        self.queue.push(Reverse((step.cost, self.steps.len())));
        self.steps.push(step);
    }

    fn offer(&mut self, step: Step) {
        let best = self.best.entry((step.frame, step.state)).or_insert(u64::MAX);
        if step.cost < *best {
            *best = step.cost;
            self.enqueue(step);
        }
    }

    fn offer_return(&mut self, frame: usize, push: usize, pop: usize) {
        let within = self.steps[pop].cost - self.frames[frame].entry_cost;
        self.offer(Step {
            frame: self.steps[push].frame,
            state: self.steps[pop].state,
            cost: self.steps[push].cost.saturating_add(within).min(u64::MAX / 2),
            origin: Origin::Return { push, pop },
        });
    }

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

    fn leave(&mut self, step: Step) {
        let (frame, pop) = (step.frame, self.steps.len());
        self.steps.push(step);
        self.frames[frame].pops.push(pop);
        for index in 0..self.frames[frame].pushes.len() {
            self.offer_return(frame, self.frames[frame].pushes[index], pop);
        }
    }

    fn expand(&mut self, from: usize) {
        let Step { frame, state, cost, .. } = self.steps[from];
        let top = self.frames[frame].top;
        for next in self.pda.moves[state as usize].iter().filter(|it| it.operation.is_possible(top))
        {
            let Some(price) = (self.cost)(state, next) else { continue };
            let step = Step {
                frame,
                state: next.to,
                cost: cost + price,
                origin: Origin::After(from, *next),
            };
            match next.operation {
                Operation::Keep | Operation::Empty => self.offer(step),
                // It waits its turn, so that the first to enter a frame is the cheapest.
                Operation::Push(_) => self.enqueue(step),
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
                self.expand(step);
                return Some(Visit { state, top: self.frames[frame].top, cost, step });
            }
        }
    }
}
