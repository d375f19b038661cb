//! Random specs, written with flex's whole pattern syntax, split text as flex does.

use crate::support::tools::{Folder, is_installed};
use crate::support::{Built, Match, assert_same, seeds};
use fastrand::Rng;
use std::fmt::Write;

const CHARACTERS: &[&str] = &[
    "a", "b", "c", "A", "B", "1", "\\n", "\\x61", "\\102", "\\d", "\\ ", "\\.", "-", "]", "\\xe9",
    "\\0", "'",
];
const ATOMS: &[&str] = &[
    "\"ab\"",
    "\"a b\"",
    "\"\\x41.\"",
    ".",
    "[ab]",
    "[^a]",
    "[a-c]",
    "[A-b]",
    "[]a]",
    "[a-]",
    "[^]\\n]",
    "[[:alpha:]]",
    "[[:^digit:]]",
    "[[:upper:]1]",
    "[a-c]{-}[b]",
    "[^a]{-}[\\n]",
    "[a]{+}[1]",
    "[\\0-\\x41]",
    "[[]",
    "a^",
    "b$c",
];
const REPEATS: &[&str] = &["*", "+", "?", "{2}", "{1,2}", "{0,2}", "{2,}", "+?"];
const INPUT: &[u8] = b"aaabbbccAB11\n\n d.-]['^$\xe9\0";

struct Writer {
    rng: Rng,
    is_posix: bool,
    definitions: usize,
}

impl Writer {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        self.rng.choice(choices).unwrap()
    }

    fn pattern(&mut self, depth: u32) -> String {
        let series = (0..self.rng.usize(1..3))
            .map(|_| (0..self.rng.usize(1..3)).map(|_| self.piece(depth)).collect::<String>());
        series.collect::<Vec<_>>().join("|")
    }

    fn piece(&mut self, depth: u32) -> String {
        let atom = match self.rng.u32(..10) {
            0 if depth > 0 => format!("({})", self.pattern(depth - 1)),
            1 if depth > 0 && !self.is_posix => format!(
                "(?{}:{})",
                self.pick(&["i", "s", "-i", "is", "x"]),
                self.pattern(depth - 1)
            ),
            2 if self.definitions > 0 => format!("{{D{}}}", self.rng.usize(..self.definitions)),
            3..=6 => self.pick(ATOMS).to_owned(),
            _ => self.pick(CHARACTERS).to_owned(),
        };
        // Under POSIX nothing may be stacked on a count, which a definition's end could be.
        let may_repeat = self.rng.u32(..3) == 0 && !(self.is_posix && atom.starts_with('{'));
        if may_repeat { atom + self.pick(REPEATS) } else { atom }
    }

    fn spec(&mut self) -> String {
        let option = self.pick(&["", "", "", "caseless", "posix-compat", "lex-compat"]);
        (self.is_posix, self.definitions) = (option.ends_with("compat"), 0);
        let mut spec = format!("%option noyywrap 8bit {option}\n%s S\n%x X\n{PROLOGUE}");
        for number in 0..2 {
            writeln!(spec, "D{number} {}z?", self.pattern(1)).unwrap();
            self.definitions += 1;
        }
        spec += "%%\n";
        for _ in 0..self.rng.usize(2..7) {
            let (open, close) = self
                .rng
                .choice([
                    ("", ""),
                    ("", ""),
                    ("<S>", ""),
                    ("<X,INITIAL>", ""),
                    ("<*>", ""),
                    ("<X>{\n  ", "}\n"),
                ])
                .unwrap();
            // flex cuts rightly only if one side has a fixed length, and not under `lex-compat`.
            let context = if option == "lex-compat" {
                ""
            } else {
                self.pick(&["", "", "", "$", "/[ab]", "/\"ab\""])
            };
            let (anchor, line) = (
                self.pick(&["", "", "", "^"]),
                spec.lines().count() + 1 + open.matches('\n').count(),
            );
            write!(
                spec,
                "{open}{anchor}[^z]({}){context} {{ SHOW({line}); }}\n{close}",
                self.pattern(2)
            )
            .unwrap();
        }
        spec + "<*>.|\\n SHOW(0);\n%%\nint main(int count, char **words) { BEGIN(count - 1); return yylex(); }\n"
    }
}

const PROLOGUE: &str = "%{\nlong at;\n#define SHOW(line) printf(\"%d %ld %ld\\n\", line, at, at + yyleng); at += yyleng\n%}\n";

#[test]
fn random_specs_split_as_in_flex() {
    if !is_installed("flex") {
        return;
    }
    for (seed, rng) in seeds(120) {
        let mut writer = Writer { rng, is_posix: false, definitions: 0 };
        let spec = writer.spec();
        let folder = Folder::with(&[("spec.l", &spec)]);
        let generated = folder.run("flex", &["-w", "-Ca", "-Ce", "spec.l"], "");
        assert_eq!(generated.status, Some(0), "{spec}{}", generated.stderr);
        folder.run("cc", &["-w", "lex.yy.c", "-o", "scanner"], "").quietly();
        let input: Vec<u8> = (0..3000).map(|_| *writer.rng.choice(INPUT).unwrap()).collect();
        let (mut built, last_line) = (Built::new(&spec), spec.lines().count() - 2);
        for (mode, words) in [("INITIAL", &[][..]), ("S", &["-"]), ("X", &["-", "-"])] {
            let printed = folder.run("./scanner", words, &input).quietly();
            let numbers: Vec<usize> =
                printed.split_whitespace().map(|number| number.parse().unwrap()).collect();
            let expected: Vec<Match> = numbers
                .chunks(3)
                .map(|it| (if it[0] == 0 { last_line } else { it[0] }, it[1], it[2]))
                .collect();
            assert_same(&built.split(mode, &input), &expected, &|| {
                format!("seed {seed}, mode {mode}\n{spec}")
            });
        }
    }
}
