//! Implements the trait of `lexgen-logos` for an enum. The scanning code is that crate's.
//!
//! The output has two parts. One is the automaton, as tables and perhaps direct code. The other is
//! `Logos::lex`, which hands the library's driver three closures: one for the simple actions, which
//! have no callback, one for the other actions, and one for the default error.

use super::bytes::write_bytes;
use super::module::write_grammar;
use super::wire;
use crate::compile::Automaton;
use crate::spec::{Action, Derive, Spec, Variant};
use crate::tables::Program;
use proc_macro2::{Literal, Span, TokenStream};
use quote::{quote, quote_spanned};

/// Without an automaton, the types are all there and the lexer gives nothing.
pub fn write(spec: &Spec, derive: &Derive, automaton: Option<&Automaton>) -> TokenStream {
    let Derive { library, lifetime, parameters, where_clause, .. } = derive;
    let token = &spec.token_type;
    let extras = spec.state_type.clone().unwrap_or_else(|| quote!(()));
    let error = spec.error_type.clone().unwrap_or_else(|| quote!(()));
    let source = match &derive.custom_source {
        Some(source) => source.clone(),
        None if spec.text => quote!(::core::primitive::str),
        None => quote!([::core::primitive::u8]),
    };

    let mut rules = TokenStream::new();
    let mut body = quote!(::core::option::Option::None);
    if let Some(automaton) = automaton {
        let (wiring, numbered) = wire(spec);
        rules = write_rules(&Program::new(spec, automaton, wiring), library);
        let actions: Vec<&Action> = numbered.actions.iter().map(|&id| &spec.actions[id]).collect();
        let (simple, others) = actions.split_at(numbered.simple_count);
        body = lex_body(spec, derive, simple, others);
    }

    quote! {
        const _: () = {
            #rules

            // A variable cannot have the name of a user's constant, but these functions hide such a
            // constant, and a variable may hide a function.
            fn __lexer() {}
            fn __action() {}
            fn __slice() {}

            #[automatically_derived]
            impl<#parameters> #library::Logos<#lifetime> for #token #where_clause {
                type Extras = #extras;
                type Source = #source;
                type Error = #error;

                const __STARTS_EACH_TOKEN: ::core::primitive::bool = true;

                #[inline]
                fn lex(
                    __lexer: &mut #library::Lexer<#lifetime, Self>,
                ) -> ::core::option::Option<
                    ::core::result::Result<Self, <Self as #library::Logos<#lifetime>>::Error>,
                > {
                    #body
                }
            }
        };
    }
}

/// Declares `__lexgen::Rules`, the type that stands for the automaton.
fn write_rules(program: &Program, library: &TokenStream) -> TokenStream {
    let mut text = String::new();
    write_grammar(&mut text, program, write_bytes);
    let tables: TokenStream = text.parse().expect("the tables are Rust");
    quote!(#library::__private::rules!({ #tables });)
}

/// The automaton numbers the actions from 0, first the `simple` ones and then the `others`.
fn lex_body(spec: &Spec, derive: &Derive, simple: &[&Action], others: &[&Action]) -> TokenStream {
    let library = &derive.library;
    let simple_token = simple_token(simple);

    // A callback that only skips never runs, but its variant must still count as constructed.
    let is_never_run = |action: &&Action| action.effects.is_empty() && !action.body.is_empty();
    let never_run = spec.actions.iter().filter(is_never_run);
    let mut arms = TokenStream::new();
    for (index, action) in others.iter().copied().chain(never_run).enumerate() {
        let number = Literal::usize_unsuffixed(simple.len() + index);
        let outcome = outcome(action, library);
        arms.extend(quote!(#number => #outcome,));
    }

    let mut error = default_error(derive);
    let mut lexer = quote!(__lexer);
    if let Some(source) = &derive.custom_source {
        error = quote!({ #library::__private::end_at_boundary(__lexer); #error });
        // If the source does not give its bytes, the compiler blames this argument.
        lexer = quote_spanned!(start_of(source)=> __lexer);
    }
    quote! {
        #library::__private::next(
            #lexer,
            __lexgen::Rules,
            #[inline(always)]
            |__lexer, __action| { #simple_token },
            #[inline(always)]
            |__lexer, __action| match __action {
                #arms
                _ => #library::__private::Outcome::DefaultError,
            },
            |__lexer| #error,
        )
    }
}

/// Writes the code that gives the token of the simple action whose number is `__action`.
fn simple_token(actions: &[&Action]) -> TokenStream {
    let Some((last, others)) = actions.split_last() else {
        return quote!(::core::unreachable!());
    };

    // With the slice made beforehand, the choice of a variant needs no jump.
    let mut code = TokenStream::new();
    if actions.iter().flat_map(|action| &action.variant).any(|variant| variant.has_field) {
        code.extend(quote!(let __slice = __lexer.slice();));
    }

    // With a last arm for any number, the compiler can turn the values into a table.
    let numbers = (0..).map(Literal::usize_unsuffixed);
    let values = others.iter().map(|action| simple_value(action));
    let last = simple_value(last);
    code.extend(quote!(match __action { #(#numbers => #values,)* _ => #last }));
    code
}

fn simple_value(action: &Action) -> TokenStream {
    let variant = action.variant.as_ref().expect("a simple action gives a variant");
    let name = &variant.name;
    if !variant.has_field {
        return quote!(Self::#name);
    }
    let field = quote_spanned!(at(name.span())=> (__slice));
    quote!(Self::#name #field)
}

fn default_error(derive: &Derive) -> TokenStream {
    let Some(callback) = &derive.error_callback else {
        return quote!(::core::default::Default::default());
    };
    let library = placed(&derive.library, callback);
    let error = call(callback, &derive.library);
    quote_spanned!(start_of(callback)=> #library::__private::IntoError::into_error(#error))
}

/// Writes the code that runs an action's callback, and turns its answer into an `Outcome`.
fn outcome(action: &Action, library: &TokenStream) -> TokenStream {
    let place = start_of(&action.body);
    let answer = call(&action.body, library);
    let conversion = match &action.variant {
        None => quote_spanned!(place=> skipped(#answer)),
        Some(Variant { name, has_field: true, .. }) => {
            quote_spanned!(place=> token::<Self, _>(Self::#name, #answer))
        }
        Some(Variant { name, has_field: false, .. }) => {
            quote_spanned!(place=> unit_token::<Self>(|()| Self::#name, #answer))
        }
    };
    let library = placed(library, &action.body);
    quote_spanned!(place=> #library::__private::#conversion)
}

/// The call reaches from the callback's first token to its last, so that the compiler underlines
/// the callback if its answer does not fit.
fn call(callback: &TokenStream, library: &TokenStream) -> TokenStream {
    let last = callback.clone().into_iter().last().map_or_else(Span::call_site, |tree| tree.span());
    let lexer = quote_spanned!(at(last)=> __lexer);

    // A direct call lets a function take `&Lexer` too.
    if syn::parse2::<syn::ExprPath>(callback.clone()).is_ok() {
        return quote_spanned!(last=> #callback(#lexer));
    }
    let library = placed(library, callback);
    let function = quote_spanned!(start_of(callback)=> #library::__private::call);
    quote_spanned!(at(last)=> #function(#lexer, #callback))
}

/// Moves a path to the start of the user's `code`. It goes on naming the same item.
fn placed(path: &TokenStream, code: &TokenStream) -> TokenStream {
    let place = start_of(code);
    let moved = path.clone().into_iter().map(|mut tree| {
        tree.set_span(tree.span().located_at(place));
        tree
    });
    moved.collect()
}

fn start_of(code: &TokenStream) -> Span {
    code.clone().into_iter().next().map_or_else(Span::call_site, |tree| at(tree.span()))
}

/// Returns a span for generated code, whose errors the compiler then places at the user's token.
fn at(token: Span) -> Span {
    Span::call_site().located_at(token)
}
