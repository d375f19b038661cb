//! Finds patterns such as `"/*".*"*/"`, whose repeat runs past the first closing delimiter.
//!
//! A pattern's shape only raises the suspicion. The interpreter must confirm it on a text with two
//! closing delimiters, and a rewrite is suggested only once it has been compiled and tried too.

use super::Subject;
use super::delimited::Delimited;
use crate::analysis::ranges::{Ranges, escape_character};
use crate::interpret::Interpreter;
use crate::load::lone_regex;
use lexgen_core::internal::analysis::winner;
use lexgen_core::internal::compile::compile;
use lexgen_core::internal::diagnostic::{Diagnostic, Example};
use lexgen_core::internal::lint::Lint;
use lexgen_core::internal::spec::{Anchor, Branch, Notation, Rule, Spec};
use lexgen_core::internal::syntax::lex::Overrides;

pub(super) fn overruns(&Subject { spec, automaton, .. }: &Subject<'_>) -> Vec<Diagnostic> {
    let ends_anywhere =
        |branch: &&Branch| branch.context.is_none() && winner::always_holds(branch.condition);
    let mut interpreter = None;
    let mut findings = Vec::new();
    for (number, rule) in spec.rules.iter().enumerate() {
        let Some(&mode) = rule.modes.first() else { continue };
        let Some(branch) = rule.branches.iter().find(ends_anywhere) else { continue };
        let Some(shape) = Delimited::of(&branch.head, spec.text) else { continue };

        let probe = Probe::new(&shape, spec.text);
        let interpreter =
            interpreter.get_or_insert_with(|| Interpreter::for_examples(spec, automaton));
        let Some(item) = interpreter.first_item(mode, true, &probe.input) else { continue };
        if item.rule != Some(number) || item.span.end != probe.input.len() {
            continue;
        }

        // A rewrite of one branch would not be a whole pattern to put in the rule's place.
        let rewrite =
            if rule.branches.len() == 1 { rewrite(spec, branch, &shape, &probe) } else { None };
        let help = match rewrite {
            Some(rewrite) => format!("to stop at the first, write `{rewrite}`"),
            None => "to stop at the first, leave it out of what the repeat takes".to_owned(),
        };
        let message = "this pattern runs past its closing delimiter, to the last one in reach";
        let example = Example::new(&spec.modes[mode].name, probe.input);
        let finding = Diagnostic::lint(Lint::GreedyDelimiter, rule.span, message);
        findings.push(finding.example(example).help(help));
    }
    findings
}

/// A shortest match of a delimited pattern, and then its closing delimiter once more.
struct Probe {
    input: Vec<u8>,
    first_closing_end: usize,
}

impl Probe {
    fn new(shape: &Delimited, text: bool) -> Self {
        let encode = |characters: &[u32]| -> Vec<u8> {
            characters.iter().flat_map(|&character| Ranges::encode(character, text)).collect()
        };
        let mut input = encode(&shape.opening);
        if shape.needs_body {
            input.push(b'a');
        }
        input.extend(encode(&shape.closing));
        let first_closing_end = input.len();
        input.extend(encode(&shape.closing));
        Probe { input, first_closing_end }
    }
}

/// Writes a pattern that stops at the first closing delimiter, in the spec's notation.
fn rewrite(spec: &Spec, branch: &Branch, shape: &Delimited, probe: &Probe) -> Option<String> {
    // The rewrite repeats one class, and would lose such pieces as escapes.
    if shape.has_longer_pieces {
        return None;
    }
    let anchor = match branch.anchor {
        Anchor::None => "",
        Anchor::Line => "^",
        Anchor::AnyLine | Anchor::Input => return None,
    };
    let spell = |characters: &[u32]| -> String {
        characters.iter().map(|&character| escape_character(character, spec.text)).collect()
    };
    // One closing character can be left out of the class. A longer delimiter needs a lazy repeat.
    let is_lazy = shape.closing.len() > 1;
    let repeat = if shape.needs_body { "+" } else { "*" };
    let body = if is_lazy {
        format!("{}{repeat}?", shape.body.to_pattern(spec.text))
    } else {
        format!("{}{repeat}", shape.body.without(shape.closing[0]).to_pattern(spec.text))
    };
    let regex = format!("{anchor}{}{body}{}", spell(&shape.opening), spell(&shape.closing));
    if !is_sound_rewrite(spec, branch, &regex, probe) {
        return None;
    }
    Some(match spec.notation {
        Notation::Logos if is_lazy => return None,
        Notation::Macro | Notation::Logos if regex.contains('"') => format!("r#\"{regex}\"#"),
        Notation::Macro | Notation::Logos => format!("r\"{regex}\""),
        Notation::Lex if is_lazy => format!("(?r:{regex})"),
        Notation::Lex => regex,
    })
}

/// Checks that a regex stops at the probe's first closing delimiter, and that it matches nothing
/// that the branch did not.
fn is_sound_rewrite(spec: &Spec, branch: &Branch, regex: &str, probe: &Probe) -> bool {
    let (mut trial, error) = lone_regex::parse(regex, spec.text, &Overrides::default());
    if error.is_some() {
        return false;
    }
    let Ok(alone) = compile(&trial, &|_| {}) else { return false };
    let item = Interpreter::for_examples(&trial, &alone).first_item(0, true, &probe.input);
    if !item.is_some_and(|item| item.rule.is_some() && item.span.end == probe.first_closing_end) {
        return false;
    }

    // With the old branch as an earlier rule, the regex can win only on a text that is new.
    let old_rule = Rule {
        span: trial.rules[0].span,
        line: 1,
        modes: vec![0],
        branches: vec![branch.clone()],
        action: 0,
        priority: None,
    };
    trial.rules.insert(0, old_rule);
    let Ok(both) = compile(&trial, &|_| {}) else { return false };
    both.dfa.states().flat_map(|state| both.candidates(state)).all(|outcome| outcome.rule == 0)
}
