use lexgen_macro::lexer;

#[derive(Debug, PartialEq)]
pub enum Token<'src> {
    Plus,
    Name(&'src str),
    Number(u64),
}

lexer! {
    pub struct Sum<'src>;
    type Token = Token<'src>;

    r"\s+" => skip,
    "+" => Token::Plus,
    r"\p{Alphabetic}+" => |lex| Token::Name(lex.text()),
    r"[0-9]+" => |lex| Token::Number(lex.text().parse()?),
}

fn main() {
    for item in Sum::new("größe + 12 €") {
        match item {
            Ok(token) => println!("{token:?}"),
            Err(error) => println!("error: {error}"),
        }
    }
}
