//! A gigabyte through `io::Read`: its speed beside a slice's, and the memory that it takes.

use crate::race::{Runner, race};
use crate::scanners::c;
use crate::sink::Checksum;
use crate::{Outcome, heap};
use std::io::Read;
use std::time::Instant;

const GIGABYTE: usize = 1_000_000_000;

/// One text, again and again.
struct Repeated<'t> {
    text: &'t [u8],
    rest: &'t [u8],
    copies_left: usize,
}

impl Read for Repeated<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        if self.rest.is_empty() && self.copies_left > 0 {
            (self.rest, self.copies_left) = (self.text, self.copies_left - 1);
        }
        self.rest.read(buffer)
    }
}

pub fn report(text: &str) -> Outcome {
    let summed = |scan: &dyn Fn(&mut Checksum)| {
        let mut sum = Checksum::default();
        scan(&mut sum);
        sum.0
    };
    let mut runners: [Runner<'_>; 2] = [
        ("slice", Box::new(|| summed(&|sum| c::default::scan(text, sum)))),
        ("stream", Box::new(|| summed(&|sum| c::stream::read(text.as_bytes(), sum)))),
    ];
    let times = race(&mut runners, 25)?;
    println!(
        "A stream of C runs at {:.0}% of a slice's speed.",
        100.0 * times[0].1.div_duration_f64(times[1].1)
    );

    let (copies, start) = (GIGABYTE.div_ceil(text.len()), Instant::now());
    let peak = heap::peak_during(|| {
        let input = || Repeated { text: text.as_bytes(), rest: &[], copies_left: copies };
        std::hint::black_box(summed(&|sum| c::stream::read(input(), sum)));
    });
    println!(
        "Streaming 1 GB took {:.1} s and at most {} KiB of heap.",
        start.elapsed().as_secs_f64(),
        peak / 1024
    );
    Ok(())
}
