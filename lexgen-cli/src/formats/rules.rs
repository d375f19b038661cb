//! Names a rule by its line and its pattern.

use super::join;
use lexgen_core::internal::diagnostic::Span;
use lexgen_core::internal::escape::one_line;
use lexgen_core::internal::load::Loaded;
use lexgen_core::internal::spec::RuleId;

const MAX_EXCERPT_LENGTH: usize = 40;
const MAX_BRIEF_LENGTH: usize = 16;
const MAX_LINES_LISTED: usize = 3;

/// Returns a description such as `line 12 [a-z]+`.
pub fn describe_rule(loaded: &Loaded, rule: RuleId) -> String {
    let rule = &loaded.spec.rules[rule];
    format!("line {} {}", rule.line, excerpt(loaded, rule.span))
}

/// Returns a description such as `12: [a-z]+`, which is short enough for a drawing.
pub fn describe_rule_briefly(loaded: &Loaded, rule: RuleId) -> String {
    let rule = &loaded.spec.rules[rule];
    format!("{}: {}", rule.line, shortened(loaded, rule.span, MAX_BRIEF_LENGTH))
}

/// Returns a list such as `line 3, line 12`.
pub fn list_lines(loaded: &Loaded, rules: &[RuleId]) -> String {
    join(rules.iter().map(|&rule| format!("line {}", loaded.spec.rules[rule].line)), ", ")
}

/// Returns a list such as `line 3, 12, 14, and 80 more`.
pub fn list_some_lines(loaded: &Loaded, rules: &[RuleId]) -> String {
    let named = &rules[..rules.len().min(MAX_LINES_LISTED)];
    let lines = join(named.iter().map(|&rule| loaded.spec.rules[rule].line), ", ");
    match rules.len() - named.len() {
        0 => format!("line {lines}"),
        more => format!("line {lines}, and {more} more"),
    }
}

/// Returns the text at `span`, on one line and not too long.
pub fn excerpt(loaded: &Loaded, span: Span) -> String {
    shortened(loaded, span, MAX_EXCERPT_LENGTH)
}

fn shortened(loaded: &Loaded, span: Span, max_length: usize) -> String {
    let words = loaded.source.quote(span).split_whitespace();
    let text = one_line(&join(words, " "));
    if text.chars().count() <= max_length {
        return text;
    }
    let kept: String = text.chars().take(max_length - 1).collect();
    kept + "…"
}
