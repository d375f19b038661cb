//! From the enum's generics to the header of its `impl Logos`.
//!
//! The trait takes the lifetime of the source. logos calls that `'s`, and users' settings and
//! callbacks rely on the name. So where the source's lifetime is one that the enum declares under
//! another name, it is renamed, unless the setting `lifetime` has chosen it.

use super::settings::{ConcreteType, Settings};
use crate::diagnostic::Diagnostic;
use crate::spec::generics::Parameter;
use crate::syntax::rust::places::Places;
use crate::syntax::rust::tokens::is_punct;
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, TokenStreamExt, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{Generics, ItemEnum, Lifetime, LifetimeParam, TypeReference};

/// The parts of `impl<parameters> Logos<source_lifetime> for token_type where_clause`.
pub struct ImplHeader {
    pub parameters: TokenStream,
    pub source_lifetime: TokenStream,
    pub token_type: TokenStream,
    pub where_clause: TokenStream,
    /// The enum's own name for the source's lifetime, if the `impl` renames it.
    renamed: Option<Ident>,
}

impl ImplHeader {
    pub fn new(
        item: ItemEnum,
        settings: &mut Settings,
        places: &mut dyn Places,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let ItemEnum { ident: name, mut generics, .. } = item;

        // Find the source's lifetime, and give it its name in the `impl`.
        let source = source_lifetime(&generics, settings, places).unwrap_or_else(|error| {
            diagnostics.push(error);
            SourceLifetime::Added(quote!('__source))
        });
        let mut declarations = Vec::new();
        let mut renamed = None;
        let source_lifetime = match source {
            SourceLifetime::Added(lifetime) => {
                declarations.push(lifetime.clone());
                lifetime
            }
            SourceLifetime::Chosen(lifetime) => lifetime.to_token_stream(),
            SourceLifetime::Only(lifetime) => {
                if lifetime.ident != "s" {
                    RenameToSource::One(&lifetime.ident).visit_generics_mut(&mut generics);
                    renamed = Some(lifetime.ident);
                }
                quote!('s)
            }
        };

        // Without a `lifetime` setting, whatever a concrete type borrows is the source.
        if settings.lifetime.is_none() {
            for concrete in &mut settings.types {
                RenameToSource::All.visit_type_mut(&mut concrete.replacement);
            }
        }

        // Declare each parameter, unless a setting replaces it by a type.
        let parameters: Vec<Parameter> = generics.params.into_iter().map(Parameter::from).collect();
        check_concrete_types(&settings.types, &parameters, diagnostics);
        let mut arguments = Vec::new();
        for parameter in parameters {
            let concrete = settings.types.iter().find(|it| it.parameter == parameter.name);
            if let Some(concrete) = concrete {
                arguments.push(concrete.replacement.to_token_stream());
            } else {
                declarations.push(parameter.declaration);
                arguments.push(parameter.argument);
            }
        }

        // The `where` clause could name a parameter that a setting has replaced.
        let where_clause = if settings.types.is_empty() { generics.where_clause } else { None };
        ImplHeader {
            parameters: quote!(#(#declarations),*),
            source_lifetime,
            token_type: quote!(#name<#(#arguments),*>),
            where_clause: where_clause.into_token_stream(),
            renamed,
        }
    }

    /// Returns the user's code with the source's lifetime under its name in the `impl`.
    pub fn rename_lifetime(&self, mut code: TokenStream) -> TokenStream {
        if let Some(name) = &self.renamed {
            RenameToSource::One(name).visit_token_stream_mut(&mut code);
        }
        code
    }
}

enum SourceLifetime {
    /// Tokens do not borrow from the source, so the `impl` declares this lifetime for it.
    Added(TokenStream),
    /// The enum has just this lifetime, and no setting says otherwise.
    Only(Lifetime),
    /// The setting `lifetime` names this one of the enum's lifetimes.
    Chosen(Lifetime),
}

fn source_lifetime(
    generics: &Generics,
    settings: &Settings,
    places: &mut dyn Places,
) -> Result<SourceLifetime, Diagnostic> {
    const HELP: &str = "name one of the enum's lifetimes with `#[logos(lifetime = 'a)]`, \
        or write `lifetime = none` if tokens do not borrow from the source";
    let declared: Vec<&LifetimeParam> = generics.lifetimes().collect();
    let Some((chosen, span)) = &settings.lifetime else {
        return match declared[..] {
            [] => Ok(SourceLifetime::Added(quote!('s))),
            [only] => Ok(SourceLifetime::Only(only.lifetime.clone())),
            [_, second, ..] => {
                let message = "which lifetime is the source's?";
                Err(Diagnostic::error(places.place_code(second), message).help(HELP))
            }
        };
    };
    let chosen = chosen.to_string();
    let mut lifetimes = declared.iter().map(|parameter| &parameter.lifetime);
    if chosen == "none" {
        let is_taken = lifetimes.any(|lifetime| lifetime.ident == "s");
        return Ok(SourceLifetime::Added(if is_taken { quote!('__source) } else { quote!('s) }));
    }
    match lifetimes.find(|lifetime| lifetime.to_string() == chosen) {
        Some(lifetime) => Ok(SourceLifetime::Chosen(lifetime.clone())),
        None => {
            Err(Diagnostic::error(*span, format!("the enum has no lifetime `{chosen}`")).help(HELP))
        }
    }
}

fn check_concrete_types(
    types: &[ConcreteType],
    parameters: &[Parameter],
    diagnostics: &mut Vec<Diagnostic>,
) {
    for concrete in types {
        if !parameters.iter().any(|parameter| parameter.name == concrete.parameter) {
            let message = format!("the enum has no type parameter `{}`", concrete.parameter);
            diagnostics.push(Diagnostic::error(concrete.span, message).help("remove this setting"));
        }
    }
}

/// Turns lifetimes into `'s`.
enum RenameToSource<'n> {
    One(&'n Ident),
    /// This also gives the lifetime to each reference that has none.
    All,
}

impl RenameToSource<'_> {
    fn rename(&self, name: &mut Ident) {
        let is_meant = match self {
            RenameToSource::One(meant) => name == *meant,
            RenameToSource::All => true,
        };
        if is_meant {
            *name = Ident::new("s", name.span());
        }
    }
}

impl VisitMut for RenameToSource<'_> {
    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        self.rename(&mut lifetime.ident);
    }

    fn visit_type_reference_mut(&mut self, reference: &mut TypeReference) {
        if matches!(self, RenameToSource::All) && reference.lifetime.is_none() {
            reference.lifetime = Some(Lifetime::new("'s", Span::call_site()));
        }
        visit_mut::visit_type_reference_mut(self, reference);
    }

    /// Does the same for code that is not parsed: a macro's arguments, or a callback.
    fn visit_token_stream_mut(&mut self, code: &mut TokenStream) {
        let mut trees = std::mem::take(code).into_iter().peekable();
        let mut follows_quote = false;
        while let Some(mut tree) = trees.next() {
            match &mut tree {
                TokenTree::Ident(name) if follows_quote => self.rename(name),
                TokenTree::Group(group) => {
                    let span = group.span();
                    let mut inner = group.stream();
                    self.visit_token_stream_mut(&mut inner);
                    *group = Group::new(group.delimiter(), inner);
                    group.set_span(span);
                }
                _ => {}
            }
            follows_quote = is_punct(&tree, '\'');
            let lacks_lifetime =
                is_punct(&tree, '&') && !trees.peek().is_some_and(|next| is_punct(next, '\''));
            code.append(tree);
            if matches!(self, RenameToSource::All) && lacks_lifetime {
                code.extend(quote!('s));
            }
        }
    }
}
