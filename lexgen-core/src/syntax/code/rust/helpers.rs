//! Reads the code outside the actions: that of a `.l` file, or the Rust file around a `lexer!`.

use super::reader::Reader;
use crate::diagnostic::Span;
use crate::spec::{Budget, CallKind, Effects, Function, Functions, Method, Spec, Tree};
use crate::syntax::code::{ModeNames, check_depth, rust_tokens};
use proc_macro2::TokenStream;
use syn::Stmt;
use syn::parse::{ParseStream, Parser};

/// The effects and the functions of the code outside the actions. `locals` run on each call of
/// `next`, and `lexer_type` is the lexer's name.
pub fn read_helpers<'s>(
    items: impl Iterator<Item = &'s mut Stmt>,
    locals: &mut [Stmt],
    lexer_type: &str,
    modes: &ModeNames,
) -> (Effects, Functions) {
    let mut reader = Reader::for_helpers(lexer_type, modes);
    let read = Effects::of(Tree::Sequence(vec![reader.read(items), reader.read(&mut *locals)]));

    // The definitions among the locals have been read as functions, and do not run where they stand.
    let statements = locals.iter_mut().filter(|statement| !matches!(statement, Stmt::Item(_)));
    reader.functions.push(Function {
        name: Functions::BETWEEN_ACTIONS.to_owned(),
        body: Reader::for_action("lex", modes).read(statements),
        lexer_parameters: Vec::new(),
    });

    // This code may know the lexer by any name, so a method counts whatever it is called on.
    let mut methods = read.methods;
    let method_calls = read.tree.calls().filter(|call| call.kind == CallKind::Method);
    methods.extend(method_calls.filter_map(|call| Method::named(&call.name)));
    // Nearly any type has one of these, so they tell nothing.
    methods.retain(|method| !matches!(method, Method::Next | Method::Peek | Method::Clone));

    let effects = Effects { methods, mentioned_modes: read.mentioned_modes, ..Effects::default() };
    (effects, Functions::new(reader.functions, false))
}

/// Follows the actions of a `lexer!` into the functions of the file around it, which only the tools
/// can see. If the file does not parse, the calls stay unknown.
pub fn follow_helpers_in(file: &str, spec: &mut Spec) {
    let has_helpers = spec.all_effects().any(|effects| effects.uses_helpers);
    if !has_helpers || check_depth(&rust_tokens(file), Span::default()).is_err() {
        return;
    }
    let Ok(mut items) = parse_statements(file) else { return };
    let modes = ModeNames::new(&spec.modes);
    let (_, functions) = read_helpers(items.iter_mut(), &mut [], &spec.name, &modes);
    let budget = Budget::default();
    for action in spec.actions.iter_mut().chain(&mut spec.pre_action) {
        functions.inline_into(&mut action.effects, &budget);
    }
    spec.code.functions = functions;
}

/// Parses statements and items, which may follow inner attributes. Their depth must have been checked.
pub fn parse_statements(text: &str) -> syn::Result<Vec<Stmt>> {
    let statements = |input: ParseStream<'_>| {
        syn::Attribute::parse_inner(input)?;
        syn::Block::parse_within(input)
    };
    statements.parse2(text.parse::<TokenStream>()?)
}
