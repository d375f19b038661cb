//! The functions that a spec's file defines, and what actions reach through them.
//!
//! Each function first gets the facts that its own body shows. These are then passed up to its
//! callers. A function takes each fact only once, so recursion ends.

mod inlining;

use super::{Argument, Call, CallKind, Mention, Method, MethodKind, ModeId, Tree};
use std::collections::{BTreeMap, BTreeSet};

/// After a call of one of these, no more input is lexed.
const STOPS: &[&str] = &[
    "YY_FATAL_ERROR",
    "abort",
    "exit",
    "panic",
    "panic_any",
    "resume_unwind",
    "throw",
    "todo",
    "unimplemented",
    "unreachable",
];

/// With these, C takes input by itself, or has other input lexed.
const C_INPUT_FUNCTIONS: &[&str] = &[
    "YY_FLUSH_BUFFER",
    "input",
    "yy_flush_buffer",
    "yy_scan_buffer",
    "yy_scan_bytes",
    "yy_scan_string",
    "yy_switch_to_buffer",
    "yypop_buffer_state",
    "yypush_buffer_state",
    "yyrestart",
];

/// One definition of a function or of a Rust macro.
pub struct Function {
    pub name: String,
    pub body: Tree,
    /// These are the positions of the parameters that have the lexer's type.
    pub lexer_parameters: Vec<usize>,
}

/// Something that code may do, itself or through the functions that it calls.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fact {
    Calls(Method),
    /// It runs code that the file does not have, and that may well change the mode.
    RunsUnseenCode,
    /// It reads or replaces the scanner's input, as only C can.
    TakesInput,
    /// It ends the program, or throws.
    Stops,
}

#[derive(Default)]
pub struct Functions {
    /// A name may have several definitions: on different types, or in the branches of an `#if`.
    by_name: BTreeMap<String, Vec<Function>>,
    facts: BTreeMap<String, BTreeSet<Fact>>,
    is_c: bool,
}

impl Functions {
    /// This names the statements that run before each action.
    pub const BEFORE_ACTION: &str = "(before an action)";
    /// This names those that run before some actions and not before others.
    pub const BETWEEN_ACTIONS: &str = "(between actions)";

    pub fn new(definitions: Vec<Function>, is_c: bool) -> Self {
        let mut functions = Functions { is_c, ..Functions::default() };
        for definition in definitions {
            functions.by_name.entry(definition.name.clone()).or_default().push(definition);
        }
        functions.facts = functions.facts_by_name();
        functions
    }

    fn facts_by_name(&self) -> BTreeMap<String, BTreeSet<Fact>> {
        // Note each function's own facts, and who calls it. Many a function stops on some rare
        // error, so that fact counts only where it holds on every run.
        let mut pending: Vec<(&str, Fact)> = Vec::new();
        let mut callers: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
        let mut certain_callers: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
        for Function { name, body, .. } in self.by_name.values().flatten() {
            for fact in self.own_facts(body) {
                pending.push((name, fact));
            }
            for call in body.calls().filter(|call| call.takes_lexer) {
                callers.entry(&call.name).or_default().insert(name);
            }
            for call in body.unconditional_calls() {
                certain_callers.entry(&call.name).or_default().insert(name);
                if STOPS.contains(&call.name.as_str()) {
                    pending.push((name, Fact::Stops));
                }
            }
        }

        // Pass each fact up to the callers.
        let mut facts: BTreeMap<String, BTreeSet<Fact>> = BTreeMap::new();
        while let Some((name, fact)) = pending.pop() {
            if facts.entry(name.to_owned()).or_default().insert(fact) {
                let callers = if fact == Fact::Stops { &certain_callers } else { &callers };
                for &caller in callers.get(name).into_iter().flatten() {
                    pending.push((caller, fact));
                }
            }
        }
        facts
    }

    /// The facts that code shows without a look into its callees, but for `Fact::Stops`.
    fn own_facts(&self, code: &Tree) -> BTreeSet<Fact> {
        let mut facts: BTreeSet<Fact> = code.methods().map(Fact::Calls).collect();
        let is_from_header = |call: &Call| {
            let passes_mode = call.arguments.iter().any(|it| matches!(it, Argument::Mode(_)));
            let is_suspect = call.kind == CallKind::Macro || passes_mode;
            is_suspect && self.definitions(&call.name).is_empty()
        };
        if self.is_c && code.calls().any(is_from_header) || !self.is_c && self.leaks_lexer(code) {
            facts.insert(Fact::RunsUnseenCode);
        }
        let takes_input = |call: &Call| {
            // `input` is also a common name for a variable.
            let is_called = call.kind == CallKind::Function || call.name.starts_with("YY_");
            is_called && C_INPUT_FUNCTIONS.contains(&call.name.as_str())
        };
        if self.is_c && code.calls().any(takes_input) {
            facts.insert(Fact::TakesInput);
        }
        facts
    }

    /// Whether Rust lets the lexer go anywhere but to a parameter by which it can be followed.
    fn leaks_lexer(&self, code: &Tree) -> bool {
        let mut mention_count = 0;
        let mut followed_count = 0;
        for node in code.nodes() {
            match node {
                Tree::Unknown => return true,
                Tree::Mention(Mention::Lexer) => mention_count += 1,
                Tree::Call(call) => followed_count += self.count_followed_lexers(call),
                _ => {}
            }
        }
        mention_count > followed_count
    }

    fn count_followed_lexers(&self, call: &Call) -> usize {
        let is_followed = |&position: &usize| {
            call.arguments[position] == Argument::Lexer
                && self.callees(call).any(|callee| callee.lexer_parameters.contains(&position))
        };
        (0..call.arguments.len()).filter(is_followed).count()
    }

    fn definitions(&self, name: &str) -> &[Function] {
        self.by_name.get(name).map_or(&[], Vec::as_slice)
    }

    /// The definitions that a call may mean. In Rust, a namesake that takes no lexer is not one.
    fn callees(&self, call: &Call) -> impl Iterator<Item = &Function> {
        let fits = |callee: &&Function| {
            let is_lexer =
                |&position: &usize| call.arguments.get(position) == Some(&Argument::Lexer);
            self.is_c || callee.lexer_parameters.iter().any(is_lexer)
        };
        self.definitions(&call.name).iter().filter(fits)
    }

    fn facts_of(&self, name: &str) -> impl Iterator<Item = Fact> {
        self.facts.get(name).into_iter().flatten().copied()
    }

    /// The lexer's methods that a call of this name may lead to.
    fn methods_of(&self, name: &str) -> impl Iterator<Item = Method> {
        self.facts_of(name).filter_map(|fact| match fact {
            Fact::Calls(method) => Some(method),
            _ => None,
        })
    }

    fn changes_mode(&self, name: &str) -> bool {
        self.methods_of(name).any(|method| method.kind() == MethodKind::ChangesMode)
    }

    /// The lexer's methods that an action may reach through the file's functions.
    pub fn methods_reached_from(&self, action: &Tree) -> BTreeSet<Method> {
        let calls = action.calls().filter(|call| call.takes_lexer);
        let mut names: Vec<&str> = calls.map(|call| call.name.as_str()).collect();
        if self.is_c {
            names.extend([Self::BEFORE_ACTION, Self::BETWEEN_ACTIONS]);
        }
        names.into_iter().flat_map(|name| self.methods_of(name)).collect()
    }

    /// All that an action may do, itself or through the file's functions.
    pub fn facts_about(&self, action: &Tree) -> BTreeSet<Fact> {
        let mut facts = self.own_facts(action);
        facts.extend(self.methods_reached_from(action).into_iter().map(Fact::Calls));
        for call in action.calls() {
            if STOPS.contains(&call.name.as_str()) {
                facts.insert(Fact::Stops);
            }
            // A macro of another file may name the action's `lex` by itself.
            if call.kind == CallKind::Macro && !self.is_c {
                facts.insert(Fact::RunsUnseenCode);
            }
            let is_reached = |fact: &Fact| call.takes_lexer || *fact == Fact::Stops;
            facts.extend(self.facts_of(&call.name).filter(is_reached));
        }
        facts
    }

    /// Tells what the functions that none of these actions leads to, such as `main`, do with modes.
    pub fn outside_of<'a>(&'a self, actions: impl Iterator<Item = &'a Tree>) -> OutsideUse {
        let mut reached: BTreeSet<&str> = BTreeSet::new();
        let mut pending: Vec<&Call> = actions.flat_map(Tree::calls).collect();
        while let Some(call) = pending.pop() {
            if call.takes_lexer && reached.insert(&call.name) {
                pending.extend(self.callees(call).flat_map(|callee| callee.body.calls()));
            }
        }

        let mut outside = OutsideUse::default();
        for function in self.by_name.values().flatten() {
            if reached.contains(function.name.as_str()) {
                continue;
            }
            // Rust may know the lexer by any name here, so a method counts whatever it is called on.
            let is_change = |call: &Call| {
                let method = Method::named(&call.name);
                call.kind == CallKind::Method
                    && method.is_some_and(|method| method.kind() == MethodKind::ChangesMode)
            };
            outside.changes_mode |= self.changes_mode(&function.name)
                || !self.is_c && function.body.calls().any(is_change);
            for node in function.body.nodes() {
                if let Tree::Mention(Mention::Mode { mode, .. }) = node {
                    outside.mentioned_modes.insert(*mode);
                }
            }
        }
        outside
    }
}

/// What the file's code does with modes, other than on behalf of an action.
#[derive(Default)]
pub struct OutsideUse {
    pub changes_mode: bool,
    pub mentioned_modes: BTreeSet<ModeId>,
}
