include!("$SRC/lib.rs");

fn each(text: &str, visit: &mut impl Visit) {
    Lexer::new(text).for_each(|item| visit.item(item));
}
