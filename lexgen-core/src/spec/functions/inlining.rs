//! Puts the body of each function that changes the mode in place of its calls.
//!
//! A parameter that is given a mode becomes that mode. Where a call cannot be inlined, because it
//! is recursive or a limit is passed, a change to an unknown mode stands for it.

use super::Functions;
use crate::spec::{Argument, Budget, Call, CallKind, Effects, Method, Tree};

/// This counts the levels of the tree that is being built, so that no fold over it runs out of stack.
const MAX_DEPTH: usize = 1000;

const UNKNOWN_CHANGE: Tree = Tree::Method { method: Method::Begin, mode: Argument::Other };

impl Functions {
    /// Gives an action the mode changes that it makes through the file's functions.
    pub fn inline_into(&self, action: &mut Effects, budget: &Budget) {
        let has_hooks =
            self.changes_mode(Self::BEFORE_ACTION) || self.changes_mode(Self::BETWEEN_ACTIONS);
        if !has_hooks && !action.tree.calls().any(|call| self.call_changes_mode(call)) {
            return;
        }
        budget.begin_piece();
        let mut inliner = Inliner { functions: self, budget, active: Vec::new(), depth: 0 };
        let mut steps = Vec::new();
        if self.changes_mode(Self::BETWEEN_ACTIONS) {
            steps.push(UNKNOWN_CHANGE.optional());
        }
        if self.changes_mode(Self::BEFORE_ACTION) {
            steps.push(inliner.hook());
        }
        steps.push(inliner.inline(&action.tree, &[]));

        let followed = Tree::Sequence(steps);
        action.mode_changes = followed.unconditional_mode_changes();
        action.inlined = Some(followed);
    }

    fn call_changes_mode(&self, call: &Call) -> bool {
        call.takes_lexer && self.changes_mode(&call.name)
    }
}

struct Inliner<'i> {
    functions: &'i Functions,
    budget: &'i Budget,
    /// The bodies of these functions are being inlined.
    active: Vec<&'i str>,
    depth: usize,
}

impl<'i> Inliner<'i> {
    /// Copies the flow and the mode changes of code whose parameters have these `arguments`.
    fn inline(&mut self, code: &'i Tree, arguments: &[Argument]) -> Tree {
        let is_in_function = !self.active.is_empty();
        if is_in_function && (self.depth > MAX_DEPTH || !self.budget.spend(1)) {
            return UNKNOWN_CHANGE;
        }
        self.depth += 1;
        let inlined = match code {
            Tree::Sequence(parts) => Tree::Sequence(self.inline_each(parts, arguments)),
            Tree::Choice(branches) => Tree::Choice(self.inline_each(branches, arguments)),
            Tree::Loop(body) => Tree::Loop(Box::new(self.inline(body, arguments))),
            Tree::Method { method, mode } => {
                Tree::Method { method: *method, mode: mode.given(arguments) }
            }
            Tree::Call(call) if self.functions.call_changes_mode(call) => {
                let callee = self.call(call, arguments);
                if call.is_optional { callee.optional() } else { callee }
            }
            Tree::Call(_) | Tree::Mention(_) => Tree::default(),
            Tree::Inlined(_) | Tree::Return(_) | Tree::Unknown => code.clone(),
        };
        self.depth -= 1;
        inlined
    }

    fn inline_each(&mut self, trees: &'i [Tree], arguments: &[Argument]) -> Vec<Tree> {
        let mut inlined = Vec::new();
        for tree in trees {
            inlined.push(self.inline(tree, arguments));
            if !self.active.is_empty() && self.budget.is_spent() {
                inlined.push(UNKNOWN_CHANGE);
                break;
            }
        }
        inlined
    }

    fn call(&mut self, call: &'i Call, outer_arguments: &[Argument]) -> Tree {
        // A function that is only named may be called at any time.
        if call.kind == CallKind::BareName || self.active.contains(&call.name.as_str()) {
            return UNKNOWN_CHANGE;
        }
        let arguments: Vec<Argument> =
            call.arguments.iter().map(|argument| argument.given(outer_arguments)).collect();
        let bodies = self.functions.callees(call).map(|callee| &callee.body);
        Tree::Inlined(Box::new(self.one_of(&call.name, bodies, &arguments)))
    }

    /// The code before each action is part of it, so a `return` there ends the action.
    fn hook(&mut self) -> Tree {
        let name = Functions::BEFORE_ACTION;
        let bodies = self.functions.definitions(name).iter().map(|hook| &hook.body);
        self.one_of(name, bodies, &[])
    }

    fn one_of(
        &mut self,
        name: &'i str,
        bodies: impl Iterator<Item = &'i Tree>,
        arguments: &[Argument],
    ) -> Tree {
        self.active.push(name);
        let mut branches = Vec::new();
        for body in bodies {
            branches.push(self.inline(body, arguments));
            if self.budget.is_spent() {
                branches.push(UNKNOWN_CHANGE);
                break;
            }
        }
        self.active.pop();
        if branches.is_empty() { UNKNOWN_CHANGE } else { Tree::Choice(branches) }
    }
}
