//! Follows the branches of an action, to list each sequence of mode changes that it can make.
//!
//! `if` and `match` are followed exactly. Within any other construct that may skip code, each change
//! is taken to be optional, so the list may have too many sequences but not too few.

use lexgen_core::internal::spec::ModeChange;
use lexgen_core::internal::syntax::code::{Language, closing};
use lexgen_core::internal::syntax::effects::Reader;
use std::collections::BTreeSet;

const MAX_PATHS: usize = 64;
const DEEPEST: usize = 200;

type Paths = BTreeSet<Vec<ModeChange>>;

struct Flow<'f> {
    reader: &'f Reader,
    is_c: bool,
    /// The paths that have left the action.
    ended: Paths,
    is_unknown: bool,
    depth: usize,
}

/// The sequences, and whether the action can make others that its text does not show.
pub fn sequences(
    words: &[&str],
    reader: &Reader,
    language: Language,
) -> (Vec<Vec<ModeChange>>, bool) {
    let mut flow = Flow {
        reader,
        is_c: language == Language::C,
        ended: Paths::new(),
        is_unknown: false,
        depth: 0,
    };
    let mut paths = flow.walk(words, Paths::from([Vec::new()]));
    paths.append(&mut flow.ended);
    (paths.into_iter().collect(), flow.is_unknown)
}

/// The length of the first word, or of all up to its closing bracket.
fn unit(words: &[&str]) -> usize {
    match words.first() {
        Some(&("(" | "[" | "{")) => closing(words.iter().copied()).map_or(words.len(), |at| at + 1),
        first => usize::from(first.is_some()),
    }
}

/// Where the first word outside brackets that `stops` stands, or else the end of the brackets around.
fn find(words: &[&str], stops: impl Fn(&[&str]) -> bool) -> usize {
    let mut at = 0;
    while at < words.len() && !stops(&words[at..]) && !matches!(words[at], ")" | "]" | "}") {
        at += unit(&words[at..]);
    }
    at
}

/// Where the block of a Rust `if`, `match` or loop begins. Braces before these words are a pattern's.
fn block_start(words: &[&str]) -> usize {
    find(words, |rest| rest[0] == "{" && !matches!(rest.get(unit(rest)), Some(&("=" | "|" | "in"))))
}

impl Flow<'_> {
    fn walk(&mut self, mut words: &[&str], mut paths: Paths) -> Paths {
        self.is_unknown |= self.depth == DEEPEST;
        self.depth += 1;
        while !words.is_empty() && self.depth <= DEEPEST {
            let to_semicolon = || find(words, |rest| rest[0] == ";");
            let length = match words[0] {
                "if" => self.conditional(words, &mut paths),
                "match" if !self.is_c => self.arms(words, &mut paths),
                "while" | "for" | "loop" | "do" | "switch" => {
                    let length = self.statement_length(words, 0);
                    self.optional(&words[..length], &mut paths, words[0] != "switch")
                }
                "return" => {
                    let length = to_semicolon();
                    let mut ending = self.walk(&words[1..length], std::mem::take(&mut paths));
                    self.ended.append(&mut ending);
                    length
                }
                "break" | "continue" | "REJECT" | "yyterminate" => {
                    self.ended.append(&mut paths);
                    1
                }
                "?" if !self.is_c => {
                    self.ended.extend(paths.iter().cloned());
                    1
                }
                "else" | "&&" | "?" => self.optional(&words[..to_semicolon()], &mut paths, false),
                // In Rust these may begin a closure.
                "|" | "||" => self.optional(&words[..to_semicolon()], &mut paths, !self.is_c),
                "#" if self.is_c || words.get(1) == Some(&"[") => {
                    self.optional(words, &mut paths, false)
                }
                _ => {
                    if let Some(change) = self.change(words) {
                        paths = self.extended(&paths, change);
                    }
                    1
                }
            };
            words = &words[length.max(1)..];
        }
        self.depth -= 1;
        paths
    }

    /// The change that the first words make.
    fn change(&mut self, words: &[&str]) -> Option<ModeChange> {
        let change = self.reader.mode_change(words);
        let is_call = matches!(
            words,
            ["lex", ".", "begin" | "push" | "pop", ..]
                | ["BEGIN" | "yy_push_state" | "yy_pop_state", ..]
        );
        self.is_unknown |= is_call && change.is_none() || self.is_c && words[0] == "goto";
        change
    }

    fn extended(&mut self, paths: &Paths, change: ModeChange) -> Paths {
        self.is_unknown |= paths.len() > MAX_PATHS;
        paths.iter().take(MAX_PATHS).map(|path| [path, &[change][..]].concat()).collect()
    }

    /// Takes each change in `words` to be optional. Returns their number.
    fn optional(&mut self, words: &[&str], paths: &mut Paths, may_repeat: bool) -> usize {
        let may_end = words
            .iter()
            .any(|it| matches!(*it, "return" | "?" | "continue" | "REJECT" | "yyterminate"));
        for at in 0..words.len() {
            if let Some(change) = self.change(&words[at..]) {
                self.is_unknown |= may_repeat && !matches!(change, ModeChange::Begin(_));
                let mut longer = self.extended(paths, change);
                paths.append(&mut longer);
            }
        }
        if may_end {
            self.ended.extend(paths.iter().cloned());
        }
        words.len()
    }

    /// Of a statement of C, or of a construct of Rust that ends in a block.
    fn statement_length(&self, words: &[&str], depth: usize) -> usize {
        let head = match words.first() {
            _ if depth > DEEPEST => return words.len(),
            Some(&"{") | None => return unit(words),
            _ if !self.is_c => block_start(words),
            Some(&("if" | "while" | "for" | "switch")) => 1 + unit(&words[1..]),
            Some(&"do") => 1,
            Some(_) => return words.len().min(find(words, |rest| rest[0] == ";") + 1),
        };
        let end = head + self.statement_length(&words[head..], depth + 1);
        match (words[0], words.get(end)) {
            ("if", Some(&"else")) => end + 1 + self.statement_length(&words[end + 1..], depth + 1),
            _ => end,
        }
    }

    fn conditional(&mut self, words: &[&str], paths: &mut Paths) -> usize {
        let head = if self.is_c { 1 + unit(&words[1..]) } else { block_start(words) };
        let (middle, end) =
            (head + self.statement_length(&words[head..], 0), self.statement_length(words, 0));
        let tested = self.walk(&words[1..head], std::mem::take(paths));
        *paths = self.walk(&words[head..middle], tested.clone());
        paths.append(&mut self.walk(words.get(middle + 1..end).unwrap_or_default(), tested));
        end
    }

    fn arms(&mut self, words: &[&str], paths: &mut Paths) -> usize {
        let head = block_start(words);
        let end = head + unit(&words[head..]);
        let mut tested = self.walk(&words[1..head], std::mem::take(paths));
        let mut rest = words.get(head + 1..end.saturating_sub(1)).unwrap_or_default();
        while let Some(arrow) =
            Some(find(rest, |it| it.starts_with(&["=", ">"]))).filter(|it| it + 2 < rest.len())
        {
            self.optional(&rest[..arrow], &mut tested, false);
            rest = &rest[arrow + 2..];
            let length = match rest[0] {
                "{" | "if" | "match" => self.statement_length(rest, 0),
                _ => find(rest, |it| it[0] == ","),
            };
            paths.append(&mut self.walk(&rest[..length], tested.clone()));
            rest = &rest[length..];
        }
        if paths.is_empty() && self.ended.is_empty() {
            *paths = tested;
        }
        end
    }
}
