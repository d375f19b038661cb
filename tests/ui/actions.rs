enum Token {
    Number(u32),
}

lexgen_macro::lexer! {
    struct Faulty<'src>;
    type Token = Token;

    r"[0-9]+" => |lex| Token::Number(lex.text()),
    "+" => Token::Plus,
    "-" => |lex| lex.text().len(),
}

lexgen_macro::lexer! {
    struct Untyped<'src>;

    "+" => Token::Number(1),
    "-" => Token::Number(2),
}

fn main() {}
