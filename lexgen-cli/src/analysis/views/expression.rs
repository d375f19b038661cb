//! Regular expressions that simplify themselves as they are put together.

use crate::analysis::ranges::Ranges;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Factor {
    Set(Ranges),
    Choice(Vec<Expression>),
    /// `x?`, `x*` or `x+`.
    Repeat {
        body: Expression,
        optional: bool,
        many: bool,
    },
}

/// A sequence. Without factors it is the empty string.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Expression(Vec<Factor>);

impl From<Factor> for Expression {
    fn from(factor: Factor) -> Self {
        Expression(vec![factor])
    }
}

impl Expression {
    /// About its length when printed.
    pub fn size(&self) -> usize {
        let size = |factor: &Factor| match factor {
            Factor::Set(ranges) => 2 * ranges.0.len(),
            Factor::Choice(choices) => choices.iter().map(|choice| choice.size() + 1).sum(),
            Factor::Repeat { body, .. } => body.size() + 1,
        };
        self.0.iter().map(size).sum()
    }

    pub fn repeat(self, optional: bool, many: bool) -> Expression {
        match <[Factor; 1]>::try_from(self.0) {
            Ok([Factor::Repeat { body, optional: was_optional, many: was_many }]) => {
                Factor::Repeat { body, optional: optional || was_optional, many: many || was_many }
                    .into()
            }
            Ok(factor) => Factor::Repeat { body: Expression(factor.into()), optional, many }.into(),
            Err(factors) if factors.is_empty() => Expression(factors),
            Err(factors) => Factor::Repeat { body: Expression(factors), optional, many }.into(),
        }
    }

    pub fn then(mut self, next: &Expression) -> Expression {
        for factor in &next.0 {
            self.0.push(factor.clone());
            self.merge_repeat();
        }
        self
    }

    /// Makes `x+` of a final `x x*` or `x* x`.
    fn merge_repeat(&mut self) {
        let star = |factor: &Factor| match factor {
            Factor::Repeat { body, optional: true, many: true } => Some(body.clone()),
            _ => None,
        };
        let Some((last, before)) = self.0.split_last() else { return };
        let leading = || {
            before.iter().rev().find_map(star).filter(|body| {
                self.0.strip_suffix(&body.0[..]).and_then(<[Factor]>::last).and_then(star).as_ref()
                    == Some(body)
            })
        };
        if let Some(body) = star(last).filter(|body| before.ends_with(&body.0)).or_else(leading) {
            self.0.truncate(self.0.len() - body.0.len() - 1);
            self.0.push(Factor::Repeat { body, optional: false, many: true });
        }
    }

    /// Splits `x+` into `x x*`, so that the `x*` can be shared with another alternative.
    fn open_last(&mut self, other: &Expression) {
        if let (Some(Factor::Repeat { body, optional: false, many: true }), Some(theirs)) =
            (self.0.last().cloned(), other.0.last())
        {
            let star = Factor::Repeat { body: body.clone(), optional: true, many: true };
            if *theirs == star {
                self.0.pop();
                self.0.extend(body.0.into_iter().chain([star]));
            }
        }
    }

    pub fn or(mut self, mut other: Expression) -> Expression {
        self.open_last(&other);
        other.open_last(&self);
        let prefix =
            self.0.iter().zip(&other.0).take_while(|(ours, theirs)| ours == theirs).count();
        let (mut ours, mut theirs) = (self.0.split_off(prefix), other.0.split_off(prefix));
        let shared = ours
            .iter()
            .rev()
            .zip(theirs.iter().rev())
            .take_while(|(ours, theirs)| ours == theirs)
            .count();
        let suffix = Expression(ours.split_off(ours.len() - shared));
        theirs.truncate(theirs.len() - shared);
        self.then(&Expression::choice([Expression(ours), Expression(theirs)])).then(&suffix)
    }

    fn choice(sides: [Expression; 2]) -> Expression {
        let (mut pending, mut choices) = (Vec::from(sides), Vec::new());
        let (mut set, mut optional) = (Vec::new(), false);
        while let Some(side) = pending.pop() {
            match &side.0[..] {
                [] => optional = true,
                [Factor::Set(ranges)] => set.extend(&ranges.0),
                [Factor::Choice(inner)] => pending.extend(inner.iter().cloned()),
                [Factor::Repeat { body, optional: true, many: false }] => {
                    pending.extend([body.clone(), Expression::default()]);
                }
                _ if choices.contains(&side) => {}
                _ => choices.push(side),
            }
        }
        choices.extend((!set.is_empty()).then(|| Factor::Set(Ranges::new(set)).into()));
        choices.reverse();
        let whole = if choices.len() > 1 {
            Factor::Choice(choices).into()
        } else {
            choices.pop().unwrap_or_default()
        };
        if optional { whole.repeat(true, false) } else { whole }
    }

    pub fn to_pattern(&self, text: bool) -> String {
        match &self.0[..] {
            [Factor::Choice(choices)] => {
                choices.iter().map(|it| it.to_pattern(text)).collect::<Vec<_>>().join("|")
            }
            factors => factors.iter().map(|factor| factor.to_pattern(text)).collect(),
        }
    }
}

impl Factor {
    fn to_pattern(&self, text: bool) -> String {
        match self {
            Factor::Set(ranges) => ranges.to_pattern(text),
            Factor::Choice(_) => format!("({})", Expression::from(self.clone()).to_pattern(text)),
            Factor::Repeat { body, optional, many } => {
                let sign = if !many {
                    '?'
                } else if *optional {
                    '*'
                } else {
                    '+'
                };
                let inner = body.to_pattern(text);
                if matches!(body.0[..], [Factor::Set(_)]) {
                    format!("{inner}{sign}")
                } else {
                    format!("({inner}){sign}")
                }
            }
        }
    }
}
