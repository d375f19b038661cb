//! Regular expressions that simplify themselves as they are put together.
//!
//! State elimination writes the same parts many times, so these rules apply at each step:
//!
//! - `x x*` and `x* x` become `x+`, and a repeat of a repeat becomes one repeat.
//! - What two alternatives begin or end with is taken out of them: `ab|ac` becomes `a(b|c)`.
//! - Alternatives of one character become one class, and an empty alternative becomes `?`.

use crate::analysis::ranges::Ranges;

/// A sequence of factors.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SimplifiedRegex {
    factors: Vec<Factor>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Factor {
    Set(Ranges),
    Choice(Vec<SimplifiedRegex>),
    Repeat(SimplifiedRegex, Quantifier),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Quantifier {
    Optional,
    Star,
    Plus,
}

impl From<Factor> for SimplifiedRegex {
    fn from(factor: Factor) -> Self {
        SimplifiedRegex { factors: vec![factor] }
    }
}

impl SimplifiedRegex {
    /// This matches the empty string.
    pub const EMPTY: SimplifiedRegex = SimplifiedRegex { factors: Vec::new() };

    pub fn one_of(characters: Ranges) -> SimplifiedRegex {
        Factor::Set(characters).into()
    }

    /// Estimates the regex's length when it is printed.
    pub fn size(&self) -> usize {
        let size = |factor: &Factor| match factor {
            Factor::Set(ranges) => 2 * ranges.0.len(),
            Factor::Choice(choices) => choices.iter().map(|choice| choice.size() + 1).sum(),
            Factor::Repeat(body, _) => body.size() + 1,
        };
        self.factors.iter().map(size).sum()
    }

    pub fn star(self) -> SimplifiedRegex {
        self.repeat(Quantifier::Star)
    }

    fn repeat(mut self, outer: Quantifier) -> SimplifiedRegex {
        match &mut self.factors[..] {
            [] => self,
            [Factor::Repeat(_, inner)] => {
                // Any two different quantifiers together allow what `*` does.
                if *inner != outer {
                    *inner = Quantifier::Star;
                }
                self
            }
            _ => Factor::Repeat(self, outer).into(),
        }
    }

    pub fn then(mut self, next: &SimplifiedRegex) -> SimplifiedRegex {
        for factor in &next.factors {
            self.factors.push(factor.clone());
            if let Some(body) = self.final_plus().cloned() {
                self.factors.truncate(self.factors.len() - body.factors.len() - 1);
                self.factors.push(Factor::Repeat(body, Quantifier::Plus));
            }
        }
        self
    }

    /// Returns `x` if the regex ends in `x x*` or in `x* x`.
    fn final_plus(&self) -> Option<&SimplifiedRegex> {
        let (last, earlier) = self.factors.split_last()?;
        if let Some(body) = last.starred_body() {
            if earlier.ends_with(&body.factors) {
                return Some(body);
            }
        }
        let body = earlier.iter().rev().find_map(Factor::starred_body)?;
        let before_body = self.factors.strip_suffix(&body.factors[..])?;
        (before_body.last()?.starred_body()? == body).then_some(body)
    }

    pub fn or(mut self, mut other: SimplifiedRegex) -> SimplifiedRegex {
        self.split_final_plus(&other);
        other.split_final_plus(&self);

        // Take out what both begin with, which stays in `self`.
        let prefix_length = common_length(self.factors.iter(), other.factors.iter());
        let mut ours = self.split_off(prefix_length);
        let mut theirs = other.split_off(prefix_length);

        // Take out what both end with.
        let suffix_length = common_length(ours.factors.iter().rev(), theirs.factors.iter().rev());
        let suffix = ours.split_off(ours.factors.len() - suffix_length);
        theirs.factors.truncate(theirs.factors.len() - suffix_length);

        self.then(&SimplifiedRegex::choice(ours, theirs)).then(&suffix)
    }

    fn split_off(&mut self, at: usize) -> SimplifiedRegex {
        SimplifiedRegex { factors: self.factors.split_off(at) }
    }

    /// Splits a final `x+` into `x x*` if `other` ends in `x*`, so that the two can share that.
    fn split_final_plus(&mut self, other: &SimplifiedRegex) {
        let Some(Factor::Repeat(body, Quantifier::Plus)) = self.factors.last() else { return };
        if other.factors.last().and_then(Factor::starred_body) != Some(body) {
            return;
        }
        let body = body.clone();
        self.factors.pop();
        self.factors.extend_from_slice(&body.factors);
        self.factors.push(Factor::Repeat(body, Quantifier::Star));
    }

    /// Makes one flat choice of two expressions.
    fn choice(left: SimplifiedRegex, right: SimplifiedRegex) -> SimplifiedRegex {
        // Sort the alternatives into the empty one, single characters, and the rest.
        let mut is_optional = false;
        let mut characters = Vec::new();
        let mut choices = Vec::new();
        let mut pending = vec![left, right];
        while let Some(alternative) = pending.pop() {
            match &alternative.factors[..] {
                [] => is_optional = true,
                [Factor::Set(ranges)] => characters.extend(&ranges.0),
                [Factor::Choice(inner)] => pending.extend(inner.iter().cloned()),
                [Factor::Repeat(body, Quantifier::Optional)] => {
                    is_optional = true;
                    pending.push(body.clone());
                }
                _ if choices.contains(&alternative) => {}
                _ => choices.push(alternative),
            }
        }
        if !characters.is_empty() {
            choices.push(SimplifiedRegex::one_of(Ranges::new(characters)));
        }
        // They were found from right to left.
        choices.reverse();
        let whole = match choices.len() {
            0 => SimplifiedRegex::EMPTY,
            1 => choices.remove(0),
            _ => Factor::Choice(choices).into(),
        };
        if is_optional { whole.repeat(Quantifier::Optional) } else { whole }
    }

    pub fn to_pattern(&self, text: bool) -> String {
        match &self.factors[..] {
            // A choice that stands alone needs no parentheses.
            [Factor::Choice(choices)] => alternatives(choices, text),
            factors => factors.iter().map(|factor| factor.to_pattern(text)).collect(),
        }
    }
}

impl Factor {
    /// Returns `x` if this is `x*`.
    fn starred_body(&self) -> Option<&SimplifiedRegex> {
        match self {
            Factor::Repeat(body, Quantifier::Star) => Some(body),
            _ => None,
        }
    }

    fn to_pattern(&self, text: bool) -> String {
        match self {
            Factor::Set(ranges) => ranges.to_pattern(text),
            Factor::Choice(choices) => format!("({})", alternatives(choices, text)),
            Factor::Repeat(body, quantifier) => {
                let sign = match quantifier {
                    Quantifier::Optional => '?',
                    Quantifier::Star => '*',
                    Quantifier::Plus => '+',
                };
                let inner = body.to_pattern(text);
                if matches!(body.factors[..], [Factor::Set(_)]) {
                    format!("{inner}{sign}")
                } else {
                    format!("({inner}){sign}")
                }
            }
        }
    }
}

fn alternatives(choices: &[SimplifiedRegex], text: bool) -> String {
    let patterns: Vec<String> = choices.iter().map(|choice| choice.to_pattern(text)).collect();
    patterns.join("|")
}

/// Counts the factors that two sequences begin with alike.
fn common_length<'f>(
    left: impl Iterator<Item = &'f Factor>,
    right: impl Iterator<Item = &'f Factor>,
) -> usize {
    left.zip(right).take_while(|(left, right)| left == right).count()
}
