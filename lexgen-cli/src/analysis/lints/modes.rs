//! Finds modes that are never entered, never left, or open to unmatched input or to its end.
//!
//! Where `ModeUse` can follow every run, it says which modes are entered and left. Otherwise a mode
//! counts as entered if code that can run names it, and as left if any of its actions might do so.

use super::Subject;
use super::mode_use::ModeUse;
use crate::analysis::modes::{Behaviour, ModeGraph};
use lexgen_core::internal::analysis::search::ShortestPaths;
use lexgen_core::internal::analysis::witness::{Witnesses, example_at, example_entries};
use lexgen_core::internal::compile::Entry;
use lexgen_core::internal::diagnostic::{Diagnostic, Example, Span};
use lexgen_core::internal::lint::Lint;
use lexgen_core::internal::spec::{
    Effects, Fact, Method, ModeChange, ModeId, Notation, RuleId, Spec,
};

/// Says how a mode is entered.
#[derive(Clone)]
enum WayIn {
    /// This rule enters it, and wins on this input.
    Rule(RuleId, Example),
    /// It is the initial mode, or code other than a rule's names it.
    Elsewhere,
}

pub(super) fn findings(subject: &Subject<'_>, graph: &ModeGraph<'_>) -> Vec<Diagnostic> {
    let spec = subject.spec;
    let lints = ModeLints {
        subject,
        graph,
        rules: rules_by_mode(spec),
        other_c_may_change_mode: other_c_may_change_mode(graph),
        mode_use: ModeUse::of(subject, graph),
    };
    // The functions that a macro's actions call may stand in another file, and enter any mode.
    let has_unseen_helpers = spec.notation == Notation::Macro
        && spec.all_effects().any(|effects| {
            spec.code.functions.facts_about(&effects.tree).contains(&Fact::RunsUnseenCode)
        });

    let mut findings = Vec::new();
    for (mode, way_in) in ways_in(subject, graph).into_iter().enumerate() {
        let may_be_entered =
            lints.mode_use.as_ref().is_none_or(|used| used.entered.contains(&mode));
        match way_in {
            Some(way_in) if may_be_entered => {
                findings.extend(lints.endless(mode, &way_in));
                findings.extend(lints.unmatched(mode));
                findings.extend(lints.missing_end(mode, &way_in));
            }
            _ if spec.modes[mode].is_inherited || has_unseen_helpers => {}
            _ => findings.push(lints.unused(mode)),
        }
    }
    findings
}

fn rules_by_mode(spec: &Spec) -> Vec<Vec<RuleId>> {
    let mut rules = vec![Vec::new(); spec.modes.len()];
    for (number, rule) in spec.rules.iter().enumerate() {
        for &mode in &rule.modes {
            rules[mode].push(number);
        }
    }
    rules
}

/// In C every other name may be a helper, and the parser runs after a `return`. They are taken to
/// change the mode only if the file has a function for that, or if an action passes one a mode.
fn other_c_may_change_mode(graph: &ModeGraph<'_>) -> bool {
    let spec = graph.spec;
    let passes_mode = |effects: &Effects| {
        !effects.mentioned_modes.is_empty()
            && spec.code.functions.facts_about(&effects.tree).contains(&Fact::RunsUnseenCode)
    };
    spec.c_evidence.is_some()
        && (graph.outside_use().changes_mode || spec.all_effects().any(passes_mode))
}

/// Finds for each mode the last step of a shortest chain of modes that leads to it, if one does.
fn ways_in(
    Subject { spec, automaton, symbols }: &Subject<'_>,
    graph: &ModeGraph<'_>,
) -> Vec<Option<WayIn>> {
    // The chains begin at the initial mode, and at those named by code that can run in any mode.
    let mut chains = ShortestPaths::<ModeId, WayIn>::default();
    chains.add_start(0);
    let mut starts = graph.outside_use().mentioned_modes;
    if let Some(pre_action) = &spec.pre_action {
        starts.extend(Behaviour::of(spec, &pre_action.effects).named_modes);
    }
    for mode in starts {
        chains.add_start(mode);
    }

    while let Some((chain, mode)) = chains.visit_next() {
        // The rules are taken in the order of their shortest texts, which become the examples.
        let entries = example_entries(mode);
        let witnesses = Witnesses::from_entries(automaton, &automaton.dfa, symbols, entries, 1);
        for witness in witnesses.shortest_first() {
            for outcome in automaton.candidates(witness.state) {
                for &next in &graph.behaviour(outcome.rule).named_modes {
                    if chains.path_to(&next).is_none() {
                        let example = witnesses.example(spec, witness);
                        chains.extend(chain, WayIn::Rule(outcome.rule, example), next);
                    }
                }
            }
        }
        // The actions for the end of the input and for unmatched input are in no state.
        let unmatched = spec.modes[mode].unmatched_rule.map(|rule| spec.rules[rule].action);
        for action in spec.modes[mode].end_action.into_iter().chain(unmatched) {
            for &next in &graph.behaviours[action].named_modes {
                chains.extend(chain, WayIn::Elsewhere, next);
            }
        }
    }

    let way_in = |mode: ModeId| {
        let last_step = chains.edges(chains.path_to(&mode)?).pop();
        Some(last_step.cloned().unwrap_or(WayIn::Elsewhere))
    };
    (0..spec.modes.len()).map(way_in).collect()
}

struct ModeLints<'m> {
    subject: &'m Subject<'m>,
    graph: &'m ModeGraph<'m>,
    /// Each mode has its rules here, whether or not they can win.
    rules: Vec<Vec<RuleId>>,
    other_c_may_change_mode: bool,
    mode_use: Option<ModeUse>,
}

impl ModeLints<'_> {
    fn unused(&self, mode: ModeId) -> Diagnostic {
        let message = format!("no action that can run enters the mode `{}`", self.name(mode));
        Diagnostic::lint(Lint::UnusedMode, self.span(mode), message)
            .help("enter it with `begin` or `push`; if only the parser does, allow this lint")
    }

    fn endless(&self, mode: ModeId, way_in: &WayIn) -> Option<Diagnostic> {
        let is_left = if let Some(mode_use) = &self.mode_use {
            mode_use.left.contains(&mode)
        } else {
            self.some_rule_may_leave(mode)
        };
        if is_left {
            return None;
        }
        let message = format!("no rule leaves the mode `{}`", self.name(mode));
        let help =
            "add a rule that calls `pop` or `begin`; if it should last to the end, allow this lint";
        let finding = Diagnostic::lint(Lint::EndlessMode, self.span(mode), message).help(help);
        self.with_way_in(finding, way_in)
    }

    fn unmatched(&self, mode: ModeId) -> Option<Diagnostic> {
        let Subject { spec, automaton, symbols } = self.subject;
        if spec.modes[mode].unmatched_rule.is_some() {
            return None;
        }
        // If each character alone is a match, then every input begins with one.
        let mut gaps = Vec::new();
        for entry in example_entries(mode) {
            for symbol in symbols {
                let state = automaton.dfa.walk(automaton.start_of(entry), symbol);
                if automaton.dfa.labels(state).is_empty() {
                    gaps.push((entry, symbol));
                }
            }
        }
        let &(entry, input) = gaps.first()?;

        let is_only_newline = gaps.iter().all(|&(_, symbol)| symbol == b"\n");
        let help = if is_only_newline {
            "`.` does not match a line break: add a rule for `\\n`"
        } else {
            "add a last rule for any one character"
        };
        let result = if spec.is_filter() { "is copied to the output" } else { "gives an error" };
        let message =
            format!("in the mode `{}`, some input matches no rule and {result}", self.name(mode));
        let finding = Diagnostic::lint(Lint::UnmatchedInput, self.span(mode), message)
            .example(example_at(spec, entry, input.clone()))
            .help(help);
        let promises_no_gaps = spec.notation == Notation::Lex && spec.options.no_default;
        let forgets_newline = is_only_newline && mode > 0 && !spec.is_filter();
        Some(Diagnostic { is_likely_mistake: promises_no_gaps || forgets_newline, ..finding })
    }

    fn missing_end(&self, mode: ModeId, way_in: &WayIn) -> Option<Diagnostic> {
        let Subject { spec, automaton, .. } = self.subject;
        if spec.modes[mode].end_action.is_some() {
            return None;
        }
        // The end of the input ends a line too, and a mode with the main rules needs no closing.
        let after_newline = automaton.dfa.step(automaton.start_of(Entry::within_line(mode)), b'\n');
        let on_newline = automaton.candidates(after_newline).next();
        let ends_with_line = on_newline.is_some_and(|outcome| self.may_leave(mode, outcome.rule));
        let has_main_rules = self.rules[0].iter().all(|rule| self.rules[mode].contains(rule));
        let needs_closing = self.some_rule_may_leave(mode) && !ends_with_line && !has_main_rules;
        let is_likely_mistake = needs_closing && spec.c_evidence.is_none();

        let name = self.name(mode);
        let rule = if spec.notation == Notation::Lex {
            format!("<{name}><<EOF>> lex.error(\"…\")")
        } else {
            "eof => |lex| lex.error(\"…\"),".to_owned()
        };
        let message = format!("the input can end in the mode `{name}`, and nothing reports that");
        let finding = Diagnostic::lint(Lint::MissingEof, self.span(mode), message)
            .help(format!("add the rule `{rule}`"));
        self.with_way_in(Diagnostic { is_likely_mistake, ..finding }, way_in)
    }

    fn some_rule_may_leave(&self, mode: ModeId) -> bool {
        self.rules[mode].iter().any(|&rule| self.may_leave(mode, rule))
    }

    /// Tells whether a rule might leave a mode, or stop the lexer in it.
    fn may_leave(&self, mode: ModeId, rule: RuleId) -> bool {
        let spec = self.subject.spec;
        let behaviour = self.graph.behaviour(rule);
        let pops = behaviour.choices.iter().any(|changes| changes.contains(&ModeChange::Pop));
        let mut all_effects =
            spec.pre_action.iter().map(|it| &it.effects).chain([spec.effects(rule)]);
        behaviour.is_unknown
            || pops
            || behaviour.named_modes.iter().any(|&other| other != mode)
            || all_effects.any(|effects| effects.reaches(Method::Terminate))
            || self.other_c_may_change_mode && spec.effects(rule).uses_helpers
    }

    /// Adds the rule that enters the mode to a finding. Without such a rule, nothing is reported.
    fn with_way_in(&self, finding: Diagnostic, way_in: &WayIn) -> Option<Diagnostic> {
        let WayIn::Rule(rule, example) = way_in else { return None };
        let span = self.subject.spec.rules[*rule].span;
        Some(finding.label(span, "this rule enters it").example(example.clone()))
    }

    fn name(&self, mode: ModeId) -> &str {
        &self.subject.spec.modes[mode].name
    }

    /// A `.l` file does not declare its initial mode, so that has the span of its first rule.
    fn span(&self, mode: ModeId) -> Span {
        let spec = self.subject.spec;
        let declared = spec.modes[mode].span;
        match self.rules[mode].first() {
            Some(&rule) if declared == Span::default() => spec.rules[rule].span,
            _ => declared,
        }
    }
}
