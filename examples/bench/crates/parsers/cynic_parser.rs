fn each(text: &str, visit: &mut impl Visit) {
    // Its errors cannot be printed.
    visit.all(crate::lexer::Lexer::new(text).map(Result::ok));
}

fn parse(text: &str, visit: &mut impl Visit) {
    // A file holds either a schema or queries.
    let is_schema = crate::parse_type_system_document(text).is_ok();
    visit.item(&(is_schema || crate::parse_executable_document(text).is_ok()));
}
