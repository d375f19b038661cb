//! Random specs, emitted, built by `rustc` and run.

use crate::support::languages::Language;
use crate::support::random::{Features, Generator};
use crate::support::tools::{Folder, is_installed};
use crate::support::{IS_SLOW, Match, assert_same, seeds};
use std::fmt::Write;

const VARIANTS: [&str; 10] = [
    "engine=table",
    "engine=direct",
    "engine=compact",
    "engine=direct safe",
    "engine=table stream safe",
    "engine=direct stream",
    "engine=compact stream safe",
    "engine=direct stream safe",
    "",
    "engine=table simd stream",
];

/// For languages with names and keywords.
const LANGUAGE_VARIANTS: [&str; 4] = ["", "simd", "simd stream", "engine=direct"];

/// The quick run takes these of both lists, counted as one: each engine, a stream, and `simd`.
const QUICK_VARIANTS: [usize; 5] = [0, 5, 6, 8, 12];

/// Prints the items of a slice, with a peek now and then, or of a stream read in uneven pieces.
const DRIVERS: &str = r#"
pub struct Uneven<'a>(&'a [u8], usize);
impl std::io::Read for Uneven<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.1 += 1;
        self.0.read(&mut buffer[..[1, 2, 1, 7, 3000, 1, 90, 900][self.1 % 8]])
    }
}
macro_rules! print_all {
    ($lexer:expr, $between:expr) => {{
        let mut lexer = $lexer;
        while let Some(item) = lexer.next() {
            println!("{} {} {}", item.unwrap_or(0), lexer.span().start, lexer.span().end);
            $between(&mut lexer);
        }
        println!("end");
    }};
}
"#;

fn parse(block: &str) -> Vec<Match> {
    let numbers: Vec<usize> =
        block.split_whitespace().map(|number| number.parse().unwrap()).collect();
    numbers.chunks(3).map(|triple| (triple[0], triple[1], triple[2])).collect()
}

/// A spec with its options, and inputs with what it should make of each.
struct Case {
    spec: String,
    options: &'static str,
    is_text: bool,
    inputs: Vec<(Vec<u8>, Vec<Match>)>,
}

const LENGTHS: [usize; 3] = [3, 40, 14_000];

fn random_rules(rng: &mut fastrand::Rng, options: &'static str) -> Case {
    let features = Features {
        modes: true,
        context: rng.bool(),
        endings: rng.bool(),
        steering: rng.u8(..4) > 0,
        ..Features::default()
    };
    let mut generator = Generator::new(rng, features);
    let lexer = generator.lexer();
    let inputs = LENGTHS.map(|length| generator.input(&lexer, length));
    let inputs = inputs.iter().map(|it| (lexer.encode(it), lexer.lex(it, true))).collect();
    Case { spec: lexer.to_lex(options), options, is_text: lexer.text, inputs }
}

fn random_language(rng: &mut fastrand::Rng, options: &'static str) -> Case {
    let language = Language::random(rng);
    let (oracle, inputs) = (language.oracle(), LENGTHS.map(|length| language.input(rng, length)));
    let inputs = inputs.iter().map(|it| (it.clone().into_bytes(), oracle(it))).collect();
    Case { spec: language.to_lex(options), options, is_text: true, inputs }
}

/// Builds one program for a batch of seeds, and returns what it should print.
fn build(folder: &Folder, batch: u64, rustc: &str, flags: &str) -> Vec<(String, Vec<Match>)> {
    let (mut modules, mut calls, mut expected) = (String::from(DRIVERS), String::new(), Vec::new());
    for (index, options) in VARIANTS.into_iter().chain(LANGUAGE_VARIANTS).enumerate() {
        if !IS_SLOW && !QUICK_VARIANTS.contains(&index) {
            continue;
        }
        let mut rng = fastrand::Rng::with_seed(batch * 100 + index as u64);
        let make = if index < VARIANTS.len() { random_rules } else { random_language };
        let Case { spec, options, is_text, inputs } = make(&mut rng, options);
        folder.write(&format!("m{index}.l"), &spec);
        folder.lexgen(&format!("-w m{index}.l")).quietly();
        writeln!(modules, "mod m{index};").unwrap();
        for (number, (input, matches)) in inputs.into_iter().enumerate() {
            let name = format!("input{index}-{number}");
            folder.write(&name, input);
            let read = if is_text { "read_to_string" } else { "read" };
            let mut runs = vec![format!(
                "m{index}::Lexer::new(&input), |it: &mut m{index}::Lexer| if it.span().end % 11 == 0 {{ it.peek(); }}"
            )];
            runs.extend(
                options.contains("stream").then(|| {
                    format!("m{index}::LexerReader::new(Uneven(input.as_ref(), 0)), |_| ()")
                }),
            );
            for run in runs {
                // A box of the exact size lets a memory checker see any read past the end.
                writeln!(calls, "let input = std::fs::{read}(\"{name}\").unwrap()[..].to_owned(); print_all!({run});").unwrap();
                expected.push((format!("batch {batch}, {name}, {run}\n{spec}"), matches.clone()));
            }
        }
    }
    folder.write("main.rs", format!("{modules}\nfn main() {{\n{calls}}}\n"));
    let arguments = format!("--edition 2021 -D warnings {flags} main.rs");
    folder.run(rustc, &arguments.split_whitespace().collect::<Vec<_>>(), "").quietly();
    expected
}

fn compare(printed: &str, expected: &[(String, Vec<Match>)]) {
    let blocks: Vec<&str> = printed.split_terminator("end\n").collect();
    assert_eq!(blocks.len(), expected.len());
    for (block, (context, expected)) in blocks.into_iter().zip(expected) {
        assert_same(&parse(block), expected, &|| context.clone());
    }
}

#[test]
fn random_specs_give_the_oracles_tokens() {
    for (batch, _) in seeds(6) {
        let folder = Folder::with(&[]);
        // With no engine named, direct code is left out of builds that have debug assertions.
        let flags = if batch % 2 == 0 { "-C debug-assertions=off" } else { "" };
        let expected = build(&folder, batch, "rustc", flags);
        compare(&folder.run("./main", &[], "").quietly(), &expected);
    }
}

#[test]
#[cfg_attr(not(feature = "slow"), ignore = "slow: optimizes, and runs valgrind")]
fn optimized_and_under_valgrind() {
    if is_installed("valgrind") {
        let folder = Folder::with(&[]);
        let expected = build(&folder, 1_000_000, "rustc", "-O");
        compare(
            &folder
                .run(
                    "valgrind",
                    &["-q", "--partial-loads-ok=no", "--error-exitcode=9", "./main"],
                    "",
                )
                .quietly(),
            &expected,
        );
    }
}

/// `.ci/debian-rust` prints a `rustc` for this.
#[test]
#[cfg_attr(not(feature = "slow"), ignore = "slow: runs QEMU")]
fn on_aarch64_under_qemu() {
    let rustc = std::env::var("LEXGEN_AARCH64_RUSTC").unwrap_or("LEXGEN_AARCH64_RUSTC".to_owned());
    if [&rustc, "aarch64-linux-gnu-gcc", "qemu-aarch64"].into_iter().all(is_installed) {
        let folder = Folder::with(&[]);
        let flags = "--target aarch64-unknown-linux-gnu -C linker=aarch64-linux-gnu-gcc \
            -C target-feature=+crt-static -C debug-assertions=off";
        let expected = build(&folder, 2_000_000, &rustc, flags);
        compare(&folder.run("qemu-aarch64", &["main"], "").quietly(), &expected);
    }
}

/// `simd` needs no more than the SSE2 that every x86-64 has.
#[test]
#[cfg_attr(not(feature = "slow"), ignore = "slow: runs QEMU")]
fn on_an_old_x86_under_qemu() {
    if cfg!(target_arch = "x86_64") && is_installed("qemu-x86_64") {
        let folder = Folder::with(&[]);
        let expected = build(&folder, 3_000_000, "rustc", "-C debug-assertions=off");
        compare(&folder.run("qemu-x86_64", &["-cpu", "qemu64", "main"], "").quietly(), &expected);
    }
}
