//! Guesses from boundaries change no token. The reference is the `compact` engine, which makes no
//! guess, and which other tests compare with the oracles.

use crate::support::tools::{Folder, is_installed};
use crate::support::{Built, IS_SLOW, all_seeds, assert_same, seeds};
use fastrand::Rng;
use lexgen_cli::interpret::Modes;
use lexgen_core::Engine;
use std::fmt::Write;

const NAMES: [&str; 6] = [
    "[a-zA-Z_][a-zA-Z0-9_]*",
    "[a-z][a-z0-9]*",
    "[a-z]+(-[a-z]+)*",
    "_*[a-z][a-zA-Z0-9_]*",
    "[a-zé][a-zé0-9]*!?",
    "[^ \\t\\n()\"]+",
];

/// Blanks that are skipped, kept or unmatched, singly or in runs, and that run on into other bytes.
const BLANKS: [&str; 9] = [
    "[ \\t\\n]+ ;",
    "[ \\t\\n]+ ;",
    "[ \\t] ;",
    "[ \\t]+ ;\n\\n 90",
    "[ \\t\\n]+ 91",
    "([ \\n]|#[^\\n]*)+ ;",
    "(?r:\\s+) ;",
    "\" \"+ ;\n\" \"*\\n 92",
    "\"  \" ;",
];

const OTHERS: [&str; 26] = [
    "if",
    "in",
    "int",
    "(?i:select)",
    "abcdefgh1",
    "abcdefgh2",
    "abcdefghijklmno",
    "abcdefghijklmnop",
    "in-out",
    "b?\\\"[^\"\\n]*\\\"",
    "_*[A-Z][a-zA-Z]*",
    "[0-9]+(\\.[0-9]+)?",
    "[0-9][0-9a-z_]*",
    "[()]",
    "\"-\"",
    "\"->\"",
    "\"=\"",
    "\"===\"",
    "\"...\"",
    "[a-z]+/\"(\"",
    "\"=\"$",
    "^\"#\"[a-z]*",
    "^\" \"+",
    "\"/*\"[^*]*\"*/\"",
    ".",
    "<<UNMATCHED>>",
];

/// Actions that change the mode or move the cursor. Each stands for itself in a `.l` file.
const STEERING: [&str; 6] = [
    "<*>\"{\" { lex.push(INNER); 80 }",
    "<INNER>\"}\" { lex.pop(); 81 }",
    "<*>\"@\" { lex.begin(if lex.mode() == INITIAL { INNER } else { INITIAL }); 82 }",
    "<*>\"$\"[a-z]{3} { lex.less(2); 83 }",
    "<*>\"%\" { lex.more(); }",
    "<*>\"~\" { if lex.rest().is_empty() && lex.wait_for_input() { return; } lex.next_char(); 84 }",
];

const PIECES: &str = "if|in|int|SeLect|abcdefgh1|abcdefgh2|abcdefghijklmno|p|-out|b|x|_|Ab|é|語|7|1.5|\
    (|)|-|>|=|.|#|\"|/*|*/|!|{|}|@|$|%|~| | | | |\t|\n|\n|\u{A0}|\0";

fn random_spec(rng: &mut Rng, options: &str) -> String {
    let mut spec = format!("%option token=\"u8\" unicode {options}\n%x INNER\n%%\n");
    let modes = if rng.bool() { &["<*>"][..] } else { &["<INITIAL>", "<INNER>"] };
    for mode in modes {
        let mut rules: Vec<&str> = OTHERS.into_iter().filter(|_| rng.u8(..5) < 2).collect();
        // Most keywords come before the rule for names, and so can win.
        rules.insert(rng.usize(rules.len() / 2..=rules.len()), rng.choice(NAMES).unwrap());
        for (number, rule) in rules.iter().enumerate() {
            let action = if rng.u8(..16) == 0 { ";".to_owned() } else { number.to_string() };
            writeln!(spec, "{mode}{rule} {action}").unwrap();
        }
        for rule in rng.choice(BLANKS).unwrap().lines() {
            writeln!(spec, "{mode}{rule}").unwrap();
        }
    }
    // These come first, so that no other rule takes their text.
    spec.replacen("%%\n", &format!("%%\n{}\n", STEERING.join("\n")), 1)
}

fn random_input(rng: &mut Rng, length: usize) -> String {
    let pieces: Vec<&str> = PIECES.split('|').collect();
    let mut input = String::new();
    while input.len() < length {
        // Some runs are as long as a window, or longer.
        let count = if rng.u8(..60) == 0 { rng.usize(..140) } else { 1 };
        input += &rng.choice(&pieces).unwrap().repeat(count);
    }
    input
}

#[test]
fn interpreted_with_the_input_ending_anywhere() {
    let mut guessing_specs = 0;
    for (seed, mut rng) in seeds(600) {
        let spec = random_spec(&mut rng, "");
        let mut built = Built::new(&spec);
        let lengths = [14, 17, 40, 63, 66, 81, 130, 1500];
        let inputs = lengths.map(|length| random_input(&mut rng, length));
        let mut results = Vec::new();
        for engine in [Engine::Compact, Engine::Auto, Engine::Table] {
            built.loaded.spec.options.engine = engine;
            let interpreter = built.interpreter(Modes::Follow, true);
            guessing_specs += usize::from(engine == Engine::Auto && interpreter.makes_guesses());
            let scan = |input: &String| built.matches(&interpreter.scan(input.as_bytes()));
            results.push(inputs.each_ref().map(scan));
        }
        for ours in &results[1..] {
            for (index, input) in inputs.iter().enumerate() {
                let context = || format!("seed {seed}, {input:?}\n{spec}");
                assert_same(&ours[index], &results[0][index], &context);
            }
        }
    }
    assert!(guessing_specs > seeds(600).count() * 3 / 4, "only {guessing_specs} make guesses");
}

#[test]
fn only_a_lexer_with_names_and_blanks_makes_guesses() {
    for (pattern, has_names) in [
        ("[a-z]+", true),
        ("[A-Za-z_]+", true),
        ("[a-z]+|[A-Z][a-z]*:", false),
        ("[^,]+", false),
        ("[0-9]+", false),
    ] {
        let built = Built::new(&format!("%%\n{pattern} 1\n[ ] 2\n"));
        assert_eq!(built.interpreter(Modes::Follow, true).makes_guesses(), has_names, "{pattern}");
    }
    assert!(!Built::new("%%\n[a-z]+ 1\n").interpreter(Modes::Follow, true).makes_guesses());
}

/// Checks each way into the module `$own` against the iterator of the module `$compact`.
const PROGRAM: &str = r#"
macro_rules! items {
    ($lexer:expr) => {
        std::iter::from_fn(|| $lexer.next().map(|item| (item.ok(), $lexer.span()))).collect::<Vec<_>>()
    };
}
macro_rules! check {
    ($compact:ident, $own:ident, $text:expr) => {{
        // A box of the exact size lets a memory checker see any read past the end.
        let text: Box<str> = $text.into();
        let name = stringify!($own);
        let mut lexer = $compact::Lexer::new(&text);
        let expected = items!(lexer);

        let mut lexer = $own::Lexer::new(&text);
        assert_eq!(items!(lexer), expected, "{name}: next");

        let list = $own::Lexer::tokenize(&text);
        let listed = list.iter().map(|item| item.ok().copied()).zip(list.spans());
        assert_eq!(listed.collect::<Vec<_>>(), expected, "{name}: tokenize");

        let mut lexer = $own::Lexer::new(&text);
        for (index, (item, span)) in expected.iter().enumerate() {
            let saved = lexer.checkpoint();
            lexer.nth(index % 23);
            lexer.restore(&saved);
            assert_eq!(lexer.peek().map(Result::ok), Some(*item), "{name}: peek");
            assert_eq!(lexer.clone().next().map(Result::ok), Some(*item), "{name}: clone");
            assert_eq!((lexer.next().unwrap().ok(), lexer.span()), (*item, span.clone()), "{name}");
        }

        for size in [1, 7, 64, 100, 1000] {
            let mut feed = $own::LexerFeed::new();
            let mut fed = Vec::new();
            for chunk in text.as_bytes().chunks(size) {
                feed.feed(chunk);
                fed.extend(items!(feed));
            }
            feed.finish();
            fed.extend(items!(feed));
            assert_eq!(fed, expected, "{name}: chunks of {size}");
        }

        // The text is built up from its end, a piece at a time in the middle.
        let cuts: Vec<usize> = text.char_indices().map(|it| it.0).step_by(37).skip(1).collect();
        if let (Some(&first), Some(&last)) = (cuts.first(), cuts.last()) {
            let mut edited = format!("{}{}", &text[..first], &text[last..]);
            let mut history = $own::LexerHistory::new();
            let mut items = history.edit(&edited, 0..0).items;
            for pair in cuts.windows(2).rev() {
                edited.insert_str(first, &text[pair[0]..pair[1]]);
                let change = history.edit(&edited, first..first);
                items.splice(change.replaced, change.items);
            }
            let spans = (0..).map_while(|index| history.span(index));
            let kept: Vec<_> = items.into_iter().map(Result::ok).zip(spans).collect();
            assert_eq!(kept, expected, "{name}: history");
        }
    }};
}
"#;

/// Builds a program that checks a random spec with each of these options.
fn build(rng: &mut Rng, variants: &[&str], rustc: &str, flags: &str) -> Folder {
    let folder = Folder::with(&[]);
    let mut program = PROGRAM.to_owned();
    let mut calls = String::new();
    for (index, options) in variants.iter().enumerate() {
        let spec = random_spec(rng, "OPTIONS");
        let own = format!("bulk feed incremental {options}");
        for (module, options) in [("compact", "engine=compact"), ("own", &own)] {
            folder.write(&format!("{module}{index}.l"), spec.replace("OPTIONS", options));
            folder.lexgen(&format!("-w {module}{index}.l")).quietly();
            writeln!(program, "mod {module}{index};").unwrap();
        }
        let lengths = (0..200).step_by(7).chain([9000]);
        let inputs: Vec<String> = lengths.map(|length| random_input(rng, length)).collect();
        writeln!(calls, "for text in {inputs:?} {{ check!(compact{index}, own{index}, text); }}")
            .unwrap();
    }
    folder.write("main.rs", format!("{program}fn main() {{\n{calls}}}\n"));
    let arguments = format!("--edition 2021 {flags} main.rs");
    folder.run(rustc, &arguments.split(' ').collect::<Vec<_>>(), "").quietly();
    folder
}

const VARIANTS: [&str; 3] = ["", "simd", "engine=table simd"];

#[test]
fn compiled_by_every_way_in() {
    // With no engine named, a build that has debug assertions makes no guesses.
    let (count, flags) = if IS_SLOW { (3, "-O") } else { (1, "-C debug-assertions=off") };
    for (_, mut rng) in all_seeds(if IS_SLOW { 3 } else { 1 }) {
        let folder = build(&mut rng, &VARIANTS[..count], "rustc", flags);
        folder.run("./main", &[], "").quietly();
    }
}

#[test]
#[cfg_attr(not(feature = "slow"), ignore = "slow: optimizes, and runs valgrind")]
fn vectors_under_valgrind() {
    if is_installed("valgrind") {
        let folder = build(&mut Rng::with_seed(100), &["simd"], "rustc", "-O");
        let arguments = ["-q", "--partial-loads-ok=no", "--error-exitcode=9", "./main"];
        folder.run("valgrind", &arguments, "").quietly();
    }
}

#[test]
#[cfg_attr(not(feature = "slow"), ignore = "slow: optimizes, and runs QEMU")]
fn vectors_on_aarch64() {
    let rustc = std::env::var("LEXGEN_AARCH64_RUSTC").unwrap_or("LEXGEN_AARCH64_RUSTC".to_owned());
    if [&rustc, "aarch64-linux-gnu-gcc", "qemu-aarch64"].into_iter().all(is_installed) {
        let flags = "--target aarch64-unknown-linux-gnu -C linker=aarch64-linux-gnu-gcc \
            -C target-feature=+crt-static -O";
        let folder = build(&mut Rng::with_seed(200), &["simd"], &rustc, flags);
        folder.run("qemu-aarch64", &["main"], "").quietly();
    }
}
