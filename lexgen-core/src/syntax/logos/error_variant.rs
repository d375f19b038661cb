//! The advice for `#[error]`, with which logos 0.12 marked the variant for unmatched input.
//!
//! That variant usually also carries the rule that skips blanks, so it cannot just be removed.

use super::arguments::{Case, RuleArguments};
use crate::diagnostic::{Diagnostic, Span};

/// `variant` is the path of the marked variant, and `rules` are its rules.
pub fn error(span: Span, variant: &str, rules: &[RuleArguments]) -> Diagnostic {
    let edit = if rules.is_empty() {
        "remove this variant".to_owned()
    } else if rules.iter().all(is_plain_skip) {
        let settings: Vec<String> =
            rules.iter().map(|rule| format!("skip {}", rule.pattern.literal)).collect();
        format!("put `#[logos({})]` on the enum in place of this variant", settings.join(", "))
    } else {
        "remove only `#[error]`, since the variant's patterns are still needed".to_owned()
    };
    let help = format!(
        "{edit}, and match on `Ok(token)` and `Err(_)`; if your code needs the variant, keep it \
        without `#[error]`, and get the old items with `item.unwrap_or({variant})`"
    );
    Diagnostic::error(span, "`#[error]` is from logos 0.12; the lexer now gives a `Result`")
        .help(help)
}

/// Whether `skip` with the rule's pattern says all that the rule does.
fn is_plain_skip(rule: &RuleArguments) -> bool {
    rule.is_regex && rule.case == Case::Exact && rule.priority.is_none() && rule.skips()
}
