#[path = "$SRC/usda/token.rs"]
mod token;

fn each(text: &str, visit: &mut impl Visit) {
    visit.all(<token::Token as logos::Logos>::lexer(text).spanned());
}
