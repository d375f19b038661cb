//! Thompson's construction. Each pattern is built backwards from the state that follows it.

mod tags;

use super::byte_set::ByteSet;
use super::dfa::Dfa;
use super::fragment::Fragment;
use super::limits::{Budget, Overflow};
use super::nfa::{Label, NO_RULE, Nfa, NfaState, Node};
use super::{assertions, hopcroft, preference, product, subset, utf8};
use crate::spec::{Kind, Pattern, RuleId};
use regex_syntax::hir::{Class, Look};
use std::collections::HashMap;
use std::rc::Rc;
pub use tags::{Tagged, Tagging};

/// Each is built once, however often it is used.
#[derive(Default)]
struct Fragments {
    classes: HashMap<Vec<(char, char)>, Rc<Fragment>>,
    /// By the pattern's identity. Holding the pattern keeps its address from being reused.
    deterministic: HashMap<usize, (Pattern, Rc<Fragment>)>,
}

pub struct Builder<'b> {
    pub nfa: Nfa,
    budget: &'b Budget<'b>,
    fragments: Fragments,
    owner: u32,
    /// The order of empty moves will decide what is matched.
    is_ordered: bool,
    /// States plus the edges of copied fragments.
    size: usize,
    /// The assertion that guards each of these empty moves.
    looks: HashMap<NfaState, Look>,
    tagging: Option<Tagging<'b>>,
    /// The tag that each of these empty moves sets.
    tags: HashMap<NfaState, usize>,
}

impl<'b> Builder<'b> {
    pub fn new(budget: &'b Budget<'b>) -> Self {
        Builder {
            nfa: Nfa::default(),
            budget,
            fragments: Fragments::default(),
            owner: NO_RULE,
            is_ordered: false,
            size: 0,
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
        first.map_err(|overflow| Overflow { rule: self.blame(), ..overflow })
    }

    /// Adds a start state from which any of `firsts` may match.
    pub fn add_start(&mut self, firsts: Vec<NfaState>) -> Result<(), Overflow> {
        self.owner = NO_RULE;
        self.budget.spend(firsts.len() as u64 * 8)?;
        let start = if let [only] = firsts[..] { only } else { self.push(Node::Split(firsts))? };
        self.nfa.starts.push(start);
        Ok(())
    }

    /// The rule with the most states if the NFA is too large, else the one being built.
    fn blame(&self) -> Option<RuleId> {
        let largest = self.nfa.owners.chunk_by(|a, b| a == b).max_by_key(|run| run.len());
        let is_too_large = self.budget.check_nfa(self.size).is_err();
        let owner = largest.filter(|_| is_too_large).map_or(self.owner, |run| run[0]);
        (owner != NO_RULE).then_some(owner as RuleId)
    }

    fn push(&mut self, node: Node) -> Result<NfaState, Overflow> {
        self.size += if let Node::Step(edges) = &node { edges.len().max(1) } else { 1 };
        self.budget.check_nfa(self.size)?;
        self.nfa.nodes.push(node);
        self.nfa.owners.push(self.owner);
        Ok(self.nfa.nodes.len() as NfaState - 1)
    }

    fn step(&mut self, set: ByteSet, next: NfaState) -> Result<NfaState, Overflow> {
        let set = self.nfa.intern(set);
        self.push(Node::Step(vec![(set, next)]))
    }

    /// A pattern whose lazy repeats look no further than its own end.
    fn whole(&mut self, pattern: &Pattern, next: NfaState) -> Result<NfaState, Overflow> {
        if !pattern.has_lazy_repeat {
            return self.compile(pattern, next);
        }
        let nfa =
            self.separately(true, |inner, accept| Ok(vec![inner.compile(pattern, accept)?]))?;
        let preferred = preference::determinize(&nfa, self.budget)?;
        self.copy(&Fragment::from(&hopcroft::minimize(&preferred)), next)
    }

    fn compile(&mut self, pattern: &Pattern, next: NfaState) -> Result<NfaState, Overflow> {
        match self.tagging {
            Some(tagging) => self.compile_tagged(tagging, pattern, next),
            None => self.compile_kind(pattern, next),
        }
    }

    fn compile_kind(&mut self, pattern: &Pattern, next: NfaState) -> Result<NfaState, Overflow> {
        // Empty patterns add no state, and can still be repeated billions of times.
        self.budget.spend(16)?;
        match &pattern.kind {
            Kind::Literal(bytes) => bytes
                .iter()
                .try_rfold(next, |next, &byte| self.step(ByteSet::range(byte, byte), next)),
            Kind::Class(class) => self.class(class, next),
            // A branch has assertions only within `Kind::Before`.
            Kind::Assertion(look, _) => {
                let guard = self.push(Node::Split(vec![next]))?;
                self.looks.insert(guard, *look);
                Ok(guard)
            }
            &Kind::Before(ref body, after) => self.deterministic(pattern, next, |this| {
                let mut looks = HashMap::new();
                let nfa = this.separately(false, |inner, accept| {
                    let first = inner.compile(body, accept)?;
                    looks = std::mem::take(&mut inner.looks);
                    Ok(vec![first])
                })?;
                let resolved = assertions::resolve(&nfa, &looks, after, this.budget)?;
                Ok(subset::determinize(&resolved, this.budget)?.dfa)
            }),
            Kind::Concat(parts) => {
                parts.iter().try_rfold(next, |next, part| self.compile(part, next))
            }
            Kind::Union(parts) if self.is_ordered => self.longest_first(pattern, parts, next),
            Kind::Alternation(parts) | Kind::Union(parts) => {
                let firsts =
                    parts.iter().map(|part| self.compile(part, next)).collect::<Result<_, _>>()?;
                self.push(Node::Split(firsts))
            }
            &Kind::Repeat { ref body, min, max, greedy } => {
                self.repeat(body, min, max, greedy, next)
            }
            Kind::Intersection(operands) => self.set_operation(pattern, operands, true, next),
            Kind::Difference(operands) => self.set_operation(pattern, operands, false, next),
        }
    }

    fn class(&mut self, class: &Class, next: NfaState) -> Result<NfaState, Overflow> {
        let mut set = ByteSet::default();
        match class {
            Class::Bytes(class) => {
                class.iter().for_each(|it| set.insert_range(it.start(), it.end()));
            }
            Class::Unicode(class) if class.is_ascii() => {
                class.iter().for_each(|it| set.insert_range(it.start() as u8, it.end() as u8));
            }
            Class::Unicode(class) => {
                let key = class.iter().map(|range| (range.start(), range.end())).collect();
                let cached = self.fragments.classes.entry(key);
                let fragment = Rc::clone(cached.or_insert_with(|| Rc::new(utf8::compile(class))));
                return self.copy(&fragment, next);
            }
        }
        self.step(set, next)
    }

    /// The shapes are the `regex` crate's, so that lazy rules prefer what it prefers.
    fn repeat(
        &mut self,
        body: &Pattern,
        mut min: u32,
        max: Option<u32>,
        greedy: bool,
        next: NfaState,
    ) -> Result<NfaState, Overflow> {
        let choice =
            |again| Node::Split(if greedy { vec![again, next] } else { vec![next, again] });
        let mut first = next;
        if let Some(max) = max {
            // Nested as (x(x(x)?)?)?, so that a closure holds one copy and not all that follow.
            for _ in min..max {
                let again = self.compile(body, first)?;
                first = self.push(choice(again))?;
            }
        } else {
            let junction = self.push(Node::Split(Vec::new()))?;
            let again = self.compile(body, junction)?;
            self.nfa.nodes[junction as usize] = choice(again);
            first = match min {
                0 if body.may_be_empty => self.push(choice(again))?,
                0 => junction,
                _ => again,
            };
            min = min.saturating_sub(1);
        }
        (0..min).try_fold(first, |next, _| self.compile(body, next))
    }

    /// An NFA of its own. `build` is given its accepting state, and returns its starts.
    fn separately(
        &mut self,
        is_ordered: bool,
        build: impl FnOnce(&mut Self, NfaState) -> Result<Vec<NfaState>, Overflow>,
    ) -> Result<Nfa, Overflow> {
        let mut inner = Builder { size: self.size, is_ordered, ..Builder::new(self.budget) };
        std::mem::swap(&mut inner.fragments, &mut self.fragments);
        let accept = inner.push(Node::Accept(0))?;
        inner.nfa.starts = build(&mut inner, accept)?;
        self.fragments = inner.fragments;
        Ok(inner.nfa)
    }

    /// Copies in the minimal DFA of a pattern, which `determinize` is asked for only once.
    fn deterministic(
        &mut self,
        pattern: &Pattern,
        next: NfaState,
        determinize: impl FnOnce(&mut Self) -> Result<Dfa, Overflow>,
    ) -> Result<NfaState, Overflow> {
        let key = pattern.identity() as usize;
        if !self.fragments.deterministic.contains_key(&key) {
            let fragment = Rc::new(Fragment::from(&hopcroft::minimize(&determinize(self)?)));
            self.fragments.deterministic.insert(key, (pattern.clone(), fragment));
        }
        self.copy(&Rc::clone(&self.fragments.deterministic[&key].1), next)
    }

    /// A copied DFA prefers going on to stopping, whatever the order of its alternatives was.
    fn longest_first(
        &mut self,
        union: &Pattern,
        parts: &[Pattern],
        next: NfaState,
    ) -> Result<NfaState, Overflow> {
        self.deterministic(union, next, |this| {
            let nfa = this.separately(false, |inner, accept| {
                let firsts = parts.iter().map(|part| inner.whole(part, accept));
                let firsts = firsts.collect::<Result<_, _>>()?;
                Ok(vec![inner.push(Node::Split(firsts))?])
            })?;
            Ok(subset::determinize(&nfa, this.budget)?.dfa)
        })
    }

    fn set_operation(
        &mut self,
        pattern: &Pattern,
        operands: &[Pattern; 2],
        right_must_match: bool,
        next: NfaState,
    ) -> Result<NfaState, Overflow> {
        self.deterministic(pattern, next, |this| {
            let nfa = this.separately(false, |inner, accept| {
                operands.iter().map(|operand| inner.compile(operand, accept)).collect()
            })?;
            let operands = hopcroft::minimize(&subset::determinize(&nfa, this.budget)?.dfa);
            product::combine(&operands, right_must_match, this.budget)
        })
    }

    fn copy(&mut self, fragment: &Fragment, next: NfaState) -> Result<NfaState, Overflow> {
        // A piece that only accepts is `next` itself; one that also moves needs a split before it.
        let mut free = self.nfa.nodes.len() as NfaState;
        let mut places = Vec::with_capacity(fragment.pieces.len());
        for piece in &fragment.pieces {
            let is_end = piece.accepts && piece.edges.is_empty();
            places.push(if is_end { next } else { free });
            free += if is_end { 0 } else { 1 + NfaState::from(piece.accepts) };
        }
        for (piece, &place) in fragment.pieces.iter().zip(&places) {
            if piece.accepts && piece.edges.is_empty() {
                continue;
            }
            if piece.accepts {
                self.push(Node::Split(vec![place + 1, next]))?;
            }
            let edges = piece.edges.iter();
            let edges = edges
                .map(|&(set, target)| (self.nfa.intern(set), places[target as usize]))
                .collect();
            self.push(Node::Step(edges))?;
        }
        Ok(places[fragment.start as usize])
    }
}
