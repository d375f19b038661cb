//! Decides whether a `main` program may buffer its output.
//!
//! The buffer takes what `echo` writes, and what `print!` and `println!` write in an action. Any
//! other write to standard output would overtake it, and an exit would lose it. So a program buffers
//! only if all its code is in view and none of it can do either:
//!
//! - It names only what the file declares, and the parts of `std` that just compute.
//! - It has no `macro_rules!`, `mod`, `extern` or `unsafe`.
//! - It calls `print!` and `println!` only by those names, and only in actions.
//!
//! Every list here says what is allowed, so that a gap in one costs only speed.

use super::user_code::Parsed;
use crate::spec::Spec;
use crate::syntax::code::rust::is_standard_macro;
use crate::syntax::code::rust::names::Names;
use std::collections::HashSet;

const PRIMITIVES: &str =
    "bool char str f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize";

/// The modules of `std`, `core` and `alloc` that can neither write nor exit.
const HARMLESS_MODULES: &str = "any array ascii borrow boxed cell clone cmp collections convert \
    default env error fmt hash hint iter marker mem num ops option rc result slice string sync time vec";

/// What code may name without an import, besides the primitive types.
const PRELUDE: &str = "AsMut AsRef Box Clone Copy Debug Default DoubleEndedIterator Drop Eq Err \
    ExactSizeIterator Extend Fn FnMut FnOnce From FromIterator Hash Into IntoIterator Iterator None Ok \
    Option Ord PartialEq PartialOrd Result Self Send Sized Some String Sync ToOwned ToString TryFrom \
    TryInto Vec drop";

/// The generated types are called by the lexer's name with these endings.
const GENERATED_ENDINGS: [&str; 5] = ["", "Checkpoint", "Error", "ErrorKind", "Mode"];

/// Must be asked after the actions have been given their captures.
pub(super) fn may_buffer(spec: &Spec, parsed: &mut Parsed) -> bool {
    let mut before = Names::of(&mut parsed.sections.before);
    for written in [&spec.state_type, &spec.token_type, &spec.error_type].into_iter().flatten() {
        before.add_type(written);
    }
    let after = Names::of(&mut parsed.sections.after);
    let locals = Names::of(&mut parsed.sections.locals);

    // The items outside the actions see each other, and must not print.
    let mut scope = Scope::generated(spec);
    scope.declare_items(&before);
    scope.declare_items(&after);
    if !scope.allows(&before) || !scope.allows(&after) {
        return false;
    }

    // The code before the first rule shares its block with the actions.
    scope.may_print = true;
    scope.declare_items(&locals);
    scope.values.extend(locals.variables.iter().cloned());
    scope.values.insert("lex".to_owned());
    scope.values.extend(spec.modes.iter().map(|mode| mode.identifier().replace("r#", "")));
    for captures in spec.actions.iter().filter_map(|action| action.captures.as_ref()) {
        scope.values.extend(captures.list.iter().map(|capture| capture.name.clone()));
    }
    let mut actions = parsed.actions.iter_mut().map(|action| Names::of(&mut action.statements));
    scope.allows(&locals) && actions.all(|action| scope.allows(&action))
}

/// The names that a piece of code finds declared around it.
#[derive(Default)]
struct Scope {
    types: HashSet<String>,
    values: HashSet<String>,
    imported: HashSet<String>,
    /// Here `print!` and `println!` go through the buffer.
    may_print: bool,
}

impl Scope {
    fn generated(spec: &Spec) -> Self {
        let types = GENERATED_ENDINGS.iter().map(|ending| format!("{}{ending}", spec.name));
        Scope { types: types.collect(), ..Scope::default() }
    }

    fn declare_items(&mut self, code: &Names) {
        self.types.extend(code.types.iter().cloned());
        self.values.extend(code.values.iter().cloned());
        self.imported.extend(code.imported.iter().cloned());
    }

    fn allows(&self, code: &Names) -> bool {
        !code.is_incomplete
            && code.macros.iter().all(|path| self.allows_macro(path))
            && code.imports.iter().all(|path| self.allows_import(path, code))
            && code.paths.iter().all(|path| self.allows_path(path, code))
    }

    fn allows_macro(&self, path: &[String]) -> bool {
        let [name] = path else { return false };
        match name.as_str() {
            "print" | "println" => self.may_print,
            name => is_standard_macro(name) || name == "thread_local",
        }
    }

    /// An import cannot rest on an imported name, or else `use other_crate;` would vouch for itself.
    fn allows_import(&self, path: &[String], code: &Names) -> bool {
        is_harmless_in_std(path) || path.first().is_some_and(|first| self.has_type(first, code))
    }

    fn allows_path(&self, path: &[String], code: &Names) -> bool {
        let Some(first) = path.first() else { return false };
        let is_imported = self.imported.contains(first) || code.imported.contains(first);
        // A value cannot begin a longer path, so there its name would be that of a crate.
        let is_value = path.len() == 1 && self.has_value(first, code);
        is_imported || is_value || self.has_type(first, code) || is_harmless_in_std(path)
    }

    fn has_type(&self, name: &str, code: &Names) -> bool {
        self.types.contains(name)
            || code.types.contains(name)
            || is_among(name, PRIMITIVES)
            || is_among(name, PRELUDE)
    }

    fn has_value(&self, name: &str, code: &Names) -> bool {
        self.values.contains(name)
            || code.values.contains(name)
            || code.variables.contains(name)
            || name == "self"
    }
}

fn is_harmless_in_std(path: &[String]) -> bool {
    let path = path.strip_prefix(&[String::new()]).unwrap_or(path);
    let [library, module, ..] = path else { return false };
    matches!(library.as_str(), "std" | "core" | "alloc")
        && (is_among(module, HARMLESS_MODULES) || is_among(module, PRIMITIVES))
}

fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}
