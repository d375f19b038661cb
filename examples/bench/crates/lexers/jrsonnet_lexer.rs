include!("$SRC/lib.rs");

fn each(text: &str, visit: &mut impl Visit) {
    visit.all(Lexer::new(text));
}
