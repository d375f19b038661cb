//! Times scanners against each other.

use crate::Outcome;
use std::hint::black_box;
use std::time::{Duration, Instant};

/// A name, and a run that returns its checksum.
pub type Runner<'r> = (&'static str, Box<dyn FnMut() -> u64 + 'r>);

/// The runners of one language's module on each of `$pieces` in turn.
#[macro_export]
macro_rules! runners {
    ($language:ident, $pieces:expr) => {{
        let mut runners = $crate::runners!($language, $pieces, $crate::sink::Checksum, 0);
        for &(name, scan) in $crate::scanners::$language::PADDED.iter().filter(|_| $pieces.len() == 1) {
            // These want NULs after the text, and flex writes into it.
            let mut padded = [$pieces[0].as_bytes(), &[0, 0]].concat();
            runners.push((name, Box::new(move || scan(&mut padded))));
        }
        runners
    }};
    ($language:ident, $pieces:expr, $sink:ty, $sum:tt) => {
        $crate::runners!($language, $pieces, $sink, $sum, [logos table direct safe compact])
    };
    ($language:ident, $pieces:expr, $sink:ty, $sum:tt, [$($scanner:ident)*]) => {
        Vec::<$crate::race::Runner<'_>>::from([$((
            stringify!($scanner),
            Box::new(|| {
                let mut sink = <$sink>::default();
                for piece in &$pieces {
                    $crate::scanners::$language::$scanner::scan(piece, &mut sink);
                }
                sink.$sum
            }) as Box<dyn FnMut() -> u64>,
        )),*])
    };
}

/// Each runner's best time over interleaved rounds, once all are seen to give the same tokens.
pub fn race(runners: &mut [Runner<'_>], rounds: usize) -> Outcome<Vec<(&'static str, Duration)>> {
    let mut best: Vec<(&str, Duration)> =
        runners.iter().map(|runner| (runner.0, Duration::MAX)).collect();
    let mut expected = None;
    for _ in 0..rounds {
        for ((name, run), best) in runners.iter_mut().zip(&mut best) {
            let start = Instant::now();
            let checksum = black_box(run());
            best.1 = best.1.min(start.elapsed());
            let &mut (first, sum) = expected.get_or_insert((*name, checksum));
            if checksum != sum {
                return Err(format!("{name} and {first} give different tokens").into());
            }
        }
    }
    Ok(best)
}
