//! Races the builds of one crate on the files whose paths are the lines of standard input. Prints the
//! number and the size of the files that it used, and then a line for each workload, with the seconds
//! that each build takes.

#[path = "$BENCH/src/race.rs"]
mod race;

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

struct Build {
    name: &'static str,
    count: fn(&str) -> u64,
    describe: fn(&str) -> Vec<String>,
}

const WORKLOADS: &[&[Build]] = &[/* WORKLOADS */];

/// An older logos ends some errors elsewhere than 0.16 does, so a file may have to be left out.
const MAY_DIFFER: bool = $MAY_DIFFER;

fn difference(text: &str) -> Option<String> {
    WORKLOADS.iter().find_map(|builds| {
        let theirs = (builds[0].describe)(text);
        let ours = (builds[1].describe)(text);
        let first = theirs.iter().zip(&ours).find(|(theirs, ours)| theirs != ours);
        (theirs != ours).then(|| format!("{first:?}"))
    })
}

fn main() -> Outcome {
    let mut texts = Vec::new();
    for path in std::io::read_to_string(std::io::stdin())?.lines() {
        let text = String::from_utf8_lossy(&std::fs::read(path)?).into_owned();
        match difference(&text) {
            None => texts.push(text),
            Some(first) if MAY_DIFFER => eprintln!("left out {path}, which differs: {first}"),
            Some(first) => return Err(format!("the results for {path} differ: {first}").into()),
        }
    }
    let size: usize = texts.iter().map(String::len).sum();
    if size == 0 {
        return Err("no file is left".into());
    }
    println!("{} {size}", texts.len());
    let run = |build: &Build| -> u64 { texts.iter().map(|text| (build.count)(text)).sum() };
    for builds in WORKLOADS {
        // Only the build on `replay` heeds the tape.
        replay::tape::record(|| run(&builds[2]));
        let mut runners: Vec<race::Runner<'_>> = Vec::new();
        for build in *builds {
            let runner = move || {
                replay::tape::rewind();
                run(build)
            };
            runners.push((build.name, Box::new(runner)));
        }
        for (_, time) in race::race(&mut runners, (40_000_000 / size).clamp(31, 1001))? {
            print!("{} ", time.as_secs_f64());
        }
        println!();
    }
    Ok(())
}
