lexgen_macro::lexer! {
    #[lexer(engine = "tabel", saef, max_states)]
    struct Faulty<'src>;
    type Tokn = u8;
    type Input = &str;

    "a" => |lex| lex.pop()
    "b" => skip,
    "c" => { let = 1; },
    eof => (),
    eof => (),

    mode Inner: Initail {
        "d" skip,
    }
}

lexgen_macro::lexer! {
    "a" => skip,
}

lexgen_macro::lexer! {
    #[lexer(max_states = 100)]
    struct Large<'src>;
    "a" => skip,
    r"[ab]*a[ab]{9}" => skip,
}

fn main() {}
