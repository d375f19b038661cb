#[path = "$SRC/lex.rs"]
mod lex;

fn each(text: &str, visit: &mut impl Visit) {
    lex::Lexer::new(text).spanned().for_each(|item| visit.item(item));
}
