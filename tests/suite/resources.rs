//! Time, stack and heap stay in bounds on hostile input.

use crate::support::tools::Folder;
use crate::support::{heap, scaled};
use lexgen_macro::lexer;
use std::io::Read;

lexer! {
    #[lexer(stream)]
    struct Mixed<'src>;
    type Token = u8;
    " " => skip,
    r"[a-z]+" => 1,
    r"[a-z]+" / r" *\(" => 2,
    "(" => |lex| lex.push(Inner),
    mode Inner: Initial { ")" => |lex| lex.pop(), }
}

#[test]
fn allocations_do_not_grow_with_the_tokens() {
    let input = "call (some words) ? ".repeat(100_000);
    let usage = heap::usage(|| assert_eq!(Mixed::new(&input).count(), 400_000));
    assert!(usage.allocations < 10, "{usage:?}");
}

#[test]
fn a_stream_holds_little() {
    let count = scaled(1_000_000);
    let input = "some words ".repeat(count);
    let usage = heap::usage(|| {
        assert_eq!(MixedReader::new(input.as_bytes().chain(input.as_bytes())).count(), 4 * count);
    });
    assert!(usage.largest < 1 << 20, "{usage:?}");
}

/// Quadratic time would take hours on each of these, so the test would never end.
#[test]
#[cfg_attr(not(feature = "slow"), ignore = "slow: lexes 300 MB unoptimized")]
fn unoptimized_on_a_small_stack_and_in_linear_time() {
    let spec = r#"%option token="u8" stream
%%
x+                          1
" "                         ;
"/*"([^*]|"*"+[^*/])*"*"+"/" 2
=+>                         3
(ab)+c                      4
(q{7})+r|(q{11})+s          5
"#;
    let main = r#"mod lexer;
struct Trickle<'a>(&'a [u8]);
impl std::io::Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> { self.0.read(&mut buffer[..1]) }
}
fn main() {
    let counts = std::thread::Builder::new().stack_size(128 << 10).spawn(|| {
        let inputs = [("x", 100_000_000), (" ", 10_000_000), ("/* ", 200_000), ("=", 500_000), ("ab", 250_000), ("q", 200_000)];
        let whole = inputs.map(|(unit, count)| lexer::Lexer::new(unit.repeat(count).as_bytes()).count());
        let mut lexer = lexer::LexerReader::new(Trickle("x".repeat(500_000).leak().as_bytes()));
        (whole, lexer.by_ref().count(), lexer.line_column())
    });
    println!("{:?}", counts.unwrap().join().unwrap());
}"#;
    let folder = Folder::with(&[("lexer.l", spec), ("main.rs", main)]);
    for engine in ["table", "direct", "compact"] {
        folder.lexgen(&format!("lexer.l --engine {engine}")).quietly();
        folder.rustc("--edition 2021 main.rs").quietly();
        assert_eq!(
            folder.run("./main", &[], "").quietly(),
            "([1, 0, 400000, 500000, 500000, 200000], 1, (1, 500001))\n"
        );
    }
}
