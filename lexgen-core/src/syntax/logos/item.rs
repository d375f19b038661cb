//! Reads the enum: its attributes, its generics and its variants.

use super::arguments::{self, Written, count_until_comma};
use super::generics::Generics;
use super::settings::Settings;
use crate::diagnostic::{Diagnostic, Span};
use crate::spec::Variant;
use crate::syntax::rust::tokens::{Tokens, is_punct};
use proc_macro2::{Delimiter, Group, Ident, TokenTree};

pub struct Item {
    pub name: Ident,
    pub span: Span,
    pub generics: Generics,
    pub settings: Settings,
    pub rules: Vec<(Written, Option<Variant>)>,
}

pub fn parse(
    tokens: &mut Tokens<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Item, Diagnostic> {
    let mut settings = Settings::default();
    attributes(tokens, diagnostics, &mut |name, rest, diagnostics| {
        if name == "logos" {
            let list = parenthesized(rest, "write `#[logos(skip \" \")]`, say")?;
            settings.parse(&mut rest.enter_list(&list), diagnostics);
        }
        Ok(())
    });
    while !tokens.eat_word("enum") {
        if tokens.sees_word("struct") || tokens.sees_word("union") || tokens.take().is_none() {
            return Err(tokens.expected("an enum", "`Logos` makes one token of each variant"));
        }
    }
    let name = identifier(tokens).ok_or_else(|| tokens.expected("a name", "name the enum"))?;
    let span = tokens.last;
    let generics = Generics::parse(tokens);
    let body = tokens.take_group(Delimiter::Brace);
    let body = body.ok_or_else(|| tokens.expected("`{`", "list the variants in braces"))?;
    let (mut variants, mut rules) = (tokens.enter(&body), Vec::new());
    while !variants.is_done() {
        variants.places.begin_item();
        if let Err(error) = variant(&mut variants, &mut rules, diagnostics) {
            diagnostics.push(error);
        }
        variants.skip_past(',');
    }
    Ok(Item { name, span, generics, settings, rules })
}

fn identifier(tokens: &mut Tokens<'_>) -> Option<Ident> {
    let [TokenTree::Ident(name), ..] = tokens.rest() else { return None };
    let name = name.clone();
    tokens.take();
    Some(name)
}

fn parenthesized(tokens: &mut Tokens<'_>, help: &str) -> Result<Group, Diagnostic> {
    tokens.take_group(Delimiter::Parenthesis).ok_or_else(|| tokens.expected("`(`", help))
}

/// Is given an attribute's name, and the tokens after that.
type Visitor<'v> =
    dyn FnMut(&str, &mut Tokens<'_>, &mut Vec<Diagnostic>) -> Result<(), Diagnostic> + 'v;

fn attributes(tokens: &mut Tokens<'_>, diagnostics: &mut Vec<Diagnostic>, visit: &mut Visitor<'_>) {
    while tokens.eat('#') {
        let Some(group) = tokens.take_group(Delimiter::Bracket) else { continue };
        let mut attribute = tokens.enter_list(&group);
        if let Some(name) = attribute.take_name() {
            let outcome = visit(&name, &mut attribute, diagnostics);
            diagnostics.extend(outcome.err());
        }
    }
}

fn variant(
    tokens: &mut Tokens<'_>,
    rules: &mut Vec<(Written, Option<Variant>)>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<(), Diagnostic> {
    let mut own = Vec::new();
    attributes(tokens, diagnostics, &mut |name, rest, _| {
        if name == "error" && rest.is_done() {
            let message = "`#[error]` is from logos 0.12; the lexer now gives a `Result`";
            return Err(Diagnostic::error(rest.last, message).help(
                "remove this variant, and match on `Ok(token)` and `Err(_)`; \
                 `#[logos(error = MyError)]` names the error's type",
            ));
        }
        if name == "token" || name == "regex" {
            let list = parenthesized(rest, &format!("write `#[{name}(\"…\")]`"))?;
            own.push(arguments::rule(&mut rest.enter_list(&list), name == "regex")?);
        }
        Ok(())
    });
    let name = identifier(tokens).ok_or_else(|| tokens.expected("a variant", "name it"))?;
    let span = tokens.last;
    let has_named_fields = tokens.take_group(Delimiter::Brace).is_some();
    let fields = tokens.take_group(Delimiter::Parenthesis).map(|group| {
        let trees: Vec<TokenTree> = group.stream().into_iter().collect();
        let others = &trees[count_until_comma(&trees)..];
        !trees.is_empty() && others.iter().all(|tree| is_punct(tree, ','))
    });
    if !own.is_empty() && (has_named_fields || fields == Some(false)) {
        return Err(Diagnostic::error(
            span,
            "a variant with a pattern has one unnamed field, or none",
        )
        .help("put several values in a tuple or a struct, which a callback makes"));
    }
    let variant = Variant { name, span, has_field: fields.is_some() };
    rules.extend(own.into_iter().map(|written| (written, Some(variant.clone()))));
    Ok(())
}
