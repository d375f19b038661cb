//! Random lexers, and inputs that exercise them.

use super::model::{Action, Ending, Lexer, Regex, Rule};
use super::oracle::ends;
use fastrand::Rng;

/// What a random lexer may use.
#[derive(Clone, Copy, Default)]
pub struct Features {
    pub modes: bool,
    pub context: bool,
    pub endings: bool,
    pub set_operations: bool,
    /// This allows the actions that only compiled code can run.
    pub steering: bool,
    /// This allows only `a`, `b` and line feeds.
    pub tiny_alphabet: bool,
}

pub struct Generator<'g> {
    pub rng: &'g mut Rng,
    pub features: Features,
    pub text: bool,
}

/// No class holds this character, so every loop ends at it and the oracle stays fast.
const FENCE: char = '\t';

impl<'g> Generator<'g> {
    pub fn new(rng: &'g mut Rng, features: Features) -> Self {
        Generator { text: rng.bool(), rng, features }
    }

    pub fn alphabet(&self) -> &'static [char] {
        match (self.features.tiny_alphabet, self.text) {
            (true, _) => &['a', 'b', '\n'],
            // Some share their first bytes, so that runs die within characters.
            (_, true) => &['a', 'b', 'c', 'e', ' ', '\n', '\r', 'é', 'ê', '語', '誤', '🦀'],
            (_, false) => &['a', 'b', 'c', 'e', ' ', '\n', '\r', '\0', '\u{80}', '\u{FF}'],
        }
    }

    fn character(&mut self) -> char {
        self.rng.choice(self.alphabet()).copied().unwrap()
    }

    fn chance(&mut self, percent: u32) -> bool {
        self.rng.u32(..100) < percent
    }

    pub fn regex(&mut self, depth: u32) -> Regex {
        let kinds = if self.features.set_operations { 13 } else { 10 };
        let kind = if depth == 0 { self.rng.u32(..3) } else { self.rng.u32(..kinds) };
        let mut parts =
            |count: usize| (0..count).map(|_| self.regex(depth - 1)).collect::<Vec<_>>();
        match kind {
            0 | 1 => Regex::character(self.character()),
            2 => {
                let negated = self.chance(30);
                let count = self.rng.usize(1..4);
                let mut members: Vec<char> = (0..count).map(|_| self.character()).collect();
                if negated && !self.features.tiny_alphabet {
                    members.push(FENCE);
                }
                Regex::Class(members, negated)
            }
            3..=5 => Regex::Concat(parts(2 + usize::from(kind == 5))),
            6 => Regex::Choice(parts(2)),
            7..=9 => {
                let counts = [(0, None), (1, None), (1, None), (0, Some(1)), (2, Some(3))];
                let (min, max) = self.rng.choice(counts).unwrap();
                self.regex(depth - 1).repeat(min, max)
            }
            10 => Regex::And(parts(2).try_into().unwrap()),
            11 => Regex::Minus(parts(2).try_into().unwrap()),
            _ => Regex::Not(Box::new(self.regex(depth - 1))),
        }
    }

    /// Makes a pattern in the shape of a string or a comment.
    fn delimited(&mut self) -> Regex {
        let [open, star, close] = [(); 3].map(|()| self.character());
        let other = |members: &[char]| Regex::Class([members, &[FENCE]].concat(), true);
        let stars = || Regex::character(star).repeat(1, None);
        let open = Regex::character(open);
        if self.rng.bool() {
            let body = other(&[close]).repeat(0, None);
            return Regex::Concat(vec![open, body, Regex::character(close)]);
        }
        let stars_then_other = Regex::Concat(vec![stars(), other(&[star, close])]);
        let body = Regex::Choice(vec![other(&[star]), stars_then_other]).repeat(0, None);
        let end = Regex::Concat(vec![stars(), Regex::character(close)]);
        Regex::Concat(vec![open, body, end])
    }

    fn action(&mut self) -> Action {
        let mode = self.rng.usize(..3);
        let steering = [
            Action::BeginIfEven(mode),
            Action::Less,
            Action::More,
            Action::RejectIfOdd,
            Action::NextChar,
            Action::EmitTwice,
        ];
        if self.features.steering && self.chance(25) {
            self.rng.choice(steering).unwrap()
        } else if self.features.modes && self.chance(30) {
            self.rng.choice([Action::Begin(mode), Action::Push(mode), Action::Pop]).unwrap()
        } else if self.chance(25) {
            Action::Skip
        } else {
            Action::Token
        }
    }

    pub fn rule(&mut self) -> Rule {
        let head = if !self.features.tiny_alphabet && self.chance(20) {
            self.delimited()
        } else {
            self.regex(3)
        };
        let mut rule = Rule { action: self.action(), ..Rule::token(head) };
        if self.features.modes {
            let choices = [&[0][..], &[1], &[0, 1], &[0, 1, 2], &[0, 1, 2]];
            rule.modes = self.rng.choice(choices).unwrap().to_vec();
        }
        rule.at_line_start = self.features.context && self.chance(10);
        if self.features.context && self.chance(15) {
            rule.context = Some(self.regex(2));
        }
        if self.features.endings && self.chance(12) {
            rule.ending = if self.rng.bool() { Ending::LineEnd } else { Ending::WordBoundary };
        }
        // The oracle knows an empty token only as the error that it is when nothing changes.
        if ends(&rule.head, &[], 0).contains(&0)
            && !matches!(rule.action, Action::Token | Action::Skip)
        {
            rule.head = Regex::Concat(vec![Regex::character(self.character()), rule.head]);
        }
        rule
    }

    pub fn lexer(&mut self) -> Lexer {
        let most = if self.features.tiny_alphabet { 4 } else { 9 };
        let mut rules: Vec<Rule> = (0..self.rng.usize(1..=most)).map(|_| self.rule()).collect();
        // Some inputs have few errors and some have many.
        if self.chance(60) {
            let any = Regex::Choice(vec![Regex::Class(vec!['a'], true), Regex::character('a')]);
            rules.push(Rule { modes: vec![0, 1, 2], ..Rule::token(any) });
        }
        Lexer { text: self.text, rules }
    }

    /// Appends a text that `regex` is likely to match.
    fn sample(&mut self, regex: &Regex, output: &mut Vec<char>) {
        match regex {
            Regex::Class(members, false) => output.extend(self.rng.choice(members)),
            Regex::Class(members, true) => {
                let mut tries = (0..5).map(|_| self.character());
                if let Some(other) = tries.find(|character| !members.contains(character)) {
                    output.push(other);
                }
            }
            Regex::Concat(parts) => {
                for part in parts {
                    self.sample(part, output);
                }
            }
            Regex::Choice(parts) => {
                let part = self.rng.choice(parts).unwrap();
                self.sample(part, output);
            }
            Regex::Repeat(body, min, max) => {
                let most = if output.len() < 10 && self.chance(2) { 200 } else { 3 };
                for _ in 0..self.rng.u32(*min..=max.unwrap_or(most)) {
                    self.sample(body, output);
                }
            }
            Regex::And(pair) | Regex::Minus(pair) => self.sample(&pair[0], output),
            Regex::Not(_) => output.push(self.character()),
        }
    }

    /// Makes an input of matches of the rules, some cut short, with stray characters between them.
    pub fn input(&mut self, lexer: &Lexer, length: usize) -> Vec<char> {
        let mut input = Vec::new();
        let mut last_fence = 0;
        let noise = self.rng.choice([0, 2, 30]).unwrap();
        while input.len() < length {
            let rule = self.rng.choice(&lexer.rules).unwrap();
            let mut piece = Vec::new();
            self.sample(&rule.head, &mut piece);
            if let Some(context) = &rule.context {
                self.sample(context, &mut piece);
            }
            piece.truncate(300);
            if piece.is_empty() || self.chance(noise) {
                piece.truncate(self.rng.usize(..=piece.len()));
                piece.push(self.character());
            }
            input.extend(piece);
            if input.len() - last_fence > 60 {
                last_fence = input.len();
                input.push(FENCE);
            }
        }
        input
    }
}
