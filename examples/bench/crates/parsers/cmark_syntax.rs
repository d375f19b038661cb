fn each(text: &str, visit: &mut impl Visit) {
    visit.all(<crate::languages::Rust as logos::Logos>::lexer(text).spanned());
}

fn parse(text: &str, visit: &mut impl Visit) {
    let mut html = String::new();
    crate::highlight::<crate::languages::Rust>(text, &mut html);
    visit.item(&html);
}
