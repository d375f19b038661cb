//! Determinizes a tagged NFA, after Laurikari, so that one pass over a match finds its captures.
//!
//! A state is a list of threads, in order of preference. A thread is an NFA state and, for each tag,
//! the register that holds the tag's offset. A move follows the empty moves first and then a byte, so
//! it sets only the tags of threads that survive the byte. At the end of the text, the first thread
//! that accepts is the one that a backtracking matcher would have found.

use super::byte_set::ByteClasses;
use super::dfa::{Numbering, State};
use super::limits::{Budget, Overflow};
use super::nfa::{NfaState, Node};
use super::thompson::{Tagged, Tagging};
use crate::spec::captures::Captures;
use regex_syntax::hir::Look;
use std::collections::HashSet;

/// A register and where its value comes from: another register, or else the current offset.
pub type Assignment = (usize, Option<usize>);

#[derive(Debug)]
pub struct TaggedDfa {
    pub classes: ByteClasses,
    /// A row for each state, the dead one first: a target, and an index into `assignments`.
    pub moves: Vec<(State, u32)>,
    /// For each state, the assignments that put tag `n` in register `n` at the end of the text.
    pub endings: Vec<u32>,
    /// For each state, whether the text may end there.
    pub accepts: Vec<bool>,
    /// Those of one list are made at once. The first list is empty.
    pub assignments: Vec<Vec<Assignment>>,
    pub register_count: usize,
    /// The assertions that decide between threads, and a start for each set of those that hold.
    pub looks: Vec<Look>,
    pub starts: Vec<State>,
    /// No state has more than one thread.
    is_one_pass: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Thread {
    state: NfaState,
    /// For each tag. `None` only between the empty moves and the byte, for the current offset.
    registers: Vec<Option<usize>>,
}

/// `has_choice` says that assertions may decide between the rule's alternatives.
pub fn determinize(
    captures: &Captures,
    has_choice: bool,
    budget: &Budget<'_>,
) -> Result<TaggedDfa, Overflow> {
    let build = |widens: bool| {
        let tagged = Tagged::new(Tagging { captures, widens }, budget)?;
        Builder { tagged: &tagged, tag_count: 2 * captures.list.len(), budget }
            .build(has_choice, widens)
    };
    // Wider classes add paths. If a text still has only one, it is the true one.
    let wide = build(true)?;
    if wide.is_one_pass { Ok(wide) } else { build(false) }
}

struct Builder<'b> {
    tagged: &'b Tagged,
    tag_count: usize,
    budget: &'b Budget<'b>,
}

impl Builder<'_> {
    fn build(&self, has_choice: bool, needs_one_pass: bool) -> Result<TaggedDfa, Overflow> {
        let nfa = &self.tagged.nfa;
        let mut looks: Vec<Look> =
            self.tagged.looks.values().copied().filter(|_| has_choice).collect();
        looks.sort_by_key(|look| look.as_repr());
        looks.dedup();
        let first =
            Thread { state: nfa.starts[0], registers: (0..self.tag_count).map(Some).collect() };
        let mut states = Numbering::beginning_with([(0, Vec::new())]);
        let starts =
            (0..1_usize << looks.len()).map(|set| states.number((set, vec![first.clone()])));
        let mut dfa = TaggedDfa {
            classes: nfa.classes().0,
            moves: Vec::new(),
            endings: Vec::new(),
            accepts: Vec::new(),
            assignments: Vec::new(),
            register_count: self.tag_count,
            starts: starts.collect(),
            looks,
            is_one_pass: true,
        };
        let (mut lists, mut members) = (Numbering::beginning_with([Vec::new()]), 0);
        while let Some((set, threads)) = states.values.get(dfa.endings.len()).cloned() {
            dfa.is_one_pass &= threads.len() <= 1;
            if needs_one_pass && !dfa.is_one_pass {
                break;
            }
            members += 4 * threads.len() * (self.tag_count + 2);
            let fails = |look| {
                dfa.looks.iter().position(|&it| it == look).is_some_and(|bit| set >> bit & 1 == 0)
            };
            let closure = self.closure(threads, &fails)?;
            let accepts =
                |thread: &&Thread| matches!(nfa.nodes[thread.state as usize], Node::Accept(_));
            let ending = closure.iter().find(accepts).cloned();
            dfa.accepts.push(ending.is_some());
            dfa.endings.push(lists.number(self.renumber(&mut Vec::from_iter(ending))));
            for &byte in &dfa.classes.representatives {
                let mut moved = self.step(&closure, byte)?;
                let assignments = self.renumber(&mut moved);
                dfa.register_count =
                    assignments.iter().fold(dfa.register_count, |count, it| count.max(it.0 + 1));
                let target = if moved.is_empty() { 0 } else { states.number((set, moved)) };
                dfa.moves.push((target, lists.number(assignments)));
            }
            self.budget.check_dfa(states.values.len(), dfa.classes.count(), members)?;
        }
        dfa.assignments = lists.values;
        Ok(dfa)
    }

    /// The threads that consume or accept, in order of preference.
    fn closure(
        &self,
        mut stack: Vec<Thread>,
        fails: &dyn Fn(Look) -> bool,
    ) -> Result<Vec<Thread>, Overflow> {
        let (mut closure, mut seen) = (Vec::new(), HashSet::new());
        stack.reverse();
        while let Some(mut thread) = stack.pop() {
            self.budget.spend(64 + self.tag_count as u64)?;
            if !seen.insert(thread.state)
                || self.tagged.looks.get(&thread.state).is_some_and(|&it| fails(it))
            {
                continue;
            }
            if let Some(&tag) = self.tagged.tags.get(&thread.state) {
                thread.registers[tag] = None;
            }
            match &self.tagged.nfa.nodes[thread.state as usize] {
                Node::Split(targets) => {
                    stack.extend(
                        targets.iter().rev().map(|&state| Thread { state, ..thread.clone() }),
                    );
                }
                _ => closure.push(thread),
            }
        }
        Ok(closure)
    }

    fn step(&self, closure: &[Thread], byte: u8) -> Result<Vec<Thread>, Overflow> {
        let mut moved: Vec<Thread> = Vec::new();
        for thread in closure {
            self.budget.spend(16 + moved.len() as u64)?;
            for state in self.tagged.nfa.targets(&[thread.state], byte) {
                if moved
                    .iter()
                    .all(|other| other.state != state || other.registers != thread.registers)
                {
                    moved.push(Thread { state, ..thread.clone() });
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
            let mut values = Vec::new();
            for thread in threads.iter_mut() {
                let value = thread.registers[tag];
                let index = values.iter().position(|&it| it == value).unwrap_or(values.len());
                let register = tag + index * self.tag_count;
                if index == values.len() {
                    values.push(value);
                    assignments.extend((value != Some(register)).then_some((register, value)));
                }
                thread.registers[tag] = Some(register);
            }
        }
        assignments
    }
}
