//! The arguments of `#[token]`, `#[regex]` and `skip`.

use crate::diagnostic::{Diagnostic, Span};
use crate::syntax::rust::tokens::{Tokens, check_depth, is_punct};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::{ExprPath, Lit};

/// One rule, as its attribute gives it.
pub struct RuleArguments {
    pub pattern: StringArgument,
    pub is_regex: bool,
    pub case: Case,
    pub priority: Option<usize>,
    pub callback: Option<Callback>,
}

/// A string or a byte string.
pub struct StringArgument {
    pub bytes: Vec<u8>,
    pub is_byte_string: bool,
    /// The string as it is written, with its quotes.
    pub literal: String,
    pub span: Span,
    /// Where the text between the quotes begins in the spec. An escape would shift the offsets
    /// after it, so a string that has one has no such place.
    pub text_start: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Case {
    Exact,
    IgnoreAscii,
    Ignore,
}

pub struct Callback {
    pub code: TokenStream,
    pub span: Span,
}

impl RuleArguments {
    pub fn new(pattern: StringArgument, is_regex: bool) -> Self {
        RuleArguments { pattern, is_regex, case: Case::Exact, priority: None, callback: None }
    }

    /// Whether the callback is one of the usual ways to skip.
    pub fn skips(&self) -> bool {
        let Some(callback) = &self.callback else { return false };
        let text = callback.code.to_string().replace(' ', "");
        matches!(text.as_str(), "logos::skip" | "::logos::skip" | "|_|logos::Skip")
    }
}

/// Reads a pattern, and then a callback and options in any order.
pub fn rule(tokens: &mut Tokens<'_>, is_regex: bool) -> Result<RuleArguments, Diagnostic> {
    let mut rule = RuleArguments::new(string(tokens)?, is_regex);
    while !tokens.is_done() {
        if !tokens.eat(',') {
            return Err(tokens.expected("`,`", "put a comma between arguments"));
        }
        if begins_option(tokens.rest()) {
            option(tokens, &mut rule)?;
        } else if !tokens.is_done() {
            let callback = callback(tokens)?;
            set_once(&mut rule.callback, callback, "callback", tokens.last)?;
        }
    }
    Ok(rule)
}

/// Whether `ignore(…)` or `name =` comes first.
fn begins_option(trees: &[TokenTree]) -> bool {
    match trees {
        [TokenTree::Ident(name), TokenTree::Group(_), ..] => name == "ignore",
        [TokenTree::Ident(_), second, ..] => is_punct(second, '='),
        _ => false,
    }
}

fn option(tokens: &mut Tokens<'_>, rule: &mut RuleArguments) -> Result<(), Diagnostic> {
    let name = tokens.take_name().unwrap_or_default();
    let span = tokens.last;
    if name == "ignore" {
        rule.case = ignored_case(tokens)?;
        return Ok(());
    }
    equals(tokens)?;
    match name.as_str() {
        "callback" => set_once(&mut rule.callback, callback(tokens)?, &name, span),
        // logos refuses `.*` without this option. Here such a repeat is always allowed.
        "allow_greedy" => switch(tokens).map(|_| ()),
        "priority" => {
            let number = match take_literal(tokens) {
                Some(Lit::Int(number)) => number.base10_parse().ok(),
                _ => None,
            };
            let Some(number) = number else {
                return Err(Diagnostic::error(span, "a priority is a whole number, 0 or more"));
            };
            set_once(&mut rule.priority, number, &name, span)
        }
        _ => Err(Diagnostic::error(span, format!("a pattern has no option `{name}`")).suggest(
            &name,
            ["priority", "callback", "allow_greedy"],
            "the options are `priority`, `callback`, `ignore(case)` and `allow_greedy`",
        )),
    }
}

/// Reads the parentheses after `ignore`.
fn ignored_case(tokens: &mut Tokens<'_>) -> Result<Case, Diagnostic> {
    const HELP: &str = "write `ignore(case)` or `ignore(ascii_case)`";
    let Some(group) = tokens.take_group(Delimiter::Parenthesis) else {
        return Err(tokens.expected("`(`", HELP));
    };
    let mut list = tokens.enter_list(&group);
    let name = list.take_name();
    list.eat(',');
    match name.as_deref() {
        Some("case") if list.is_done() => Ok(Case::Ignore),
        Some("ascii_case") if list.is_done() => Ok(Case::IgnoreAscii),
        _ => {
            Err(Diagnostic::error(list.last, "only the case of letters can be ignored").help(HELP))
        }
    }
}

/// Takes the code up to the next option, or up to a final comma. The code is left for the compiler
/// to check, and may hold commas of its own, as in `f::<A, B>`.
pub fn callback(tokens: &mut Tokens<'_>) -> Result<Callback, Diagnostic> {
    let trees = tokens.rest();
    let ends_callback = |&at: &usize| {
        let after = &trees[at + 1..];
        is_punct(&trees[at], ',') && (after.is_empty() || begins_option(after))
    };
    let length =
        (length_of_generic_path(trees)..trees.len()).find(ends_callback).unwrap_or(trees.len());
    if length == 0 {
        return Err(tokens.expected("a callback", "name a function, or write `|lex| …`"));
    }
    let (code, span) = tokens.take_code(length);
    Ok(Callback { code, span })
}

/// Counts the tokens of a path with generic arguments that comes first, or returns 0. No option
/// begins within such a path, although the end of `f::<dyn A<B, C = D>>` looks like one.
fn length_of_generic_path(trees: &[TokenTree]) -> usize {
    if !trees.iter().any(|tree| is_punct(tree, '<')) {
        return 0;
    }
    let code: TokenStream = trees.iter().cloned().collect();
    if check_depth(&code, Span::default()).is_err() {
        return 0;
    }
    let after_path = |input: ParseStream<'_>| {
        input.parse::<ExprPath>()?;
        input.parse::<TokenStream>()
    };
    match after_path.parse2(code) {
        Ok(rest) => trees.len().saturating_sub(rest.into_iter().count()),
        Err(_) => 0,
    }
}

pub fn string(tokens: &mut Tokens<'_>) -> Result<StringArgument, Diagnostic> {
    const HELP: &str = "write a string or a byte string, as in `\"+\"` or `r\"[0-9]+\"`";
    let (bytes, is_byte_string, token) = match take_literal(tokens) {
        Some(Lit::Str(text)) => (text.value().into_bytes(), false, text.token()),
        Some(Lit::ByteStr(bytes)) => (bytes.value(), true, bytes.token()),
        Some(_) => return Err(Diagnostic::error(tokens.last, "expected a string").help(HELP)),
        None => return Err(tokens.expected("a string", HELP)),
    };
    let span = tokens.last;
    let literal = token.to_string();
    let text_start = offset_of_text(&literal, &bytes).map(|offset| span.start + offset);
    Ok(StringArgument { bytes, is_byte_string, literal, span, text_start })
}

/// The offset after a literal's opening quote, if its value stands there byte for byte.
fn offset_of_text(literal: &str, value: &[u8]) -> Option<usize> {
    let start = literal.find('"')? + 1;
    let end = literal.rfind('"')?;
    (literal.as_bytes().get(start..end)? == value).then_some(start)
}

fn take_literal(tokens: &mut Tokens<'_>) -> Option<Lit> {
    let [TokenTree::Literal(token), ..] = tokens.rest() else { return None };
    let literal = Lit::new(token.clone());
    tokens.take();
    Some(literal)
}

pub fn switch(tokens: &mut Tokens<'_>) -> Result<bool, Diagnostic> {
    if tokens.eat_word("true") {
        Ok(true)
    } else if tokens.eat_word("false") {
        Ok(false)
    } else {
        Err(tokens.expected("`true` or `false`", "this option is a switch"))
    }
}

pub fn equals(tokens: &mut Tokens<'_>) -> Result<(), Diagnostic> {
    if tokens.eat('=') { Ok(()) } else { Err(tokens.expected("`=`", "write `name = value`")) }
}

pub fn set_once<T>(slot: &mut Option<T>, value: T, name: &str, at: Span) -> Result<(), Diagnostic> {
    if slot.replace(value).is_some() {
        return Err(Diagnostic::error(at, format!("`{name}` is given twice")).help("remove one"));
    }
    Ok(())
}
