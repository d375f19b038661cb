//! Longest match by brute force, straight from its definition.
//!
//! No automaton is built. A regex takes a set of places in the input to the set of places where it
//! can end from there. A lexer lists every match of every rule at its place, and takes the best.

use super::Match;
use super::model::{Action, Ending, FIRST_LINE, Lexer, Regex, Rule};
use std::cmp::Reverse;

/// These indices of characters are sorted, and none is there twice.
type Places = Vec<usize>;

fn places(all: impl Iterator<Item = usize>) -> Places {
    let mut places: Places = all.collect();
    places.sort_unstable();
    places.dedup();
    places
}

/// Finds where a match of `regex` that begins at `start` can end.
pub fn ends(regex: &Regex, input: &[char], start: usize) -> Places {
    after(regex, input, &[start])
}

/// Finds where a match of `regex` that begins at any of `starts` can end.
fn after(regex: &Regex, input: &[char], starts: &[usize]) -> Places {
    // Both sides of a set operation must match the same text, so each start is taken alone.
    let combine = |left: &dyn Fn(usize) -> Places, right: &Regex, right_must_match: bool| {
        places(starts.iter().flat_map(|&start| {
            let right = ends(right, input, start);
            left(start).into_iter().filter(move |end| right.contains(end) == right_must_match)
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
        Regex::Repeat(body, min, max) => after_repeat(body, *min, *max, input, starts),
        Regex::And(pair) => combine(&|start| ends(&pair[0], input, start), &pair[1], true),
        Regex::Minus(pair) => combine(&|start| ends(&pair[0], input, start), &pair[1], false),
        Regex::Not(inner) => combine(&|start| (start..=input.len()).collect(), inner, false),
    }
}

fn after_repeat(
    body: &Regex,
    min: u32,
    max: Option<u32>,
    input: &[char],
    starts: &[usize],
) -> Places {
    // Take the rounds that are required.
    let mut newest = starts.to_vec();
    for _ in 0..min {
        newest = after(body, input, &newest);
    }

    // Take more rounds, each from the places that the last one was the first to reach.
    let mut all = newest.clone();
    for _ in min..max.unwrap_or(u32::MAX) {
        let reached = after(body, input, &newest);
        newest.clear();
        for end in reached {
            if let Err(index) = all.binary_search(&end) {
                all.insert(index, end);
                newest.push(end);
            }
        }
        if newest.is_empty() {
            break;
        }
    }
    all
}

/// One match of one rule.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Candidate {
    pub rule: usize,
    /// The match ends here, with its trailing context.
    pub end: usize,
    /// The token ends here.
    pub head_end: usize,
}

impl Lexer {
    fn ending_holds(&self, rule: &Rule, input: &[char], end: usize) -> bool {
        let is_word = |at: usize| {
            let Some(character) = input.get(at) else { return false };
            character.is_alphanumeric() && (self.text || character.is_ascii())
        };
        match rule.ending {
            Ending::Anywhere => true,
            Ending::LineEnd => matches!(input[end..], [] | ['\n', ..] | ['\r', '\n', ..]),
            Ending::WordBoundary => is_word(end - 1) != is_word(end),
        }
    }

    /// Lists every match at `at`, best first.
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
                let whole_ends = match &rule.context {
                    Some(context) => ends(context, input, head_end),
                    None => vec![head_end],
                };
                for end in whole_ends {
                    if end > at && self.ending_holds(rule, input, end) {
                        candidates.push(Candidate { rule: number, end, head_end });
                    }
                }
            }
        }
        // The longest wins, and then the earliest rule. Of one rule's cuts only the latest counts.
        candidates.sort_by_key(|it| (Reverse(it.end), it.rule, Reverse(it.head_end)));
        candidates.dedup_by_key(|it| (it.end, it.rule));
        candidates
    }

    /// Gives the offset in bytes of each character, and of the input's end.
    fn offsets(&self, input: &[char]) -> Vec<usize> {
        let mut offset = 0;
        let mut offsets = vec![0];
        for character in input {
            offset += if self.text { character.len_utf8() } else { 1 };
            offsets.push(offset);
        }
        offsets
    }

    /// Gives the lexer's items. A generated lexer `reports_pops` of an empty stack as errors, and
    /// the interpreter does not.
    pub fn lex(&self, input: &[char], reports_pops: bool) -> Vec<Match> {
        let offsets = self.offsets(input);
        let mut items = Vec::new();
        let mut mode = 0;
        let mut stack = Vec::new();
        // After `more`, the token's start lies before the place where matching goes on.
        let mut start = 0;
        let mut at = 0;
        while at < input.len() {
            // Take the best match that is not rejected. If its token is empty, nothing matches.
            let is_odd = |end: usize| (offsets[end] - offsets[start]) % 2 == 1;
            let is_rejected = |candidate: &Candidate| {
                self.rules[candidate.rule].action == Action::RejectIfOdd
                    && is_odd(candidate.head_end)
            };
            let at_line_start = at == 0 || input[at - 1] == '\n';
            let candidates = self.candidates(mode, at_line_start, input, at);
            let best = candidates.into_iter().find(|candidate| !is_rejected(candidate));
            let Some(winner) = best.filter(|winner| winner.head_end > at) else {
                at += 1;
                items.push((0, offsets[start], offsets[at]));
                start = at;
                continue;
            };
            at = winner.head_end;

            // Run its action, which decides the items that it gives.
            let line = FIRST_LINE + winner.rule;
            let mut lines = vec![line];
            match self.rules[winner.rule].action {
                Action::More => continue,
                Action::Skip => lines.clear(),
                Action::Begin(next) => mode = next,
                Action::BeginIfEven(next) if !is_odd(at) => mode = next,
                Action::Push(next) => stack.push(std::mem::replace(&mut mode, next)),
                Action::Pop => match stack.pop() {
                    Some(previous) => mode = previous,
                    None if reports_pops => lines.push(0),
                    None => {}
                },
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

/// Lists every string of `alphabet` up to `longest` characters, shortest first.
pub fn all_strings(alphabet: &[char], longest: usize) -> Vec<Vec<char>> {
    let mut strings = vec![Vec::new()];
    let mut extended = 0;
    while strings[extended].len() < longest {
        for &next in alphabet {
            let mut longer = strings[extended].clone();
            longer.push(next);
            strings.push(longer);
        }
        extended += 1;
    }
    strings
}
