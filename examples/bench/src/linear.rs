//! Inputs on which longest match is usually quadratic.

use crate::race::race;
use crate::{Outcome, runners};

const SIZES: [usize; 2] = [6_000, 60_000];

pub fn report() -> Outcome {
    println!("Milliseconds for {} and for {} bytes, and their ratio.\n", SIZES[0], SIZES[1]);
    for (index, (unit, rule)) in
        [("/* ", "a C comment"), ("=", "`=+>`"), ("ab", "`(ab)+c`")].into_iter().enumerate()
    {
        let mut times = Vec::new();
        for size in SIZES {
            let text = unit.repeat(size / unit.len());
            let whole = [text.as_str()];
            let mut runners = match index {
                0 => runners!(comments, whole),
                1 => runners!(arrows, whole),
                _ => runners!(pairs, whole),
            };
            times.push(race(&mut runners, 2)?);
        }
        if index == 0 {
            let names: Vec<&str> = times[0].iter().map(|time| time.0).collect();
            println!("| input | {} |\n|---|{}", names.join(" | "), "--:|".repeat(names.len()));
        }
        let cells = times[0].iter().zip(&times[1]).map(|(small, large)| {
            let [small, large] = [small, large].map(|time| time.1.as_secs_f64() * 1e3);
            format!("{small:.2}, {large:.1} ({:.0}x)", large / small)
        });
        println!("| `{unit}` against {rule} | {} |", cells.collect::<Vec<_>>().join(" | "));
    }
    Ok(())
}
