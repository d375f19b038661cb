//! Habits whose cost must grow with the input and no faster. The cost is counted, in bytes, actions
//! or instructions, and never timed.

use crate::support::tools::{Folder, is_installed};
use crate::support::{heap, scaled};
use lexgen_macro::lexer;
use std::cell::Cell;

thread_local! {
    static NAMES_LEXED: Cell<usize> = const { Cell::new(0) };
}

lexer! {
    #[lexer(incremental)]
    struct Nested<'src>;
    type Token = u8;
    r"[ \n]" => skip,
    r"[a-z]+" => { NAMES_LEXED.set(NAMES_LEXED.get() + 1); 1 },
    "/" | "*" => 1,
    r"/\*([^*]|\*+[^*/])*\*+/" => 2,
    "(" => |lex| { lex.push(Inner); 3 },
    "#" => |lex| u8::from(lex.rest().ends_with('!')),
    "!" => 5,
    mode Inner: Initial { ")" => |lex| { lex.pop(); 4 }, }
}

/// Four times the input may cost up to six times as much. A quadratic cost grows sixteenfold.
#[track_caller]
pub fn assert_linear(habit: &str, count: usize, cost: impl Fn(usize) -> usize) {
    let small = cost(count);
    let large = cost(4 * count);
    assert!(large <= 6 * small, "{habit}: the cost grew from {small} to {large}");
}

#[test]
fn peeking_does_not_copy_a_deep_stack() {
    assert_linear("peek", 10_000, |count| {
        let text = "(".repeat(count);
        let mut lexer = Nested::new(&text);
        let peek_and_take = || lexer.peek().and_then(|_| lexer.next());
        let usage = heap::usage(|| assert_eq!(std::iter::from_fn(peek_and_take).count(), count));
        usage.total
    });
}

/// Dropping the stack node by node, by recursion, would overflow the thread's own.
#[test]
fn a_very_deep_stack_is_dropped() {
    let text = "(".repeat(scaled(3_000_000));
    std::thread::scope(|scope| {
        let lex = || assert_eq!(Nested::new(&text).count(), text.len());
        std::thread::Builder::new().stack_size(256 << 10).spawn_scoped(scope, lex).unwrap();
    });
}

/// Reading the input again runs no action and allocates nothing, so valgrind counts instructions.
#[test]
fn peeking_restoring_and_resuming_take_linear_work() {
    let folder = Folder::with(&[("habits.l", include_str!("../growth/habits.l"))]);
    folder.lexgen("-w habits.l").quietly();
    folder.rustc("--edition 2021 habits.rs").quietly();
    for (habit, count) in [("peek", 4000), ("restore", 1000), ("resume", 50)] {
        folder.run("./habits", &[habit, &(4 * count).to_string()], "").quietly();
        if is_installed("valgrind") {
            assert_linear(habit, count, |count| instructions(&folder, habit, count));
        }
    }
}

pub fn instructions(folder: &Folder, habit: &str, count: usize) -> usize {
    let tool = ["--tool=cachegrind", "--cache-sim=no", "--cachegrind-out-file=counts"];
    let program = ["./habits", habit, &count.to_string()];
    folder.run("valgrind", &[tool, program].concat(), "").exits(0);
    let counts = folder.read("counts");
    let (_, summary) = counts.rsplit_once("summary:").unwrap();
    summary.trim().parse().unwrap()
}

#[test]
fn a_resumed_lexer_knows_its_line() {
    const LINES: usize = 7000;
    let text = "a\n".repeat(LINES);
    let mut lexer = Nested::new(&text);
    for line in 1..=LINES {
        let saved = lexer.checkpoint();
        let mut resumed = Nested::resume(&text, saved.offset(), &saved);
        assert_eq!(resumed.next().map(|_| resumed.line_column()), Some((line, 1)));
        lexer.next();
    }
    // The checkpoint is before the last byte, which in a text of one line is the last column.
    let saved = lexer.checkpoint();
    let other = "ab".repeat(LINES);
    assert_eq!(Nested::resume(&other, saved.offset(), &saved).line_column(), (1, other.len()));
}

#[test]
fn a_history_takes_under_a_hundred_bytes_a_token() {
    for (unit, tokens) in [("(", 140_000), ("ab\n", 140_000)] {
        let text = unit.repeat(tokens);
        let usage =
            heap::usage(|| assert_eq!(NestedHistory::new().edit(&text, 0..0).items.len(), tokens));
        assert!(usage.peak < 100 * tokens, "{unit}: {}", usage.peak / tokens);
    }
}

#[test]
fn edits_redo_little_even_after_an_early_rest() {
    let mut text = format!("#{}", "ab cd\n".repeat(scaled(300_000)));
    let mut history = NestedHistory::new();
    let mut tokens = history.edit(&text, 0..0).items;
    let mut rng = fastrand::Rng::with_seed(0);
    NAMES_LEXED.set(0);
    for _ in 0..2000 {
        let at = rng.usize(10..text.len());
        text.insert(at, rng.choice([' ', 'x']).unwrap());
        let change = history.edit(&text, at..at);
        tokens.splice(change.replaced, change.items);
    }
    assert!(NAMES_LEXED.get() < 2000 * 6, "{}", NAMES_LEXED.get());
    // This edit does change the early item.
    text.push('!');
    let change = history.edit(&text, text.len() - 1..text.len() - 1);
    tokens.splice(change.replaced, change.items);
    let mut lexer = Nested::new(&text);
    for (index, token) in tokens.into_iter().enumerate() {
        assert_eq!((lexer.next(), Some(lexer.span())), (Some(token), history.span(index)));
    }
    assert_eq!(lexer.next(), None);
}

#[test]
fn a_lexer_and_its_checkpoint_are_small() {
    let word = size_of::<usize>();
    assert!(size_of::<Nested>() <= 18 * word && size_of::<NestedCheckpoint>() <= 11 * word);
    assert_eq!(size_of::<Option<Result<u8, NestedError>>>(), 2 * word);
}
