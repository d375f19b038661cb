//! Reads the C of a flex file, so that the tools can follow its actions.
//!
//! The code is never compiled here, and its headers are out of sight. So each step accepts anything:
//! `preprocessor` sets the directives aside, `macros` expands the file's own macros, `statements`
//! parses the result, and `reader` and `expressions` make the tree of effects. `definitions` finds
//! the file's functions.

mod definitions;
mod expressions;
pub mod macros;
pub mod preprocessor;
mod reader;
pub mod statements;

use super::{Kind, ModeNames, Token};
use crate::diagnostic::Span;
use crate::spec::{Budget, Effects, Function, Functions, Method};
use expressions::Names;
use macros::Macros;
use preprocessor::Preprocessed;
use reader::Reader;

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
    ("YYSTATE", Method::Mode, "lex.mode()"),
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

/// flex puts these macros around the actions, if the file defines them.
const HOOKS: [(&str, &str); 3] = [
    ("YY_USER_ACTION", Functions::BEFORE_ACTION),
    ("YY_USER_INIT", Functions::BETWEEN_ACTIONS),
    ("YY_BREAK", Functions::BETWEEN_ACTIONS),
];

/// What has been read of all the C in a file.
pub struct File {
    /// Each action has its effects here, but for its canonical spelling and its helpers.
    pub actions: Vec<Effects>,
    /// These are the methods and the modes that any code outside the actions names.
    pub outside: Effects,
    pub functions: Functions,
}

/// `helpers` is all the code outside the actions, and `locals` is the part of it that stands before
/// the first rule. The tokens include line breaks.
pub fn read_file<'t>(
    helpers: &[Token<'t>],
    locals: &[Token<'t>],
    actions: &[Vec<Token<'t>>],
    modes: &'t ModeNames,
) -> File {
    let outside = Effects::of(Names { modes, parameters: &[] }.unparsed(helpers));
    let helpers = Preprocessed::new(helpers);
    let locals = Preprocessed::new(locals);
    let actions: Vec<Preprocessed<'t>> =
        actions.iter().map(|tokens| Preprocessed::new(tokens)).collect();
    let definitions = definitions::find(&helpers.code);

    // An action may define a macro too, for the code after it.
    let pieces: Vec<&Preprocessed<'t>> = [&helpers].into_iter().chain(&actions).collect();
    let function_names = definitions.iter().map(|definition| definition.name);
    let macros = Macros::new(&pieces, modes.all().chain(function_names));
    let reader = Reader { modes, macros: &macros, budget: Budget::default() };

    // The actions are read first, since the budget matters most to them.
    let action_trees = actions.iter().map(|action| reader.read(&action.code, action, 0, &[]));
    let action_effects = action_trees.map(Effects::of).collect();

    let mut functions = Vec::new();
    let mut define = |name: &str, body| {
        functions.push(Function { name: name.to_owned(), body, lexer_parameters: Vec::new() });
    };
    for definition in &definitions {
        let start = definition.body[0].span.start;
        let parameters = definition.constant_parameters();
        define(definition.name, reader.read(definition.body, &helpers, start, &parameters));
    }
    define(Functions::BETWEEN_ACTIONS, reader.read(&locals.code, &locals, 0, &[]));
    let first_token = actions.iter().find_map(|action| action.code.first());
    let rules_start = first_token.map_or(usize::MAX, |token| token.span.start);
    for (hook, name) in HOOKS {
        if macros.is_defined(hook, rules_start) {
            let span = Span::new(rules_start, rules_start);
            let call = [Token { kind: Kind::Word, text: hook, span }];
            define(name, reader.read(&call, &Preprocessed::default(), 0, &[]));
        }
    }

    File {
        actions: action_effects,
        outside: Effects {
            methods: outside.methods,
            mentioned_modes: outside.mentioned_modes,
            ..Effects::default()
        },
        functions: Functions::new(functions, true),
    }
}
