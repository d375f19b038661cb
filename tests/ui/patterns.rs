lexgen_macro::lexer! {
    struct Faulty<'src>;
    type Token = u8;

    let digit = r"[0-9]";
    let nested = r"\({nested}\)";

    r"[a-z+" => 1,
    r"é{digt}+" => 2,
    r"\p{Letterish}" => 3,
    r"a^b" => 4,
    r"x\B" => 5,
    r"(?=a)b" => 6,
    r"<.*?>" - "<>" => 7,
    r"#.*?$" => 8,
    "a"x => 9,
    digit+ => 10,
    "fine" => 11,
}

fn main() {
    // The types exist in spite of it all.
    let _: Option<Result<u8, FaultyError>> = Faulty::new("").next();
    let _ = FaultyMode::Initial;
}
