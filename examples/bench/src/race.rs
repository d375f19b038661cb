//! Times scanners against each other.

use crate::Outcome;
use std::hint::black_box;
use std::time::{Duration, Instant};

/// A name, and a run that returns its checksum.
pub type Runner<'r> = (&'static str, Box<dyn FnMut() -> u64 + 'r>);

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// The first runner's median time, and that times each other's median ratio to it within a round.
/// A machine's speed drifts, so only neighbouring runs can be compared. Fails unless all runners
/// give the same tokens.
pub fn race(runners: &mut [Runner<'_>], rounds: usize) -> Outcome<Vec<(&'static str, Duration)>> {
    let (count, first, expected) = (runners.len(), runners[0].0, runners[0].1());
    let mut times = vec![Vec::new(); count];
    for round in 0..rounds {
        // Every other round goes backwards, so that none gains by its place.
        for index in (0..count).map(|it| if round % 2 == 0 { it } else { count - 1 - it }) {
            let ((name, run), start) = (&mut runners[index], Instant::now());
            let checksum = black_box(run());
            times[index].push(start.elapsed().as_secs_f64());
            if checksum != expected {
                return Err(format!("{name} and {first} give different tokens").into());
            }
        }
    }
    let time = |own: &[f64]| {
        let ratio = median(own.iter().zip(&times[0]).map(|(own, first)| own / first).collect());
        Duration::from_secs_f64(ratio * median(times[0].clone()))
    };
    Ok(runners.iter().zip(&times).map(|(runner, own)| (runner.0, time(own))).collect())
}
