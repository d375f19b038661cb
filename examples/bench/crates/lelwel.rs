#[path = "$SRC/frontend/lexer.rs"]
mod lexer;
mod frontend {
    pub mod parser {
        pub use logos::Span;
        //@ frontend/parser.rs pub type Diagnostic
    }
}

fn each(text: &str, visit: &mut impl Visit) {
    visit.item(&lexer::tokenize(text, &mut Vec::new()));
}
