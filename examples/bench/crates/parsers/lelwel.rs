fn each(text: &str, visit: &mut impl Visit) {
    visit.item(&crate::frontend::lexer::tokenize(text, &mut Vec::new()));
}

fn parse(text: &str, visit: &mut impl Visit) {
    let mut findings = Vec::new();
    let tree = crate::frontend::parser::Parser::new(text, &mut findings).parse(&mut findings);
    std::hint::black_box(&tree);
    visit.item(&findings);
}
