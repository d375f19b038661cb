//! Reads lines of a crate's name and a file's path. Prints lines of the name, the counts of files
//! and bytes, and the seconds that logos and lexgen take.

#[path = "$BENCH/src/race.rs"]
mod race;

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;
type Side = (fn(&str) -> u64, fn(&str) -> Vec<String>);

const CRATES: &[(&str, [Side; 2])] = &[/* CRATES */];

fn main() -> Outcome {
    let list = std::io::read_to_string(std::io::stdin())?;
    for (name, sides) in CRATES {
        let mut texts = Vec::new();
        for path in list.lines().filter_map(|line| line.strip_prefix(name)?.strip_prefix(' ')) {
            let text = String::from_utf8_lossy(&std::fs::read(path)?).into_owned();
            if sides[0].1(&text) != sides[1].1(&text) {
                return Err(format!("{name} gives other tokens for {path}").into());
            }
            texts.push(text);
        }
        let (texts, size) = (&texts, texts.iter().map(String::len).sum::<usize>());
        if size > 0 {
            let mut runners = sides.map(|(count, _)| -> race::Runner<'_> {
                (name, Box::new(move || texts.iter().map(|text| count(text)).sum()))
            });
            let times = race::race(&mut runners, (200_000_000 / size).clamp(41, 2001))?;
            let [logos, lexgen] = [0, 1].map(|side| times[side].1.as_secs_f64());
            println!("{name} {} {size} {logos} {lexgen}", texts.len());
        }
    }
    Ok(())
}
