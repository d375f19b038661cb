#[path = "$SRC"]
mod published {
    pub mod lexer;
    mod types {
        pub use beancount_parser_lima::types::*;
        pub type Span_ = std::ops::Range<usize>;
    }
}

fn each(text: &str, visit: &mut impl Visit) {
    visit.all(published::lexer::lex(text));
}
