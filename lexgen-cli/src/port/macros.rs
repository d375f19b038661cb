//! Expands those of the file's macros that mean the same in every build.
//!
//! A macro that stands for a number keeps its name, since that may be a token's. One that has a
//! definition under an `#if` is not expanded either, and an action that uses it is left to the user.

use super::expression::{Translated, is_name};
use super::names::plain_value;
use lexgen_core::internal::diagnostic::Span;
use lexgen_core::internal::spec::Budget;
use lexgen_core::internal::syntax::code::Token;
use lexgen_core::internal::syntax::code::c::macros::Macros;
use lexgen_core::internal::syntax::code::c::preprocessor::Preprocessed;
use std::collections::{BTreeSet, HashMap, HashSet};

pub struct FileMacros<'s> {
    /// These are the macros that stand for anything but a number.
    by_name: HashMap<&'s str, Macro<'s>>,
    /// These are the definitions of the others, in the order of the file.
    pub numbers: Vec<(&'s str, i32)>,
    certain: Macros<'s>,
    budget: Budget,
}

pub struct Macro<'s> {
    /// This is the span of the name in the first definition.
    pub span: Span,
    /// These are the words after the name, in all its definitions.
    pub words: Vec<&'s str>,
}

impl<'s> FileMacros<'s> {
    /// `pieces` are all the file's code, and `pasted` is what `pasted_names` gives for it.
    pub fn new(mut pieces: Vec<Preprocessed<'s>>, pasted: &'s [String]) -> Self {
        let mut by_name: HashMap<&str, Macro<'_>> = HashMap::new();
        let mut numbers = Vec::new();
        let mut unexpanded = HashSet::new();
        for piece in &pieces {
            for directive in &piece.directives {
                let [keyword, name, rest @ ..] = &directive[..] else { continue };
                if matches!(keyword.text, "define" | "undef") && piece.is_conditional(name.span, 0)
                {
                    unexpanded.insert(name.text);
                }
                if keyword.text != "define" {
                    continue;
                }
                let words: Vec<&str> = rest.iter().map(|token| token.text).collect();
                if let Some(value) = plain_value(&words) {
                    numbers.push((name.text, value));
                    unexpanded.insert(name.text);
                } else {
                    let empty = Macro { span: name.span, words: Vec::new() };
                    by_name.entry(name.text).or_insert(empty).words.extend(words);
                }
            }
        }

        let is_expanded = |directive: &Vec<Token<'_>>| {
            directive.get(1).is_none_or(|name| !unexpanded.contains(name.text))
        };
        for piece in &mut pieces {
            piece.directives.retain(is_expanded);
        }
        let pieces: Vec<&Preprocessed<'s>> = pieces.iter().collect();
        let certain = Macros::new(&pieces, pasted.iter().map(String::as_str));
        FileMacros { by_name, numbers, certain, budget: Budget::default() }
    }

    pub fn named(&self, name: &str) -> Option<&Macro<'s>> {
        self.by_name.get(name)
    }

    /// Code that grows too large stays as it is, and `refuse_unexpanded` then finds its macros.
    pub fn expand(&self, code: &[Token<'s>]) -> Vec<Token<'s>> {
        self.budget.begin_piece();
        match self.certain.expand(code, &self.budget) {
            Ok(mut expansions) if expansions.len() == 1 => expansions.remove(0),
            _ => code.to_vec(),
        }
    }

    /// Fails if some of the tokens do not mean what they seem to.
    pub fn refuse_unexpanded(&self, tokens: &[Token<'_>]) -> Translated<()> {
        match tokens.iter().find(|token| self.by_name.contains_key(token.text)) {
            Some(name) => Err(format!("uses the macro `{}`", name.text)),
            None => Ok(()),
        }
    }
}

/// Lists the names that `##` may put together, as `#define TOKEN(name) return T_##name` does. They
/// stand nowhere in the file, and the tokens of an expansion need a text to point into.
pub fn pasted_names(code: &[Token<'_>]) -> Vec<String> {
    const MAX_NAMES: usize = 100_000;
    let mut operands = BTreeSet::new();
    let mut arguments = BTreeSet::new();
    for window in code.windows(4) {
        match [0, 1, 2, 3].map(|index| window[index].text) {
            [left, "#", "#", right] => _ = operands.insert((left, right)),
            [_, "(" | ",", argument, ")" | ","] => _ = arguments.insert(argument),
            _ => {}
        }
    }
    let joined = operands.iter().flat_map(|&(left, right)| {
        arguments.iter().flat_map(move |&argument| [[left, argument], [argument, right]])
    });
    joined.take(MAX_NAMES).map(|parts| parts.concat()).filter(|name| is_name(name)).collect()
}
