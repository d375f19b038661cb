//! The macro's header, its `type` lines and its attributes.

use super::parameters;
use crate::diagnostic::{Diagnostic, Span};
use crate::lint::{Level, Lint};
use crate::lint_levels::lints_named;
use crate::spec::generics::Generics;
use crate::spec::{Options, Spec, Value};
use crate::syntax::rust::conditions::{CONDITION_HELP, CfgOptions};
use crate::syntax::rust::fragments::parenthesized;
use crate::syntax::rust::tokens::{Tokens, check_depth, is_punct};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;

const SHAPE: &str = "a lexer begins with a line such as `pub struct Name<'src>;`";

/// Reads attributes and `struct Name<'src>;`. Returns the name's place, or `None` if the lexer is
/// configured out.
pub fn parse(
    tokens: &mut Tokens<'_>,
    spec: &mut Spec,
    conditions: &mut CfgOptions,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Option<Span>, Diagnostic> {
    tokens.open_fragment(&["#", "pub", "struct"]);
    let Some(attributes) = attributes(tokens, conditions, diagnostics) else { return Ok(None) };
    for attribute in attributes {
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
    // A visibility has at most two tokens, as in `pub(crate)`.
    let is_struct = |tree: &TokenTree| matches!(tree, TokenTree::Ident(word) if word == "struct");
    let length = tokens.rest().iter().take(3).position(is_struct).unwrap_or(0);
    (spec.visibility, _) = tokens.take_code(length);
    let is_visibility = syn::parse2::<syn::Visibility>(spec.visibility.clone()).is_ok();
    if !is_visibility || !tokens.eat_word("struct") {
        return Err(tokens.expected("`struct`", SHAPE));
    }
    spec.name = tokens.expect_name("the lexer's name", SHAPE)?;
    let span = tokens.last;
    if let Err(error) = generics(tokens, spec, conditions) {
        diagnostics.push(error);
    }
    Ok(Some(span))
}

/// Reads what follows the lexer's name, through the `;`.
fn generics(
    tokens: &mut Tokens<'_>,
    spec: &mut Spec,
    conditions: &mut CfgOptions,
) -> Result<(), Diagnostic> {
    // This error is made beforehand, since it must point at the token after the name.
    let no_lifetime = tokens.expected("`<'src>` after the lexer's name", SHAPE);
    // Where the `;` is missing, the first rule or `type` line would otherwise be taken too.
    let ends = |tree: &TokenTree| match tree {
        TokenTree::Ident(word) => word == "type" || word == "let",
        TokenTree::Literal(literal) => literal.to_string().ends_with(['"', '#']),
        other => is_punct(other, ';'),
    };
    let length = tokens.rest().iter().take_while(|tree| !ends(tree)).count();
    let (code, span) = tokens.take_code(length);
    let has_semicolon = tokens.eat(';');
    check_depth(&code, span)?;
    let configured = parameters::configure(parenthesized(code), conditions);
    spec.generics = match configured.and_then(Generics::parse) {
        Ok(Some(generics)) => generics,
        Ok(None) => return Err(no_lifetime),
        Err(error) => return Err(tokens.rust_error(&error, span).help(SHAPE)),
    };
    if has_semicolon { Ok(()) } else { Err(tokens.expected("`;`", SHAPE)) }
}

/// Takes the attributes that come next, with each `cfg_attr` resolved. Returns `None` if a `cfg`
/// among them fails.
pub fn attributes(
    tokens: &mut Tokens<'_>,
    conditions: &mut CfgOptions,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Vec<Group>> {
    let mut kept = Vec::new();
    let mut is_enabled = true;
    while let Some(attribute) = attribute(tokens) {
        match conditions.resolve(attribute, &mut kept) {
            Ok(holds) => is_enabled &= holds,
            Err(message) => {
                diagnostics.push(Diagnostic::error(tokens.last, message).help(CONDITION_HELP));
            }
        }
    }
    is_enabled.then_some(kept)
}

fn attribute(tokens: &mut Tokens<'_>) -> Option<Group> {
    let group_is_second = matches!(tokens.rest(), [_, TokenTree::Group(_), ..]);
    if group_is_second && tokens.eat('#') { tokens.take_group(Delimiter::Bracket) } else { None }
}

/// Reads the list in `#[lexer(…)]`. After a faulty option, it goes on at the next comma.
fn options(tokens: &mut Tokens<'_>, options: &mut Options, diagnostics: &mut Vec<Diagnostic>) {
    let Some(list) = tokens.take_group(Delimiter::Parenthesis) else {
        let help = "write `#[lexer(engine = \"direct\", safe)]`";
        diagnostics.push(tokens.expected("a list of options", help));
        return;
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
    let help = format!("the options are: {}", Options::NAMES.join(", "));
    let name = tokens.expect_name("an option", &help)?;
    if !Options::NAMES.contains(&name.as_str()) {
        let error = Diagnostic::error(tokens.last, format!("unknown option `{name}`"));
        return Err(error.suggest(&name, Options::NAMES.iter().copied(), help));
    }
    let written = if tokens.eat('=') { tokens.take().map(|value| value.to_string()) } else { None };
    let value = match written.as_deref() {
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
    let Some(level) = Level::named(&word.to_string()) else { return Ok(None) };
    let list = list.clone();
    tokens.take_code(2);
    let mut list = tokens.enter_list(&list);
    let mut lints = Vec::new();
    while !list.is_done() {
        let name = list.expect_name("the name of a lint", "write `allow(dead_rule)`")?;
        lints.extend(lints_named(&name, list.last)?);
        list.eat(',');
    }
    Ok(Some((level, lints)))
}

/// Reads the rest of `type Name = Type;`, up to the `;`.
pub fn type_line(tokens: &mut Tokens<'_>, spec: &mut Spec) -> Result<(), Diagnostic> {
    const HELP: &str =
        "the types are `Token`, `Error`, `State` and `Input`, as in `type Token = MyToken<'src>;`";
    let name = tokens.expect_name("the name of a type", HELP)?;
    let name_span = tokens.last;
    if !tokens.eat('=') {
        return Err(tokens.expected("`=`", HELP));
    }
    let (written, span) = tokens.take_code(tokens.count_until(';'));
    check_depth(&written, span)?;
    let written = parenthesized(written);
    syn::parse2::<syn::Type>(written.clone())
        .map_err(|error| tokens.rust_error(&error, span).help("end the line with `;`"))?;
    let slot = match name.as_str() {
        "Token" => &mut spec.token_type,
        "Error" => &mut spec.error_type,
        "State" => &mut spec.state_type,
        "Input" => {
            spec.text = input_is_text(&written, span)?;
            return Ok(());
        }
        _ => {
            let error = Diagnostic::error(name_span, format!("a lexer has no type `{name}`"));
            return Err(error.suggest(&name, ["Token", "Error", "State", "Input"], HELP));
        }
    };
    if slot.replace(written).is_some() {
        let message = format!("the type `{name}` is given twice");
        return Err(Diagnostic::error(name_span, message).help("remove one"));
    }
    Ok(())
}

fn input_is_text(input: &TokenStream, span: Span) -> Result<bool, Diagnostic> {
    match input.to_string().replace(' ', "").as_str() {
        "str" => Ok(true),
        "[u8]" => Ok(false),
        _ => Err(Diagnostic::error(span, "the input must be `str` or `[u8]`")
            .help("write it without `&`")),
    }
}
