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
    /// Actions that only compiled code can run.
    pub steering: bool,
    /// Only `a`, `b` and line feeds.
    pub tiny_alphabet: bool,
}

pub struct Generator<'g> {
    pub rng: &'g mut Rng,
    pub features: Features,
    pub text: bool,
}

/// In no class of a rule, so that every loop ends at it sooner or later and the oracle stays fast.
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
                let fence = (negated && !self.features.tiny_alphabet).then_some(FENCE);
                Regex::Class(
                    (0..self.rng.usize(1..4)).map(|_| self.character()).chain(fence).collect(),
                    negated,
                )
            }
            3..=5 => Regex::Concat(parts(2 + usize::from(kind == 5))),
            6 => Regex::Choice(parts(2)),
            7..=9 => {
                let (min, max) = self
                    .rng
                    .choice([(0, None), (1, None), (1, None), (0, Some(1)), (2, Some(3))])
                    .unwrap();
                self.regex(depth - 1).repeat(min, max)
            }
            10 => Regex::And(parts(2).try_into().unwrap()),
            11 => Regex::Minus(parts(2).try_into().unwrap()),
            _ => Regex::Not(Box::new(self.regex(depth - 1))),
        }
    }

    /// The shape of a string or a comment.
    fn delimited(&mut self) -> Regex {
        let [open, star, close] = [(); 3].map(|()| self.character());
        let other = |members: &[char]| Regex::Class([members, &[FENCE]].concat(), true);
        let stars = || Regex::character(star).repeat(1, None);
        let (body, end) = if self.rng.bool() {
            (other(&[close]), Regex::character(close))
        } else {
            let stars_then_other = Regex::Concat(vec![stars(), other(&[star, close])]);
            (
                Regex::Choice(vec![other(&[star]), stars_then_other]),
                Regex::Concat(vec![stars(), Regex::character(close)]),
            )
        };
        Regex::Concat(vec![Regex::character(open), body.repeat(0, None), end])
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
            rule.modes = self
                .rng
                .choice([&[0][..], &[1], &[0, 1], &[0, 1, 2], &[0, 1, 2]])
                .unwrap()
                .to_vec();
        }
        rule.at_line_start = self.features.context && self.chance(10);
        rule.context = (self.features.context && self.chance(15)).then(|| self.regex(2));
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
        // With few errors the table engine keeps its blocks long, and with many it gives them up.
        if self.chance(60) {
            let any = Regex::Choice(vec![Regex::Class(vec!['a'], true), Regex::character('a')]);
            rules.push(Rule { modes: vec![0, 1, 2], ..Rule::token(any) });
        }
        Lexer { text: self.text, rules }
    }

    fn sample(&mut self, regex: &Regex, output: &mut Vec<char>) {
        match regex {
            Regex::Class(members, false) => output.extend(self.rng.choice(members)),
            Regex::Class(members, true) => {
                output.extend((0..5).map(|_| self.character()).find(|it| !members.contains(it)));
            }
            Regex::Concat(parts) => parts.iter().for_each(|part| self.sample(part, output)),
            Regex::Choice(parts) => {
                self.rng.choice(parts).into_iter().for_each(|part| self.sample(part, output));
            }
            Regex::Repeat(body, min, max) => {
                let longest = if output.len() < 10 && self.chance(2) { 200 } else { 3 };
                (0..self.rng.u32(*min..=max.unwrap_or(longest)))
                    .for_each(|_| self.sample(body, output));
            }
            Regex::And(pair) | Regex::Minus(pair) => self.sample(&pair[0], output),
            Regex::Not(_) => output.push(self.character()),
        }
    }

    /// Matches of the rules, some cut short, with stray characters between them.
    pub fn input(&mut self, lexer: &Lexer, length: usize) -> Vec<char> {
        let (mut input, mut last_fence) = (Vec::new(), 0);
        let noise = self.rng.choice([0, 2, 30]).unwrap();
        while input.len() < length {
            let (rule, mut piece) = (self.rng.choice(&lexer.rules).unwrap(), Vec::new());
            [&rule.head]
                .into_iter()
                .chain(&rule.context)
                .for_each(|regex| self.sample(regex, &mut piece));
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
