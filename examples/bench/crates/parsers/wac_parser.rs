fn each(text: &str, visit: &mut impl Visit) {
    // The crate's parser clones its lexer to look at each token before it takes it.
    let Ok(mut lexer) = crate::lexer::Lexer::new(text) else { return };
    while let Some(token) = &lexer.peek() {
        visit.item(token);
        visit.item(&lexer.next());
    }
}

fn parse(text: &str, visit: &mut impl Visit) {
    visit.item(&crate::Document::parse(text));
}
