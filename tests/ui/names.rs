struct Failure;

lexgen_macro::lexer! {
    struct Unconverted<'src>;
    type Error = Failure;

    "/*" => |lex| lex.push(Coment),
    mode Comment {
        "*/" => |lex| lex.pop(),
    }
}

fn main() {}
