//! Mutated specs give diagnostics or a lexer, never a panic.

use crate::support::tools::{repository, sample};
use crate::support::{scaled, seeds};
use fastrand::Rng;
use lexgen_cli::analysis::lints::check_all;
use lexgen_cli::interpret::{Interpreter, Modes};
use lexgen_cli::load::SpecFile;
use lexgen_core::internal::expand::{derive, expand};
use lexgen_core::internal::load::Loaded;
use lexgen_core::internal::syntax::lex::Overrides;

const PIECES: &[&str] = &[
    "%%\n",
    "%{",
    "%}",
    "%top{",
    "%option ",
    "%x ",
    "<<EOF>>",
    "<*>",
    "<<UNMATCHED>>",
    "unmatched",
    "(?<lex>",
    "(?<text>",
    "|lex, text|",
    "#[cfg(x)]",
    " where T: ",
    "(?x:",
    "(?r:",
    "(?i:",
    "(?#",
    "{-}",
    "{!}",
    "{&}",
    "{2,}",
    "{DIGIT}",
    "{digit}",
    "[:alpha:]",
    "\\p{",
    "\\u{",
    "\\x",
    "\\b",
    "*?",
    "/*",
    "*/",
    "//",
    "r#\"",
    "=>",
    "|lex|",
    "mode ",
    "let ",
    "type ",
    "eof",
    "return",
    "unicode",
    "lex-compat",
    "é",
    "\u{FEFF}",
    "\r",
    "\0",
    "\n",
    " ",
    "#[allow(all)]",
    "lexgen: deny(",
];

fn mutate(rng: &mut Rng, original: &[u8]) -> Vec<u8> {
    let mut bytes = original.to_vec();
    for _ in 0..rng.usize(1..5) {
        let start = rng.usize(..=bytes.len());
        let end = bytes.len().min(start + rng.choice([0, 0, 1, 1, 3, 20, 9999]).unwrap());
        let from = rng.usize(..original.len());
        let addition = match rng.u32(..6) {
            0 => Vec::new(),
            1 => vec![rng.u8(..)],
            2 => original[from..original.len().min(from + rng.usize(..30))].to_vec(),
            3 => vec![*rng.choice(b"\\\"'()[]{}<>^$/|*+?.,;:=-!&#%").unwrap()],
            _ => rng.choice(PIECES).unwrap().as_bytes().to_vec(),
        };
        bytes.splice(start..end, addition);
    }
    bytes
}

/// Takes a spec as far as it goes, and tells whether that was to the end.
fn exercise(mut loaded: Loaded, input: &[u8]) -> bool {
    let automaton = loaded.compile(&|_| {});
    if let Some(automaton) = &automaton {
        loaded.report(check_all(&loaded.spec, automaton));
        let items = Interpreter::new(&loaded.spec, automaton, Modes::Follow, false).scan(input);
        assert!(items.windows(2).all(|pair| pair[0].span.end == pair[1].span.start));
        assert_eq!(items.last().map(|item| item.span.end), Some(input.len()));
    }
    assert_eq!(
        loaded.source.render(&loaded.diagnostics, false).is_empty(),
        loaded.diagnostics.is_empty()
    );
    assert!(automaton.is_some() || loaded.has_errors());
    automaton.is_some()
}

fn fuzz(count: usize, originals: &[String], test: impl Fn(&[u8]) -> bool) {
    let mut sound = 0;
    for (seed, mut rng) in seeds(count) {
        let original = rng.choice(originals).unwrap();
        let spec = mutate(&mut rng, original.as_bytes());
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| test(&spec)));
        sound += usize::from(
            outcome.unwrap_or_else(|_| panic!("seed {seed}:\n{}", spec.escape_ascii())),
        );
    }
    assert!(sound > scaled(count) / 20, "only {sound} mutants got past the parser");
}

fn small() -> Overrides {
    Overrides { max_states: Some(2000), ..Overrides::default() }
}

#[test]
fn lex_files() {
    let cases: Vec<serde_json::Value> =
        serde_json::from_str(include_str!("../cases/flex-dialect.json")).unwrap();
    let mut originals: Vec<String> =
        cases.iter().map(|case| case["spec"].as_str().unwrap().to_owned()).collect();
    originals.extend(originals.clone().iter().map(|spec| format!("%option unicode\n{spec}")));
    originals.extend(["calc.l", "wc.l"].repeat(20).into_iter().map(sample));
    fuzz(6000, &originals, |spec| {
        if let Some((text, _)) = Loaded::from_lex("a.l", spec, &small())
            .generate(&|_| {})
            .filter(|_| spec.len() % 8 == 0)
        {
            text.parse::<proc_macro2::TokenStream>().unwrap();
        }
        exercise(Loaded::from_lex("a.l", spec, &small()), &[b"x", spec].concat())
    });
}

#[test]
fn macro_input() {
    let files = [
        "tests/ui/patterns.rs",
        "tests/ui/structure.rs",
        "tests/ui/actions.rs",
        "examples/python/src/lib.rs",
        "examples/sum/src/main.rs",
        "tests/ui/dead_rules.rs",
        "examples/json/src/lib.rs",
        "tests/samples/calc_macro.rs",
    ];
    let invocation = |path| {
        let text = std::fs::read_to_string(repository().join(path)).unwrap();
        text.split_once("lexer! {").unwrap().1.split_once("\n}").unwrap().0.to_owned()
    };
    fuzz(1500, &files.map(invocation), |body| {
        if let Some(tokens) = std::str::from_utf8(body)
            .ok()
            .and_then(|text| text.parse().ok())
            .filter(|_| body.len() % 8 == 0)
        {
            assert!(!expand(tokens).is_empty());
        }
        let file = [b"lexer! {", body, b"\n}"].concat();
        let lexers = SpecFile::parse("a.rs".as_ref(), &file, &small()).lexers;
        lexers.into_iter().all(|loaded| exercise(loaded, &[b"x", body].concat()))
    });
}

#[test]
fn logos_enums() {
    let originals = [
        r#"#[logos(skip " +", subpattern d = "[0-9]", error(E<'a>, |lex| f(lex)), type T = &str)]
        enum A<'a, T: B<C> = u8, const N: usize> where T: D {
            #[token("if", ignore(case))] If = 1,
            #[regex(r"(?&d)+(\.(?&d)+)?(?-u:\b)", callback = g::<A, B>, priority = 3)] N(T),
            #[regex("//.*?(\n|$)", logos::skip)] #[regex("[a-zé]+")] Name(&'a str),
        }"#,
        r#"#[logos(utf8 = false, lifetime = none, skip("a|b", h), crate = x::y, extras = (u8, u8))]
        pub(crate) enum B { #[token(b"\xFF")] A, #[regex(b"c[^c]*c", ignore(ascii_case))] B, C {} }"#,
        // Most changes to this one fall within a pattern, and so get past syn.
        r#"enum C { #[regex("(0x[0-9a-f_]+|[0-9]+(e[-+]?[0-9]+)?)(u8|u16|i32|f64|usize|isize)?")] A }"#,
    ];
    fuzz(3000, &originals.map(str::to_owned), |item| {
        if let Some(tokens) = std::str::from_utf8(item).ok().and_then(|text| text.parse().ok()) {
            assert!(!derive(tokens).is_empty());
        }
        // A file that is not UTF-8 would be refused before it came to the parser.
        let file = format!("#[derive(Logos)]{}", String::from_utf8_lossy(item));
        let lexers = SpecFile::parse("a.rs".as_ref(), file.as_bytes(), &small()).lexers;
        lexers.into_iter().all(|loaded| exercise(loaded, &[b"x", item].concat()))
    });
}
