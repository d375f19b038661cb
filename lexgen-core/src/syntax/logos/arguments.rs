//! The arguments of `#[token]`, `#[regex]` and `skip`.

use crate::diagnostic::{Diagnostic, Span};
use crate::syntax::rust::tokens::{Tokens, is_punct};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::Lit;

pub struct Literal {
    pub bytes: Vec<u8>,
    pub is_byte_string: bool,
    pub span: Span,
    /// Where its text begins in the spec, if it has no escapes.
    pub start: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Case {
    Exact,
    IgnoreAscii,
    Ignore,
}

/// One rule, as its attribute has it.
pub struct Written {
    pub literal: Literal,
    pub is_regex: bool,
    pub case: Case,
    pub priority: Option<usize>,
    pub callback: Option<(TokenStream, Span)>,
}

impl Written {
    pub fn new(literal: Literal, is_regex: bool) -> Self {
        Written { literal, is_regex, case: Case::Exact, priority: None, callback: None }
    }
}

fn take_literal(tokens: &mut Tokens<'_>) -> Option<(Lit, String)> {
    let [TokenTree::Literal(literal), ..] = tokens.rest() else { return None };
    let found = (syn::parse2(TokenTree::from(literal.clone()).into()).ok()?, literal.to_string());
    tokens.take();
    Some(found)
}

pub fn string(tokens: &mut Tokens<'_>) -> Result<Literal, Diagnostic> {
    let help = "write a string or a byte string, as in `\"+\"` or `r\"[0-9]+\"`";
    let (bytes, is_byte_string, spelled) = match take_literal(tokens) {
        Some((Lit::Str(text), spelled)) => (text.value().into_bytes(), false, spelled),
        Some((Lit::ByteStr(bytes), spelled)) => (bytes.value(), true, spelled),
        Some(_) => return Err(Diagnostic::error(tokens.last, "expected a string").help(help)),
        None => return Err(tokens.expected("a string", help)),
    };
    let quoted = spelled.find('"').map(|at| at + 1).zip(spelled.rfind('"'));
    let start = quoted.filter(|&(from, to)| spelled.as_bytes().get(from..to) == Some(&bytes));
    let start = start.map(|(from, _)| tokens.last.start + from);
    Ok(Literal { bytes, is_byte_string, span: tokens.last, start })
}

pub fn switch(tokens: &mut Tokens<'_>) -> Result<bool, Diagnostic> {
    let is_on = tokens.eat_word("true");
    if is_on || tokens.eat_word("false") {
        Ok(is_on)
    } else {
        Err(tokens.expected("`true` or `false`", "this option is a switch"))
    }
}

pub fn equals(tokens: &mut Tokens<'_>) -> Result<(), Diagnostic> {
    if tokens.eat('=') { Ok(()) } else { Err(tokens.expected("`=`", "write `name = value`")) }
}

/// The tokens before the first `sign` that is outside angle brackets.
pub fn count_until_sign(trees: &[TokenTree], sign: char) -> usize {
    let mut depth = 0_usize;
    for (at, tree) in trees.iter().enumerate() {
        let is_arrow = at > 0 && is_punct(&trees[at - 1], '-');
        if depth == 0 && is_punct(tree, sign) && !is_arrow {
            return at;
        }
        depth += usize::from(is_punct(tree, '<'));
        depth = depth.saturating_sub(usize::from(is_punct(tree, '>') && !is_arrow));
    }
    trees.len()
}

/// The length of a type, or of a generic parameter.
pub fn count_until_comma(trees: &[TokenTree]) -> usize {
    count_until_sign(trees, ',')
}

fn begins_option(trees: &[TokenTree]) -> bool {
    match trees {
        [TokenTree::Ident(name), TokenTree::Group(_), ..] => name == "ignore",
        [TokenTree::Ident(_), second, ..] => is_punct(second, '='),
        _ => false,
    }
}

/// Takes code up to the next option. It may hold commas, as in `f::<A, B>`.
pub fn callback(tokens: &mut Tokens<'_>) -> Result<(TokenStream, Span), Diagnostic> {
    let trees = tokens.rest();
    let ends_at = |&at: &usize| {
        is_punct(&trees[at], ',') && (at + 1 == trees.len() || begins_option(&trees[at + 1..]))
    };
    match (0..trees.len()).find(ends_at).unwrap_or(trees.len()) {
        0 => Err(tokens.expected("a callback", "name a function, or write `|lex| …`")),
        length => Ok(tokens.take_code(length)),
    }
}

pub fn rule(tokens: &mut Tokens<'_>, is_regex: bool) -> Result<Written, Diagnostic> {
    let mut rule = Written::new(string(tokens)?, is_regex);
    while !tokens.is_done() {
        if !tokens.eat(',') {
            return Err(tokens.expected("`,`", "put a comma between arguments"));
        }
        if begins_option(tokens.rest()) {
            option(tokens, &mut rule)?;
        } else if !tokens.is_done() {
            set_once(&mut rule.callback, callback(tokens)?, "callback", tokens.last)?;
        }
    }
    Ok(rule)
}

pub fn set_once<T>(slot: &mut Option<T>, value: T, name: &str, at: Span) -> Result<(), Diagnostic> {
    if slot.replace(value).is_none() {
        return Ok(());
    }
    Err(Diagnostic::error(at, format!("`{name}` is given twice")).help("remove one"))
}

fn option(tokens: &mut Tokens<'_>, rule: &mut Written) -> Result<(), Diagnostic> {
    let (name, span) = (tokens.take_name().unwrap_or_default(), tokens.last);
    if name != "ignore" {
        equals(tokens)?;
    }
    match name.as_str() {
        "ignore" => case(tokens).map(|case| rule.case = case),
        "callback" => set_once(&mut rule.callback, callback(tokens)?, &name, span),
        "allow_greedy" => switch(tokens).map(|_| ()),
        "priority" => {
            let number = match take_literal(tokens) {
                Some((Lit::Int(number), _)) => number.base10_parse().ok(),
                _ => None,
            };
            let error = || Diagnostic::error(span, "a priority is a whole number, 0 or more");
            set_once(&mut rule.priority, number.ok_or_else(error)?, &name, span)
        }
        _ => Err(Diagnostic::error(span, format!("a pattern has no option `{name}`")).suggest(
            &name,
            ["priority", "callback", "allow_greedy"],
            "the options are `priority`, `callback`, `ignore(case)` and `allow_greedy`",
        )),
    }
}

fn case(tokens: &mut Tokens<'_>) -> Result<Case, Diagnostic> {
    let help = "write `ignore(case)` or `ignore(ascii_case)`";
    let group = tokens.take_group(Delimiter::Parenthesis);
    let group = group.ok_or_else(|| tokens.expected("`(`", help))?;
    let mut flags = tokens.enter_list(&group);
    let case = match flags.take_name().as_deref() {
        Some("case") => Some(Case::Ignore),
        Some("ascii_case") => Some(Case::IgnoreAscii),
        _ => None,
    };
    flags.eat(',');
    let error = Diagnostic::error(flags.last, "only the case of letters can be ignored").help(help);
    case.filter(|_| flags.is_done()).ok_or(error)
}
