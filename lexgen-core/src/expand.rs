//! What `lexer!` does.

use crate::compile::compile;
use crate::diagnostic::Diagnostic;
use crate::spec::Action;
use crate::syntax::macros::{self, Transcript};
use crate::syntax::mistakes;
use crate::{analysis, emit};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

/// The lexer, and a compiler message for each mistake. After an error the types still exist,
/// with the rules that were sound, so that their users get no errors of their own.
pub fn expand(input: TokenStream) -> TokenStream {
    let mut transcript = Transcript::default();
    let (mut spec, mut diagnostics) = macros::parse(input, &mut transcript, false);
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
            output = emit::tokens::write(&spec, &automaton, &|span| transcript.tokens(span)[0]);
        }
    }
    spec.options.lints.apply(&mut diagnostics);
    output.extend(diagnostics.iter().map(|diagnostic| report(diagnostic, &transcript)));
    output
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
