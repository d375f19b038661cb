//! Tells the templates the generic parameters of the lexer and of the types around it.
//!
//! A feed, a reader and a history take all the lexer's parameters but the input's lifetime. A
//! checkpoint takes that too if it must, and the list of tokens takes only those that its items need.

mod token_list;

use super::Splice;
use super::template::Template;
use crate::spec::Spec;
use crate::spec::generics::Parameter;
use proc_macro2::TokenTree;

pub(super) fn describe(spec: &Spec, splice: &mut dyn Splice, template: &mut Template) {
    let parameters = &spec.generics.parameters;
    let names: Vec<String> = parameters.iter().map(|parameter| parameter.name.clone()).collect();
    let declarations: Vec<String> =
        parameters.iter().map(|parameter| declare(parameter, splice)).collect();
    let input_lifetime = &names[0];

    // The lexer takes all the parameters.
    template.set("src", input_lifetime);
    template.set("parameters", bracketed(&declarations));
    template.set("arguments", bracketed(&names));
    template.set("Lexer", format!("{}{}", spec.name, bracketed(&names)));
    if is_generic(spec) {
        let with_defaults: Vec<String> =
            parameters.iter().map(|parameter| splice.tokens(&parameter.as_written)).collect();
        template.set("struct_parameters", bracketed(&with_defaults));
        template.set("AnyLexer", format!("{}::<'_, {}>", spec.name, names[1..].join(", ")));
        template.set("marker", template.fill_inline(", marker: $rt::core::marker::PhantomData"));
        template.set("helper_lifetime", "");
    } else {
        template.set("struct_parameters", bracketed(&declarations));
        template.set("AnyLexer", &spec.name);
        template.set("marker", "");
        template.set("helper_lifetime", format!("{input_lifetime}, "));
    }

    // A feed, a history and a reader outlive any one input. A reader adds a parameter of its own.
    template.set("other_parameters", bracketed(&declarations[1..]));
    template.set("other_arguments", bracketed(&names[1..]));
    template.set("reader_parameters", each_with_comma(&declarations[1..]));
    template.set("reader_arguments", each_with_comma(&names[1..]));
    template.set("Marker", marker(&parameters[1..], template));

    // A checkpoint outlives the input too, unless it holds what borrows from that or is bound to it.
    let keeps_input = spec.keeps_borrowed() || spec.generics.bound_the_input();
    let first = usize::from(!keeps_input);
    template.set("checkpoint_parameters", bracketed(&declarations[first..]));
    template.set("checkpoint_arguments", bracketed(&names[first..]));
    template.set("CheckpointMarker", marker(&parameters[first..], template));

    token_list::describe(spec, splice, template);
    describe_bounds(spec, splice, template);
}

fn describe_bounds(spec: &Spec, splice: &mut dyn Splice, template: &mut Template) {
    let generics = &spec.generics;
    if generics.predicates.is_empty() {
        template.set("where", "");
        template.set("bounds", "");
    } else {
        let bounds = splice.tokens(&generics.predicates);
        template.set("where", format!(" where {bounds}"));
        template.set("bounds", bounds);
    }
    // The templates' own bounds begin with `for<'any>`, which must not hide the user's lifetime.
    let is_taken = generics.parameters.iter().any(|parameter| parameter.name == "'any");
    template.set("any", if is_taken { "'__any" } else { "'any" });
}

/// Writes a parameter with its bounds. One without bounds is written as our own tokens.
fn declare(parameter: &Parameter, splice: &mut dyn Splice) -> String {
    let has_bounds = parameter
        .declaration
        .clone()
        .into_iter()
        .any(|tree| matches!(tree, TokenTree::Punct(sign) if sign.as_char() != '\''));
    if has_bounds { splice.tokens(&parameter.declaration) } else { parameter.name.clone() }
}

/// Writes the type of a field that uses these parameters, and owns none of them.
fn marker(parameters: &[Parameter], template: &Template) -> String {
    let mut uses = Vec::new();
    for Parameter { name, is_const, .. } in parameters {
        if name.starts_with('\'') {
            uses.push(format!("&{name} ()"));
        } else if !is_const {
            uses.push(format!("*const {name}"));
        }
    }
    let phantom = template.fill_inline("$rt::core::marker::PhantomData");
    format!("{phantom}<fn() -> ({})>", each_with_comma(&uses))
}

fn bracketed(items: &[String]) -> String {
    if items.is_empty() { String::new() } else { format!("<{}>", items.join(", ")) }
}

fn each_with_comma(items: &[String]) -> String {
    let mut text = String::new();
    for item in items {
        text.extend([item, ", "]);
    }
    text
}

/// Tells whether the lexer has parameters beside the input's lifetime.
fn is_generic(spec: &Spec) -> bool {
    spec.generics.parameters.len() > 1
}

/// Returns what stands before the name of a function that converts an action's value. A function
/// within a method cannot use the lexer's parameters, but the compiler's messages about one are clearer.
pub fn helper_prefix(spec: &Spec) -> &'static str {
    if is_generic(spec) { "Self::" } else { "" }
}
