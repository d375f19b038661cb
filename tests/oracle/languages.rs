//! Random languages with names, keywords, strings and comments, for which the engines have ways of
//! their own. The oracle is the `regex` crate, asked about each rule.

use super::Match;
use super::model::FIRST_LINE;
use fastrand::Rng;
use regex::Regex;
use std::fmt::Write;

pub struct Language {
    rules: Vec<Rule>,
    keywords: Vec<String>,
}

struct Rule {
    regex: String,
    is_skipped: bool,
}

/// In each, the first alternative to match is the longest, so `regex` finds what a lexer does.
const OTHERS: [&str; 10] = [
    r"[0-9]+(\.[0-9]+)?(e[+-]?[0-9]+)?",
    r#""([^"\\\n]|\\.)*""#,
    r"/\*[^*]*\*+([^/*][^*]*\*+)*/",
    r"//[^\n]*",
    r"\.\.\.",
    r"\.",
    r"[(),;]",
    r"<<=|<<|<=|<",
    r"[a-e]'[a-z]*'",
    r"(?s:.)",
];

const PIECES: [&str; 22] = [
    " ", " ", " ", "\n   ", "12", "1.", "1.5e", "3e+", "\"", "\\", "/*", "*/", "//", "..", ".",
    "(", ";", "<", "=", "'", "é", "語",
];

fn word(rng: &mut Rng) -> String {
    let length = if rng.u8(..8) == 0 { rng.usize(13..18) } else { rng.usize(1..7) };
    (0..length).map(|_| rng.choice(['a', 'b', 'c', 'e', 'k', 's', '_', 'Z']).unwrap()).collect()
}

impl Language {
    pub fn random(rng: &mut Rng) -> Language {
        let count = rng.choice([2, 20, 60]).unwrap();
        let keywords: Vec<String> = (0..count).map(|_| word(rng)).collect();
        let flags = rng.choice([["", ""], ["i-u", "i-u"], ["i", "i"], ["", "i-u"]]).unwrap();
        let mut rules = Vec::new();
        for keyword in &keywords {
            let regex = format!("(?{}:{keyword})", rng.choice(flags).unwrap());
            rules.push(Rule { regex, is_skipped: rng.u8(..20) == 0 });
        }
        let names = ["[A-Za-z_][A-Za-z0-9_]*", "[A-Za-z_éſ][A-Za-z0-9_éſ]*", "[a-z_]+"];
        rules.push(Rule { regex: rng.choice(names).unwrap().to_owned(), is_skipped: false });
        rules.push(Rule { regex: r"[ \n]+".to_owned(), is_skipped: rng.u8(..4) > 0 });
        for other in OTHERS {
            if rng.u8(..5) > 0 {
                let is_comment = other.starts_with('/');
                rules.push(Rule { regex: other.to_owned(), is_skipped: is_comment && rng.bool() });
            }
        }
        Language { rules, keywords }
    }

    pub fn to_lex(&self, options: &str) -> String {
        let mut spec = format!("%option token=\"usize\" unicode {options}\n\n%%\n");
        for (line, Rule { regex, is_skipped }) in (FIRST_LINE..).zip(&self.rules) {
            let action = if *is_skipped { ";".to_owned() } else { line.to_string() };
            writeln!(spec, "(?r:{regex}) {action}").unwrap();
        }
        spec
    }

    /// Makes at least `length` bytes of keywords, near misses and other pieces.
    pub fn input(&self, rng: &mut Rng, length: usize) -> String {
        let mut input = String::new();
        while input.len() < length {
            let keyword = rng.choice(&self.keywords).unwrap();
            input += &match rng.u8(..16) {
                0..3 => keyword.clone(),
                3 => keyword.to_uppercase(),
                4 => keyword.replace('s', "ſ").replace('_', "\x7F"),
                5 => keyword[1..].to_owned(),
                6 => word(rng),
                7 if rng.u8(..20) == 0 => "a long stretch of words ".repeat(rng.usize(..40)),
                _ => rng.choice(PIECES).unwrap().to_owned(),
            };
        }
        input
    }

    /// Returns a function that splits an input, and leaves out what is skipped.
    pub fn oracle(&self) -> impl Fn(&str) -> Vec<Match> {
        let anchored = |rule: &Rule| Regex::new(&format!(r"\A(?:{})", rule.regex)).unwrap();
        let regexes: Vec<Regex> = self.rules.iter().map(anchored).collect();
        move |input| {
            let mut matches = Vec::new();
            let mut at = 0;
            while let Some(character) = input[at..].chars().next() {
                let length_of =
                    |regex: &Regex| regex.find(&input[at..]).map_or(0, |found| found.len());
                // Of equal lengths `max_by_key` takes the last, so the rules go in reverse.
                let lengths = regexes.iter().map(length_of).enumerate().rev();
                let (rule, length) = lengths.max_by_key(|&(_, length)| length).unwrap();
                if length == 0 {
                    matches.push((0, at, at + character.len_utf8()));
                } else if !self.rules[rule].is_skipped {
                    matches.push((FIRST_LINE + rule, at, at + length));
                }
                at += length.max(character.len_utf8());
            }
            matches
        }
    }
}
