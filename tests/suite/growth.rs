//! Habits whose cost must grow with the input and no faster. Quadratic time would take hours on
//! each of these, so the test would never end.

use crate::support::heap;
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

#[test]
fn peeking_under_a_deep_stack() {
    let text = "(".repeat(3_000_000);
    let mut lexer = Nested::new(&text);
    assert_eq!(std::iter::from_fn(|| lexer.peek().and_then(|_| lexer.next())).count(), text.len());
}

#[test]
fn restoring_backwards_over_an_unclosed_comment() {
    let text = "/* a ".repeat(600_000);
    let (mut lexer, mut saved) = (Nested::new(&text), vec![]);
    while lexer.nth(99).is_some() {
        saved.push(lexer.checkpoint());
    }
    for checkpoint in saved.iter().rev().skip(1) {
        lexer.restore(checkpoint);
        assert_eq!(lexer.nth(2), Some(Ok(1)));
    }
}

#[test]
fn resuming_and_asking_for_the_line() {
    let text = "a\n".repeat(300_000);
    let mut lexer = Nested::new(&text);
    for line in 1..=300_000 {
        let saved = lexer.checkpoint();
        let mut resumed = Nested::resume(&text, saved.offset(), &saved);
        assert_eq!(resumed.next().map(|_| resumed.line_column()), Some((line, 1)));
        lexer.next();
    }
    // The checkpoint is before the last byte, which in a text of one line is the last column.
    let (saved, other) = (lexer.checkpoint(), "ab".repeat(300_000));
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
    let mut text = format!("#{}", "ab cd\n".repeat(300_000));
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
