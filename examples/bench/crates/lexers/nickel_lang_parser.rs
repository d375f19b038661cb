#[path = "$SRC/lexer.rs"]
mod lexer;
mod ast {
    //@ ast/mod.rs pub type Number
}
mod error {
    use std::ops::Range;
    //@ error.rs pub enum LexicalError
}
mod utils {
    use crate::ast::Number;
    use malachite::{Integer, base::num::conversion::traits::*};
    pub struct ParseNumberError;
    //@ utils.rs pub fn parse_number_sci
    //@ utils.rs pub fn parse_number_base
}

fn each(text: &str, visit: &mut impl Visit) {
    visit.all(lexer::Lexer::new(text));
}
