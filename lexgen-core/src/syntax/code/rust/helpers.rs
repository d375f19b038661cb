//! Reads the code outside the actions of a `.l` file.

use super::reader::Reader;
use crate::spec::{CallKind, Effects, Functions, Method};
use crate::syntax::code::ModeNames;
use syn::Stmt;

/// The effects and the functions of the code outside the actions. `lexer_type` is the lexer's name.
pub fn read_helpers<'s>(
    statements: impl Iterator<Item = &'s mut Stmt>,
    lexer_type: &str,
    modes: &ModeNames,
) -> (Effects, Functions) {
    let mut reader = Reader::for_helpers(lexer_type, modes);
    let read = Effects::of(reader.read(statements));

    // This code may know the lexer by any name, so a method counts whatever it is called on.
    let mut methods = read.methods;
    let method_calls = read.tree.calls().filter(|call| call.kind == CallKind::Method);
    methods.extend(method_calls.filter_map(|call| Method::named(&call.name)));
    // Nearly any type has one of these, so they tell nothing.
    methods.retain(|method| !matches!(method, Method::Next | Method::Peek | Method::Clone));

    let effects = Effects { methods, mentioned_modes: read.mentioned_modes, ..Effects::default() };
    (effects, Functions::new(reader.functions))
}
