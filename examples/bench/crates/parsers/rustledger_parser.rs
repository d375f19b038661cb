fn each(text: &str, visit: &mut impl Visit) {
    visit.item(&crate::logos_lexer::tokenize(text));
}

fn parse(text: &str, visit: &mut impl Visit) {
    let parsed = crate::parse(text);
    visit.item(&(parsed.directives.len(), parsed.errors));
}
