//! The errors for a spec whose automata are too large.

use super::Automaton;
use crate::automata::limits::Overflow;
use crate::diagnostic::Diagnostic;
use crate::runtime::grammar::{Cut, INLINE_CAPACITY};
use crate::spec::{Notation, Spec};

pub fn over_limit(spec: &Spec, overflow: &Overflow) -> Diagnostic {
    let (span, blame) = match overflow.rule {
        Some(rule) => (spec.rules[rule].span, ", and this rule is the most to blame"),
        None => (spec.modes[0].span, ""),
    };
    let doubled = 2 * spec.options.max_states;
    let raise = match spec.notation {
        Notation::Lex => format!(", or raise the limits with `%option max-states={doubled}`"),
        Notation::Macro => format!(", or raise the limits with `#[lexer(max_states = {doubled})]`"),
        Notation::Logos => String::new(),
    };
    let message = format!("the lexer is over its limit: it needs {}{blame}", overflow.need);
    Diagnostic::error(span, message)
        .help(format!("match more loosely and count in the action{raise}"))
}

/// Checks that a lexer without an allocator has room to search for the end of each rule's token.
/// The search keeps one item for each state of the trailing context, and one more.
pub fn check_fixed_storage(spec: &Spec, automaton: &Automaton) -> Result<(), Diagnostic> {
    let dfa = &automaton.dfa;
    for outcome in &automaton.outcomes {
        let Cut::Search(_, context_start) = outcome.cut else { continue };
        let is_reached = dfa.reached_from(&[dfa.starts[context_start as usize]]);
        let state_count = is_reached.iter().filter(|&&is_reached| is_reached).count();
        if state_count >= INLINE_CAPACITY {
            let message =
                "this rule's trailing context is too large to follow without an allocator";
            return Err(Diagnostic::error(spec.rules[outcome.rule].span, message)
                .help("simplify it, or give the token or the context a fixed length"));
        }
    }
    Ok(())
}
