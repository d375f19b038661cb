//! Finds which of the lexer's methods the functions and macros of a `.l` file call.

use crate::spec::Method;
use crate::syntax::code::{Token, closing};
use crate::syntax::effects::{Reader, with_aliases};
use std::collections::{BTreeSet, HashMap};

/// Only the functions that call a method of the lexer, by name.
pub struct Functions<'t>(HashMap<&'t str, BTreeSet<Method>>);

struct Function<'w, 't> {
    name: &'t str,
    /// From after the name to the end of the body.
    words: &'w [&'t str],
    /// What it calls the lexer.
    lexers: Vec<&'t str>,
}

/// The length of an item's head, and of the whole with its braces.
fn measure(words: &[&str]) -> Option<(usize, usize)> {
    let head = words.iter().position(|&word| word == "{" || word == ";")?;
    Some((head, head + 1 + closing(words[head..].iter().copied())?))
}

/// The parameters whose type names the lexer.
fn parameters_of_type<'t>(head: &[&'t str], lexer: &str) -> Vec<&'t str> {
    let colons = (1..head.len()).filter(|&at| head[at] == ":");
    let names_lexer = |&at: &usize| {
        head[at + 1..]
            .iter()
            .take_while(|&&word| word != ":" && word != ")")
            .any(|&word| word == lexer)
    };
    colons.filter(names_lexer).map(|at| head[at - 1]).collect()
}

/// Items within a function count as part of it.
fn list<'w, 't>(words: &'w [&'t str], lexer: &str) -> Vec<Function<'w, 't>> {
    let (mut functions, mut at, mut lexer_impl_end) = (Vec::new(), 0, 0);
    while at < words.len() {
        let (name, rest) = match &words[at..] {
            ["fn", name, rest @ ..] | ["macro_rules", "!", name, rest @ ..] => (Some(*name), rest),
            ["impl", rest @ ..] => (None, rest),
            _ => {
                at += 1;
                continue;
            }
        };
        let Some((head, length)) = measure(rest) else { break };
        let start = words.len() - rest.len();
        let Some(name) = name else {
            lexer_impl_end = if rest[..head].contains(&lexer) { start + length } else { 0 };
            at = start + head;
            continue;
        };
        let own = &rest[..length];
        let mut lexers = parameters_of_type(&own[..head], lexer);
        lexers.extend((at < lexer_impl_end).then_some("self"));
        if words[at] == "macro_rules" {
            lexers.extend(own.windows(2).filter(|pair| pair[0] == "$").map(|pair| pair[1]));
        }
        functions.push(Function { name, words: own, lexers: with_aliases(own, lexers) });
        at = start + length;
    }
    functions
}

impl<'t> Functions<'t> {
    pub fn read(code: &[Token<'t>], lexer: &str, reader: &Reader) -> Self {
        let words: Vec<&str> = code.iter().map(|token| token.text).collect();
        let (mut callers, mut pending) = (HashMap::<&str, Vec<&str>>::new(), Vec::new());
        for function in list(&words, lexer).iter().filter(|it| !it.lexers.is_empty()) {
            let methods = reader.mentions(function.words, &function.lexers).methods;
            pending.extend(methods.into_iter().map(|method| (function.name, method)));
            for callee in callees(function.words, &function.lexers) {
                callers.entry(callee).or_default().push(function.name);
            }
        }
        Functions::closure(&callers, pending)
    }

    /// `pending` has each function with each method that it calls itself.
    pub fn closure(
        callers: &HashMap<&'t str, Vec<&'t str>>,
        mut pending: Vec<(&'t str, Method)>,
    ) -> Self {
        let mut methods = HashMap::<&str, BTreeSet<Method>>::new();
        while let Some((name, method)) = pending.pop() {
            if methods.entry(name).or_default().insert(method) {
                pending.extend(callers.get(name).into_iter().flatten().map(|&it| (it, method)));
            }
        }
        Functions(methods)
    }

    pub fn methods_reached_from(&self, action: &[Token<'_>]) -> BTreeSet<Method> {
        let words: Vec<&str> = action.iter().map(|token| token.text).collect();
        self.methods_of(callees(&words, &with_aliases(&words, vec!["lex"])))
    }

    pub fn methods_of<'n>(&self, names: impl IntoIterator<Item = &'n str>) -> BTreeSet<Method> {
        names.into_iter().filter_map(|name| self.0.get(name)).flatten().copied().collect()
    }
}

/// The names that code calls with the lexer as the receiver or as an argument.
fn callees<'t>(words: &[&'t str], lexers: &[&str]) -> Vec<&'t str> {
    let (mut open, mut found) = (Vec::new(), Vec::new());
    for (at, &word) in words.iter().enumerate() {
        match (&words[..at], word, &words[at + 1..]) {
            ([.., name, "!"] | [.., name], "(", _) => open.push(*name),
            (_, ")", _) => _ = open.pop(),
            _ if !lexers.contains(&word) => {}
            (_, _, [".", name, ..]) => found.extend(Method::named(name).is_none().then_some(*name)),
            _ => found.extend(open.last()),
        }
    }
    found
}
