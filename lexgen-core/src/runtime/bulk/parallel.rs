//! Lexes one input on several threads.
//!
//! The calling thread makes the true run, from the front. The others take pieces of the input from
//! the back, and lex each from a guess. When the true run reaches a piece, it stops any worker
//! there. It goes on into the guessed run until the two agree at a point, adopts the rest of that,
//! and lexes what is left of the piece. So it never waits for more than one action, and if all
//! guesses are wrong it does what it would have done alone.

use super::super::actions::driver::{Lexer, MayBeEmpty, SavedInput};
use super::super::alloc::boxed::Box;
use super::super::alloc::vec::Vec;
use super::super::core::ops::Range;
use super::super::engines::engine::Scan;
use super::super::scanner::scan::Scanner;
use super::super::scanner::sync_cell::SyncCell;
use super::super::std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use super::super::std::sync::{Mutex, MutexGuard, PoisonError};
use super::super::std::thread;
use super::super::store::Shared;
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
    pub fill: fn(&mut L, &mut Collector<T, E>, &SyncCell) -> bool,
    pub state: S,
}

/// Runs `work`, and tells whether it returned without a panic.
fn survives(work: &mut dyn FnMut()) -> bool {
    catch_unwind(AssertUnwindSafe(work)).is_ok()
}

/// A part of the input, for one worker.
struct Piece<S, T, E> {
    range: Range<usize>,
    /// The worker passes this to `fill`, which reads it for each item. So `STOPPED` takes effect at
    /// once, at no cost to a lexer that nothing stops.
    until: Shared<SyncCell>,
    /// The worker holds the lock for as long as it works on the piece.
    runs: Mutex<Vec<GuessedRun<S, T, E>>>,
}

/// A piece's `until` has this value once the true run has reached the piece, or has ended.
const STOPPED: usize = 0;

impl<S, T, E> Piece<S, T, E> {
    fn new(range: Range<usize>) -> Self {
        let mut until = Shared::<SyncCell>::default();
        until.force().set(usize::MAX);
        Piece { range, until, runs: Mutex::default() }
    }

    fn until(&self) -> &SyncCell {
        self.until.get().expect("`new` has set it")
    }

    /// Sets how far the worker lexes next. Returns false if it has been stopped.
    fn lex_until(&self, offset: usize) -> bool {
        let old = self.until().get();
        old != STOPPED && self.until().set_if(old, offset)
    }

    fn stop(&self) {
        self.until().set(STOPPED);
    }

    fn is_stopped(&self) -> bool {
        self.until().get() == STOPPED
    }
}

/// Stops all workers when it is dropped, so that they end even if the true run panics.
struct StopOnDrop<'p, S, T, E> {
    pieces: &'p [Piece<S, T, E>],
}

impl<S, T, E> Drop for StopOnDrop<'_, S, T, E> {
    fn drop(&mut self) {
        self.pieces.iter().for_each(Piece::stop);
    }
}

/// Ends the run of a worker that has been stopped, as a panic would but without a message. It is
/// called after each action that gives no item, since `fill` sees nothing of those.
#[inline(always)]
pub fn unwind_if_stopped<G: Scan>(scanner: &Scanner<G>) {
    if scanner.worker_until() == Some(STOPPED) {
        unwind();
    }
}

#[cold]
fn unwind() -> ! {
    resume_unwind(Box::new(()))
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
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
                self.race(&mut lexer, &mut items, &sample, plan);
            }
        }
        (self.fill)(&mut lexer, &mut items, &SyncCell::new(usize::MAX));
        items.finish()
    }

    /// Lexes pieces from both ends until the true run has passed them all.
    fn race<'src, Q: MayBeEmpty>(
        &self,
        lexer: &mut L,
        items: &mut Collector<T, E>,
        sample: &Sample,
        plan: Plan,
    ) where
        L: Lexer<'src, S, Q> + Iterator<Item = Result<T, E>>,
        N: Sync,
        S: Send,
        T: Send,
        E: Send,
    {
        let input = SavedInput::of(lexer);
        let rest = lexer.scanner().span().end..lexer.input().as_ref().len();
        let new_piece = |number| Piece::new(piece_range(&rest, plan.pieces, number));
        let pieces: Vec<Piece<S, T, E>> = (0..plan.pieces).map(new_piece).collect();
        let untaken = &Mutex::new(pieces.iter());
        thread::scope(|scope| {
            let stop_all = StopOnDrop { pieces: &pieces };

            // Start the workers, or as many as the system allows.
            let mut workers = Vec::new();
            for _ in 1..plan.threads {
                // A worker has its own state, since that need not be `Sync`.
                let job = Job { new: &self.new, fill: self.fill, state: self.state.clone() };
                let work = move || {
                    let mut lexer = (job.new)(job.state.clone());
                    let take_last = || lock(untaken).next_back();
                    while let Some(piece) = take_last().filter(|piece| !piece.is_stopped()) {
                        job.speculate(&mut lexer, sample, piece);
                    }
                };
                let builder = thread::Builder::new().stack_size(STACK_SIZE);
                let Ok(worker) = builder.spawn_scoped(scope, work) else { break };
                workers.push(worker);
            }

            // Take the true run through each piece, with whatever a worker has made of it.
            for piece in &pieces {
                piece.stop();
                let runs = core::mem::take(&mut *lock(&piece.runs));
                for run in runs {
                    self.join(lexer, &input, items, run);
                }
                if !(self.fill)(lexer, items, &SyncCell::new(piece.range.end)) {
                    break;
                }
            }

            // A worker's panic has cost only its guesses, so it is not passed on.
            drop(stop_all);
            for worker in workers {
                drop(worker.join());
            }
        });
    }

    /// Lexes a piece from a guess, and from a new one after each panic.
    fn speculate<'src, Q: MayBeEmpty>(&self, lexer: &mut L, sample: &Sample, piece: &Piece<S, T, E>)
    where
        L: Lexer<'src, S, Q> + Iterator<Item = Result<T, E>>,
    {
        let mut runs = lock(&piece.runs);
        let input = SavedInput::of(lexer);
        let Range { start: mut from, end } = piece.range;
        for _ in 0..=MAX_RESTARTS {
            lexer.scanner().set_worker_until(&piece.until);
            let window = from..end.min(from + GUESS_WINDOW);
            let start = sample.choose(lexer, &self.state, window, survives, || piece.is_stopped());
            let Some(start) = start else { break };
            Point::guess(start, self.state.clone()).restore(lexer);

            // Lex to the piece's end, and note a joint each time the distance has doubled.
            let mut run = GuessedRun { items: Collector::default(), joints: Vec::new() };
            let has_survived = survives(&mut || {
                let mut until = start + 1;
                while piece.lex_until(until.min(end)) {
                    let goes_on = (self.fill)(lexer, &mut run.items, piece.until());
                    if !input.is_current(lexer) {
                        // An action has replaced the lexer, and only the true run follows that.
                        break;
                    }
                    let point = Point::of(lexer);
                    let offset = point.offset();
                    run.joints.push(Joint { point, items_before: run.items.count() });
                    if !goes_on || offset >= end {
                        break;
                    }
                    until = offset + offset.saturating_sub(start);
                }
            });
            runs.push(run);

            // After a panic, the next guess lies beyond the text that caused it.
            from = lexer.scanner().span().end.max(start) + 1;
            input.restore(lexer);
            if has_survived || from >= end {
                break;
            }
        }
    }

    /// Takes the true run into a guessed one, and adopts the rest of that if they come to agree.
    ///
    /// A run that panicked has no joint after that, so the true run meets the same text itself.
    fn join<'src, Q: MayBeEmpty>(
        &self,
        lexer: &mut L,
        input: &SavedInput<'src, L::Input>,
        items: &mut Collector<T, E>,
        mut run: GuessedRun<S, T, E>,
    ) where
        L: Lexer<'src, S, Q>,
    {
        let Some(last) = run.joints.pop() else { return };
        for Joint { point, items_before } in &run.joints {
            let goes_on = (self.fill)(lexer, items, &SyncCell::new(point.offset()));
            if goes_on && input.is_current(lexer) && point.agrees_with(lexer) {
                items.append(run.items, *items_before..last.items_before);
                last.point.restore(lexer);
                return;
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
