#![deny(warnings)]

lexgen_macro::lexer! {
    struct Forgetful<'src>;

    "!" => |lex| { lex.error("no shouting"); },
}

fn main() {}
