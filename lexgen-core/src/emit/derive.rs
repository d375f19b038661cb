//! Implements the trait of `lexgen-logos` for an enum. The scanning code is that crate's.

use super::bytes::write_bytes;
use super::module::write_grammar;
use super::wire;
use crate::compile::Automaton;
use crate::spec::{Action, Derive, Spec};
use crate::tables::Program;
use proc_macro2::{Literal, Span, TokenStream};
use quote::{quote, quote_spanned};

/// Without an automaton, the types are all there and the lexer gives nothing.
pub fn write(spec: &Spec, derive: &Derive, automaton: Option<&Automaton>) -> TokenStream {
    let Derive { library, lifetime, parameters, where_clause, .. } = derive;
    let token = &spec.token_type;
    let [extras, error] =
        [&spec.state_type, &spec.error_type].map(|it| it.clone().unwrap_or_else(|| quote!(())));
    let source = if spec.text { quote!(str) } else { quote!([u8]) };
    let (grammar, body) = automaton.map_or_else(
        || (TokenStream::new(), quote!(::core::option::Option::None)),
        |automaton| lexer(spec, derive, automaton),
    );
    quote! {
        const _: () = {
            #grammar

            #[automatically_derived]
            impl<#parameters> #library::Logos<#lifetime> for #token #where_clause {
                type Extras = #extras;
                type Source = #source;
                type Error = #error;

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

/// The tables, and the body of `lex`.
fn lexer(spec: &Spec, derive: &Derive, automaton: &Automaton) -> (TokenStream, TokenStream) {
    let library = &derive.library;
    let (wiring, numbered) = wire(spec);
    let mut text = String::new();
    write_grammar(&mut text, &Program::new(spec, automaton, wiring), write_bytes);
    let tables: TokenStream = text.parse().expect("the tables are Rust");
    // The inner block keeps the scanning code's names from the callbacks.
    let grammar = quote! {
        #[derive(::core::clone::Clone, ::core::marker::Copy)]
        struct __LexgenRules;
        const _: () = {
            use #library::__private::{scanning::*, scanning::prelude::*};
            type Rules = __LexgenRules;
            impl StaticGrammar for Rules {
                const INSTANCE: &'static Self = &__LexgenRules;
            }
            #tables
        };
    };

    // Skipping callbacks never run, but their variants must still count as constructed.
    let unused = spec.actions.iter().filter(|it| it.effects.is_empty() && !it.body.is_empty());
    let actions: Vec<&Action> = numbered.actions.iter().map(|&it| &spec.actions[it]).collect();
    let (simple, others) = actions.split_at(numbered.simple_count);
    let numbers = |from: usize| (from..).map(Literal::usize_unsuffixed);
    let (simple_numbers, other_numbers) = (numbers(0), numbers(simple.len()));
    // With the slice made beforehand, the choice of a variant needs no jump.
    let has_field = |action: &&Action| action.variant.as_ref().is_some_and(|it| it.has_field);
    let slice = simple.iter().any(has_field).then(|| quote!(let __slice = __lexer.slice();));
    // With a last arm for any number, the compiler can turn simple values into a table.
    let (last, simple) =
        simple.split_last().map_or((quote!(::core::unreachable!()), simple), |(last, others)| {
            (simple_value(last), others)
        });
    let simple = simple.iter().zip(simple_numbers).map(|(action, number)| {
        let value = simple_value(action);
        quote!(#number => #value,)
    });
    let others = others.iter().copied().chain(unused).zip(other_numbers).map(|(action, number)| {
        let outcome = outcome(action, library);
        quote!(#number => #outcome,)
    });
    let error = derive.error_callback.as_ref().map_or_else(
        || quote!(::core::default::Default::default()),
        |callback| {
            let error = call(callback, library);
            quote!(::core::convert::Into::into(#error))
        },
    );
    let body = quote! {
        #library::__private::next(
            __lexer,
            __LexgenRules,
            #[inline(always)]
            |__lexer, __action| {
                #slice
                match __action {
                    #(#simple)*
                    _ => #last,
                }
            },
            #[inline(always)]
            |__lexer, __action| match __action {
                #(#others)*
                _ => #library::__private::Outcome::DefaultError,
            },
            |__lexer| #error,
        )
    };
    (grammar, body)
}

/// Generated code that the compiler's errors place at the user's token.
fn at(token: Span) -> Span {
    Span::call_site().located_at(token)
}

fn simple_value(action: &Action) -> TokenStream {
    let value = action.variant.iter().map(|variant| {
        let name = &variant.name;
        let field = variant.has_field.then(|| quote_spanned!(at(name.span())=> (__slice)));
        quote!(Self::#name #field)
    });
    value.collect()
}

fn call(callback: &TokenStream, library: &TokenStream) -> TokenStream {
    // A direct call lets a function take `&Lexer` too.
    if syn::parse2::<syn::ExprPath>(callback.clone()).is_ok() {
        quote!(#callback(__lexer))
    } else {
        quote!(#library::__private::call(__lexer, #callback))
    }
}

fn outcome(action: &Action, library: &TokenStream) -> TokenStream {
    let first = action.body.clone().into_iter().next();
    let place = at(first.map_or_else(Span::call_site, |tree| tree.span()));
    let value = call(&action.body, library);
    let arguments = |make: TokenStream| quote_spanned!(place=> (#make #value));
    let (function, arguments) = match &action.variant {
        None => (quote_spanned!(place=> skipped), arguments(TokenStream::new())),
        Some(variant) => {
            let name = &variant.name;
            let make =
                if variant.has_field { quote!(Self::#name,) } else { quote!(|()| Self::#name,) };
            (quote_spanned!(place=> token), arguments(make))
        }
    };
    quote!(#library::__private::#function #arguments)
}
