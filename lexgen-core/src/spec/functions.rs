//! The functions and macros that a `.l` file defines, and what actions reach through them.

use super::{Method, Tree};
use std::collections::{BTreeMap, BTreeSet};

#[derive(Default)]
pub struct Functions {
    by_name: BTreeMap<String, Function>,
}

#[derive(Default)]
struct Function {
    /// A name may have several bodies: on different types, or in the branches of an `#if`.
    bodies: Vec<Tree>,
    /// The lexer's methods that it calls, itself or through other functions of the file.
    methods: BTreeSet<Method>,
}

impl Functions {
    /// Takes each function's name and body.
    pub fn new(definitions: Vec<(String, Tree)>) -> Self {
        // Note the methods that each function calls itself, and who hands it the lexer.
        let mut pending: Vec<(&str, Method)> = Vec::new();
        let mut callers: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
        for (name, body) in &definitions {
            for method in body.methods() {
                pending.push((name, method));
            }
            for call in body.calls().filter(|call| call.takes_lexer) {
                callers.entry(&call.name).or_default().insert(name);
            }
        }

        // Pass each method up to the callers. A function takes it only once, so recursion ends.
        let mut by_name: BTreeMap<String, Function> = BTreeMap::new();
        while let Some((name, method)) = pending.pop() {
            let is_new = by_name.entry(name.to_owned()).or_default().methods.insert(method);
            if is_new {
                for &caller in callers.get(name).into_iter().flatten() {
                    pending.push((caller, method));
                }
            }
        }

        for (name, body) in definitions {
            by_name.entry(name).or_default().bodies.push(body);
        }
        Functions { by_name }
    }

    /// The bodies that the file gives this name, which are none if it is defined elsewhere.
    pub fn bodies(&self, name: &str) -> &[Tree] {
        self.by_name.get(name).map_or(&[], |function| &function.bodies)
    }

    /// The lexer's methods that a call of this name may lead to.
    pub fn methods_of(&self, name: &str) -> impl Iterator<Item = Method> {
        self.by_name.get(name).into_iter().flat_map(|function| function.methods.iter().copied())
    }

    /// The lexer's methods that this code may reach through the file's functions.
    pub fn methods_reached_from(&self, code: &Tree) -> BTreeSet<Method> {
        let calls = code.calls().filter(|call| call.takes_lexer);
        calls.flat_map(|call| self.methods_of(&call.name)).collect()
    }
}
