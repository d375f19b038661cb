//! A context-free grammar, and the limit on its size.

use lexgen_core::internal::automata::dfa::Numbering;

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
    /// The name of each variable.
    pub names: Vec<String>,
    /// The bodies of each variable, which is called their head.
    pub productions: Vec<Vec<Vec<Symbol>>>,
}

/// A construction gave up, because it passed a limit on its size or its work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooLarge;

/// Counts the symbols that a construction has written.
#[derive(Default)]
pub(super) struct Size {
    symbols: usize,
}

impl Size {
    pub fn add(&mut self, body: &[Symbol]) -> Result<(), TooLarge> {
        self.symbols += 1 + body.len();
        if self.symbols > MAX_SYMBOLS { Err(TooLarge) } else { Ok(()) }
    }
}

impl Symbol {
    pub(super) fn is_variable(self) -> bool {
        matches!(self, Symbol::Variable(_))
    }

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

/// A production, while `Grammar::deriving` waits for its variables to be marked.
struct Waiting {
    head: usize,
    unmarked_count: usize,
}

impl Grammar {
    pub(super) fn add_variable(&mut self, name: String, bodies: Vec<Vec<Symbol>>) -> usize {
        self.names.push(name);
        self.productions.push(bodies);
        self.names.len() - 1
    }

    /// Marks each variable that derives some word by `allowed` bodies alone. That is so if it has
    /// an allowed body whose variables are all marked.
    pub(super) fn deriving(&self, allowed: impl Fn(&[Symbol]) -> bool) -> Vec<bool> {
        // Note where each variable is used. A body without variables marks its head at once.
        let mut uses = vec![Vec::new(); self.names.len()];
        let mut productions = Vec::new();
        let mut ready = Vec::new();
        for (head, bodies) in self.productions.iter().enumerate() {
            for body in bodies.iter().filter(|body| allowed(body)) {
                for variable in variables(body) {
                    uses[variable].push(productions.len());
                }
                let unmarked_count = variables(body).count();
                productions.push(Waiting { head, unmarked_count });
                if unmarked_count == 0 {
                    ready.push(head);
                }
            }
        }

        // Marking a variable may complete the bodies that use it. Each use is counted only once.
        let mut is_marked = vec![false; self.names.len()];
        while let Some(variable) = ready.pop() {
            is_marked[variable] = true;
            for index in std::mem::take(&mut uses[variable]) {
                let production = &mut productions[index];
                production.unmarked_count -= 1;
                if production.unmarked_count == 0 {
                    ready.push(production.head);
                }
            }
        }
        is_marked
    }

    /// Replaces each terminal after the first `kept(body)` symbols by a variable that derives it.
    pub(super) fn wrap_terminals(&mut self, kept: impl Fn(&[Symbol]) -> usize) {
        let first_new = self.names.len();
        let mut terminals = Numbering::default();
        for body in self.productions.iter_mut().flatten() {
            let kept = kept(body);
            for symbol in body.iter_mut().skip(kept) {
                if !symbol.is_variable() {
                    *symbol = Symbol::Variable(first_new + terminals.number(*symbol) as usize);
                }
            }
        }
        for (number, terminal) in (1..).zip(terminals.values) {
            self.add_variable(format!("T{number}"), vec![vec![terminal]]);
        }
    }
}
