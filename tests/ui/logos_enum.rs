extern crate lexgen_logos as logos;
use logos::Logos;

#[derive(Logos)]
enum Tied {
    #[regex("[a-z]+")]
    Name,
    #[regex("[0-9a-f]+")]
    Hex,
    #[regex(r"x[0-9")]
    Unclosed,
    #[error]
    Error,
}

#[derive(Logos)]
enum Mistyped {
    #[regex("[0-9]+", |lex| lex.slice())]
    Number(u8),
    #[regex("[a-z]+")]
    Name(String),
}

fn length(lex: &logos::Lexer<Unfitting>) -> usize {
    lex.slice().len()
}

#[derive(Logos)]
enum Unfitting {
    #[regex("[a-z]+", |lex| lex.slice().to_string())]
    Name,
    #[token("?", length)]
    Length,
}

#[derive(Logos)]
#[logos(subpattern digit = "[0-9]")]
enum Surprising {
    #[regex("[(?&digit)_]+")]
    Number,
}

fn main() {
    let _ = Tied::lexer("no further error here");
}
