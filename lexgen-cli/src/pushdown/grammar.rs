//! A context-free grammar, and the limit on its size.

use std::collections::HashMap;

pub type Terminal = u32;

/// The most symbols that any construction may write, with one for each production's left side.
pub const MAX_SYMBOLS: usize = 2_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Terminal(Terminal),
    Variable(usize),
}

#[derive(Clone, Debug, Default)]
pub struct Grammar {
    pub start: usize,
    /// For each variable.
    pub names: Vec<String>,
    pub productions: Vec<Vec<Vec<Symbol>>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooLarge;

/// Counts the symbols that a construction has written.
#[derive(Default)]
pub(super) struct Size(pub usize);

impl Size {
    pub fn add(&mut self, body: &[Symbol]) -> Result<(), TooLarge> {
        self.0 += 1 + body.len();
        if self.0 > MAX_SYMBOLS { Err(TooLarge) } else { Ok(()) }
    }
}

impl Symbol {
    pub fn variable(self) -> Option<usize> {
        match self {
            Symbol::Variable(variable) => Some(variable),
            Symbol::Terminal(_) => None,
        }
    }
}

pub(super) fn variables(body: &[Symbol]) -> impl Iterator<Item = usize> {
    body.iter().filter_map(|symbol| symbol.variable())
}

pub(super) fn without_repeats(mut bodies: Vec<Vec<Symbol>>) -> Vec<Vec<Symbol>> {
    bodies.sort_unstable();
    bodies.dedup();
    bodies
}

impl Grammar {
    pub(super) fn add_variable(&mut self, name: String, bodies: Vec<Vec<Symbol>>) -> usize {
        self.names.push(name);
        self.productions.push(bodies);
        self.names.len() - 1
    }

    /// Marks each variable that has an `allowed` production whose variables are all marked.
    pub(super) fn deriving(&self, allowed: impl Fn(&[Symbol]) -> bool) -> Vec<bool> {
        let mut users = vec![Vec::new(); self.names.len()];
        // For each production, its head and how many of its variables are not marked yet.
        let (mut waiting, mut ready) = (Vec::new(), Vec::new());
        for (head, bodies) in self.productions.iter().enumerate() {
            for body in bodies.iter().filter(|body| allowed(body)) {
                variables(body).for_each(|variable| users[variable].push(waiting.len()));
                waiting.push((head, variables(body).count()));
                ready.extend(variables(body).next().is_none().then_some(head));
            }
        }
        let mut is_marked = vec![false; self.names.len()];
        while let Some(variable) = ready.pop() {
            is_marked[variable] = true;
            for production in std::mem::take(&mut users[variable]) {
                let (head, count) = &mut waiting[production];
                *count -= 1;
                ready.extend((*count == 0).then_some(*head));
            }
        }
        is_marked
    }

    /// Replaces each terminal after the first `kept(body)` symbols by a variable that derives it.
    pub(super) fn wrap_terminals(&mut self, kept: impl Fn(&[Symbol]) -> usize) {
        let (count, mut wrappers, mut wrapped) = (self.names.len(), HashMap::new(), Vec::new());
        for body in self.productions.iter_mut().flatten() {
            let kept = kept(body);
            for symbol in body.iter_mut().skip(kept).filter(|it| it.variable().is_none()) {
                *symbol = Symbol::Variable(*wrappers.entry(*symbol).or_insert_with(|| {
                    wrapped.push(*symbol);
                    count + wrapped.len() - 1
                }));
            }
        }
        for (number, terminal) in (1..).zip(wrapped) {
            self.add_variable(format!("T{number}"), vec![vec![terminal]]);
        }
    }
}
