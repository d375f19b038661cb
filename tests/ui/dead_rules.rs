#![deny(warnings)]

lexgen_macro::lexer! {
    struct Shadowed<'src>;
    type Token = u8;

    r"[a-z]+" => 1,
    "if" => 2,
    #[allow(dead_rule)]
    "else" => 3,
    #[deny(dead_rule)]
    "for" | "while" => 4,
}

fn main() {}
