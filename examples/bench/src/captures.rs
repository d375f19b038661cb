//! Splits the lines of a web server's access log into eight fields.

use crate::Outcome;
use crate::inputs::Input;
use crate::race::{Runner, race};
use logos::Logos;
use std::fmt::Write;

type Fields<'t> = [&'t str; 8];

macro_rules! with_pattern {
    ($pattern:literal) => {
        const PATTERN: &str = $pattern;

        lexgen_macro::lexer! {
            struct Log<'src>;
            type Token = Fields<'src>;
            $pattern => |_, host, user, time, request, status, size, referrer, agent| {
                [host, user, time, request, status, size, referrer, agent]
            },
            unmatched => skip,
        }

        #[derive(Logos)]
        enum Line<'t> {
            #[regex($pattern, |lex| split(lex.slice()), allow_greedy = true)]
            Fields(Fields<'t>),
        }
    };
}

with_pattern!(
    r#"(?<host>[^ \n]+) [^ \n]+ (?<user>[^ \n]+) \[(?<time>[^\]\n]+)\] "(?<request>[^"\n]*)" (?<status>[0-9]{3}) (?<size>[^ \n]+) "(?<referrer>[^"\n]*)" "(?<agent>[^"\n]*)"\n"#
);

fn split(line: &str) -> Option<Fields<'_>> {
    let (host, rest) = line.split_once(' ')?;
    let (user, rest) = rest.split_once(' ')?.1.split_once(' ')?;
    let (time, rest) = rest[1..].split_once(']')?;
    let (request, rest) = rest[2..].split_once('"')?;
    let (status, (size, rest)) = (&rest[1..4], rest[5..].split_once(' ')?);
    let (referrer, rest) = rest[1..].split_once('"')?;
    Some([host, user, time, request, status, size, referrer, &rest[2..rest.len() - 2]])
}

fn fold(sum: u64, fields: Fields<'_>) -> u64 {
    fields.iter().fold(sum, |sum, field| sum.rotate_left(5) ^ field.len() as u64)
}

/// Lines in the combined format, with paths and agents made of the words of a text.
fn made_up(text: &str) -> String {
    let mut words =
        text.split(|it: char| !it.is_ascii_alphanumeric()).filter(|it| it.len() > 2).cycle();
    let mut log = String::new();
    for number in (0..20_000_usize).map(|it| it.wrapping_mul(2_654_435_761) >> 7) {
        let mut take = |count: usize, between: &str| {
            words.by_ref().take(count).collect::<Vec<_>>().join(between)
        };
        let (path, referrer, agent) =
            (take(1 + number % 5, "/"), take(number % 7, "/"), take(4 + number % 11, " "));
        let host = [223, 251, 97, 13].map(|limit| (number % limit).to_string()).join(".");
        let (minute, size) = (number % 60, (number % 90_000) >> (number % 9));
        _ = writeln!(
            log,
            "{host} - - [10/Oct/2024:13:{minute:02}:36 +0000] \"GET /{path} HTTP/1.1\" 200 {size} \"{referrer}\" \"{agent}\""
        );
    }
    log
}

pub fn report(inputs: &[Input]) -> Outcome {
    let of_kind =
        |kind: &str| inputs.iter().find(|input| input.kind == kind).map(|it| &it.text[..]);
    let log =
        of_kind("log").map_or_else(|| made_up(of_kind("c").unwrap_or_default()), str::to_owned);
    // The peers would go on differently after a line that does not match.
    let regex = regex::Regex::new(&format!(r"\A{PATTERN}"))?;
    let log: String = log.split_inclusive('\n').filter(|line| regex.is_match(line)).collect();
    let (padded, mut places) = (std::ffi::CString::new(&log[..])?, regex.capture_locations());
    let mut by_regex = |line| {
        regex.captures_read(&mut places, line);
        std::array::from_fn(|field| {
            places.get(field + 1).map_or("", |(start, end)| &line[start..end])
        })
    };
    let mut runners: Vec<Runner<'_>> = vec![
        ("lexgen", Box::new(|| Log::new(&log).flatten().fold(0, fold))),
        ("regex", Box::new(|| log.split_inclusive('\n').map(&mut by_regex).fold(0, fold))),
        (
            "logos, split by hand",
            Box::new(|| Line::lexer(&log).flatten().map(|Line::Fields(it)| it).fold(0, fold)),
        ),
    ];
    if let Some(scan) = crate::scanners::LOG_RE2C {
        runners.push(("re2c's tags", Box::new(move || scan(&padded))));
    }
    let times = race(&mut runners, 25)?;
    println!("| log lines into fields | MB/s | lexgen, as a multiple |\n|---|--:|--:|");
    for (name, time) in &times {
        let speed = log.len() as f64 / 1e6 / time.as_secs_f64();
        println!("| {name} | {speed:.0} | {:.2} |", time.div_duration_f64(times[0].1));
    }
    Ok(())
}
