//@ lib.rs const MAX_MESSAGE_FIELD_NUMBER
#[path = "$SRC/error.rs"]
mod error;
#[path = "$SRC/lex/mod.rs"]
mod lex;
mod parse {
    //@ parse/mod.rs pub(crate) const MAX_MESSAGE_NESTING_DEPTH
}

fn each(text: &str, visit: &mut impl Visit) {
    let lexer = <lex::Token as logos::Logos>::lexer(text);
    visit.all(lexer.spanned());
}
