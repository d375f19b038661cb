//! Writes seeded random enums: as code if logos accepts them, and otherwise as text.

use fastrand::Rng;
use std::fmt::Write;

const LEAVES: [&str; 22] = [
    "a", "b", "c", "a", "b", "A", "1", " ", "\\n", "é", "è", "€", "[ab]", "[a-c1]", "[^a]",
    "[^b\\n]", ".", "[éa]", "[à-ÿ]", "(?i:b)", "(?&part)", "\\r",
];
const BYTE_LEAVES: [&str; 3] = ["(?-u:\\xC3)", "(?-u:[^a])", "(?-u:[\\x80-\\xFF])"];
const ASSERTIONS: [&str; 8] =
    ["$", "(?m:$)", "(?-u:\\b)", "(?-u:\\B)", "(?-u:\\>)", "(?mR:$)", "(?m:^)", "(\\n|$)"];
const REPEATS: [&str; 9] = ["*", "+", "+", "?", "*?", "+?", "{2}", "{1,3}", "{2,}"];
const TEXTS: [&str; 10] = ["a", "ab", "abc", "b", "ba1", "é", "aé", "cc", "A", "\n"];
const NAMES: [&str; 4] = ["[a-z]+", "[a-zA-Z][a-zA-Z0-9]*", "[a-zé]+", "[a-z]+\\??"];
const BLANKS: [&str; 3] = [" +", "[ \\n\\r]+", "[ \\n]"];

fn pick<'c>(rng: &mut Rng, choices: &[&'c str]) -> &'c str {
    choices[rng.usize(..choices.len())]
}

fn regex(rng: &mut Rng, depth: u32, is_bytes: bool) -> String {
    let mut part = || regex(rng, depth.saturating_sub(1), is_bytes);
    let (first, second) = if depth == 0 { Default::default() } else { (part(), part()) };
    match if depth == 0 { 0 } else { rng.u32(..12) } {
        0..=2 if is_bytes && rng.u32(..6) == 0 => pick(rng, &BYTE_LEAVES).to_owned(),
        0..=2 => pick(rng, &LEAVES).to_owned(),
        3..=6 => first + &second,
        7 => format!("({first}|{second})"),
        8 if rng.bool() => first + pick(rng, &ASSERTIONS),
        _ => format!("(?:{first}){}", pick(rng, &REPEATS)),
    }
}

fn arguments(rng: &mut Rng, pattern: &str, is_regex: bool) -> String {
    let mut text = format!("{pattern:?}");
    match rng.u32(..16) {
        0 => text += ", |lex| if lex.remainder().first_is_ascii() { lex.bump(1) }",
        1 => text += ", |_| library::Skip",
        _ => {}
    }
    if rng.u32(..3) == 0 {
        _ = write!(text, ", priority = {}", rng.u32(..9));
    }
    if is_regex {
        text += ", allow_greedy = true";
    }
    text
}

/// An enum gets the engine that guesses from boundaries only if it has a rule for names.
fn random_enum(rng: &mut Rng, has_names: bool) -> String {
    let is_bytes = rng.u32(..4) == 0;
    let mut text = format!("#[logos(crate = library, utf8 = {})]", !is_bytes);
    _ = write!(
        text,
        "#[logos(subpattern part = {:?})]",
        pick(rng, &["a|bc", "[ab]+", ".b", "é?c"])
    );
    if rng.bool() {
        let pattern = regex(rng, 1, is_bytes);
        _ = write!(text, "#[logos(skip({}))]", arguments(rng, &pattern, true));
    }
    if has_names && rng.bool() {
        _ = write!(text, "#[logos(skip {:?})]", pick(rng, &BLANKS));
    }
    text += "pub enum Token {";
    if has_names {
        _ = write!(text, " #[regex({:?}, priority = 0)] Name,", pick(rng, &NAMES));
    }
    for number in 0..rng.u32(1..7) {
        let is_regex = rng.u32(..4) > 0;
        let pattern = if is_regex { regex(rng, 3, is_bytes) } else { pick(rng, &TEXTS).to_owned() };
        let name = if is_regex { "regex" } else { "token" };
        // logos takes this only as the last argument, and drops it from a `skip`.
        let case = if rng.u32(..10) == 0 { ", ignore(case)" } else { "" };
        _ = write!(text, " #[{name}({}{case})] V{number},", arguments(rng, &pattern, is_regex));
    }
    text + " }"
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-env-changed=LEXGEN_TEST_SCALE");
    let scale: usize = std::env::var("LEXGEN_TEST_SCALE").map_or(Ok(1), |scale| scale.parse())?;
    let (mut accepted, mut refused) = (Vec::new(), Vec::new());
    let mut rng = Rng::with_seed(0);
    while accepted.len() < 90 * scale {
        let text = random_enum(&mut rng, accepted.len() >= 60 * scale);
        let code = logos_codegen::generate(text.parse()?).to_string();
        // We accept a pattern that can match nothing, as logos did before 0.16.
        if code.contains("can match the empty string") {
            continue;
        }
        if code.contains("compile_error") {
            refused.push(text);
        } else {
            accepted.push(format!("e{}: {text:?} {{ {text} }}\n", accepted.len()));
        }
    }
    let code =
        format!("const REFUSED: &[&str] = &{refused:?};\nenums! {{\n{}}}", accepted.concat());
    Ok(std::fs::write(std::env::var("OUT_DIR")? + "/enums.rs", code)?)
}
