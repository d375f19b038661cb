//! The patterns for which Thompson's construction has no shape.
//!
//! Each is built apart as a deterministic automaton, which is then copied into the NFA as a
//! fragment. That is possible since every DFA is an NFA too.

use super::Builder;
use crate::automata::dfa::Dfa;
use crate::automata::fragment::Fragment;
use crate::automata::limits::Overflow;
use crate::automata::nfa::{Nfa, NfaState, Node};
use crate::automata::{assertions, hopcroft, preference, product, subset, utf8};
use crate::runtime::grammar::Next;
use crate::spec::Pattern;
use regex_syntax::hir::ClassUnicode;
use std::collections::HashMap;
use std::rc::Rc;

/// Keeps each fragment, so that it is built once however often it is used.
#[derive(Default)]
pub struct Fragments {
    /// The key is the class's ranges.
    of_classes: HashMap<Vec<(char, char)>, Rc<Fragment>>,
    /// The key is the pattern's address. Holding the pattern keeps that from being reused.
    of_patterns: HashMap<usize, (Pattern, Rc<Fragment>)>,
}

impl Builder<'_> {
    /// Builds a class that has characters of several bytes.
    pub(super) fn unicode_class(
        &mut self,
        class: &ClassUnicode,
        next: NfaState,
    ) -> Result<NfaState, Overflow> {
        let ranges = class.iter().map(|range| (range.start(), range.end())).collect();
        let known = self.fragments.of_classes.entry(ranges);
        let fragment = Rc::clone(known.or_insert_with(|| Rc::new(utf8::compile(class))));
        self.copy(&fragment, next)
    }

    /// Builds a whole pattern that has lazy repeats. Its DFA stops where a backtracking matcher
    /// would, so the longest match is the right one.
    pub(super) fn lazy(&mut self, pattern: &Pattern, next: NfaState) -> Result<NfaState, Overflow> {
        let nfa = self.separate_nfa(|inner, accept| {
            inner.is_ordered = true;
            Ok(vec![inner.compile(pattern, accept)?])
        })?;
        let dfa = preference::determinize(&nfa, self.budget)?;
        self.copy(&Fragment::from(&hopcroft::minimize(&dfa)), next)
    }

    /// Builds a union beside a lazy repeat, where it must still prefer the longer match. A copied
    /// DFA prefers going on to stopping, whatever the order of the alternatives was.
    pub(super) fn longest_first(
        &mut self,
        union: &Pattern,
        parts: &[Pattern],
        next: NfaState,
    ) -> Result<NfaState, Overflow> {
        self.embed(union, next, |this| {
            let nfa = this.separate_nfa(|inner, accept| {
                let mut firsts = Vec::new();
                for part in parts {
                    firsts.push(inner.whole(part, accept)?);
                }
                Ok(vec![inner.push(Node::Split(firsts))?])
            })?;
            Ok(subset::determinize(&nfa, this.budget)?.dfa)
        })
    }

    /// Builds `pattern`, which is what `body` and its assertions match if `after` comes next.
    pub(super) fn with_assertions(
        &mut self,
        pattern: &Pattern,
        body: &Pattern,
        after: Next,
        next: NfaState,
    ) -> Result<NfaState, Overflow> {
        self.embed(pattern, next, |this| {
            let mut looks = HashMap::new();
            let guarded = this.separate_nfa(|inner, accept| {
                let first = inner.compile(body, accept)?;
                looks = std::mem::take(&mut inner.looks);
                Ok(vec![first])
            })?;
            let plain = assertions::resolve(&guarded, &looks, after, this.budget)?;
            Ok(subset::determinize(&plain, this.budget)?.dfa)
        })
    }

    /// Builds an intersection or, without `right_must_match`, a difference.
    pub(super) fn set_operation(
        &mut self,
        pattern: &Pattern,
        [left, right]: &[Pattern; 2],
        right_must_match: bool,
        next: NfaState,
    ) -> Result<NfaState, Overflow> {
        self.embed(pattern, next, |this| {
            // One automaton with a start for each operand gives both the same classes of bytes.
            let nfa = this.separate_nfa(|inner, accept| {
                Ok(vec![inner.compile(left, accept)?, inner.compile(right, accept)?])
            })?;
            let operands = hopcroft::minimize(&subset::determinize(&nfa, this.budget)?.dfa);
            product::combine(&operands, right_must_match, this.budget)
        })
    }

    /// Builds an NFA apart from this one, but within the same limits and with the same fragments.
    /// `build` is given its accepting state, and returns its starts.
    pub(super) fn separate_nfa(
        &mut self,
        build: impl FnOnce(&mut Self, NfaState) -> Result<Vec<NfaState>, Overflow>,
    ) -> Result<Nfa, Overflow> {
        let fragments = std::mem::take(&mut self.fragments);
        let mut inner = Builder { size: self.size, fragments, ..Builder::new(self.budget) };
        let accept = inner.push(Node::Accept(0))?;
        inner.nfa.starts = build(&mut inner, accept)?;
        self.fragments = inner.fragments;
        Ok(inner.nfa)
    }

    /// Copies in the minimal DFA of a pattern, which `determinize` is asked for only once.
    fn embed(
        &mut self,
        pattern: &Pattern,
        next: NfaState,
        determinize: impl FnOnce(&mut Self) -> Result<Dfa, Overflow>,
    ) -> Result<NfaState, Overflow> {
        let address = pattern.identity() as usize;
        if !self.fragments.of_patterns.contains_key(&address) {
            let fragment = Fragment::from(&hopcroft::minimize(&determinize(self)?));
            self.fragments.of_patterns.insert(address, (pattern.clone(), Rc::new(fragment)));
        }
        let (_, fragment) = &self.fragments.of_patterns[&address];
        self.copy(&Rc::clone(fragment), next)
    }

    /// Copies a fragment into the NFA, so that it goes on to `next` wherever it accepts.
    fn copy(&mut self, fragment: &Fragment, next: NfaState) -> Result<NfaState, Overflow> {
        // Pieces may lead to later ones, so first find the state that each will become. A piece
        // that only accepts is `next` itself. One that also moves needs a split before it.
        let mut states = Vec::with_capacity(fragment.pieces.len());
        let mut unused = self.nfa.nodes.len() as NfaState;
        for piece in &fragment.pieces {
            if piece.only_accepts() {
                states.push(next);
            } else {
                states.push(unused);
                unused += if piece.accepts { 2 } else { 1 };
            }
        }

        for (piece, &state) in fragment.pieces.iter().zip(&states) {
            if piece.only_accepts() {
                continue;
            }
            if piece.accepts {
                self.push(Node::Split(vec![state + 1, next]))?;
            }
            let mut edges = Vec::with_capacity(piece.edges.len());
            for &(bytes, target) in &piece.edges {
                edges.push((self.nfa.intern(bytes), states[target as usize]));
            }
            self.push(Node::Step(edges))?;
        }
        Ok(states[fragment.start as usize])
    }
}
