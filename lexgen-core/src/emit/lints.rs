//! The attributes that keep a user's lints and formatter off what they did not write.
//!
//! An `allow` is an error where the crate forbids that lint, so there are as few as possible. The
//! compiler reports hardly any lint in a macro's own tokens, so the macro needs next to none.

use super::template::Template;
use crate::spec::{Mode, Notation, Spec};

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

pub fn describe(spec: &Spec, template: &mut Template) {
    let is_file = spec.notation == Notation::Lex;
    if is_file {
        template.set("generated", format!("{KEEP_LAYOUT}\n{ALLOWED_IN_FILES}\n{NO_CLIPPY}"));
        template.set("module_attributes", ALLOWED_IN_RUNTIME);
    } else {
        template.set("generated", NO_CLIPPY);
        template.set("module_attributes", "");
    }

    // Each mode is both a variant and a constant, and each of those has a lint about its case.
    let modes: Vec<String> = spec.modes.iter().map(Mode::identifier).collect();
    let variants_are_linted = is_file && !modes.iter().all(|name| is_camel_case(name));
    let shows_constants = is_file
        || spec
            .actions
            .iter()
            .chain(&spec.pre_action)
            .any(|action| action.effects.matches_on_modes);
    let constants_are_linted =
        shows_constants && modes.iter().any(|name| name.contains(char::is_lowercase));
    template.set("mode_attributes", allow_if(variants_are_linted, "non_camel_case_types"));
    template.set("action_attributes", allow_if(constants_are_linted, "non_upper_case_globals"));
}

fn is_camel_case(name: &str) -> bool {
    name.starts_with(char::is_uppercase) && !name.contains(['_', '#'])
}

fn allow_if(is_needed: bool, lint: &str) -> String {
    if is_needed { format!("#[allow({lint})]") } else { String::new() }
}
