//! The tree of effects: a piece of Rust or C, reduced to its flow and to what may touch the lexer.
//!
//! The readers in `syntax::code` build it, and each question about the code is a fold over it. The
//! tree may allow runs that the code never makes, but it allows every run that the code shows.

use super::{Method, ModeChange, ModeId};
use std::ops::ControlFlow;

#[derive(Clone, Debug)]
pub enum Tree {
    /// The parts run in order.
    Sequence(Vec<Tree>),
    /// One of the branches runs.
    Choice(Vec<Tree>),
    /// The body runs any number of times, or not at all.
    Loop(Box<Tree>),
    /// A call of one of the lexer's methods. `mode` is its first argument.
    Method {
        method: Method,
        mode: Argument,
    },
    /// A call of anything else.
    Call(Call),
    /// The body of a function stands in place of its call. The returns within it are its own.
    Inlined(Box<Tree>),
    Mention(Mention),
    /// The action or the function ends here.
    Return(ValueKind),
    /// The reader could not follow the code here.
    Unknown,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Call {
    /// The last segment of the path, which is also the key in `Functions`.
    pub name: String,
    pub kind: CallKind,
    /// The callee is given the lexer. In C the scanner is global, so this always holds.
    pub takes_lexer: bool,
    /// In Rust, the receiver of a method is the first of these.
    pub arguments: Vec<Argument>,
    /// The call may be skipped in a way that the tree around it does not show.
    pub is_optional: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Argument {
    Mode(ModeId),
    /// The enclosing function passes on its own parameter of this position, unchanged.
    Parameter(usize),
    Lexer,
    Other,
}

impl Argument {
    /// What this stands for where the enclosing function has been called with `arguments`.
    pub fn given(self, arguments: &[Argument]) -> Argument {
        match self {
            Argument::Parameter(position) => {
                arguments.get(position).copied().unwrap_or(Argument::Other)
            }
            other => other,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CallKind {
    Function,
    Method,
    /// A Rust macro of the standard library, which reaches the lexer only through its arguments.
    StandardMacro,
    /// Any other Rust macro, or in C what looks like a macro and has not been expanded.
    Macro,
    /// A name in C that has no arguments. It may be a macro all the same.
    BareName,
}

/// A use of a name, other than a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mention {
    /// The lexer is handed to other code, or kept under another name.
    Lexer,
    Mode {
        mode: ModeId,
        may_be_pattern: bool,
    },
    /// The name may stand for something that changes between runs, such as a static counter.
    Outside,
}

/// What an action's value is, as far as its form shows. A choice of values counts as the greatest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum ValueKind {
    #[default]
    Nothing,
    /// The error that a `?` passes on.
    PropagatedError,
    Error,
    /// Anything that is not plainly one of the others.
    Token,
}

impl Default for Tree {
    fn default() -> Self {
        Tree::Sequence(Vec::new())
    }
}

impl Tree {
    /// This code, or nothing.
    pub fn optional(self) -> Tree {
        Tree::Choice(vec![self, Tree::default()])
    }

    /// This code, where any mode change, call or return may be skipped. That covers the jumps for
    /// which the tree has no node, such as `break` and the labels of a `switch`.
    pub fn with_optional_steps(self) -> Tree {
        self.map_leaves(&|leaf| match leaf {
            Tree::Call(call) => Tree::Call(Call { is_optional: true, ..call }),
            Tree::Return(_) => leaf.optional(),
            _ if leaf.changes_mode() => leaf.optional(),
            _ => leaf,
        })
    }

    /// A loop around this code, which may leave a round early.
    pub fn repeated(self) -> Tree {
        Tree::Loop(Box::new(self.with_optional_steps()))
    }

    /// This code as the body of a closure or a function, seen from where that is defined. It may be
    /// called any number of times, and its returns are its own.
    pub fn deferred(self) -> Tree {
        let without_return = |leaf| match leaf {
            Tree::Return(_) => Tree::default(),
            other => other,
        };
        self.map_leaves(&without_return).repeated()
    }

    fn map_leaves(self, map: &dyn Fn(Tree) -> Tree) -> Tree {
        let map_all = |trees: Vec<Tree>| trees.into_iter().map(|it| it.map_leaves(map)).collect();
        match self {
            Tree::Sequence(parts) => Tree::Sequence(map_all(parts)),
            Tree::Choice(branches) => Tree::Choice(map_all(branches)),
            Tree::Loop(body) => Tree::Loop(Box::new(body.map_leaves(map))),
            leaf => map(leaf),
        }
    }

    /// This body of a function, for a place where its parameters mean nothing.
    pub fn without_parameters(self) -> Tree {
        self.map_leaves(&|leaf| match leaf {
            Tree::Method { method, mode } => Tree::Method { method, mode: mode.given(&[]) },
            Tree::Call(mut call) => {
                for argument in &mut call.arguments {
                    *argument = argument.given(&[]);
                }
                Tree::Call(call)
            }
            other => other,
        })
    }

    /// This node and all below it, in the order of the code.
    pub fn nodes(&self) -> impl Iterator<Item = &Tree> {
        self.walk(true)
    }

    fn walk(&self, enters_functions: bool) -> impl Iterator<Item = &Tree> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            match node {
                Tree::Sequence(trees) | Tree::Choice(trees) => pending.extend(trees.iter().rev()),
                Tree::Loop(body) => pending.push(body),
                Tree::Inlined(body) if enters_functions => pending.push(body),
                _ => {}
            }
            Some(node)
        })
    }

    /// The calls of anything but the lexer's methods.
    pub fn calls(&self) -> impl Iterator<Item = &Call> {
        self.nodes().filter_map(|node| match node {
            Tree::Call(call) => Some(call),
            _ => None,
        })
    }

    pub fn calls_any_of(&self, names: &[&str]) -> bool {
        self.calls().any(|call| names.contains(&call.name.as_str()))
    }

    /// The lexer's methods that the code calls itself.
    pub fn methods(&self) -> impl Iterator<Item = Method> {
        self.nodes().filter_map(|node| match node {
            Tree::Method { method, .. } => Some(*method),
            _ => None,
        })
    }

    pub fn has_choice(&self) -> bool {
        self.nodes().any(|node| matches!(node, Tree::Choice(_)))
    }

    /// The values with which the code may return before its end.
    pub fn returns(&self) -> impl Iterator<Item = ValueKind> {
        self.walk(false).filter_map(|node| match node {
            Tree::Return(value) => Some(*value),
            _ => None,
        })
    }

    /// Whether this very node changes the mode, to a known one or not.
    pub fn changes_mode(&self) -> bool {
        matches!(self, Tree::Method { method: Method::Begin | Method::Push | Method::Pop, .. })
    }

    /// The change that this very node makes, if it is known.
    pub fn mode_change(&self) -> Option<ModeChange> {
        match *self {
            Tree::Method { method: Method::Begin, mode: Argument::Mode(mode) } => {
                Some(ModeChange::Begin(mode))
            }
            Tree::Method { method: Method::Push, mode: Argument::Mode(mode) } => {
                Some(ModeChange::Push(mode))
            }
            Tree::Method { method: Method::Pop, .. } => Some(ModeChange::Pop),
            _ => None,
        }
    }

    /// The known changes that every run makes, in order. A `?` is taken to succeed, since these
    /// changes predict how sound input is lexed.
    pub fn unconditional_mode_changes(&self) -> Vec<ModeChange> {
        let mut changes = Vec::new();
        _ = self.add_unconditional(&mut changes, &Tree::mode_change);
        changes
    }

    /// The calls that every run makes.
    pub fn unconditional_calls(&self) -> Vec<&Call> {
        let mut calls = Vec::new();
        _ = self.add_unconditional(&mut calls, &|node| match node {
            Tree::Call(call) if !call.is_optional => Some(call),
            _ => None,
        });
        calls
    }

    /// Adds what `select` finds in the nodes that every run passes. It breaks at the first place
    /// where the code may return.
    fn add_unconditional<'t, T: PartialEq>(
        &'t self,
        found: &mut Vec<T>,
        select: &dyn Fn(&'t Tree) -> Option<T>,
    ) -> ControlFlow<()> {
        match self {
            Tree::Sequence(parts) => {
                return parts.iter().try_for_each(|part| part.add_unconditional(found, select));
            }
            Tree::Inlined(body) => _ = body.add_unconditional(found, select),
            // What all the branches do alike is done on every run.
            Tree::Choice(branches) => {
                let mut flow = ControlFlow::Continue(());
                let mut lists = Vec::new();
                for branch in branches {
                    let mut list = Vec::new();
                    if branch.add_unconditional(&mut list, select).is_break() {
                        flow = ControlFlow::Break(());
                    }
                    lists.push(list);
                }
                if lists.windows(2).all(|pair| pair[0] == pair[1]) {
                    found.extend(lists.pop().unwrap_or_default());
                }
                return flow;
            }
            _ if self.returns().any(|value| value != ValueKind::PropagatedError) => {
                return ControlFlow::Break(());
            }
            _ => found.extend(select(self)),
        }
        ControlFlow::Continue(())
    }
}
