#[path = "$SRC/lex.rs"]
mod lex;

fn each(text: &str, visit: &mut impl Visit) {
    visit.all(lex::Lexer::new(text).spanned());
}
