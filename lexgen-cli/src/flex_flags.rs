//! Rewrites a command line meant for flex 2.6.4 as one for `lexgen build`.

use crate::terminal::{Failure, Fallible};
use lexgen_core::internal::diagnostic::Span;
use lexgen_core::internal::lint_levels::lints_named;
use std::ffi::OsString;

#[derive(Clone, Copy)]
enum Meaning {
    /// It is this flag of ours.
    Ours(&'static str),
    /// It takes back an earlier flag of ours.
    Cancels(&'static str),
    /// It is about flex's C, or asks for what is always there.
    Nothing,
    NothingWithValue,
    /// Says what to do instead.
    Refused(&'static str),
}

use Meaning::{Cancels, Nothing, NothingWithValue, Ours, Refused};

/// Each long name, the letter for it if any, and what it means here.
const FLAGS: &[(&str, &str, Meaning)] = &[
    ("7bit", "7", Nothing),
    ("8bit", "8", Nothing),
    ("backup", "b", Ours("--backup")),
    ("backup-file", "", Refused("`-b` reports backing up on standard error")),
    ("batch", "B", Nothing),
    ("c++", "+", Nothing),
    ("case-insensitive", "i", Ours("--case-insensitive")),
    ("debug", "d", Ours("--debug")),
    ("default", "", Cancels("--nodefault")),
    ("fast", "F", Ours("--full")),
    ("full", "f", Ours("--full")),
    ("header-file", "", Refused("Rust needs no header: declare the output with `mod`")),
    ("help", "?", Ours("--help")),
    ("interactive", "I", Nothing),
    ("lex-compat", "l", Ours("--lex-compat")),
    ("main", "", Ours("--main")),
    ("nodebug", "", Cancels("--debug")),
    ("nodefault", "s", Ours("--nodefault")),
    ("noline", "L", Nothing),
    ("nomain", "", Cancels("--main")),
    ("noreject", "", Cancels("--reject")),
    ("nowarn", "w", Ours("--nowarn")),
    ("outfile", "o", Ours("--output")),
    ("perf-report", "p", Ours("--perf-report")),
    ("posix-compat", "X", Ours("--posix-compat")),
    ("prefix", "P", NothingWithValue),
    ("preproc", "", NothingWithValue),
    ("reentrant", "R", Nothing),
    ("reject", "", Ours("--reject")),
    ("skel", "S", Refused("there is no skeleton: add code with `%top` or after the rules")),
    ("stdout", "t", Ours("--stdout")),
    ("tables-file", "", Refused("`lexgen show --format json` prints the automaton")),
    ("trace", "T", Refused("`lexgen show` prints each automaton, and `run --trace` each step")),
    ("verbose", "v", Ours("--verbose")),
    ("version", "V", Ours("--version")),
    ("warn", "", Cancels("--nowarn")),
    ("yyclass", "", NothingWithValue),
];

/// The other long names, which all mean nothing here.
const ACCEPTED: &str = "align always-interactive array bison-bridge bison-locations ecs hex \
    meta-ecs never-interactive noalign noecs noinput nometa-ecs noreentrant nostdinit nounistd \
    nounput noyyalloc noyyfree noyyget_debug noyyrealloc noyyset_debug \
    noyy_pop_state noyy_push_state noyy_scan_buffer noyy_scan_bytes noyy_scan_string \
    noyy_top_state noyyget_column noyyget_extra noyyget_in noyyget_leng noyyget_lineno \
    noyyget_lloc noyyget_lval noyyget_out noyyget_text noyylineno noyymore noyyset_column \
    noyyset_extra noyyset_in noyyset_lineno noyyset_lloc noyyset_lval noyyset_out noyywrap \
    pointer read stack stdinit tables-verify unsafe-no-m4-sect3-escape yylineno yymore yywrap";

/// As in flex, a name may be cut short where only one begins so.
fn long_meaning(name: &str, is_ours: bool) -> Option<Meaning> {
    let accepted = ACCEPTED.split_whitespace().map(|name| (name, Nothing));
    let all: Vec<_> = FLAGS.iter().map(|flag| (flag.0, flag.2)).chain(accepted).collect();
    let longer: Vec<_> = all.iter().filter(|flag| flag.0.starts_with(name)).collect();
    let only = longer.first().filter(|_| longer.len() == 1 && !is_ours).copied();
    all.iter().find(|flag| flag.0 == name).or(only).map(|flag| flag.1)
}

struct Translator<'t> {
    build: &'t clap::Command,
    unread: std::iter::Peekable<std::vec::IntoIter<OsString>>,
    words: Vec<OsString>,
}

/// `words` follow the name of the subcommand `build`.
pub fn translate(words: Vec<OsString>, build: &clap::Command) -> Fallible<Vec<OsString>> {
    let mut translator =
        Translator { build, unread: words.into_iter().peekable(), words: Vec::new() };
    while let Some(word) = translator.unread.next() {
        match word.to_str() {
            Some("--") => translator.words.extend([word].into_iter().chain(&mut translator.unread)),
            Some(text) if text.starts_with("--") => translator.long(text)?,
            Some(text) if text.starts_with('-') && text != "-" => translator.letters(&text[1..])?,
            _ => translator.words.push(word),
        }
    }
    Ok(translator.words)
}

impl Translator<'_> {
    fn long(&mut self, word: &str) -> Fallible<()> {
        let (flag, value) = word.split_once('=').map_or((word, None), |it| (it.0, Some(it.1)));
        // Ours is followed by lints, and flex's by another flag or a file.
        let is_lints = |next: &OsString| {
            let is_name = |it: &str| !it.starts_with('-') && !it.contains(['.', '/']);
            next.to_str().is_some_and(|text| {
                lints_named(text, Span::default()).is_ok()
                    || is_name(text) && !std::path::Path::new(text).exists()
            })
        };
        let names_lints =
            flag == "--warn" && (value.is_some() || self.unread.peek().is_some_and(is_lints));
        let is_ours = self.build.get_arguments().any(|it| it.get_long() == Some(&flag[2..]));
        match long_meaning(&flag[2..], is_ours).filter(|_| !names_lints) {
            Some(meaning) => self.apply(flag, meaning, value)?,
            None => self.words.push(word.into()),
        }
        Ok(())
    }

    /// Several letters may share a dash, and the last may have its value attached.
    fn letters(&mut self, letters: &str) -> Fallible<()> {
        for (at, letter) in letters.char_indices() {
            let (flag, rest) = (format!("-{letter}"), &letters[at + letter.len_utf8()..]);
            let value = rest.strip_prefix('=').or(Some(rest).filter(|it| !it.is_empty()));
            match (letter, FLAGS.iter().find(|it| it.1.contains(letter)).map(|it| it.2)) {
                ('c' | 'n', _) => continue,
                ('h', _) => self.words.push(flag.into()),
                // It may stand alone before a file name, so its letters must be attached.
                ('C', _) => self.words.push(format!("-C={}", value.unwrap_or_default()).into()),
                ('o' | 'P', Some(meaning)) => self.apply(&flag, meaning, value)?,
                (_, Some(meaning)) => {
                    self.apply(&flag, meaning, None)?;
                    continue;
                }
                (_, None) => self.words.push(format!("{flag}{rest}").into()),
            }
            break;
        }
        Ok(())
    }

    fn apply(&mut self, flag: &str, meaning: Meaning, value: Option<&str>) -> Fallible<()> {
        match (meaning, value) {
            (Ours(ours), None) => self.words.push(ours.into()),
            (Ours(ours), Some(value)) => self.words.push(format!("{ours}={value}").into()),
            (Refused(advice), _) => {
                return Err(Failure::usage(format!("lexgen lacks flex's `{flag}`; {advice}")));
            }
            (Cancels(_) | Nothing, Some(_)) => {
                return Err(Failure::usage(format!("`{flag}` takes no value")));
            }
            (Cancels(ours), None) => self.words.retain(|word| word != ours),
            (NothingWithValue, None) => {
                let missing = || Failure::usage(format!("`{flag}` needs a value"));
                self.unread.next().ok_or_else(missing)?;
            }
            (Nothing, None) | (NothingWithValue, Some(_)) => {}
        }
        Ok(())
    }
}
