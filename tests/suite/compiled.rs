//! Random specs, emitted, built by `rustc` and run.

use crate::support::random::{Features, Generator};
use crate::support::tools::{Folder, is_installed};
use crate::support::{Match, assert_same, seeds};
use std::fmt::Write;

const VARIANTS: [&str; 8] = [
    "engine=table",
    "engine=direct",
    "engine=compact",
    "engine=direct safe",
    "engine=table stream safe",
    "engine=direct stream",
    "engine=compact stream safe",
    "engine=direct stream safe",
];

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

/// Builds one program for a batch of seeds, and returns what it should print.
fn build(folder: &Folder, batch: u64, flags: &str) -> Vec<(String, Vec<Match>)> {
    let (mut modules, mut calls, mut expected) = (String::from(DRIVERS), String::new(), Vec::new());
    for (index, options) in VARIANTS.iter().enumerate() {
        let mut rng = fastrand::Rng::with_seed(batch * 100 + index as u64);
        let features = Features {
            modes: true,
            context: rng.bool(),
            endings: rng.bool(),
            steering: rng.u8(..4) > 0,
            ..Features::default()
        };
        let mut generator = Generator::new(&mut rng, features);
        let lexer = generator.lexer();
        folder.write(&format!("m{index}.l"), lexer.to_lex(options));
        folder.lexgen(&format!("-w m{index}.l")).quietly();
        writeln!(modules, "mod m{index};").unwrap();
        for length in [3, 40, 14_000] {
            let (input, name) = (generator.input(&lexer, length), format!("input{index}-{length}"));
            folder.write(&name, lexer.encode(&input));
            let read = if lexer.text { "read_to_string" } else { "read" };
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
                expected.push((
                    format!("batch {batch}, {name}, {run}\n{}", lexer.to_lex(options)),
                    lexer.lex(&input, true),
                ));
            }
        }
    }
    folder.write("main.rs", format!("{modules}\nfn main() {{\n{calls}}}\n"));
    folder.rustc(&format!("--edition 2021 -D warnings {flags} main.rs")).quietly();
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
    for (batch, _) in seeds(5) {
        let folder = Folder::with(&[]);
        let expected = build(&folder, batch, "");
        compare(&folder.run("./main", &[], "").quietly(), &expected);
    }
}

#[test]
fn optimized_and_under_valgrind() {
    if is_installed("valgrind") {
        let folder = Folder::with(&[]);
        let expected = build(&folder, 1_000_000, "-O");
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
