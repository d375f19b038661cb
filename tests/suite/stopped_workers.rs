//! A worker of `tokenize_parallel` stops in text that the true run has passed.

use lexgen_macro::lexer;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::time::Duration;

static WRONG_RUNS: AtomicUsize = AtomicUsize::new(0);
static HAS_PASSED: AtomicBool = AtomicBool::new(false);

lexer! {
    #[lexer(parallel)]
    struct Quoted<'src>;
    type Token = u8;
    " " => skip,
    "a" => 0,
    "<" => |lex| { pass_once_a_worker_is_inside(); lex.advance(lex.rest().len()); 1 },
    "t" => { run_on_a_wrong_guess(); 2 },
    "n" => run_on_a_wrong_guess(),
}

fn pass_once_a_worker_is_inside() {
    while WRONG_RUNS.load(SeqCst) == 0 {
        std::thread::yield_now();
    }
    HAS_PASSED.store(true, SeqCst);
}

/// Stands for a costly action. Only its runs are counted, and the sleep lets the true run go on.
fn run_on_a_wrong_guess() {
    let runs = WRONG_RUNS.fetch_add(1, SeqCst);
    while !HAS_PASSED.load(SeqCst) {
        std::thread::yield_now();
    }
    if runs < MAX_WRONG_RUNS {
        std::thread::sleep(Duration::from_millis(2));
    }
}

/// A worker that finished its piece would run its action over a hundred times as often.
const MAX_WRONG_RUNS: usize = 1000;

#[test]
fn a_worker_stops_whether_or_not_its_actions_give_items() {
    for unit in ["t ", "n "] {
        WRONG_RUNS.store(0, SeqCst);
        HAS_PASSED.store(false, SeqCst);
        let input = format!("{}<{}", "a ".repeat(3000), unit.repeat(600_000));
        assert_eq!(Quoted::tokenize_parallel(&input, 2).len(), 3001);
        let runs = WRONG_RUNS.load(SeqCst);
        assert!(runs < MAX_WRONG_RUNS, "{unit}: {runs}");
    }
}
