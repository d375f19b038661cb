#[path = "$SRC/lexer/mod.rs"]
mod lexer;
use cynic_parser::Span;
mod parser {
    #[derive(Debug)]
    pub enum AdditionalErrors {
        Lexical(crate::lexer::LexicalError),
    }
}

fn each(text: &str, visit: &mut impl Visit) {
    visit.all(lexer::Lexer::new(text));
}
