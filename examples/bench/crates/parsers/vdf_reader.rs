fn each(text: &str, visit: &mut impl Visit) {
    visit.all(crate::tokenizer::Tokenizer::from_str(text));
}

fn parse(text: &str, visit: &mut impl Visit) {
    visit.item(&crate::entry::Table::load_from_str(text).map(|table| table.len()));
}
