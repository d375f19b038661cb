//! Lexes one input on several threads.
//!
//! The calling thread makes the true run, and takes pieces of the input from the front. The others
//! take pieces from the back, and lex each from a guess. When none is left, the true run goes on
//! into each guessed run until the two agree at a point, and then adopts the rest of it. So a wrong
//! guess costs only time, and if all are wrong the true run does what it would have done alone.

use super::super::actions::driver::{Lexer, MayBeEmpty, SavedInput};
use super::super::alloc::vec::Vec;
use super::super::core::ops::Range;
use super::super::std::panic::{AssertUnwindSafe, catch_unwind};
use super::super::std::sync::{Mutex, MutexGuard, PoisonError};
use super::super::std::thread;
use super::collector::Collector;
use super::guess::Sample;
use super::point::Point;
use super::tokens::Tokens;

/// Each thread must have at least two pieces of this length.
const SHORTEST_PIECE: usize = 256 << 10;
/// With several pieces each, the threads end at nearly the same time.
const PIECES_PER_THREAD: usize = 24;
const SAMPLED_ITEMS: usize = 2048;
/// A guess is sought among this many bytes.
const GUESS_WINDOW: usize = 16 << 10;
/// A piece is begun again after a panic at most this many times.
const MAX_RESTARTS: usize = 4;
/// A worker has as much stack as a main thread, since an overflow cannot be caught.
const STACK_SIZE: usize = 8 << 20;

/// What a lexer gave from a guessed place on.
struct GuessedRun<S, T, E> {
    items: Collector<T, E>,
    /// Each is twice as far from the start as the last, so a large state is cloned only a few times.
    joints: Vec<Joint<S>>,
}

/// A point at which the true run may join a guessed one.
struct Joint<S> {
    point: Point<S>,
    items_before: usize,
}

/// How the work on one input is divided.
#[derive(Clone, Copy)]
pub struct Plan {
    /// The calling thread is one of these.
    pub threads: usize,
    pub pieces: usize,
    /// The guesses learn from this many items at the start.
    pub sampled_items: usize,
}

impl Plan {
    /// Plans for `length` bytes on up to this many threads, or with 0 on one for each core.
    pub fn new(length: usize, threads: usize) -> Plan {
        // Without unwinding, a panic on a wrong guess would end the program.
        let can_unwind = core::cfg!(panic = "unwind");
        let threads = if length < 4 * SHORTEST_PIECE || !can_unwind {
            1
        } else if threads == 0 {
            thread::available_parallelism().map_or(1, usize::from)
        } else {
            threads
        };
        let threads = threads.min(length / (2 * SHORTEST_PIECE));
        let pieces = (threads * PIECES_PER_THREAD).min(length / SHORTEST_PIECE);
        Plan { threads, pieces, sampled_items: SAMPLED_ITEMS }
    }
}

/// `new` makes a lexer at the start of the input, and `fill` is `collector::fill`.
pub struct Job<L, S, T, E, N> {
    pub new: N,
    pub fill: fn(&mut L, &mut Collector<T, E>, usize) -> bool,
    pub state: S,
}

/// Runs `work`, and tells whether it returned without a panic.
fn survives(work: &mut dyn FnMut()) -> bool {
    catch_unwind(AssertUnwindSafe(work)).is_ok()
}

/// One thread's handle on the numbers of the pieces that are left. Dropping a handle leaves no
/// pieces, so that a panic in one thread ends the others.
struct Pieces<'p> {
    left: &'p Mutex<Range<usize>>,
}

impl Pieces<'_> {
    fn lock(&self) -> MutexGuard<'_, Range<usize>> {
        self.left.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn take_first(&self) -> Option<usize> {
        self.lock().next()
    }

    fn take_last(&self) -> Option<usize> {
        self.lock().next_back()
    }
}

impl Drop for Pieces<'_> {
    fn drop(&mut self) {
        *self.lock() = 0..0;
    }
}

/// Returns the bytes of one of the `count` pieces that divide `whole`.
fn piece_range(whole: &Range<usize>, count: usize, piece: usize) -> Range<usize> {
    let start_of =
        |piece: usize| whole.start + (whole.len() as u128 * piece as u128 / count as u128) as usize;
    start_of(piece)..start_of(piece + 1)
}

impl<L, S: Clone + PartialEq, T, E, N: Fn(S) -> L> Job<L, S, T, E, N> {
    pub fn run<'src, Q: MayBeEmpty>(self, plan: Plan) -> Tokens<T, E>
    where
        L: Lexer<'src, S, Q> + Iterator<Item = Result<T, E>>,
        N: Sync,
        S: Send,
        T: Send,
        E: Send,
    {
        let mut lexer = (self.new)(self.state.clone());
        let mut items = Collector::default();
        if plan.threads > 1 {
            let input = SavedInput::of(&mut lexer);
            let sample = sample(&mut lexer, &mut items, plan.sampled_items);
            if input.is_current(&mut lexer) {
                let runs = self.race(&mut lexer, &mut items, &sample, plan);
                self.join(&mut lexer, &input, &mut items, runs);
            }
        }
        (self.fill)(&mut lexer, &mut items, usize::MAX);
        items.finish()
    }

    /// Lexes pieces from both ends until none is left, and returns the guessed runs.
    fn race<'src, Q: MayBeEmpty>(
        &self,
        lexer: &mut L,
        items: &mut Collector<T, E>,
        sample: &Sample,
        plan: Plan,
    ) -> Vec<GuessedRun<S, T, E>>
    where
        L: Lexer<'src, S, Q> + Iterator<Item = Result<T, E>>,
        N: Sync,
        S: Send,
        T: Send,
        E: Send,
    {
        let rest = &(lexer.scanner().span().end..lexer.input().as_ref().len());
        let count = plan.pieces;
        let left = &Mutex::new(0..count);
        thread::scope(|scope| {
            let pieces = Pieces { left };

            // Start the workers, or as many as the system allows.
            let mut workers = Vec::new();
            for _ in 1..plan.threads {
                // A worker has its own state, since that need not be `Sync`.
                let job = Job { new: &self.new, fill: self.fill, state: self.state.clone() };
                let work = move || {
                    let mut lexer = (job.new)(job.state.clone());
                    let mut runs = Vec::new();
                    let pieces = Pieces { left };
                    while let Some(piece) = pieces.take_last() {
                        job.speculate(
                            &mut lexer,
                            sample,
                            piece_range(rest, count, piece),
                            &mut runs,
                        );
                    }
                    runs
                };
                let builder = thread::Builder::new().stack_size(STACK_SIZE);
                let Ok(worker) = builder.spawn_scoped(scope, work) else { break };
                workers.push(worker);
            }

            // Go on with the true run until it meets them, or ends.
            while let Some(piece) = pieces.take_first() {
                if !(self.fill)(lexer, items, piece_range(rest, count, piece).end) {
                    break;
                }
            }
            drop(pieces);
            workers.into_iter().flat_map(|worker| worker.join().unwrap_or_default()).collect()
        })
    }

    /// Lexes a piece from a guess, and from a new one after each panic.
    fn speculate<'src, Q: MayBeEmpty>(
        &self,
        lexer: &mut L,
        sample: &Sample,
        mut piece: Range<usize>,
        runs: &mut Vec<GuessedRun<S, T, E>>,
    ) where
        L: Lexer<'src, S, Q> + Iterator<Item = Result<T, E>>,
    {
        let input = SavedInput::of(lexer);
        for _ in 0..=MAX_RESTARTS {
            let window = piece.start..piece.end.min(piece.start + GUESS_WINDOW);
            let start = sample.choose(lexer, &self.state, window, survives);
            let Some(start) = start else { break };
            Point::guess(start, self.state.clone()).restore(lexer);

            // Lex to the piece's end, and note a joint each time the distance has doubled.
            let mut run = GuessedRun { items: Collector::default(), joints: Vec::new() };
            let has_survived = survives(&mut || {
                let mut until = start + 1;
                loop {
                    let goes_on = (self.fill)(lexer, &mut run.items, until.min(piece.end));
                    if !input.is_current(lexer) {
                        // An action has replaced the lexer, and only the true run follows that.
                        break;
                    }
                    let point = Point::of(lexer);
                    let offset = point.offset();
                    run.joints.push(Joint { point, items_before: run.items.count() });
                    if !goes_on || offset >= piece.end {
                        break;
                    }
                    until = offset + (offset - start);
                }
            });
            runs.push(run);

            // After a panic, the next guess lies beyond the text that caused it.
            piece.start = lexer.scanner().span().end.max(start) + 1;
            input.restore(lexer);
            if has_survived || piece.is_empty() {
                break;
            }
        }
    }

    /// Takes the true run through the guessed ones.
    ///
    /// A run that panicked has no joint after that, so the true run meets the same text itself.
    fn join<'src, Q: MayBeEmpty>(
        &self,
        lexer: &mut L,
        input: &SavedInput<'src, L::Input>,
        items: &mut Collector<T, E>,
        mut runs: Vec<GuessedRun<S, T, E>>,
    ) where
        L: Lexer<'src, S, Q>,
    {
        runs.sort_by_key(|run| run.joints.first().map(|joint| joint.point.offset()));
        for mut run in runs {
            let Some(last) = run.joints.pop() else { continue };
            for Joint { point, items_before } in &run.joints {
                let goes_on = (self.fill)(lexer, items, point.offset());
                if goes_on && input.is_current(lexer) && point.agrees_with(lexer) {
                    items.append(run.items, *items_before..last.items_before);
                    last.point.restore(lexer);
                    break;
                }
            }
        }
    }
}

/// Takes the first items of the true run, and notes what they look like.
fn sample<'src, L, S, Q, T, E>(lexer: &mut L, items: &mut Collector<T, E>, count: usize) -> Sample
where
    L: Lexer<'src, S, Q> + Iterator<Item = Result<T, E>>,
{
    let input = lexer.input().as_ref();
    let mut sample = Sample::EMPTY;
    for _ in 0..count {
        let Some(item) = lexer.next() else { break };
        let cursor = lexer.scanner().cursor();
        let is_restart = cursor.mode() == 0 && cursor.stack().is_empty();
        sample.note(input, cursor.span(), item.is_err(), is_restart);
        items.push(item, cursor.span(), input.len());
    }
    sample
}
