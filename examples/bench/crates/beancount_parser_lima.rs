#[path = "$SRC/lexer.rs"]
mod lexer;
use beancount_parser_lima::types;

fn each(text: &str, visit: &mut impl Visit) {
    lexer::bare_lex(text).for_each(|item| visit.item(item));
}
