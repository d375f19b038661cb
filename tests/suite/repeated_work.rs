//! A copy of a lexer, a peek or a history's check must not redo what has been done already.

use crate::growth::{assert_linear, instructions};
use crate::support::tools::{Folder, is_installed};
use lexgen_macro::lexer;
use std::cell::Cell;

thread_local! {
    static CLONES: Cell<usize> = const { Cell::new(0) };
}

#[derive(Debug, PartialEq)]
struct Counted(usize);

impl Clone for Counted {
    fn clone(&self) -> Self {
        CLONES.set(CLONES.get() + 1);
        Counted(self.0)
    }
}

lexer! {
    struct Burst<'src>;
    type Token = Counted;
    r"a+" => |lex| for index in 0..lex.text().len() { lex.emit(Counted(index)) },
}

#[test]
fn peeking_does_not_copy_the_emitted_tokens() {
    assert_linear("peek", 500, |count| {
        let text = "a".repeat(count);
        let mut lexer = Burst::new(&text);
        CLONES.set(0);
        for index in 0..count {
            assert_eq!(lexer.peek(), Some(Ok(Counted(index))));
            assert_eq!(lexer.next(), Some(Ok(Counted(index))));
        }
        assert_eq!(lexer.peek(), None);
        CLONES.get()
    });
}

/// Counting lines runs no action and allocates nothing, so valgrind counts instructions.
#[test]
#[cfg_attr(not(feature = "slow"), ignore = "slow: runs valgrind eight times")]
fn lines_are_not_counted_again() {
    let folder = Folder::with(&[("habits.l", include_str!("../growth/copies.l"))]);
    folder.lexgen("-w habits.l").quietly();
    folder.rustc("--edition 2021 habits.rs").quietly();
    for habit in ["clone", "jump", "edit-after-rest", "edit-after-clone"] {
        folder.run("./habits", &[habit, "120"], "").quietly();
        if is_installed("valgrind") {
            assert_linear(habit, 30, |count| instructions(&folder, habit, count));
        }
    }
}
