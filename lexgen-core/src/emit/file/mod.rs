//! Writes a lexer as a Rust file. The user's code stands on the same lines as in the spec, so that
//! the compiler's errors and a panic's location can be read as places in that.

mod conversions;
mod one_line;
mod page;
mod placement;

use super::{Splice, generate};
use crate::compile::Automaton;
use crate::source::Source;
use crate::spec::captures::Capture;
use crate::spec::{Action, ActionId, Spec};
use proc_macro2::TokenStream;
use std::collections::HashSet;

pub const MARK: &str = "@generated";

pub fn write(source: &Source, spec: &Spec, automaton: &Automaton) -> String {
    let generated = generate(spec, automaton, &mut AsText::new(source, spec));
    let name = without_folder(&source.name);
    let header = format!("{MARK} by lexgen from {name}. Edit that file, not this one.");
    let placed = placement::place(source, spec, &generated.frame, &header);

    let mut parts = Vec::new();
    for part in [&placed.page, &placed.overflow, &generated.api, &generated.module] {
        let part = part.trim_matches('\n');
        if !part.is_empty() {
            parts.push(part);
        }
    }
    parts.join("\n\n") + "\n"
}

/// The folder would make the output depend on where it was built.
fn without_folder(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or_default()
}

/// Puts the user's code into the templates as text.
struct AsText<'t> {
    source: &'t Source,
    spec: &'t Spec,
    /// Rules that share an action with captures have a copy each, and only the first is placed.
    is_first_copy: Vec<bool>,
}

impl<'t> AsText<'t> {
    fn new(source: &'t Source, spec: &'t Spec) -> Self {
        let mut starts = HashSet::new();
        let is_first_copy =
            spec.actions.iter().map(|action| starts.insert(action.span.start)).collect();
        AsText { source, spec, is_first_copy }
    }

    /// The pre-action stands on an option's line. It cannot stay there if it needs the local
    /// variables, or if it would precede what has to come first in the file.
    fn is_pre_action_placed(&self) -> bool {
        let code = &self.spec.code;
        let start = self.spec.pre_action.as_ref().map_or(0, |action| action.span.start);
        code.locals.is_empty()
            && !code.has_attributes(&self.source.text)
            && code.top.iter().all(|block| block.start < start)
    }
}

impl Splice for AsText<'_> {
    fn tokens(&mut self, tokens: &TokenStream) -> String {
        one_line::as_written(tokens)
    }

    /// An action that is not placed may have to share a line of the spec.
    fn action(&mut self, action: &Action) -> String {
        let converted = conversions::convert(self.source, self.spec, action);
        format!(" /* line {} */ {} ", action.line, one_line::user_code(&converted.text))
    }

    fn mention(&self, capture: &Capture) -> String {
        format!(" let _ = {};", capture.binding)
    }

    fn is_placed(&self, id: Option<ActionId>) -> bool {
        match id {
            Some(id) => self.is_first_copy[id],
            None => self.is_pre_action_placed(),
        }
    }
}
