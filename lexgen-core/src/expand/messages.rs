//! Turns diagnostics into code that makes the compiler report them.

use crate::diagnostic::Diagnostic;
use crate::lint::Lint;
use crate::spec::Notation;
use crate::syntax::rust::places::Transcript;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

pub fn for_compiler(
    diagnostics: &[Diagnostic],
    transcript: &Transcript,
    notation: Notation,
) -> TokenStream {
    let mut code = TokenStream::new();
    for diagnostic in diagnostics {
        let [first, last] = transcript.tokens(diagnostic.span);
        let message = transcript.message(diagnostic);
        code.extend(match diagnostic.lint {
            Some(lint) if !diagnostic.is_error() => warning(lint, &message, first, notation),
            _ => error(&message, first, last),
        });
    }
    code
}

/// Uses a deprecated constant, since a macro has no other way to warn on stable Rust.
fn warning(lint: Lint, message: &str, span: Span, notation: Notation) -> TokenStream {
    let name = lint.name().replace('-', "_");
    // An enum's attributes go to the compiler too, which does not know our lints.
    let note = if notation == Notation::Logos {
        message.to_owned()
    } else {
        format!("{message}\nnote: `#[allow({name})]` before the rule silences this")
    };
    let name = Ident::new(&name, span);
    quote! {
        const _: () = {
            #[deprecated(note = #note)]
            #[allow(non_upper_case_globals)]
            const #name: () = ();
            #name
        };
    }
}

/// The compiler underlines from the call's first token to its last, so each end gets its own span.
fn error(message: &str, first: Span, last: Span) -> TokenStream {
    let call = quote_spanned!(first=> ::core::compile_error!);
    let arguments = quote_spanned!(last=> { #message });
    quote!(#call #arguments)
}
