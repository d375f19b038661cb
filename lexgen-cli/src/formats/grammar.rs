//! Grammars: a right-linear one for a finite automaton, and a context-free one for the modes.

use super::join;
use super::rules::excerpt;
use crate::analysis::modes::ModeGraph;
use crate::analysis::views::Picture;
use crate::pushdown::{Grammar, MAX_SYMBOLS, Symbol};
use lexgen_core::internal::load::Loaded;
use std::collections::BTreeMap;
use std::fmt::Write;

/// Writes a variable for each state, with a production for each of its moves.
pub fn right_linear(picture: &Picture) -> String {
    if picture.states.is_empty() {
        return "# It never wins.\n".to_owned();
    }
    let mut text = String::new();
    for (number, state) in picture.states.iter().enumerate() {
        let mut bodies = Vec::new();
        for (ranges, target) in &state.moves {
            bodies.push(format!("{} S{target}", ranges.to_pattern(picture.text)));
        }
        if !state.accepts.is_empty() {
            bodies.push("ε".to_owned());
        }
        _ = writeln!(text, "S{number} -> {}", bodies.join(" | "));
    }
    text
}

/// Writes a grammar whose terminals are rules, after a comment that explains each terminal.
pub fn context_free(loaded: &Loaded, graph: &ModeGraph<'_>, grammar: &Grammar) -> String {
    let terminals = terminal_names(loaded);
    let mut text = String::new();
    for rule in graph.live_rules() {
        let pattern = excerpt(loaded, loaded.spec.rules[rule].span);
        _ = write!(text, "# {} is {pattern}", terminals[rule]);
        if graph.behaviour(rule).is_unknown {
            text.push_str("  (it may also make unknown changes, which this grammar lacks)");
        }
        text.push('\n');
    }

    let symbol_name = |symbol: &Symbol| match *symbol {
        Symbol::Terminal(rule) => &terminals[rule as usize],
        Symbol::Variable(variable) => &grammar.names[variable],
    };
    let body_text = |body: &Vec<Symbol>| {
        if body.is_empty() { "ε".to_owned() } else { join(body.iter().map(symbol_name), " ") }
    };
    for (name, bodies) in grammar.names.iter().zip(&grammar.productions) {
        _ = writeln!(text, "{name} -> {}", join(bodies.iter().map(body_text), " | "));
    }
    text
}

/// Returns the message for a grammar that could not be built within the limit.
pub fn too_large() -> String {
    format!("the grammar is too large: it would pass the limit of {MAX_SYMBOLS} symbols")
}

/// Each rule is named for its line, and numbered if it shares that line with an earlier one.
fn terminal_names(loaded: &Loaded) -> Vec<String> {
    let mut rules_on_line = BTreeMap::new();
    let mut names = Vec::new();
    for rule in &loaded.spec.rules {
        let line = rule.line;
        let count = rules_on_line.entry(line).or_insert(0);
        *count += 1;
        names.push(if *count == 1 { format!("line{line}") } else { format!("line{line}_{count}") });
    }
    names
}
