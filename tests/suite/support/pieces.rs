//! Runs the scheduler of `tokenize_parallel` on a small input, cut into any number of pieces.
//!
//! Left alone, the calling thread would finish a small input before another thread had started, and
//! no guess would ever be joined. So the two take turns. The calling thread takes the first piece,
//! and waits while one worker lexes all the others from guesses. Every run is then the same.
//!
//! `random_actions` copies this file into its programs, so it may use only `std`.

use std::cell::{Cell, RefCell};
use std::sync::Mutex;
use std::sync::mpsc::{Receiver, Sender, channel};

/// Nothing is sent through it: one thread's turn begins when the other drops its end.
pub struct Turn {
    own: Receiver<()>,
    other: Sender<()>,
}

thread_local! {
    static CALLERS_TURN: RefCell<Option<Turn>> = const { RefCell::new(None) };
    /// The worker drops this as its thread ends, which gives the turn back.
    static WORKER_IS_BUSY: RefCell<Option<Sender<()>>> = const { RefCell::new(None) };
    /// This thread has lexed this many bytes of pieces.
    pub static BYTES_LEXED: Cell<usize> = const { Cell::new(0) };
}

/// Makes this thread the calling one, and returns the worker's turn.
pub fn begin() -> Mutex<Option<Turn>> {
    let (to_worker, from_caller) = channel();
    let (to_caller, from_worker) = channel();
    CALLERS_TURN.set(Some(Turn { own: from_worker, other: to_worker }));
    BYTES_LEXED.set(0);
    Mutex::new(Some(Turn { own: from_caller, other: to_caller }))
}

/// Holds the worker until the calling thread has taken its piece. On that thread it does nothing.
pub fn wait_for_the_caller(workers_turn: &Mutex<Option<Turn>>) {
    if CALLERS_TURN.with_borrow(Option::is_some) {
        return;
    }
    let Some(turn) = workers_turn.lock().unwrap().take() else { return };
    WORKER_IS_BUSY.set(Some(turn.other));
    _ = turn.own.recv();
}

/// Holds the calling thread until the worker has ended. On the worker it does nothing.
pub fn wait_for_the_worker() {
    let Some(turn) = CALLERS_TURN.take() else { return };
    drop(turn.other);
    _ = turn.own.recv();
}

/// Gives the tokens of `$input` in `$count` pieces. `$module` is the lexer's generated module.
macro_rules! in_pieces {
    ($module:ident $lexer:ident, $input:expr, $count:expr) => {{
        use $crate::support::pieces;
        use $module::bulk::parallel::{Job, Plan};
        let input = $input;
        let workers_turn = pieces::begin();
        let job = Job {
            new: |state| {
                pieces::wait_for_the_caller(&workers_turn);
                $lexer::with_state(input, state)
            },
            fill: |lexer: &mut $lexer, items, until| {
                pieces::wait_for_the_worker();
                let start = lexer.span().end;
                let has_more = lexer.__fill(items, until);
                let length = lexer.span().end.saturating_sub(start);
                pieces::BYTES_LEXED.set(pieces::BYTES_LEXED.get() + length);
                has_more
            },
            state: Default::default(),
        };
        let sampled_items = usize::min(input.len() / 32, 2048);
        job.run(Plan { threads: 2, pieces: usize::max($count, 1), sampled_items })
    }};
}

pub(crate) use in_pieces;
