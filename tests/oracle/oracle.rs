//! Longest match by brute force, straight from its definition. It shares no code with lexgen.

use super::Match;
use super::model::{Action, Ending, FIRST_LINE, Lexer, Regex, Rule};
use std::cmp::Reverse;

/// Sorted, without repeats.
type Places = Vec<usize>;

fn places(all: impl Iterator<Item = usize>) -> Places {
    let mut places: Places = all.collect();
    places.sort_unstable();
    places.dedup();
    places
}

/// Where a match of `regex` that begins at `start` can end.
pub fn ends(regex: &Regex, input: &[char], start: usize) -> Places {
    after(regex, input, &[start])
}

fn after(regex: &Regex, input: &[char], starts: &[usize]) -> Places {
    let filter = |left: &dyn Fn(usize) -> Places, right: &Regex, must_match: bool| {
        places(starts.iter().flat_map(|&start| {
            let right = ends(right, input, start);
            left(start).into_iter().filter(move |end| right.contains(end) == must_match)
        }))
    };
    match regex {
        _ if starts.is_empty() => Vec::new(),
        Regex::Class(members, negated) => {
            let fits = |at: &&usize| {
                input.get(**at).is_some_and(|next| members.contains(next) != *negated)
            };
            starts.iter().filter(fits).map(|at| at + 1).collect()
        }
        Regex::Concat(parts) => {
            parts.iter().fold(starts.to_vec(), |starts, part| after(part, input, &starts))
        }
        Regex::Choice(parts) => places(parts.iter().flat_map(|part| after(part, input, starts))),
        Regex::Repeat(body, min, max) => {
            let mut newest =
                (0..*min).fold(starts.to_vec(), |starts, _| after(body, input, &starts));
            let mut all = newest.clone();
            for _ in *min..max.unwrap_or(u32::MAX) {
                newest = after(body, input, &newest);
                newest.retain(|end| {
                    all.binary_search(end).map_err(|at| all.insert(at, *end)).is_err()
                });
                if newest.is_empty() {
                    break;
                }
            }
            all
        }
        Regex::And(pair) => filter(&|start| ends(&pair[0], input, start), &pair[1], true),
        Regex::Minus(pair) => filter(&|start| ends(&pair[0], input, start), &pair[1], false),
        Regex::Not(inner) => filter(&|start| (start..=input.len()).collect(), inner, false),
    }
}

/// One rule's match: where it ends with its context, and where its token does.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Candidate {
    pub rule: usize,
    pub end: usize,
    pub head_end: usize,
}

impl Lexer {
    fn ending_holds(&self, rule: &Rule, input: &[char], end: usize) -> bool {
        let is_word = |at: usize| {
            input.get(at).is_some_and(|it| it.is_alphanumeric() && (self.text || it.is_ascii()))
        };
        match rule.ending {
            Ending::Anywhere => true,
            Ending::LineEnd => matches!(input[end..], [] | ['\n', ..] | ['\r', '\n', ..]),
            Ending::WordBoundary => is_word(end - 1) != is_word(end),
        }
    }

    /// Every match at `at`, best first.
    pub fn candidates(
        &self,
        mode: usize,
        at_line_start: bool,
        input: &[char],
        at: usize,
    ) -> Vec<Candidate> {
        let mut candidates = Vec::new();
        for (number, rule) in self.rules.iter().enumerate() {
            if !rule.modes.contains(&mode) || rule.at_line_start && !at_line_start {
                continue;
            }
            for head_end in ends(&rule.head, input, at) {
                let whole = rule
                    .context
                    .as_ref()
                    .map_or(vec![head_end], |context| ends(context, input, head_end));
                let valid = whole
                    .into_iter()
                    .filter(|&end| end > at && self.ending_holds(rule, input, end));
                candidates.extend(valid.map(|end| Candidate { rule: number, end, head_end }));
            }
        }
        candidates.sort_by_key(|it| (Reverse(it.end), it.rule, Reverse(it.head_end)));
        candidates.dedup_by_key(|it| (it.end, it.rule));
        candidates
    }

    /// The items of a generated lexer; without `reports_pops`, of the interpreter.
    pub fn lex(&self, input: &[char], reports_pops: bool) -> Vec<Match> {
        let width = |character: &char| if self.text { character.len_utf8() } else { 1 };
        let mut offsets = vec![0];
        for character in input {
            offsets.push(offsets[offsets.len() - 1] + width(character));
        }
        let (mut items, mut stack) = (Vec::new(), Vec::new());
        let (mut mode, mut start, mut at) = (0, 0, 0);
        while at < input.len() {
            let is_odd = |end: usize| (offsets[end] - offsets[start]) % 2 == 1;
            let is_rejected = |it: &Candidate| {
                self.rules[it.rule].action == Action::RejectIfOdd && is_odd(it.head_end)
            };
            let candidates = self.candidates(mode, at == 0 || input[at - 1] == '\n', input, at);
            let winner =
                candidates.into_iter().find(|it| !is_rejected(it)).filter(|it| it.head_end > at);
            let (line, action) = winner.map_or((0, Action::Token), |it| {
                (FIRST_LINE + it.rule, self.rules[it.rule].action)
            });
            at = winner.map_or(at + 1, |winner| winner.head_end);
            let mut lines = vec![line];
            match action {
                Action::More => continue,
                Action::Skip => lines.clear(),
                Action::Begin(next) => mode = next,
                Action::BeginIfEven(next) if !is_odd(at) => mode = next,
                Action::Push(next) => stack.push(std::mem::replace(&mut mode, next)),
                Action::Pop if stack.is_empty() => lines.extend(reports_pops.then_some(0)),
                Action::Pop => mode = stack.pop().unwrap(),
                Action::Less if at - start > 1 => at -= 1,
                Action::NextChar => at = input.len().min(at + 1),
                Action::EmitTwice => lines.push(line),
                _ => {}
            }
            items.extend(lines.into_iter().map(|line| (line, offsets[start], offsets[at])));
            start = at;
        }
        items
    }
}

/// Every string of `alphabet` up to `longest` characters, shortest first.
pub fn all_strings(alphabet: &[char], longest: usize) -> Vec<Vec<char>> {
    let mut strings = vec![Vec::new()];
    let mut done = 0;
    while strings[done].len() < longest {
        strings.extend(
            alphabet.iter().map(|&next| [&strings[done][..], &[next]].concat()).collect::<Vec<_>>(),
        );
        done += 1;
    }
    strings
}
