//! `tokenize` and `tokenize_parallel` give what the iterator gives, which other tests check.

use crate::support::heap;
use crate::support::pieces::{BYTES_LEXED, in_pieces};
use crate::support::tools::Folder;
use crate::support::{IS_SLOW, assert_same, scaled, seeds};
use lexgen_macro::lexer;
use std::sync::atomic::{AtomicUsize, Ordering};

#[derive(Clone, Debug, PartialEq)]
pub enum Token<'src> {
    Sign,
    Name(&'src str),
    Text(&'src str),
    Depth(u8),
    Line(usize),
}

lexer! {
    #[lexer(parallel)]
    struct Mixed<'src>;
    type Token = Token<'src>;
    type State = u8;

    r"[ \n]+" => skip,
    r"^#[a-z]*" => |lex| Token::Line(lex.line_column().0),
    "@" => |lex| lex.set_line(7),
    r"[,;]" => Token::Sign,
    "~" => None,
    r"\p{Alphabetic}+" => |lex| Token::Name(lex.text()),
    r#""([^"\\]|\\(?s:.))*""# => |lex| Token::Text(lex.text()),
    "(" => |lex| { lex.state = lex.state.wrapping_add(1); Token::Depth(lex.state) },
    ")" => |lex| { lex.state = 0; lex.emit(Token::Sign); Token::Sign },
    "/*" => |lex| lex.push(Comment),
    mode Comment {
        "/*" => |lex| lex.push(Comment),
        "*/" => |lex| lex.pop(),
        r"[^*/]+|[*/]" => skip,
        eof => |lex| lex.error("unclosed"),
    }
}

lexer! {
    #[lexer(parallel, simd)]
    struct Csv<'src>;
    type Token = u8;
    type Input = [u8];
    "," => 0,
    "\n" => 1,
    r#"[^,\n"]+"# => 2,
    r#""([^"]|"")*""# => 3,
}

/// Every way to read the list, against the iterator.
macro_rules! assert_as_iterator {
    ($tokens:expr, $lexer:expr) => {{
        let (tokens, mut lexer, mut expected) = ($tokens, $lexer, Vec::new());
        while let Some(item) = lexer.next() {
            expected.push((item, lexer.span()));
        }
        let borrowed: Vec<_> = expected.iter().map(|it| (it.0.as_ref(), it.1.clone())).collect();
        let indexed: Vec<_> = (0..).map_while(|at| tokens.get(at).zip(tokens.span(at))).collect();
        assert_same(&indexed, &borrowed, &String::new);
        assert!(tokens.iter().zip(tokens.spans()).eq(borrowed));
        assert_eq!([tokens.len(), tokens.iter().len()], [expected.len(); 2]);
        assert!(tokens.into_iter().eq(expected.into_iter().map(|it| it.0)));
    }};
}

fn random_text(rng: &mut fastrand::Rng, pieces: &[&str], count: usize) -> String {
    (0..count).map(|_| *rng.choice(pieces).unwrap()).collect()
}

const PIECES: [&str; 21] = [
    "word",
    "é語",
    " ",
    " ",
    "\n",
    "\n#if",
    ",",
    ";",
    "~",
    "(",
    ")",
    "?",
    "\"a \\\" , b\n/* c\"",
    "/* a \" /* b , */ c */",
    "\"\"",
    "x",
    "y ",
    "@",
    "\"",
    "/*",
    "*/",
];

#[test]
fn every_kind_of_cut_gives_the_same_items() {
    let mut adopted = 0;
    for (seed, mut rng) in seeds(150) {
        let kinds = if seed % 2 == 0 { PIECES.len() } else { PIECES.len() - 4 };
        let count = rng.choice([0, 3, 200, 3000]).unwrap();
        let input = random_text(&mut rng, &PIECES[..kinds], count);
        assert_as_iterator!(Mixed::tokenize(&input), Mixed::new(&input));
        for count in [0, 2, input.len() / 100, input.len() / 7, input.len().min(300) * 2] {
            let tokens = in_pieces!(__lexgen_mixed Mixed, &input, count);
            assert_as_iterator!(tokens, Mixed::new(&input));
            adopted += usize::from(BYTES_LEXED.get() < input.len() / 2);
        }
    }
    assert!(adopted > scaled(50), "too few guesses were joined for this to test much: {adopted}");
}

#[test]
fn any_number_of_threads_gives_the_same_items() {
    let mut rng = fastrand::Rng::with_seed(1);
    // Even the shorter input is over the mebibyte at which threads are started.
    let count = if IS_SLOW { 150_000 } else { 30_000 };
    let part = random_text(&mut rng, &PIECES[..PIECES.len() - 4], count);
    let long = "a ".repeat(200_000);
    let input = format!("{part}\"{long}\"{part}/*{long}*/{part}/*");
    assert!(input.len() > 1 << 20);
    let tokens = Mixed::tokenize(&input);
    let thread_counts: &[usize] = if IS_SLOW { &[0, 1, 2, 3, usize::MAX] } else { &[0, 3] };
    for &threads in thread_counts {
        assert!(Mixed::tokenize_parallel(&input, threads) == tokens, "{threads}");
    }
    assert_as_iterator!(tokens, Mixed::new(&input));
}

static BYTES_MATCHED: AtomicUsize = AtomicUsize::new(0);

fn count_bytes(text: &[u8], token: u8) -> u8 {
    BYTES_MATCHED.fetch_add(text.len(), Ordering::Relaxed);
    token
}

lexer! {
    #[lexer(parallel)]
    struct CountedCsv<'src>;
    type Token = u8;
    type Input = [u8];
    "," => |lex| count_bytes(lex.text(), 0),
    "\n" => |lex| count_bytes(lex.text(), 1),
    r#"[^,\n"]+"# => |lex| count_bytes(lex.text(), 2),
    r#""([^"]|"")*""# => |lex| count_bytes(lex.text(), 3),
}

/// From inside a quoted field, the rest reads as CSV too, with no error.
#[test]
fn a_guess_tells_the_inside_of_a_quoted_field_from_the_outside() {
    let fields = ["\"one, two\nthree\",", "\"a b\"\n", "12,", "\"say \"\"x\"\",\ny\",", "word\n"];
    for fields in [&fields[..], &fields[..2]] {
        let input = random_text(&mut fastrand::Rng::with_seed(2), fields, 200_000);
        let input = input.as_bytes();
        assert_as_iterator!(in_pieces!(__lexgen_csv Csv, input, 64), Csv::new(input));

        // More cores speed up neither what is lexed twice, nor what the calling thread lexes
        // beyond its own piece.
        BYTES_MATCHED.store(0, Ordering::Relaxed);
        let tokens = in_pieces!(__lexgen_counted_csv CountedCsv, input, 64);
        let wasted = BYTES_MATCHED.load(Ordering::Relaxed) - input.len();
        let sampled = tokens.span(2047).unwrap().end;
        let serial = sampled + BYTES_LEXED.get() - (input.len() - sampled) / 64;
        assert!(serial + wasted < input.len() / 20, "{serial} + {wasted} of {}", input.len());
    }
}

#[test]
fn a_one_byte_token_takes_under_six_bytes() {
    let input = "a,".repeat(500_000);
    let usage = heap::usage(|| assert_eq!(Csv::tokenize(input.as_bytes()).len(), 1_000_000));
    assert!(usage.peak < 6_000_000, "{usage:?}");
}

static RUNS: AtomicUsize = AtomicUsize::new(0);

fn counted(text: &str) -> Option<usize> {
    RUNS.fetch_add(1, Ordering::Relaxed);
    (text != "no").then_some(text.len())
}

lexer! {
    #[lexer(parallel)]
    struct Counter<'src>;
    type Token = usize;
    type State = usize;
    " " => skip,
    r"[a-z]+" => |lex| counted(lex.text()),
    ";" => |lex| { lex.state += 1; lex.state },
}

#[test]
fn bulk_runs_each_action_once_and_a_state_that_never_agrees_at_most_twice() {
    let input = "; no words here ".repeat(100_000);
    let tokens = Counter::tokenize(&input);
    assert_eq!(RUNS.swap(0, Ordering::Relaxed), 300_000);
    assert_eq!((tokens.len(), tokens.get(299_997)), (300_000, Some(Ok(&100_000))));
    assert!(Counter::tokenize_parallel(&input, 3) == tokens);
    assert!(RUNS.load(Ordering::Relaxed) < 610_000);

    let mut lexer = Counter::with_state("; a ;", 5);
    lexer.next();
    assert!(lexer.tokenize_rest().into_iter().eq([Ok(1), Ok(7)]) && lexer.state == 7);
}

fn fussy(text: &str) -> u8 {
    assert!(text != "secret", "a secret outside a comment");
    1
}

lexer! {
    #[lexer(parallel)]
    struct Fussy<'src>;
    type Token = u8;
    " " => skip,
    r"[a-z]+" => |lex| fussy(lex.text()),
    r"<[^>]*>" => 2,
}

#[test]
fn only_a_true_panic_fails_the_call() {
    let words = "some words ".repeat(400);
    let input = format!("{words}{words}{words}<{words}secret {words}> ").repeat(60);
    let tokens = Fussy::tokenize(&input);
    assert!(Fussy::tokenize_parallel(&input, 2) == tokens);
    assert!(in_pieces!(__lexgen_fussy Fussy, &input, 97) == tokens);
    for input in [format!("{input}secret"), format!("{input}secret {input}")] {
        let panic = std::panic::catch_unwind(|| Fussy::tokenize_parallel(&input, 3)).unwrap_err();
        assert_eq!(panic.downcast_ref(), Some(&"a secret outside a comment"));
    }
}

#[test]
fn a_lexer_that_echoes_or_cannot_allocate_is_refused() {
    let folder = Folder::with(&[
        ("echo.l", "%option parallel token=u8\n%%\na lex.echo();\n"),
        ("filter.l", "%option parallel\n%%\na ;\n"),
        ("small.l", "%option bulk no-alloc token=u8\n%%\na 1\n"),
    ]);
    folder.lexgen("echo.l").exits(1).says(&["cannot echo", "out of order"]);
    folder.lexgen("filter.l").exits(1).says(&["cannot echo"]);
    folder.lexgen("small.l").exits(1).says(&["need an allocator"]);
}

/// Pages of zeros that are only read take no memory.
#[cfg(all(target_os = "linux", target_pointer_width = "64"))]
#[test]
#[cfg_attr(not(feature = "slow"), ignore = "slow: optimizes, and lexes 4 GB")]
fn over_four_gigabytes_and_without_room_for_a_thread() {
    let spec = r#"%option parallel simd token=u8
%%
"<"[^>]*">" 1
[a-z]+      2
" "         ;
%%
fn main() {
    let length: usize = std::env::args().nth(1).unwrap().parse().unwrap();
    let (mut input, words) = (vec![0; length], b"ab ".repeat(400_000));
    input[0] = b'<';
    input[length - words.len() - 1] = b'>';
    input[length - words.len()..].copy_from_slice(&words);
    let tokens = Lexer::tokenize_parallel(&input, 2);
    println!("{} {:?} {:?}", tokens.len(), tokens.span(0), tokens.span(400_000));
}
"#;
    let folder = Folder::with(&[("big.l", spec)]);
    folder.lexgen("big.l").quietly();
    folder.rustc("-O big.rs").quietly();
    let printed = folder.run("./big", &["4400000000"], "").quietly();
    assert_eq!(printed, "400001 Some(0..4398800000) Some(4399999997..4399999999)\n");
    let printed = folder.run("sh", &["-c", "ulimit -v 12000; ./big 1300000"], "").quietly();
    assert_eq!(printed, "400001 Some(0..100000) Some(1299997..1299999)\n");
}
