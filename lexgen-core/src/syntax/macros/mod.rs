//! The front end for `lexer!`.

mod action;
mod header;
mod inheritance;
mod items;
mod lowering;
mod parameters;
mod pattern;

use super::code::{self, ModeNames, rust};
use super::rust::conditions::CfgOptions;
use super::rust::places::Places;
use super::rust::tokens::Tokens;
use crate::diagnostic::Diagnostic;
use crate::spec::{Mode, Notation, Spec};
use inheritance::Inheritance;
use items::{Body, WrittenBody, WrittenRule};
use lowering::Lowering;
use pattern::{Definitions, Expression};
use proc_macro2::TokenStream;
use std::rc::Rc;

/// This pattern stands for unmatched input, unless a definition has its name.
const UNMATCHED: &str = "unmatched";

/// Always gives a spec: the one that the input's sound parts describe. Its name is empty if
/// the header is beyond repair or configured out. `case_insensitive` is for a setting from outside.
pub fn parse(
    input: TokenStream,
    places: &mut dyn Places,
    conditions: &mut CfgOptions,
    case_insensitive: bool,
) -> (Spec, Vec<Diagnostic>) {
    let mut spec = Spec { text: true, notation: Notation::Macro, ..Spec::default() };
    spec.options.no_default = true;
    spec.options.case_insensitive = case_insensitive;
    let mut tokens = Tokens::new(input, places);
    let mut diagnostics = Vec::new();

    // Read the tokens. A name may be used before it is declared, so none is resolved yet.
    let header = match header::parse(&mut tokens, &mut spec, conditions, &mut diagnostics) {
        Ok(Some(header)) => header,
        Ok(None) => return (spec, Vec::new()),
        Err(error) => return (spec, vec![error]),
    };
    spec.modes.push(Mode::new("Initial", header));
    let mut body = Body::new(&mut spec, conditions, &mut diagnostics);
    body.parse(&mut tokens, None);
    let WrittenBody { rules, definitions, parents, left_out } = body.written;

    // Resolve the names of modes and of definitions.
    let inheritance = Inheritance::resolve(&spec, &parents, &mut diagnostics);
    inheritance.apply(&mut spec);
    let defines_unmatched = definitions.iter().any(|(name, ..)| name == UNMATCHED);
    let mut definitions = Definitions::new(definitions, &spec, &mut diagnostics);
    read_actions(&mut spec, &mut diagnostics);

    // Add the rules.
    let (unmatched_rules, rules): (Vec<WrittenRule>, Vec<WrittenRule>) =
        rules.into_iter().partition(|rule| !defines_unmatched && is_for_unmatched(rule));
    let mut lowering = Lowering {
        spec: &mut spec,
        inheritance: &inheritance,
        places,
        diagnostics: &mut diagnostics,
    };
    lowering.add_rules(&rules, &mut definitions);
    lowering.add_unmatched_rules(&unmatched_rules);

    // A definition is not unused if only a rule that is configured out uses it.
    spec.definitions = definitions.finish(&mut diagnostics);
    for definition in &mut spec.definitions {
        definition.is_used |= left_out.contains(&definition.name);
    }
    super::validate::validate(&mut spec, header, &mut diagnostics);
    (spec, diagnostics)
}

fn is_for_unmatched(rule: &WrittenRule) -> bool {
    rule.context.is_none() && matches!(&rule.head, Expression::Name(name, _) if name == UNMATCHED)
}

/// Gives each action its effects, and reports the mistakes in it.
fn read_actions(spec: &mut Spec, diagnostics: &mut Vec<Diagnostic>) {
    let modes = ModeNames::new(&spec.modes);
    for action in spec.actions.iter_mut().chain(&mut spec.pre_action) {
        let Some(parsed) = action.parsed.take() else { continue };
        let body = Rc::into_inner(parsed).expect("no action is cloned before it is read");
        let mut statements = [syn::Stmt::Expr(body, None)];
        let binding = action.binding.as_ref().map(TokenStream::to_string);
        let lexer = binding.as_deref().filter(|&name| name != "_").unwrap_or("lex");

        action.effects = rust::read_action(&mut statements, lexer, &modes);
        let text = action.body.to_string();
        action.effects.canonical = code::canonical(&code::rust_tokens(&text), lexer, &modes);

        let context = rust::mistakes::Context {
            lexer,
            token_type: spec.token_type.as_ref(),
            modes: &spec.modes,
            // The tokens inside an action have no spans of their own in a diagnostic.
            locate: &|_| action.span,
        };
        diagnostics.extend(rust::mistakes::in_action(&mut statements, &context));
    }
}
