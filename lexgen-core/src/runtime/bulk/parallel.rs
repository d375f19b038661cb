//! Lexes one input on several threads.
//!
//! The calling thread makes the true run, and takes pieces of the input from the front. The others
//! take pieces from the back, and lex each from a guess. When none is left, the true run goes on
//! into each guessed run until the two agree at a point, and then adopts the rest of it. So a wrong
//! guess costs only time, and if all are wrong the true run does what it would have done alone.

use super::super::actions::driver::{Lexer, MayBeEmpty};
use super::super::alloc::vec::Vec;
use super::super::core::ops::Range;
use super::super::std::panic::{AssertUnwindSafe, catch_unwind};
use super::super::std::sync::{Mutex, PoisonError};
use super::super::std::thread;
use super::collector::Collector;
use super::guess::Sample;
use super::point::Point;
use super::tokens::Tokens;

/// A thread is started for no less input than two of these.
const SHORTEST_PIECE: usize = 256 << 10;
/// With several pieces each, the threads end at nearly the same time.
const PIECES_PER_THREAD: usize = 24;
const SAMPLED_ITEMS: usize = 2048;
/// A guess is sought among so many bytes.
const GUESS_WINDOW: usize = 16 << 10;
/// How often a piece is begun again after a panic.
const MAX_RESTARTS: usize = 4;

/// A run from a guess, with its points and the number of items before each. Each point is twice as
/// far from the start as the one before, so a large state is copied only a few times.
struct Run<S, T, E> {
    items: Collector<T, E>,
    points: Vec<(Point<S>, usize)>,
}

/// `new` makes a lexer at the start of the input, and `fill` is `collector::fill`.
pub struct Job<L, S, T, E, N> {
    pub new: N,
    pub fill: fn(&mut L, &mut Collector<T, E>, usize) -> bool,
    pub state: S,
}

fn is_survived(work: &mut dyn FnMut()) -> bool {
    catch_unwind(AssertUnwindSafe(work)).is_ok()
}

/// The pieces that no thread has taken. Dropping it leaves none, so that a panic ends the others.
struct Pieces<'p>(&'p Mutex<Range<usize>>);

impl Pieces<'_> {
    fn take(&self, end: fn(&mut Range<usize>) -> Option<usize>) -> Option<usize> {
        end(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

impl Drop for Pieces<'_> {
    fn drop(&mut self) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = 0..0;
    }
}

/// Where a piece begins, of `count` that divide `range`.
fn cut(range: &Range<usize>, count: usize, piece: usize) -> usize {
    range.start + (range.len() as u128 * piece as u128 / count as u128) as usize
}

impl<L, S: Clone + PartialEq, T, E, N: Fn(S) -> L> Job<L, S, T, E, N> {
    /// With 0 threads, there is one for each core.
    pub fn on_threads<'src, Q: MayBeEmpty>(self, threads: usize) -> Tokens<T, E>
    where
        L: Lexer<'src, S, Q> + Iterator<Item = Result<T, E>>,
        N: Sync,
        S: Send,
        T: Send,
        E: Send,
    {
        let (mut lexer, mut items) = ((self.new)(self.state.clone()), Collector::default());
        let length = lexer.input().as_ref().len();
        // Without unwinding, a panic on a wrong guess would end the program.
        if threads != 1 && length >= 4 * SHORTEST_PIECE && core::cfg!(panic = "unwind") {
            let sample = sample(&mut lexer, &mut items, SAMPLED_ITEMS);
            let runs = self.race(&mut lexer, &mut items, &sample, threads);
            self.join(&mut lexer, &mut items, runs);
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
        threads: usize,
    ) -> Vec<Run<S, T, E>>
    where
        L: Lexer<'src, S, Q> + Iterator<Item = Result<T, E>>,
        N: Sync,
        S: Send,
        T: Send,
        E: Send,
    {
        let rest = &(lexer.scanner().span().end..lexer.input().as_ref().len());
        let cores = || thread::available_parallelism().map_or(1, usize::from);
        let threads = if threads == 0 { cores() } else { threads };
        let threads = threads.min(rest.len() / (2 * SHORTEST_PIECE));
        let count = (threads * PIECES_PER_THREAD).min(rest.len() / SHORTEST_PIECE);
        let left = &Mutex::new(0..count);
        thread::scope(|scope| {
            let pieces = Pieces(left);
            let spawn = |_| {
                let job = Job { new: &self.new, fill: self.fill, state: self.state.clone() };
                let work = move || {
                    let (mut lexer, mut runs) = ((job.new)(job.state.clone()), Vec::new());
                    let pieces = Pieces(left);
                    while let Some(piece) = pieces.take(Range::next_back) {
                        let piece = cut(rest, count, piece)..cut(rest, count, piece + 1);
                        job.speculate(&mut lexer, sample, piece, &mut runs);
                    }
                    runs
                };
                // As much as a main thread has, since an overflow cannot be caught.
                thread::Builder::new().stack_size(8 << 20).spawn_scoped(scope, work).ok()
            };
            let workers: Vec<_> = (1..threads).map_while(spawn).collect();
            while let Some(piece) = pieces.take(Range::next) {
                if !(self.fill)(lexer, items, cut(rest, count, piece + 1)) {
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
        runs: &mut Vec<Run<S, T, E>>,
    ) where
        L: Lexer<'src, S, Q> + Iterator<Item = Result<T, E>>,
    {
        for _ in 0..=MAX_RESTARTS {
            let window = piece.start..piece.end.min(piece.start + GUESS_WINDOW);
            let start = sample.choose(lexer, &self.state, window, is_survived);
            let Some(start) = start else { break };
            Point::guess(start, self.state.clone()).restore(lexer);
            let mut run = Run { items: Collector::default(), points: Vec::new() };
            let has_survived = is_survived(&mut || {
                let mut until = start + 1;
                while (self.fill)(lexer, &mut run.items, until.min(piece.end)) {
                    let point = Point::of(lexer);
                    let offset = point.offset();
                    run.points.push((point, run.items.count()));
                    if offset >= piece.end {
                        return;
                    }
                    until = offset + (offset - start);
                }
                run.points.push((Point::of(lexer), run.items.count()));
            });
            runs.push(run);
            let end = lexer.scanner().span().end.max(start);
            piece.start = end + 1;
            if has_survived || piece.is_empty() {
                break;
            }
        }
    }

    /// Takes the true run through the guessed ones.
    ///
    /// A run that panicked has no point after that, so the true run meets the same text itself.
    fn join<'src, Q: MayBeEmpty>(
        &self,
        lexer: &mut L,
        items: &mut Collector<T, E>,
        mut runs: Vec<Run<S, T, E>>,
    ) where
        L: Lexer<'src, S, Q>,
    {
        runs.sort_by_key(|run| run.points.first().map(|point| point.0.offset()));
        for mut run in runs {
            let Some((last, last_count)) = run.points.pop() else { continue };
            let meets = |(point, _): &&(Point<S>, usize)| {
                (self.fill)(lexer, items, point.offset()) && point.agrees_with(lexer)
            };
            if let Some((_, count)) = run.points.iter().find(meets) {
                items.append(run.items, *count..last_count);
                last.restore(lexer);
            }
        }
    }
}

/// Takes the first items of the true run, and notes what they look like.
fn sample<'src, L, S, Q, T, E>(lexer: &mut L, items: &mut Collector<T, E>, count: usize) -> Sample
where
    L: Lexer<'src, S, Q> + Iterator<Item = Result<T, E>>,
{
    let (input, mut sample) = (lexer.input().as_ref(), Sample::EMPTY);
    for _ in 0..count {
        let Some(item) = lexer.next() else { break };
        let cursor = lexer.scanner().cursor();
        let is_restart = cursor.mode() == 0 && cursor.stack().is_empty();
        sample.note(input, cursor.span(), item.is_err(), is_restart);
        items.push(item, cursor.span(), input.len());
    }
    sample
}
