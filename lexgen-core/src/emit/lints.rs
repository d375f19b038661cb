//! The attributes that keep a user's lints and formatter off what they did not write.
//!
//! An `allow` is an error where the crate forbids that lint, so there are as few as possible. The
//! compiler reports hardly any lint in a macro's own tokens, so the macro needs next to none.

use super::template::Template;
use crate::spec::{Action, Notation, Spec, Word};

/// `rustfmt` heeds this form too, and it compiles without the tools' prelude.
const KEEP_LAYOUT: &str = "#[cfg_attr(any(), rustfmt::skip)]";

/// No lexer uses all its methods, the lexer is `pub` wherever its file is put, and an action may
/// end in a call that never returns. The rest are matters of taste that few crates turn on.
const ALLOWED_IN_FILES: &str = "#[allow(dead_code, unreachable_pub, unreachable_code, unknown_lints, \
    unused_braces, unused_parens, unused_qualifications, single_use_lifetimes, unused_lifetimes, unnameable_types)]";

/// Clippy does report many of its lints in a macro's tokens.
const NO_CLIPPY: &str =
    "#[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]";

const ALLOWED_IN_RUNTIME: &str = "#[allow(missing_copy_implementations, redundant_imports, \
    unused_assignments, unused_results, variant_size_differences, let_underscore_drop, \
    edition_2024_expr_fragment_specifier, tail_expr_drop_order, if_let_rescope, impl_trait_overcaptures)]";

/// Whether an action may use a mode as a pattern, which is linted where it stands.
fn matches_on_modes(action: &Action) -> bool {
    let words = &action.effects.canonical;
    let opens_pattern = |word: &Word| matches!(word, Word::Other(it) if ["match", "matches", "let"].contains(&&**it));
    words.iter().skip_while(|word| !opens_pattern(word)).any(|word| matches!(word, Word::Mode(_)))
}

pub fn describe(spec: &Spec, template: &mut Template) {
    let is_file = spec.notation == Notation::Lex;
    let only_if =
        |is_needed: bool, text: &str| if is_needed { text.to_owned() } else { String::new() };
    let any_mode =
        |holds: fn(&str) -> bool| spec.modes.iter().any(|mode| holds(&mode.identifier()));

    template.set(
        "generated",
        only_if(is_file, &format!("{KEEP_LAYOUT}\n{ALLOWED_IN_FILES}\n")) + NO_CLIPPY,
    );
    template.set("module_attributes", only_if(is_file, ALLOWED_IN_RUNTIME));
    let is_not_camel_case =
        |name: &str| name.contains(['_', '#']) || !name.starts_with(char::is_uppercase);
    template.set(
        "mode_attributes",
        only_if(is_file && any_mode(is_not_camel_case), "#[allow(non_camel_case_types)]"),
    );
    let shows_constants =
        is_file || spec.actions.iter().chain(&spec.pre_action).any(matches_on_modes);
    let has_lower_case = any_mode(|name| name.contains(char::is_lowercase));
    template.set(
        "action_attributes",
        only_if(shows_constants && has_lower_case, "#[allow(non_upper_case_globals)]"),
    );
}
