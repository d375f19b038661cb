fn each(text: &str, visit: &mut impl Visit) {
    visit.all(<crate::lex::Token as logos::Logos>::lexer(text).spanned());
}

fn parse(text: &str, visit: &mut impl Visit) {
    visit.item(&crate::parse("file.proto", text));
}
