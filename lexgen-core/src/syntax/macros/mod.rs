//! The front end for `lexer!`.

mod action;
mod fragments;
mod header;
mod items;
mod pattern;
mod places;
mod tokens;

#[cfg(feature = "tools")]
pub use places::InFile;
pub use places::{Places, Transcript};

use super::code::{self, Language};
use super::effects::Reader;
use super::mistakes;
use crate::diagnostic::{Diagnostic, Span};
use crate::spec::{Mode, ModeId, Notation, Rule, Spec};
use items::{Body, Written};
use pattern::Definitions;
use proc_macro2::TokenStream;
use tokens::Tokens;

/// Always gives a spec: the one that the input's sound parts describe. Its name is empty if
/// the header is beyond repair. `case_insensitive` is for a setting from outside.
pub fn parse(
    input: TokenStream,
    places: &mut dyn Places,
    case_insensitive: bool,
) -> (Spec, Vec<Diagnostic>) {
    let mut spec = Spec { text: true, notation: Notation::Macro, ..Spec::default() };
    (spec.options.no_default, spec.options.case_insensitive) = (true, case_insensitive);
    let (mut tokens, mut diagnostics) = (Tokens::new(input, places), Vec::new());
    let header = match header::parse(&mut tokens, &mut spec, &mut diagnostics) {
        Ok(header) => header,
        Err(error) => return (spec, vec![error]),
    };
    spec.modes.push(Mode::new("Initial", header));
    let mut body = Body::new(&mut spec, &mut diagnostics);
    body.parse(&mut tokens, None);
    let Written { rules, definitions, parents } = body.written;

    let lineages = lineages(&mut spec, &parents, &mut diagnostics);
    let mut definitions = Definitions::new(definitions, &spec, &mut diagnostics);
    let mut ranked = Vec::new();
    for rule in rules {
        match definitions.branches(&rule.head, rule.context.as_ref(), rule.span) {
            Ok(branches) => {
                let modes = (0..spec.modes.len())
                    .filter(|&mode| lineages[mode].contains(&rule.mode))
                    .collect();
                let (span, line, action) = (rule.span, places.line(rule.span), rule.action);
                ranked.push((
                    lineages[rule.mode].len(),
                    Rule { span, line, modes, branches, action },
                ));
            }
            Err(error) => diagnostics.push(error),
        }
    }
    // A mode's own rules come before those it inherits.
    ranked.sort_by_key(|(generation, _)| std::cmp::Reverse(*generation));
    spec.rules = ranked.into_iter().map(|(_, rule)| rule).collect();
    spec.definitions = definitions.finish(&mut diagnostics);
    read_actions(&mut spec, &mut diagnostics);
    super::validate::validate(&mut spec, header, &mut diagnostics);
    (spec, diagnostics)
}

/// Each mode, followed by those it inherits from. Hands end-of-input rules down as well.
fn lineages(
    spec: &mut Spec,
    parents: &[(ModeId, String, Span)],
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Vec<ModeId>> {
    let mut parent_of: Vec<Option<ModeId>> = vec![None; spec.modes.len()];
    for (mode, name, span) in parents {
        let Some(parent) = spec.mode_named(name) else {
            let names = spec.modes.iter().map(|mode| mode.name.as_str());
            let error = Diagnostic::error(*span, format!("no mode is named `{name}`"));
            diagnostics.push(error.suggest(
                name,
                names,
                "the rules outside any block are the mode `Initial`",
            ));
            continue;
        };
        if std::iter::successors(Some(parent), |&ancestor| parent_of[ancestor])
            .any(|ancestor| ancestor == *mode)
        {
            let message = format!("`{}` would inherit from itself", spec.modes[*mode].name);
            diagnostics.push(
                Diagnostic::error(*span, message).help("move the shared rules to a third mode"),
            );
        } else {
            parent_of[*mode] = Some(parent);
            spec.modes[parent].is_inherited = true;
        }
    }
    let lineage =
        |mode| std::iter::successors(Some(mode), |&ancestor| parent_of[ancestor]).collect();
    let lineages: Vec<Vec<ModeId>> = (0..spec.modes.len()).map(lineage).collect();
    for (mode, lineage) in lineages.iter().enumerate() {
        spec.modes[mode].end_action =
            lineage.iter().find_map(|&ancestor| spec.modes[ancestor].end_action);
    }
    lineages
}

fn read_actions(spec: &mut Spec, diagnostics: &mut Vec<Diagnostic>) {
    let reader = Reader::new(Language::Rust, &spec.modes);
    for action in spec.actions.iter_mut().chain(&mut spec.pre_action) {
        let text = action.body.to_string();
        let binding =
            action.binding.as_ref().map_or_else(|| "lex".to_owned(), TokenStream::to_string);
        let tokens = code::rust_tokens(&text);
        action.effects = reader.action(&tokens, if binding == "_" { "lex" } else { &binding });
        let dropped = mistakes::dropped_token(&tokens, spec.token_type.as_ref());
        diagnostics.extend(dropped.map(|error| Diagnostic { span: action.span, ..error }));
    }
}

/// The input of each `lexer!` in a Rust file.
#[cfg(feature = "tools")]
pub fn find_invocations(source: &crate::source::Source) -> Result<Vec<TokenStream>, Diagnostic> {
    use proc_macro2::TokenTree::{Group, Ident, Punct};
    let mut depth = 0;
    let is_too_deep = |token: &code::Token<'_>| {
        depth += token.nesting();
        depth > 250
    };
    if let Some(token) = code::tokens(&source.text, 0, Language::Rust).find(is_too_deep) {
        return Err(Diagnostic::error(token.span, "this file nests too deeply")
            .help("flatten its brackets"));
    }
    let file: TokenStream = source.text.parse().map_err(|error: proc_macro2::LexError| {
        let at = error.span().byte_range().start;
        Diagnostic::error(Span::new(at, at + 1), "this is not valid Rust")
            .help("look for an unbalanced bracket or quote")
    })?;
    let (mut found, mut pending) = (Vec::new(), vec![file]);
    while let Some(stream) = pending.pop() {
        let trees: Vec<_> = stream.into_iter().collect();
        for (index, tree) in trees.iter().enumerate() {
            let Group(group) = tree else { continue };
            match &trees[..index] {
                [.., Ident(name), Punct(bang)] if name == "lexer" && bang.as_char() == '!' => {
                    found.push(group.clone());
                }
                _ => pending.push(group.stream()),
            }
        }
    }
    found.sort_by_key(|group| group.span().byte_range().start);
    if found.is_empty() {
        return Err(Diagnostic::error(Span::default(), "this file holds no `lexer!`")
            .help("give a `.l` file, or the `.rs` file with the macro"));
    }
    Ok(found.iter().map(proc_macro2::Group::stream).collect())
}
