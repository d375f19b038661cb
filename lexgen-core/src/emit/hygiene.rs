//! Keeps generated code apart from the user's names.
//!
//! Most of a lexer is in its private module, which sees none of the user's items. The types that
//! name the user's own must stand outside it, since no module can see into a function. That code
//! follows three rules:
//!
//! - It names each item by a path through the private module, even `usize`.
//! - Its variables begin with `__`, which is reserved. `let input` would not bind a variable where
//!   the user has a constant, a static, a unit struct or a variant called `input`, and a macro's
//!   spans do not help against items.
//! - A name that users read, such as a public method's parameter, is first declared as an empty
//!   function in a block around its uses. That hides the user's item, and a variable may share its
//!   name with a function.

use super::template::Template;
use crate::spec::generics::mentions;
use crate::spec::{Action, Spec};
use proc_macro2::TokenStream;
use std::collections::BTreeSet;

/// Chooses the names of the public methods' parameters.
pub struct ParameterNames {
    /// This is all of the user's code that stands in the blocks around those methods.
    users_types: TokenStream,
}

impl ParameterNames {
    pub fn new(spec: &Spec) -> Self {
        let mut users_types = spec.generics.predicates.clone();
        for parameter in &spec.generics.parameters {
            users_types.extend(parameter.declaration.clone());
        }
        for written in [&spec.token_type, &spec.error_type, &spec.state_type] {
            users_types.extend(written.clone());
        }
        ParameterNames { users_types }
    }

    /// An item that the user's types need, as in `[u8; length]`, must not be hidden. The parameter
    /// then has a reserved name.
    pub fn spell(&self, name: &str) -> String {
        if mentions(&self.users_types, name) { format!("__{name}") } else { name.to_owned() }
    }
}

/// Writes the functions that hide the user's items of these names.
pub fn declarations(names: &BTreeSet<String>) -> String {
    let functions: Vec<String> = names.iter().map(|name| format!("fn {name}() {{}}")).collect();
    functions.join(" ")
}

/// Makes room for the variable `lex`, unless an action needs the user's item of that name.
pub fn describe_lexer_variable(spec: &Spec, template: &mut Template) {
    if spec.actions.iter().chain(&spec.pre_action).any(uses_item_named_lex) {
        template.set("lex", "__lex");
        template.set("lex_declaration", "");
    } else {
        template.set("lex", "lex");
        template.set("lex_declaration", "        fn lex() {}");
    }
}

fn uses_item_named_lex(action: &Action) -> bool {
    let renames_lexer = action.binding.as_ref().is_some_and(|name| !mentions(name, "lex"));
    renames_lexer && mentions(&action.body, "lex")
}
