#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token {
    Number(f64),
    Plus,
    Minus,
    Times,
    Over,
    Open,
    Close,
}

lexgen_macro::lexer! {
    pub struct Calc<'src>;
    type Token = Token;

    r"\s+" => skip,
    r"[0-9]+(\.[0-9]+)?" => |lex| Token::Number(lex.text().parse()?),
    "+" => Token::Plus,
    "-" => Token::Minus,
    "*" => Token::Times,
    "/" => Token::Over,
    "(" => Token::Open,
    ")" => Token::Close,
}
