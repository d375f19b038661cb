//! Finds the actions of a `main` program that might go around its output buffer.
//!
//! The buffer takes what `echo`, `print!` and `println!` write. It must be emptied before any other
//! code that may write, read or exit, and that includes all code that cannot be seen.

use crate::source::Source;
use crate::spec::Spec;
use crate::syntax::code::rust::is_standard_macro;
use crate::syntax::code::{self, Kind, Language, Token};
use std::collections::HashSet;

const KEYWORDS: &str =
    "as break continue else false for if in let loop match mut return true while";

fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

const RISKS: &str = "stdout stdin exit abort Command File OpenOptions fs net os thread panic_any \
    set_hook take_hook unsafe extern include mod super crate Print Println";

/// What any code may name without an import.
const STANDARD: &str = "std core alloc self Self lex drop fn pub impl dyn move where let macro_rules \
    derive allow cfg inline repr bool char str f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 \
    usize Box Clone Default From Into Iterator Option Result String ToString TryFrom Vec static src";

/// The names of the items that code declares, and of what it imports.
fn declared<'t>(code: &[Token<'t>]) -> [HashSet<&'t str>; 2] {
    let declares = |word| is_among(word, "fn let mut const static struct enum union type trait");
    let names = code.windows(3).filter_map(|words| match [0, 1].map(|at| words[at].text) {
        ["macro_rules", "!"] => Some(words[2].text),
        [keyword, name] => declares(keyword).then_some(name),
    });
    let statements = code.split(|token| token.text == ";");
    let imports =
        statements.flat_map(|statement| statement.iter().skip_while(|it| it.text != "use").skip(2));
    [names.collect(), imports.map(|token| token.text).collect()]
}

/// Whether the code itself may bypass the buffer, or calls something that is not `known`.
fn is_risky(code: &[Token<'_>], known: &dyn Fn(&str) -> bool) -> bool {
    let text = |at: usize| code.get(at).map_or("", |token| token.text);
    (0..code.len()).filter(|&at| code[at].kind == Kind::Word).any(|at| {
        let (before, word, after) = (text(at.wrapping_sub(1)), text(at), text(at + 1));
        let is_member = before == "."
            || before == "::"
                && text(at.wrapping_sub(2))
                    .starts_with(|it: char| it == '>' || it == '_' || it.is_alphanumeric())
                && text(at - 2) != "use";
        let is_macro = after == "!" && text(at + 2) != "=";
        let is_called =
            after == "(" && !word.starts_with(char::is_uppercase) || after == "::" || is_macro;
        // A function may also be passed by its name, as in `.map(name)`.
        let is_passed = before == "("
            && after == ")"
            && text(at.wrapping_sub(3)) == "."
            && word.starts_with(char::is_lowercase);
        is_among(word, RISKS)
            || is_member && is_macro
            || !is_member && (is_called || is_passed) && !known(word)
    })
}

/// `helpers` is all the code outside the actions.
pub(super) fn find_bypasses(source: &Source, spec: &mut Spec, helpers: &[Token<'_>]) {
    let tokens = |span| code::code_tokens(&source.text, span, Language::Rust);
    let ([items, imports], name) = (declared(helpers), spec.name.clone());
    let is_standard = |word: &str| {
        is_standard_macro(word) || is_among(word, KEYWORDS) || is_among(word, STANDARD)
    };
    let is_known = |word: &str| {
        is_standard(word)
            || items.contains(word)
            || imports.contains(word)
            || word.starts_with(&name)
    };
    // Only what follows the macros' definitions can print to the buffer, and those follow any attributes.
    let heads = spec
        .code
        .top
        .iter()
        .chain(spec.code.before.iter().filter(|_| spec.code.has_attributes(&source.text)));
    let prints_early =
        heads.flat_map(|&span| tokens(span)).any(|it| matches!(it.text, "print" | "println"));
    let state = spec.state_type.as_ref().map(ToString::to_string).unwrap_or_default();
    let state = code::rust_tokens(&state);
    let is_state_foreign = is_risky(&state, &is_known)
        || !state.iter().any(|it| it.text == "std")
            && state.iter().any(|it| it.kind == Kind::Word && !is_known(it.text));
    let are_helpers_risky = prints_early || is_risky(helpers, &is_known);
    // These run without any action's naming them.
    spec.code.defeats_buffering = are_helpers_risky
        && (!spec.code.locals.is_empty() || helpers.iter().any(|it| it.text == "Drop"));
    for action in spec.actions.iter_mut().chain(&mut spec.pre_action) {
        let code = tokens(action.span);
        let own = &declared(&code)[0];
        let names = |holds: &dyn Fn(&str) -> bool| {
            code.iter().any(|it| it.kind == Kind::Word && holds(it.text))
        };
        action.effects.bypasses_buffer =
            is_risky(&code, &|word| is_known(word) || own.contains(word))
                || are_helpers_risky
                    && names(&|word| {
                        word != "lex" && (items.contains(word) || imports.contains(word))
                    })
                || is_state_foreign && names(&|word| word == "state");
    }
}
