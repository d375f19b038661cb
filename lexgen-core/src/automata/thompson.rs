//! Thompson's construction, which turns a pattern into an NFA of about the same size.
//!
//! Each kind of pattern has a small shape, which is made of the shapes of its parts. Below, `o` is
//! a state, `-a->` reads the byte `a`, a plain arrow is an empty move, and `[x]` is the shape of
//! the part `x`.
//!
//! ```text
//! "ab"   o -a-> o -b-> next           x y    [x] --> [y] --> next
//!
//!          +--> [x] --+                        +--> [x] --+
//! x|y    o-+          +--> next       x?     o-+          +--> next
//!          +--> [y] --+                        +----------+
//!
//!          +--> [x] --+                       +-------+
//!          |          |                       v       |
//! x*     o-+ <--------+               x+     [x] ---> o --> next
//!          |
//!          +--> next
//! ```
//!
//! The textbook gives each shape a last state, and joins two shapes by an empty move. Here a
//! pattern is built backwards instead: a function is given `next`, the state that follows the
//! pattern, and returns the pattern's first state. That saves the joining moves, and only a loop
//! has to be closed afterwards.
//!
//! A rule ends in a state that accepts with its label, and a start state has an empty move to each
//! rule. Patterns that have no shape, such as an intersection, are built in `embedded`. `tags` adds
//! what is needed to find captures.

mod embedded;
mod tags;

pub use tags::{Tagged, Tagging};

use super::byte_set::ByteSet;
use super::limits::{Budget, Overflow};
use super::nfa::{Label, NO_RULE, Nfa, NfaState, Node};
use crate::spec::{Kind, Pattern, RuleId};
use embedded::Fragments;
use regex_syntax::hir::{Class, Look};
use std::collections::HashMap;

pub struct Builder<'b> {
    pub nfa: Nfa,
    budget: &'b Budget<'b>,
    /// The number of states, plus the further edges of copied fragments.
    size: usize,
    /// The rule that is being built, or `NO_RULE`.
    owner: u32,
    fragments: Fragments,
    /// The order of empty moves will decide what is matched, as it does beside a lazy repeat.
    is_ordered: bool,
    /// The assertion that guards the empty move from each of these states.
    looks: HashMap<NfaState, Look>,
    /// This is set if the NFA is to find captures.
    tagging: Option<Tagging<'b>>,
    /// The tag that the empty move from each of these states sets.
    tags: HashMap<NfaState, usize>,
}

impl<'b> Builder<'b> {
    pub fn new(budget: &'b Budget<'b>) -> Self {
        Builder {
            nfa: Nfa::default(),
            budget,
            size: 0,
            owner: NO_RULE,
            fragments: Fragments::default(),
            is_ordered: false,
            looks: HashMap::new(),
            tagging: None,
            tags: HashMap::new(),
        }
    }

    /// Adds a pattern that accepts with `label`, and returns its first state.
    pub fn add(
        &mut self,
        pattern: &Pattern,
        label: Label,
        rule: Option<RuleId>,
    ) -> Result<NfaState, Overflow> {
        self.owner = rule.map_or(NO_RULE, |rule| rule as u32);
        let first = self.push(Node::Accept(label)).and_then(|accept| self.whole(pattern, accept));
        first.map_err(|overflow| overflow.blaming(self.rule_to_blame()))
    }

    /// Adds a start state from which any of `firsts` may match.
    pub fn add_start(&mut self, firsts: Vec<NfaState>) -> Result<(), Overflow> {
        self.owner = NO_RULE;
        self.budget.spend(firsts.len() as u64 * 8)?;
        let start = if let [only] = firsts[..] { only } else { self.push(Node::Split(firsts))? };
        self.nfa.starts.push(start);
        Ok(())
    }

    /// Builds a pattern whose lazy repeats look no further than its own end.
    fn whole(&mut self, pattern: &Pattern, next: NfaState) -> Result<NfaState, Overflow> {
        if pattern.has_lazy_repeat { self.lazy(pattern, next) } else { self.compile(pattern, next) }
    }

    /// Builds the states that match `pattern` and then go on to `next`, and returns the first.
    fn compile(&mut self, pattern: &Pattern, next: NfaState) -> Result<NfaState, Overflow> {
        match self.tagging {
            Some(tagging) => self.tagged_shape(tagging, pattern, next),
            None => self.shape(pattern, next),
        }
    }

    fn shape(&mut self, pattern: &Pattern, next: NfaState) -> Result<NfaState, Overflow> {
        // Empty patterns add no state, and can still be repeated billions of times.
        self.budget.spend(16)?;
        match &pattern.kind {
            Kind::Literal(bytes) => self.literal(bytes, next),
            Kind::Class(class) => self.class(class, next),
            Kind::Concat(parts) => self.concatenation(parts, next),
            Kind::Union(parts) if self.is_ordered => self.longest_first(pattern, parts, next),
            Kind::Alternation(parts) | Kind::Union(parts) => self.alternation(parts, next),
            &Kind::Repeat { ref body, min, max, greedy } => match max {
                Some(max) => self.bounded_repeat(body, min, max, greedy, next),
                None => self.unbounded_repeat(body, min, greedy, next),
            },
            Kind::Assertion(look, _) => self.assertion(*look, next),
            Kind::Before(body, after) => self.with_assertions(pattern, body, *after, next),
            Kind::Intersection(operands) => self.set_operation(pattern, operands, true, next),
            Kind::Difference(operands) => self.set_operation(pattern, operands, false, next),
        }
    }

    /// A literal is a chain with a state for each byte.
    fn literal(&mut self, bytes: &[u8], next: NfaState) -> Result<NfaState, Overflow> {
        let mut first = next;
        for &byte in bytes.iter().rev() {
            first = self.step(ByteSet::single(byte), first)?;
        }
        Ok(first)
    }

    /// A class is one state that reads any of its bytes, unless some character takes several.
    fn class(&mut self, class: &Class, next: NfaState) -> Result<NfaState, Overflow> {
        let mut bytes = ByteSet::default();
        match class {
            Class::Bytes(class) => {
                for range in class.ranges() {
                    bytes.insert_range(range.start(), range.end());
                }
            }
            Class::Unicode(class) if class.is_ascii() => {
                for range in class.ranges() {
                    bytes.insert_range(range.start() as u8, range.end() as u8);
                }
            }
            Class::Unicode(class) => return self.unicode_class(class, next),
        }
        self.step(bytes, next)
    }

    /// Each part goes on to the first state of the part after it.
    fn concatenation(&mut self, parts: &[Pattern], next: NfaState) -> Result<NfaState, Overflow> {
        let mut first = next;
        for part in parts.iter().rev() {
            first = self.compile(part, first)?;
        }
        Ok(first)
    }

    /// One state chooses among the parts, which all go on to `next`.
    fn alternation(&mut self, parts: &[Pattern], next: NfaState) -> Result<NfaState, Overflow> {
        let mut firsts = Vec::with_capacity(parts.len());
        for part in parts {
            firsts.push(self.compile(part, next)?);
        }
        self.push(Node::Split(firsts))
    }

    /// `x{2,4}` is built as `xx(x(x)?)?`. With `xxx?x?`, a closure would hold every optional copy
    /// that is left, where it now holds one.
    ///
    /// ```text
    /// [x] --> [x] --> o --> [x] --> o --> [x] --+
    ///                 |             |           v
    ///                 +-------------+--------> next
    /// ```
    fn bounded_repeat(
        &mut self,
        body: &Pattern,
        min: u32,
        max: u32,
        greedy: bool,
        next: NfaState,
    ) -> Result<NfaState, Overflow> {
        let mut first = next;
        for _ in min..max {
            let again = self.compile(body, first)?;
            first = self.push(repeat_or_leave(again, next, greedy))?;
        }
        self.copies(body, min, first)
    }

    /// `x*` and `x+` are the same loop, entered before or after its choice. The shapes are the
    /// `regex` crate's, so that lazy rules prefer what it prefers.
    fn unbounded_repeat(
        &mut self,
        body: &Pattern,
        min: u32,
        greedy: bool,
        next: NfaState,
    ) -> Result<NfaState, Overflow> {
        // The body and the choice lead to each other, so the choice is filled in last.
        let choice = self.push(Node::Split(Vec::new()))?;
        let again = self.compile(body, choice)?;
        self.nfa.nodes[choice as usize] = repeat_or_leave(again, next, greedy);

        if min > 0 {
            // `x{3,}` is `xxx+`.
            self.copies(body, min - 1, again)
        } else if body.may_be_empty {
            // This `x*` is built as `(x+)?`. Otherwise an empty `x` would come back to a choice
            // that the closure has seen already, and leaving would lose its rank.
            self.push(repeat_or_leave(again, next, greedy))
        } else {
            Ok(choice)
        }
    }

    fn copies(&mut self, body: &Pattern, count: u32, next: NfaState) -> Result<NfaState, Overflow> {
        let mut first = next;
        for _ in 0..count {
            first = self.compile(body, first)?;
        }
        Ok(first)
    }

    /// An assertion is an empty move with a guard. A branch has assertions only within
    /// `Kind::Before`, which removes the guards again.
    fn assertion(&mut self, look: Look, next: NfaState) -> Result<NfaState, Overflow> {
        let guard = self.push(Node::Split(vec![next]))?;
        self.looks.insert(guard, look);
        Ok(guard)
    }

    /// Adds a state that reads one of `bytes`.
    fn step(&mut self, bytes: ByteSet, next: NfaState) -> Result<NfaState, Overflow> {
        let set = self.nfa.intern(bytes);
        self.push(Node::Step(vec![(set, next)]))
    }

    /// Adds a state, unless the NFA would then be too large.
    fn push(&mut self, node: Node) -> Result<NfaState, Overflow> {
        self.size += if let Node::Step(edges) = &node { edges.len().max(1) } else { 1 };
        self.budget.check_nfa(self.size)?;
        Ok(self.nfa.push(node, self.owner))
    }

    /// Blames the rule with the most states if the NFA is too large, and else the one being built.
    fn rule_to_blame(&self) -> Option<RuleId> {
        let mut owner = self.owner;
        if self.budget.check_nfa(self.size).is_err() {
            // A rule's states lie together.
            let runs = self.nfa.owners.chunk_by(|a, b| a == b);
            if let Some(longest) = runs.max_by_key(|run| run.len()) {
                owner = longest[0];
            }
        }
        if owner == NO_RULE { None } else { Some(owner as RuleId) }
    }
}

/// The choice within a repeat. Only the order of its moves tells a greedy repeat from a lazy one.
fn repeat_or_leave(again: NfaState, next: NfaState, greedy: bool) -> Node {
    Node::Split(if greedy { vec![again, next] } else { vec![next, again] })
}
