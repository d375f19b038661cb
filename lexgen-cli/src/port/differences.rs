//! Warns where the draft may do something else than flex's scanner. The section "Differences" of
//! docs/from-flex.md lists these cases.

use super::action::Ported;
use super::c_file::CFile;
use super::end_actions::always_terminates;
use super::hooks::Hook;
use super::shape::Shapes;
use super::statement::CURRENT_LINE_START;
use super::steps::StepKind;
use lexgen_core::internal::analysis::witness::{example_at, example_entries};
use lexgen_core::internal::compile::Automaton;
use lexgen_core::internal::diagnostic::{Diagnostic, Example, Severity, Span};
use lexgen_core::internal::spec::{ActionId, Method, Spec};
use lexgen_core::internal::syntax::lex::FlexFile;
use std::collections::BTreeSet;

const INPUT_MESSAGE: &str =
    "on a stream, flex waits here for one character, and `lex.next_char()` for all the input";
const INPUT_HELP: &str = "call `lex.wait_for_input()` when it gives `None`";

/// Each of these has the words that call for a warning, its message and its help.
const USES: &[(&[&str], &str, &str)] = &[
    (
        &["yylineno"],
        "`yylineno` is the line at a token's end, and `lex.line_column()` is the place of its start",
        "for a token that spans lines, add the line breaks in `lex.text()`",
    ),
    (&["input", "("], INPUT_MESSAGE, INPUT_HELP),
    (&["yyinput", "("], INPUT_MESSAGE, INPUT_HELP),
];

/// Each of these has the name of a macro, and the message and the help for a file that defines it.
const DEFINITIONS: &[(&str, &str, &str)] = &[
    (
        "YY_INPUT",
        "the draft does not read its input through `YY_INPUT`",
        "pass the text to `Lexer::new`, or set `%option stream` and use `LexerReader::new(reader)`",
    ),
    (
        "yyterminate",
        "flex also runs this `yyterminate` at the end of the input, and the draft just ends",
        "if it gives a token there, add an `<<EOF>>` rule",
    ),
];

pub struct Differences<'d> {
    pub flex_file: &'d FlexFile,
    pub file: &'d CFile<'d>,
    pub automaton: &'d Automaton,
    pub actions: &'d [Ported],
    pub hooks: &'d [Hook<'d>],
    pub has_tokens: bool,
}

fn warning(span: Span, message: impl Into<String>, help: &str) -> Diagnostic {
    Diagnostic { severity: Severity::Warning, ..Diagnostic::error(span, message).help(help) }
}

impl Differences<'_> {
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let mut warnings = self.of_patterns();
        warnings.extend(self.of_unmatched_input());
        warnings.extend(self.of_end_actions());
        warnings.extend(self.of_line_start_after_less());
        warnings.extend(self.of_more_then_reject());
        warnings.extend(self.of_other_code());
        warnings
    }

    fn spec(&self) -> &Spec {
        &self.flex_file.spec
    }

    fn of_patterns(&self) -> Vec<Diagnostic> {
        let layout = &self.flex_file.layout;
        let mut warnings = Vec::new();
        for &span in &layout.unions_with_negation {
            let message = "flex drops the negation of a class beside `{+}`, and lexgen keeps it";
            warnings.push(warning(span, message, "remove the `^` to match what flex does"));
        }

        let mut shapes = Shapes::default();
        let mut previous_action = None;
        for rule in &self.spec().rules {
            let follows_bar = previous_action.replace(rule.action) == Some(rule.action);
            for branch in &rule.branches {
                let Some(context) = &branch.context else { continue };
                let head = shapes.of(&branch.head);
                let context = shapes.of(context);
                // Where flex takes both lengths to vary, it cuts at the last end that the head can
                // have. That is right unless the head can run on into the context.
                let is_searched = context.has_operators || follows_bar || layout.is_lex_compatible;
                let may_overlap = head.all_bytes.overlaps(context.first_bytes);
                if is_searched && head.fixed_length.is_none() && may_overlap {
                    let message = "flex may cut this match too late, where no context is left";
                    let help = "lexgen takes the longest text that the context follows; \
                        check that the action expects no more";
                    warnings.push(warning(rule.span, message, help));
                }
                if head.min_length == 0 && self.changes_nothing(rule.action) {
                    let message =
                        "on an empty token, flex loops for ever and lexgen gives an error";
                    let help = "make the part before the context match at least one character";
                    warnings.push(warning(rule.span, message, help));
                }
            }
        }
        warnings
    }

    fn changes_nothing(&self, action: ActionId) -> bool {
        let action = &self.actions[action];
        action.obstacle.is_none() && !action.all_steps().any(|step| step.kind.changes_mode())
    }

    fn of_unmatched_input(&self) -> Option<Diagnostic> {
        let spec = self.spec();
        let (in_flex, help) = if spec.options.no_default {
            ("exits", "stop at the first error item, or add a rule for such input")
        } else if self.file.macros.named("ECHO").is_some() {
            (
                "runs the file's own `ECHO`",
                "to do the same, add a last rule `<*>.|\\n` with that code",
            )
        } else if self.has_tokens {
            ("copies it to the output", "to copy it, add the last rule `<*>.|\\n lex.echo();`")
        } else {
            return None;
        };
        let in_draft = if spec.options.no_default || self.has_tokens {
            "gives an error item"
        } else {
            "copies it"
        };
        let message =
            format!("on input that no rule takes, flex {in_flex}, and the draft {in_draft}");
        let separator = Span::new(spec.code.rules_start, spec.code.rules_start + "%%".len());
        Some(warning(separator, message, help).example(self.unmatched_input()?))
    }

    /// If each byte alone is a match that cannot be rejected, then every input begins with one.
    fn unmatched_input(&self) -> Option<Example> {
        let automaton = self.automaton;
        let last_byte = if self.spec().text { 0x7F } else { u8::MAX };
        for entry in (0..self.spec().modes.len()).flat_map(example_entries) {
            // A printable byte makes the better example.
            for byte in (b'!'..=last_byte).chain(0..b'!') {
                let state = automaton.dfa.step(automaton.start_of(entry), byte);
                if automaton.candidates(state).all(|outcome| outcome.may_reject) {
                    return Some(example_at(self.spec(), entry, vec![byte]));
                }
            }
        }
        None
    }

    fn of_end_actions(&self) -> Option<Diagnostic> {
        let spec = self.spec();
        let end_actions: BTreeSet<ActionId> =
            spec.modes.iter().filter_map(|mode| mode.end_action).collect();
        let mut repeated = end_actions.into_iter().filter(|&id| {
            let steps = &self.actions[id].steps;
            !always_terminates(steps) && !steps.iter().any(|step| step.kind.changes_mode())
        });
        let first = repeated.next()?;
        let message = "flex runs an `<<EOF>>` action again and again, and lexgen runs it once";
        let help = "to give several tokens at the end, call `lex.emit(token)` for each";
        let mut warning = warning(self.start_of(first), message, help);
        for other in repeated {
            warning = warning.label(self.start_of(other), "and this one");
        }
        Some(warning)
    }

    /// An excerpt of a whole action could be long.
    fn start_of(&self, action: ActionId) -> Span {
        let action = &self.spec().actions[action];
        let first_line = action.text.lines().next().unwrap_or_default();
        Span::new(action.span.start, action.span.start + first_line.len())
    }

    /// One warning is enough, since every `yyless` in a file has the same cure.
    fn of_line_start_after_less(&self) -> Option<Diagnostic> {
        if !self.file.has_anchors {
            return None;
        }
        let cure = StepKind::call(Method::SetLineStart, CURRENT_LINE_START);
        let is_affected = |&id: &ActionId| match self.actions[id].obstacle {
            None => self.actions[id].all_steps().any(|step| step.kind == cure),
            Some(_) => self.spec().actions[id].effects.calls(Method::Less),
        };
        let first = (0..self.actions.len()).find(is_affected)?;
        let message = "after `yyless`, flex decides `^` by the end of the whole match, \
            and lexgen by the end of the text that is kept";
        let help = "`lex.set_line_start(lex.at_line_start())` before `lex.less` does as flex does";
        Some(warning(self.start_of(first), message, help))
    }

    fn of_more_then_reject(&self) -> Vec<Diagnostic> {
        let message = "in flex `yymore()` outlasts `REJECT`, and here it is undone with the match";
        let help = "call `lex.more()` in the rule that wins";
        let mut warnings = Vec::new();
        for (id, action) in self.spec().actions.iter().enumerate() {
            let has_both =
                action.effects.calls(Method::More) && action.effects.calls(Method::Reject);
            if has_both && self.actions[id].obstacle.is_some() {
                warnings.push(warning(self.start_of(id), message, help));
            }
        }
        warnings
    }

    fn of_other_code(&self) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        for hook in self.hooks {
            let message = format!("{} is not translated", hook.name);
            warnings.push(warning(hook.span, message, hook.help));
        }
        for &(words, message, help) in USES {
            if let Some(span) = self.file.first_use(words) {
                warnings.push(warning(span, message, help));
            }
        }
        for &(name, message, help) in DEFINITIONS {
            if let Some(definition) = self.file.macros.named(name) {
                warnings.push(warning(definition.span, message, help));
            }
        }
        if let Some((span, body)) = self.file.function_named("yywrap") {
            if !matches!(body.concat().as_str(), "return1;" | "return(1);" | "returntrue;") {
                let message =
                    "this `yywrap` may go on with more input, and the draft ends with its own";
                let help = "make one lexer for each text";
                warnings.push(warning(span, message, help));
            }
        }
        warnings
    }
}
