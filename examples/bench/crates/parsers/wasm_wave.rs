fn each(text: &str, visit: &mut impl Visit) {
    visit.all(crate::lex::Lexer::new(text).spanned());
}

fn parse(text: &str, visit: &mut impl Visit) {
    for call in text.split_inclusive(";\n") {
        let call = call.trim_end().trim_end_matches(';');
        visit.item(&crate::untyped::UntypedFuncCall::parse(call).err());
    }
}
