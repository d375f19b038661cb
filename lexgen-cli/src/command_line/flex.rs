//! Rewrites a command line meant for flex 2.6.4 as one for `lexgen build`.

use crate::terminal::{Failure, Fallible};
use lexgen_core::internal::diagnostic::Span;
use lexgen_core::internal::lint_levels::lints_named;
use std::ffi::OsString;
use std::path::Path;

#[derive(Clone, Copy)]
enum Meaning {
    /// It is this flag of ours.
    Ours(&'static str),
    /// It takes back an earlier flag of ours.
    Cancels(&'static str),
    /// It is about flex's C, or asks for what is always there.
    Nothing,
    /// It is like `Nothing`, but takes a value.
    NothingWithValue,
    /// It is an error, and this text says what to do instead.
    Refused(&'static str),
}

use Meaning::{Cancels, Nothing, NothingWithValue, Ours, Refused};

/// This lists each long name, the letter for it if it has one, and what it means here.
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

/// These are the other long names, which all mean nothing here.
const ACCEPTED: &str = "align always-interactive array bison-bridge bison-locations ecs hex \
    meta-ecs never-interactive noalign noecs noinput nometa-ecs noreentrant nostdinit nounistd \
    nounput noyyalloc noyyfree noyyget_debug noyyrealloc noyyset_debug \
    noyy_pop_state noyy_push_state noyy_scan_buffer noyy_scan_bytes noyy_scan_string \
    noyy_top_state noyyget_column noyyget_extra noyyget_in noyyget_leng noyyget_lineno \
    noyyget_lloc noyyget_lval noyyget_out noyyget_text noyylineno noyymore noyyset_column \
    noyyset_extra noyyset_in noyyset_lineno noyyset_lloc noyyset_lval noyyset_out noyywrap \
    pointer read stack stdinit tables-verify unsafe-no-m4-sect3-escape yylineno yymore yywrap";

fn long_flags() -> impl Iterator<Item = (&'static str, Meaning)> {
    let listed = FLAGS.iter().map(|&(name, _, meaning)| (name, meaning));
    listed.chain(ACCEPTED.split_whitespace().map(|name| (name, Nothing)))
}

fn meaning_of_letter(letter: char) -> Option<Meaning> {
    let &(_, _, meaning) = FLAGS.iter().find(|(_, short, _)| short.contains(letter))?;
    Some(meaning)
}

/// Tells whether the word after `--warn` is meant as its list of lints.
fn is_lint_list(word: &OsString) -> bool {
    let Some(word) = word.to_str() else { return false };
    let is_flag_or_file =
        word.starts_with('-') || word.contains(['.', '/']) || Path::new(word).exists();
    lints_named(word, Span::default()).is_ok() || !is_flag_or_file
}

/// Translates the words that follow `build`. The command's definition tells which flags are ours.
pub fn translate(words: Vec<OsString>, build: &clap::Command) -> Fallible<Vec<OsString>> {
    let mut translator =
        FlagTranslator { build, unread: words.into_iter().peekable(), words: Vec::new() };
    while let Some(word) = translator.unread.next() {
        match word.to_str() {
            // All that follows `--` is file names.
            Some("--") => {
                translator.words.push(word);
                translator.words.extend(&mut translator.unread);
            }
            Some(text) if text.starts_with("--") => translator.long_flag(text)?,
            Some(text) if text.starts_with('-') && text != "-" => translator.letters(&text[1..])?,
            _ => translator.words.push(word),
        }
    }
    Ok(translator.words)
}

struct FlagTranslator<'t> {
    build: &'t clap::Command,
    unread: std::iter::Peekable<std::vec::IntoIter<OsString>>,
    /// This is the translation so far.
    words: Vec<OsString>,
}

impl FlagTranslator<'_> {
    fn long_flag(&mut self, word: &str) -> Fallible<()> {
        let (flag, value) = match word.split_once('=') {
            Some((flag, value)) => (flag, Some(value)),
            None => (word, None),
        };
        // Our `--warn` is followed by lints, and flex's by another flag or a file.
        let names_lints =
            flag == "--warn" && (value.is_some() || self.unread.peek().is_some_and(is_lint_list));
        match self.meaning_of_name(&flag[2..]) {
            Some(meaning) if !names_lints => self.apply(flag, meaning, value)?,
            _ => self.words.push(word.into()),
        }
        Ok(())
    }

    fn meaning_of_name(&self, name: &str) -> Option<Meaning> {
        if let Some((_, meaning)) = long_flags().find(|&(known, _)| known == name) {
            return Some(meaning);
        }
        if self.build.get_arguments().any(|ours| ours.get_long() == Some(name)) {
            return None;
        }
        // As in flex, a name may be cut short if only one flag begins with it.
        let mut candidates = long_flags().filter(|(known, _)| known.starts_with(name));
        let (_, meaning) = candidates.next()?;
        if candidates.next().is_some() { None } else { Some(meaning) }
    }

    /// Several letters may share a dash, and the last may have its value attached.
    fn letters(&mut self, letters: &str) -> Fallible<()> {
        for (at, letter) in letters.char_indices() {
            let flag = format!("-{letter}");
            let rest = &letters[at + letter.len_utf8()..];
            let attached =
                if rest.is_empty() { None } else { Some(rest.strip_prefix('=').unwrap_or(rest)) };
            match (letter, meaning_of_letter(letter)) {
                // flex ignores these two.
                ('c' | 'n', _) => {}
                ('h', _) => {
                    self.words.push(flag.into());
                    break;
                }
                // `-C` may stand alone before a file name, so its letters must be attached.
                ('C', _) => {
                    self.words.push(format!("-C={}", attached.unwrap_or_default()).into());
                    break;
                }
                ('o' | 'P', Some(meaning)) => return self.apply(&flag, meaning, attached),
                (_, Some(meaning)) => self.apply(&flag, meaning, None)?,
                // The letter is not flex's, so clap reads it and the rest.
                (_, None) => {
                    self.words.push(format!("{flag}{rest}").into());
                    break;
                }
            }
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
                if self.unread.next().is_none() {
                    return Err(Failure::usage(format!("`{flag}` needs a value")));
                }
            }
            (Nothing, None) | (NothingWithValue, Some(_)) => {}
        }
        Ok(())
    }
}
