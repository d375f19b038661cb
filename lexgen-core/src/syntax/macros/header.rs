//! The macro's header, its `type` lines and its attributes.

use crate::diagnostic::{Diagnostic, Span};
use crate::lint::{Level, Lint};
use crate::lint_levels::lints_named;
use crate::spec::{Options, Spec, Value};
use crate::syntax::code;
use crate::syntax::rust::fragments::parenthesized;
use crate::syntax::rust::tokens::{Tokens, is_punct};
use proc_macro2::{Delimiter, Group, TokenTree};
use quote::quote;

const SHAPE: &str = "a lexer begins with a line such as `pub struct Name<'src>;`";

/// Reads attributes and `struct Name<'src>;`, and returns the name's place.
pub fn parse(
    tokens: &mut Tokens<'_>,
    spec: &mut Spec,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Span, Diagnostic> {
    tokens.open_fragment(&["#", "pub", "struct"]);
    while let Some(attribute) = attribute(tokens) {
        let mut inside = tokens.enter_list(&attribute);
        if inside.eat_word("lexer") {
            options(&mut inside, &mut spec.options, diagnostics);
        } else if inside.eat_word("derive") {
            let error = Diagnostic::error(inside.last, "nothing can be derived for a lexer");
            diagnostics.push(error.help("it is `Debug` already, and `Clone` if its state is"));
        } else {
            spec.attributes.extend(quote!(# #attribute));
        }
    }
    let length = tokens
        .rest()
        .iter()
        .take(3)
        .position(|tree| matches!(tree, TokenTree::Ident(word) if word == "struct"));
    spec.visibility = tokens.take_code(length.unwrap_or(0)).0;
    if syn::parse2::<syn::Visibility>(spec.visibility.clone()).is_err()
        || !tokens.eat_word("struct")
    {
        return Err(tokens.expected("`struct`", SHAPE));
    }
    spec.name = tokens.take_name().ok_or_else(|| tokens.expected("the lexer's name", SHAPE))?;
    let span = tokens.last;
    let has_generics = tokens.eat('<');
    tokens.open_fragment(&["'"]);
    let has_lifetime =
        has_generics && tokens.eat('\'') && tokens.eat_word("src") && tokens.eat('>');
    if !has_lifetime {
        diagnostics.push(tokens.expected("`<'src>` after the lexer's name", SHAPE));
        tokens.skip_past(';');
    } else if !tokens.eat(';') {
        diagnostics.push(tokens.expected("`;`", SHAPE));
    }
    Ok(span)
}

pub fn attribute(tokens: &mut Tokens<'_>) -> Option<Group> {
    let [hash, TokenTree::Group(_), ..] = tokens.rest() else { return None };
    if is_punct(hash, '#') && tokens.eat('#') {
        tokens.take_group(Delimiter::Bracket)
    } else {
        None
    }
}

fn options(tokens: &mut Tokens<'_>, options: &mut Options, diagnostics: &mut Vec<Diagnostic>) {
    let Some(list) = tokens.take_group(Delimiter::Parenthesis) else {
        return diagnostics.push(
            tokens.expected("a list of options", "write `#[lexer(engine = \"direct\", safe)]`"),
        );
    };
    let mut list = tokens.enter_list(&list);
    while !list.is_done() {
        if let Err(error) = option(&mut list, options) {
            diagnostics.push(error);
            list.skip_past(',');
        } else if !list.eat(',') && !list.is_done() {
            diagnostics.push(list.expected("`,`", "separate options with commas"));
            list.skip_past(',');
        }
    }
}

fn option(tokens: &mut Tokens<'_>, options: &mut Options) -> Result<(), Diagnostic> {
    if let Some((level, lints)) = lint_level(tokens)? {
        options.lints.set(&lints, level);
        return Ok(());
    }
    let list = format!("the options are: {}", Options::NAMES.join(", "));
    let name = tokens.take_name().ok_or_else(|| tokens.expected("an option", &list))?;
    if !Options::NAMES.contains(&name.as_str()) {
        let error = Diagnostic::error(tokens.last, format!("unknown option `{name}`"));
        return Err(error.suggest(&name, Options::NAMES.iter().copied(), list));
    }
    let value = if tokens.eat('=') { tokens.take().map(|value| value.to_string()) } else { None };
    let value = match value.as_deref() {
        None | Some("true") => Value::Switch(true),
        Some("false") => Value::Switch(false),
        Some(text) => Value::Text(text.trim_matches('"')),
    };
    options.set(&name, value, tokens.last)
}

/// Reads `allow(lint, …)` and its like, if that comes next.
pub fn lint_level(tokens: &mut Tokens<'_>) -> Result<Option<(Level, Vec<Lint>)>, Diagnostic> {
    let [TokenTree::Ident(word), TokenTree::Group(list), ..] = tokens.rest() else {
        return Ok(None);
    };
    let (Some(level), list) = (Level::named(&word.to_string()), list.clone()) else {
        return Ok(None);
    };
    tokens.take_code(2);
    let (mut list, mut lints) = (tokens.enter_list(&list), Vec::new());
    while !list.is_done() {
        let name = list
            .take_name()
            .ok_or_else(|| list.expected("the name of a lint", "write `allow(dead_rule)`"))?;
        lints.extend(lints_named(&name, list.last)?);
        list.eat(',');
    }
    Ok(Some((level, lints)))
}

/// The rest of `type Name = Type;`, up to the `;`.
pub fn type_line(tokens: &mut Tokens<'_>, spec: &mut Spec) -> Result<(), Diagnostic> {
    const HELP: &str =
        "the types are `Token`, `Error`, `State` and `Input`, as in `type Token = MyToken<'src>;`";
    let name = tokens.take_name().ok_or_else(|| tokens.expected("the name of a type", HELP))?;
    let name_span = tokens.last;
    if !tokens.eat('=') {
        return Err(tokens.expected("`=`", HELP));
    }
    let (written, span) = tokens.take_code(tokens.count_until(';'));
    code::check_depth(&code::rust_tokens(&written.to_string()), span)?;
    let written = parenthesized(written);
    syn::parse2::<syn::Type>(written.clone())
        .map_err(|error| tokens.rust_error(&error, span).help("end the line with `;`"))?;
    let slot = match name.as_str() {
        "Token" => &mut spec.token_type,
        "Error" => &mut spec.error_type,
        "State" => &mut spec.state_type,
        "Input" => {
            spec.text = match written.to_string().replace(' ', "").as_str() {
                "str" => true,
                "[u8]" => false,
                _ => {
                    return Err(Diagnostic::error(span, "the input must be `str` or `[u8]`")
                        .help("write it without `&`"));
                }
            };
            return Ok(());
        }
        _ => {
            let error = Diagnostic::error(name_span, format!("a lexer has no type `{name}`"));
            return Err(error.suggest(&name, ["Token", "Error", "State", "Input"], HELP));
        }
    };
    match slot.replace(written) {
        Some(_) => Err(Diagnostic::error(name_span, format!("the type `{name}` is given twice"))
            .help("remove one")),
        None => Ok(()),
    }
}
