//! Reads the C of a flex file, so that the tools can follow its actions.
//!
//! The code is never compiled here, and its headers are out of sight. So each step accepts anything:
//! `preprocessor` sets the directives aside, `statements` parses the rest, and `reader` makes the
//! tree of effects. `definitions` finds the file's functions and macros.

mod definitions;
mod preprocessor;
mod reader;
pub mod statements;

use super::{ModeNames, Token};
use crate::spec::{Call, CallKind, Effects, Functions, Method};
use definitions::Definition;
use preprocessor::Preprocessed;

/// A name that flex gives its actions.
pub struct FlexName {
    /// The method of our lexer that does the same, or comes closest.
    pub method: Method,
    /// How to write it in Rust.
    pub in_rust: &'static str,
}

const FLEX_NAMES: &[(&str, Method, &str)] = &[
    ("BEGIN", Method::Begin, "lex.begin(MODE)"),
    ("ECHO", Method::Echo, "lex.echo()"),
    ("REJECT", Method::Reject, "return lex.reject()"),
    ("YY_AT_BOL", Method::AtLineStart, "lex.at_line_start()"),
    ("YY_START", Method::Mode, "lex.mode()"),
    ("unput", Method::Less, "lex.less(n)"),
    ("yy_pop_state", Method::Pop, "lex.pop()"),
    ("yy_push_state", Method::Push, "lex.push(MODE)"),
    ("yy_set_bol", Method::SetLineStart, "lex.set_line_start(true)"),
    ("yy_top_state", Method::Top, "lex.top()"),
    ("yyextra", Method::State, "lex.state"),
    ("yyinput", Method::NextChar, "lex.next_char()"),
    ("yyleng", Method::Text, "lex.text().len()"),
    ("yyless", Method::Less, "lex.less(n)"),
    ("yylineno", Method::LineColumn, "lex.line_column().0"),
    ("yylval", Method::Text, "Token::Name(value)"),
    ("yymore", Method::More, "lex.more()"),
    ("yyterminate", Method::Terminate, "lex.terminate()"),
    ("yytext", Method::Text, "lex.text()"),
];

impl FlexName {
    pub fn find(word: &str) -> Option<FlexName> {
        let &(_, method, in_rust) = FLEX_NAMES.iter().find(|(name, ..)| *name == word)?;
        Some(FlexName { method, in_rust })
    }
}

/// flex puts these macros into every action, if the file defines them.
const HOOKS: [&str; 3] = ["YY_USER_ACTION", "YY_USER_INIT", "YY_BREAK"];

/// The effects of an action, but for its canonical spelling. The tokens include line breaks.
pub fn read_action(tokens: &[Token<'_>], functions: &Functions, modes: &ModeNames) -> Effects {
    let mut effects = Effects::of(reader::whole(&Preprocessed::new(tokens), modes));
    effects.helpers_methods = functions.methods_reached_from(&effects.tree);
    for hook in HOOKS {
        effects.helpers_methods.extend(functions.methods_of(hook));
    }
    effects.uses_macros = effects.tree.calls().any(|call| is_from_header(call, functions));
    effects
}

/// Whether the call seems to be of a macro from a header, which is all that could reach the scanner
/// unseen. Macros are written in capitals.
fn is_from_header(call: &Call, functions: &Functions) -> bool {
    call.kind == CallKind::Function
        && !call.name.contains(char::is_lowercase)
        && call.name != "YY_FATAL_ERROR"
        && functions.bodies(&call.name).is_empty()
}

/// The effects and the functions of the code outside the actions. `locals` is the part of it that
/// stands before the first rule. The tokens include line breaks.
pub fn read_helpers(
    tokens: &[Token<'_>],
    locals: &[Token<'_>],
    modes: &ModeNames,
) -> (Effects, Functions) {
    let file = Preprocessed::new(tokens);
    let mut bodies = Vec::new();
    for Definition { name, body } in definitions::find(&file) {
        bodies.push((name.to_owned(), reader::body(body, &file, modes)));
    }
    // This code runs on each call of `yylex`, and so it counts as a hook.
    bodies.push((HOOKS[0].to_owned(), reader::whole(&Preprocessed::new(locals), modes)));

    let read = Effects::of(reader::unparsed(tokens, modes));
    let effects = Effects {
        methods: read.methods,
        mentioned_modes: read.mentioned_modes,
        ..Effects::default()
    };
    (effects, Functions::new(bodies))
}
