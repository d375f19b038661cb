//! Determinizes a tagged NFA, after Laurikari, so that one pass over a match finds its captures.
//!
//! A tag marks where a capture begins or ends. A state is a list of threads, in order of
//! preference. A thread is an NFA state and, for each tag, the register that holds the tag's
//! offset. A move follows the empty moves first and then a byte, so it sets only the tags of
//! threads that survive the byte. At the end of the text, the first thread that accepts is the one
//! that a backtracking matcher would have found.

use super::byte_set::ByteClasses;
use super::dfa::{DEAD, Numbering, State};
use super::limits::{Budget, Overflow};
use super::nfa::{NfaState, Node};
use super::thompson::{Tagged, Tagging};
use crate::spec::captures::Captures;
use regex_syntax::hir::Look;
use std::collections::HashSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Assignment {
    pub register: usize,
    /// The register to copy, or `None` for the current offset.
    pub source: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct TaggedMove {
    pub target: State,
    /// An index into `TaggedDfa::assignments`.
    pub assignments: u32,
}

#[derive(Debug)]
pub struct TaggedDfa {
    pub classes: ByteClasses,
    /// A row for each state, the dead one first.
    moves: Vec<TaggedMove>,
    /// For each state, the assignments that put tag `n` in register `n` at the end of the text.
    pub endings: Vec<u32>,
    /// For each state, whether the text may end there.
    pub accepts: Vec<bool>,
    /// The assignments of one list are made at once. The first list is empty.
    pub assignments: Vec<Vec<Assignment>>,
    pub register_count: usize,
    /// The assertions that decide between threads.
    pub looks: Vec<Look>,
    /// A start for each set of those assertions, with a bit for each one that holds.
    pub starts: Vec<State>,
    /// No state has more than one thread.
    is_one_pass: bool,
}

impl TaggedDfa {
    pub fn row(&self, state: State) -> &[TaggedMove] {
        let width = self.classes.count();
        &self.moves[state as usize * width..][..width]
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Thread {
    state: NfaState,
    /// The register of each tag. Between the empty moves and the byte, `None` stands for the
    /// current offset.
    registers: Vec<Option<usize>>,
}

/// What a state of the tagged DFA stands for.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Threads {
    /// A bit for each of `TaggedDfa::looks` that holds for this match.
    holding_looks: usize,
    list: Vec<Thread>,
}

/// `has_choice` says that assertions may decide between the rule's alternatives.
pub fn determinize(
    captures: &Captures,
    has_choice: bool,
    budget: &Budget<'_>,
) -> Result<TaggedDfa, Overflow> {
    let build = |widens: bool| {
        let tagged = Tagged::new(Tagging { captures, widens }, budget)?;
        let builder = Builder { tagged: &tagged, tag_count: 2 * captures.list.len(), budget };
        builder.build(has_choice, widens)
    };
    // Wider classes make a smaller automaton, but add paths. If a text still has only one path, it
    // is the true one.
    let wide = build(true)?;
    if wide.is_one_pass { Ok(wide) } else { build(false) }
}

struct Builder<'b> {
    tagged: &'b Tagged,
    tag_count: usize,
    budget: &'b Budget<'b>,
}

impl Builder<'_> {
    /// With `needs_one_pass`, this stops at the first state that has several threads.
    fn build(&self, has_choice: bool, needs_one_pass: bool) -> Result<TaggedDfa, Overflow> {
        let nfa = &self.tagged.nfa;
        let mut dfa = TaggedDfa {
            classes: nfa.classes(),
            moves: Vec::new(),
            endings: Vec::new(),
            accepts: Vec::new(),
            assignments: Vec::new(),
            register_count: self.tag_count,
            looks: if has_choice { self.distinct_looks() } else { Vec::new() },
            starts: Vec::new(),
            is_one_pass: true,
        };

        // The dead state has no thread. Each start has one, with tag `n` in register `n`.
        let mut states = Numbering::beginning_with([Threads::default()]);
        let registers = (0..self.tag_count).map(Some).collect();
        let first = Thread { state: nfa.starts[0], registers };
        for holding_looks in 0..1 << dfa.looks.len() {
            dfa.starts.push(states.number(Threads { holding_looks, list: vec![first.clone()] }));
        }

        // Give each state its row. That numbers new states, which get theirs in turn.
        let mut lists = Numbering::beginning_with([Vec::new()]);
        let mut stored_words = 0;
        while let Some(state) = states.values.get(dfa.endings.len()).cloned() {
            let Threads { holding_looks, list: threads } = state;
            dfa.is_one_pass &= threads.len() <= 1;
            if needs_one_pass && !dfa.is_one_pass {
                break;
            }
            stored_words += 4 * threads.len() * (self.tag_count + 2);

            // Follow the empty moves, except through an assertion that fails.
            let fails = |look: Look| {
                let bit = dfa.looks.iter().position(|&known| known == look);
                bit.is_some_and(|bit| holding_looks >> bit & 1 == 0)
            };
            let closure = self.closure(threads, &fails)?;

            // If the text ends here, the first thread that accepts gives the captures.
            let mut winner = closure.iter().find(|thread| nfa.is_accepting(thread.state)).cloned();
            dfa.accepts.push(winner.is_some());
            dfa.endings.push(lists.number(self.renumber(winner.as_mut_slice())));

            // Move the threads over each class of bytes.
            for &byte in &dfa.classes.representatives {
                let mut moved = self.step(&closure, byte)?;
                let assignments = self.renumber(&mut moved);
                for assignment in &assignments {
                    dfa.register_count = dfa.register_count.max(assignment.register + 1);
                }
                let target = if moved.is_empty() {
                    DEAD
                } else {
                    states.number(Threads { holding_looks, list: moved })
                };
                dfa.moves.push(TaggedMove { target, assignments: lists.number(assignments) });
            }
            self.budget.check_dfa(states.values.len(), dfa.classes.count(), stored_words)?;
        }
        dfa.assignments = lists.values;
        Ok(dfa)
    }

    fn distinct_looks(&self) -> Vec<Look> {
        let mut looks: Vec<Look> = self.tagged.looks.values().copied().collect();
        looks.sort_by_key(|look| look.as_repr());
        looks.dedup();
        looks
    }

    /// Follows the empty moves, and gives the threads that consume or accept in order of
    /// preference.
    fn closure(
        &self,
        threads: Vec<Thread>,
        fails: &dyn Fn(Look) -> bool,
    ) -> Result<Vec<Thread>, Overflow> {
        let mut closure = Vec::new();
        let mut seen = HashSet::new();
        // The search is depth first, with the preferred thread on top of the stack.
        let mut stack = threads;
        stack.reverse();
        while let Some(mut thread) = stack.pop() {
            self.budget.spend(64 + self.tag_count as u64)?;
            // Only the best thread to reach a state goes on, since both have the same future.
            if !seen.insert(thread.state) {
                continue;
            }
            if self.tagged.looks.get(&thread.state).is_some_and(|&look| fails(look)) {
                continue;
            }
            if let Some(&tag) = self.tagged.tags.get(&thread.state) {
                thread.registers[tag] = None;
            }
            if let Node::Split(targets) = &self.tagged.nfa.nodes[thread.state as usize] {
                for &state in targets.iter().rev() {
                    stack.push(Thread { state, ..thread.clone() });
                }
            } else {
                closure.push(thread);
            }
        }
        Ok(closure)
    }

    /// Gives the threads that survive a byte, each once.
    fn step(&self, closure: &[Thread], byte: u8) -> Result<Vec<Thread>, Overflow> {
        let mut moved: Vec<Thread> = Vec::new();
        for thread in closure {
            self.budget.spend(16 + moved.len() as u64)?;
            for state in self.tagged.nfa.targets(&[thread.state], byte) {
                let next = Thread { state, ..thread.clone() };
                if !moved.contains(&next) {
                    moved.push(next);
                }
            }
        }
        Ok(moved)
    }

    /// Numbers each tag's values in the order of the threads, so that equal states look alike.
    /// Returns what puts the values in their new registers.
    fn renumber(&self, threads: &mut [Thread]) -> Vec<Assignment> {
        let mut assignments = Vec::new();
        for tag in 0..self.tag_count {
            // The tag's first value goes in register `tag`, and each further one `tag_count` higher.
            let mut sources = Vec::new();
            for thread in threads.iter_mut() {
                let source = thread.registers[tag];
                let known = sources.iter().position(|&other| other == source);
                let register = tag + known.unwrap_or(sources.len()) * self.tag_count;
                if known.is_none() {
                    sources.push(source);
                    if source != Some(register) {
                        assignments.push(Assignment { register, source });
                    }
                }
                thread.registers[tag] = Some(register);
            }
        }
        assignments
    }
}
