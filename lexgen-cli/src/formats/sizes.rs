//! The sizes of a lexer's automata and tables, as a table or as JSON.

use super::json_line;
use super::rules::describe_rule;
use crate::analysis::views::Sizes;
use lexgen_core::internal::load::Loaded;
use serde_json::{Value, json};
use std::fmt::Write;

const MAX_RULES_LISTED: usize = 10;

pub fn table(loaded: &Loaded, sizes: &Sizes) -> String {
    let mut text = String::new();
    let counts = [
        ("rules", loaded.spec.rules.len()),
        ("modes", loaded.spec.modes.len()),
        ("NFA states", sizes.nfa_states),
        ("DFA states", sizes.dfa_states),
        ("minimal DFA states", sizes.minimal_states),
        ("byte classes", sizes.byte_classes),
    ];
    for (name, count) in counts {
        _ = writeln!(text, "{count:>9}  {name}");
    }
    for (engine, bytes) in &sizes.table_bytes {
        _ = writeln!(text, "{bytes:>9}  bytes of tables with `{engine}`");
    }
    text.push_str("DFA states that the costliest rules would need alone:\n");
    for &(rule, states) in sizes.costs.iter().take(MAX_RULES_LISTED) {
        _ = writeln!(text, "{states:>9}  {}", describe_rule(loaded, rule));
    }
    text
}

pub fn json(loaded: &Loaded, sizes: &Sizes) -> String {
    let mut rules = Vec::new();
    for &(rule, states) in &sizes.costs {
        rules.push(json!({ "rule_line": loaded.spec.rules[rule].line, "states": states }));
    }
    let object = json!({
        "nfa_states": sizes.nfa_states,
        "dfa_states": sizes.dfa_states,
        "min_states": sizes.minimal_states,
        "byte_classes": sizes.byte_classes,
        "table_bytes": sizes.table_bytes.iter().copied().collect::<Value>(),
        "rules": rules,
    });
    json_line(&object) + "\n"
}
