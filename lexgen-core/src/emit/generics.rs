//! The generic parameters of the lexer and of the types around it, for the templates.
//!
//! A feed, a reader and a history take all the lexer's parameters but the input's lifetime. A
//! checkpoint takes that too if it must, and the list of tokens takes only those that its items name.

use super::Splice;
use super::template::Template;
use crate::spec::Spec;
use crate::spec::generics::{Parameter, mentions};

fn bracketed(items: &[String]) -> String {
    if items.is_empty() { String::new() } else { format!("<{}>", items.join(", ")) }
}

pub(super) fn describe(spec: &Spec, splice: &mut dyn Splice, template: &mut Template) {
    let (generics, name) = (&spec.generics, &spec.name);
    let all = &generics.parameters[..];
    let is_generic = all.len() > 1;
    let names: Vec<String> = all.iter().map(|it| it.name.clone()).collect();
    let mut declare = |it: &Parameter| {
        if it.declaration.to_string() == it.name {
            it.name.clone()
        } else {
            splice.tokens(&it.declaration)
        }
    };
    let declarations: Vec<String> = all.iter().map(&mut declare).collect();
    let keeps_input = spec.keeps_borrowed() || generics.bound_the_input();
    let checkpoint = usize::from(!keeps_input);
    let item_types = [&spec.token_type, &spec.error_type].into_iter().flatten();
    let in_items = |&index: &usize| item_types.clone().any(|it| mentions(it, &names[index]));
    // An alias needs bounds only to find an associated type.
    let projects =
        |name: &str| item_types.clone().any(|it| it.to_string().contains(&format!("{name} ::")));
    let item_parameter = |index: usize| {
        if all[index].is_const || projects(&names[index]) {
            &declarations[index]
        } else {
            &names[index]
        }
        .clone()
    };
    let item_parameters: Vec<String> =
        (0..all.len()).filter(in_items).map(item_parameter).collect();
    let has_alias_bounds = (0..all.len()).any(|index| projects(&names[index]));

    let as_written: Vec<String> = all.iter().map(|it| splice.tokens(&it.as_written)).collect();
    let bounds = if generics.predicates.is_empty() {
        String::new()
    } else {
        splice.tokens(&generics.predicates)
    };
    let with_read =
        |items: &[String]| items.iter().fold(String::new(), |text, it| text + it + ", ");
    let elided = [&["'_".to_owned()], &names[1..]].concat();
    let references = all[1..].iter().filter(|it| !it.is_const).map(|it| {
        if it.name.starts_with('\'') {
            format!("&{} (), ", it.name)
        } else {
            format!("*const {}, ", it.name)
        }
    });
    let marker = |input: &str| {
        let phantom = template.fill_inline("$rt::core::marker::PhantomData");
        format!("{phantom}<fn() -> ({input}{})>", references.clone().collect::<String>())
    };
    let input_marker = if keeps_input { format!("&{} (), ", names[0]) } else { String::new() };
    for (key, value) in [
        ("Marker", marker("")),
        ("CheckpointMarker", marker(&input_marker)),
        (
            "marker",
            template.fill_inline(if is_generic {
                ", marker: $rt::core::marker::PhantomData"
            } else {
                ""
            }),
        ),
        ("src", names[0].clone()),
        ("Lexer", format!("{name}{}", bracketed(&names))),
        (
            "AnyLexer",
            if is_generic { format!("{name}::{}", bracketed(&elided)) } else { name.clone() },
        ),
        ("struct_parameters", bracketed(if is_generic { &as_written } else { &declarations })),
        ("parameters", bracketed(&declarations)),
        ("arguments", bracketed(&names)),
        ("other_parameters", bracketed(&declarations[1..])),
        ("other_arguments", bracketed(&names[1..])),
        ("reader_parameters", with_read(&declarations[1..])),
        ("reader_arguments", with_read(&names[1..])),
        ("checkpoint_parameters", bracketed(&declarations[checkpoint..])),
        ("checkpoint_arguments", bracketed(&names[checkpoint..])),
        ("item_parameters", bracketed(&item_parameters)),
        (
            "alias_attributes",
            if has_alias_bounds { "#[allow(type_alias_bounds)]" } else { "" }.to_owned(),
        ),
        ("where", if bounds.is_empty() { String::new() } else { format!(" where {bounds}") }),
        ("bounds", bounds),
        ("any", if names.iter().any(|it| it == "'any") { "'__any" } else { "'any" }.to_owned()),
        ("helper_lifetime", if is_generic { String::new() } else { format!("{}, ", names[0]) }),
    ] {
        template.set(key, value);
    }
}

/// What stands before the name of a function that converts an action's value. A function within a
/// method cannot use the lexer's parameters, but the compiler's messages about one are clearer.
pub fn helper_prefix(spec: &Spec) -> &'static str {
    if spec.generics.parameters.len() > 1 { "Self::" } else { "" }
}
