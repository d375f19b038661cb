//! Expands `lexer!` and the derive.

mod cfg_answers;
mod messages;

use crate::analysis::lints::build_findings;
use crate::emit;
use crate::load::{LoadedFrom, NO_LINTS};
#[cfg(feature = "logos")]
use crate::syntax::logos;
use crate::syntax::macros;
use crate::syntax::rust::places::Transcript;
use proc_macro2::TokenStream;

/// Returns the lexer, and a compiler message for each mistake. After an error the types still
/// exist, with the rules that were sound, so that their users get no errors of their own.
pub fn expand(input: TokenStream) -> TokenStream {
    let whole_input = input.clone();
    let (mut conditions, body) = cfg_answers::take(input);
    let mut transcript = Transcript::default();
    let (spec, diagnostics) = macros::parse(body, &mut transcript, &mut conditions, false);
    for (name, option) in &conditions.asked {
        if conditions.value(name).is_none() {
            return cfg_answers::ask_compiler(name, option, &whole_input);
        }
    }

    let mut loaded = LoadedFrom { source: transcript, spec, diagnostics };
    let mut output = lexer_code(&mut loaded).unwrap_or_default();
    loaded.apply_lint_levels();
    output.extend(messages::for_compiler(
        &loaded.diagnostics,
        &loaded.source,
        loaded.spec.notation,
    ));
    output
}

fn lexer_code(loaded: &mut LoadedFrom<Transcript>) -> Option<TokenStream> {
    // The name is empty if the header is beyond repair or configured out.
    if loaded.spec.name.is_empty() {
        return None;
    }
    loaded.require_token_type();
    let automaton = loaded.compile_sound_rules(build_findings, &|_| {}).or_else(|| {
        // The lexer is over its limits, but without rules it still has its types.
        loaded.spec.rules.clear();
        loaded.compile_sound_rules(NO_LINTS, &|_| {})
    })?;
    let first_token = |span| loaded.source.tokens(span)[0];
    Some(emit::tokens::write(&loaded.spec, &automaton, &first_token, has_tool_prelude()))
}

/// Returns the `impl Logos` of an enum, and a compiler message for each mistake. The derive runs
/// no lints on its automaton, since logos has none.
#[cfg(feature = "logos")]
pub fn derive(input: TokenStream) -> TokenStream {
    derive_for(logos::Version::Latest, input)
}

#[cfg(feature = "logos")]
pub fn derive_for(version: logos::Version, input: TokenStream) -> TokenStream {
    let mut transcript = Transcript::default();
    let (spec, diagnostics) = logos::parse_for(version, input, &mut transcript);
    let is_enum = spec.derive.is_some();
    let mut loaded = LoadedFrom { source: transcript, spec, diagnostics };
    let automaton = if is_enum { loaded.compile_sound_rules(NO_LINTS, &|_| {}) } else { None };
    let mut output = match &loaded.spec.derive {
        Some(derive) => emit::derive::write(&loaded.spec, derive, automaton.as_ref()),
        None => TokenStream::new(),
    };
    output.extend(messages::for_compiler(
        &loaded.diagnostics,
        &loaded.source,
        loaded.spec.notation,
    ));
    output
}

/// Guesses whether the user's crate lacks `no_implicit_prelude`, which a macro is not told. A crate
/// with that attribute names the macro from the root, and mostly has the attribute in its root
/// file, which is among the compiler's arguments. A wrong "no" costs only the wording of two
/// messages.
fn has_tool_prelude() -> bool {
    let call = proc_macro2::Span::call_site().source_text().unwrap_or_default();
    if call.starts_with("::") {
        return false;
    }
    let mut root_files =
        std::env::args_os().filter(|word| word.as_encoded_bytes().ends_with(b".rs"));
    let lacks_prelude =
        |root| std::fs::read_to_string(root).is_ok_and(|text| text.contains("no_implicit_prelude"));
    !root_files.any(lacks_prelude)
}
