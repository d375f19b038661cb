//! What `lexer!` and the derive do.

use crate::compile::compile;
use crate::diagnostic::Diagnostic;
use crate::spec::Action;
use crate::syntax::macros;
use crate::syntax::mistakes;
use crate::syntax::rust::conditions::Conditions;
use crate::syntax::rust::places::Transcript;
use crate::syntax::rust::tokens::is_punct;
use crate::{analysis, emit};
use proc_macro2::{TokenStream, TokenTree};
use quote::{quote, quote_spanned};

/// The lexer, and a compiler message for each mistake. After an error the types still exist,
/// with the rules that were sound, so that their users get no errors of their own.
pub fn expand(input: TokenStream) -> TokenStream {
    let (whole, mut transcript) = (input.clone(), Transcript::default());
    let (mut conditions, body) = take_answers(input);
    let (mut spec, mut diagnostics) = macros::parse(body, &mut transcript, &mut conditions, false);
    if let Some((name, option)) =
        conditions.asked.iter().find(|it| conditions.value(&it.0).is_none())
    {
        return ask_compiler(name, option, &whole);
    }
    let mut output = TokenStream::new();
    if !spec.name.is_empty() {
        if let Some(error) = mistakes::missing_token_type(&spec) {
            diagnostics.push(error);
            // Each of them would fail again in the compiler.
            spec.actions.fill_with(Action::default);
        }
        let is_sound = !diagnostics.iter().any(Diagnostic::is_error);
        let automaton = compile(&spec, &|_| {}).or_else(|refusal| {
            diagnostics.push(refusal);
            spec.rules.clear();
            compile(&spec, &|_| {})
        });
        if let Ok(automaton) = automaton {
            if is_sound {
                diagnostics.extend(analysis::lints::build_findings(&spec, &automaton));
            }
            output = emit::tokens::write(
                &spec,
                &automaton,
                &|span| transcript.tokens(span)[0],
                has_tool_prelude(),
            );
        }
    }
    spec.options.lints.apply(&mut diagnostics);
    output.extend(diagnostics.iter().map(|diagnostic| report(diagnostic, &transcript)));
    output
}

/// Only the compiler knows whether an option is set. So the macro expands to two calls of itself,
/// each with one answer before its input, and the compiler keeps the right one.
fn ask_compiler(name: &str, option: &TokenStream, input: &TokenStream) -> TokenStream {
    // The user may have renamed the crate or the macro.
    let call = proc_macro2::Span::call_site().source_text().unwrap_or_default();
    let path = call.split_once('!').and_then(|(path, _)| syn::parse_str::<syn::Path>(path).ok());
    let path = path.map_or(quote!(::lexgen_macro::lexer), |path| quote!(#path));
    quote! {
        #[cfg(#option)]
        #path! { @ #name true #input }
        #[cfg(not(#option))]
        #path! { @ #name false #input }
    }
}

/// The answers that `ask_compiler` has put before the input, and the rest of that.
fn take_answers(input: TokenStream) -> (Conditions, TokenStream) {
    let (trees, mut conditions) = (input.into_iter().collect::<Vec<_>>(), Conditions::default());
    let mut rest = &trees[..];
    while let [sign, TokenTree::Literal(name), TokenTree::Ident(value), later @ ..] = rest {
        let (true, syn::Lit::Str(name)) = (is_punct(sign, '@'), syn::Lit::new(name.clone())) else {
            break;
        };
        conditions.known.push((name.value(), value == "true"));
        rest = later;
    }
    (conditions, rest.iter().cloned().collect())
}

/// The `impl Logos` of an enum, and a compiler message for each mistake. Like logos, it never warns.
#[cfg(feature = "logos")]
pub fn derive(input: TokenStream) -> TokenStream {
    let mut transcript = Transcript::default();
    let (spec, mut errors) = crate::syntax::logos::parse(input, &mut transcript);
    let mut output = TokenStream::new();
    if let Some(derive) = &spec.derive {
        let automaton = compile(&spec, &|_| {}).map_err(|refusal| errors.push(refusal)).ok();
        errors.extend(automaton.iter().flat_map(|it| analysis::ties::errors(&spec, it)));
        output = emit::derive::write(&spec, derive, automaton.as_ref());
    }
    output.extend(errors.iter().map(|error| report(error, &transcript)));
    output
}

/// A guess at whether the user's crate lacks `no_implicit_prelude`, which a macro is not told. Such
/// a crate names the macro from the root, and mostly has the attribute in its root file, which is
/// among the compiler's arguments. A wrong "no" costs only the wording of two messages.
fn has_tool_prelude() -> bool {
    let call = proc_macro2::Span::call_site().source_text().unwrap_or_default();
    let mut roots = std::env::args_os().filter(|it| it.as_encoded_bytes().ends_with(b".rs"));
    let lacks_prelude =
        |root| std::fs::read_to_string(root).is_ok_and(|it| it.contains("no_implicit_prelude"));
    !call.starts_with("::") && !roots.any(lacks_prelude)
}

fn report(diagnostic: &Diagnostic, transcript: &Transcript) -> TokenStream {
    let [first, last] = transcript.tokens(diagnostic.span);
    let message = transcript.message(diagnostic);
    match diagnostic.lint {
        Some(lint) if !diagnostic.is_error() => {
            // A macro has no other way to warn on stable Rust.
            let name = lint.name().replace('-', "_");
            let note = format!("{message}\nnote: `#[allow({name})]` before the rule silences this");
            let name = proc_macro2::Ident::new(&name, first);
            quote! {
                const _: () = {
                    #[deprecated(note = #note)]
                    #[allow(non_upper_case_globals)]
                    const #name: () = ();
                    #name
                };
            }
        }
        _ => {
            let (call, arguments) = (
                quote_spanned!(first=> ::core::compile_error!),
                quote_spanned!(last=> { #message }),
            );
            quote!(#call #arguments)
        }
    }
}
