//! Findings about modes: never entered, never left, open to unmatched input or to its end.

use super::Subject;
use super::mode_use::ModeUse;
use crate::analysis::modes::ModeGraph;
use lexgen_core::internal::analysis::witness::{Paths, entries};
use lexgen_core::internal::diagnostic::{Diagnostic, Example, Span};
use lexgen_core::internal::lint::Lint;
use lexgen_core::internal::spec::{
    Effects, Method, MethodKind, ModeChange, ModeId, Notation, RuleId,
};

struct Modes<'m> {
    subject: &'m Subject<'m>,
    rules: Vec<Vec<RuleId>>,
    /// For each mode that is entered, an input that takes the step, if a rule does.
    ways_in: Vec<WayIn>,
    helpers_change_mode: bool,
    /// Where this is known, it decides. Otherwise a mode counts as entered wherever it is named.
    mode_use: Option<ModeUse>,
}

#[derive(Clone)]
enum WayIn {
    None,
    /// It is the initial mode, or code other than a rule's names it.
    Elsewhere,
    Rule(RuleId, Example),
}

pub(super) fn findings(subject: &Subject<'_>) -> Vec<Diagnostic> {
    let spec = subject.spec;
    let mut rules = vec![Vec::new(); spec.modes.len()];
    for (number, rule) in spec.rules.iter().enumerate() {
        rule.modes.iter().for_each(|&mode| rules[mode].push(number));
    }
    // In C every other name counts as a helper. They can reach `BEGIN` if the file's own code does,
    // or if an action shows as much by passing a mode to one.
    let passes_mode = |effects: &Effects| {
        let tests_mode = effects.calls(Method::Mode) || effects.calls(Method::Top);
        effects.uses_helpers
            && !effects.mentioned_modes.is_empty()
            && !(effects.calls_any(MethodKind::ChangesMode) || tests_mode)
    };
    let helpers_change_mode = spec.c_evidence.is_none()
        || spec.code.effects.may_change_mode()
        || spec.all_effects().any(passes_mode);
    let ways_in = vec![WayIn::None; spec.modes.len()];
    let mode_use = ModeUse::of(subject, &ModeGraph::new(spec, subject.automaton));
    let mut modes = Modes { subject, rules, ways_in, helpers_change_mode, mode_use };
    modes.find_ways_in();
    for (mode, way_in) in modes.ways_in.iter_mut().enumerate() {
        if modes.mode_use.as_ref().is_some_and(|it| !it.entered.contains(&mode)) {
            *way_in = WayIn::None;
        }
    }
    // The functions that a macro's actions call stand outside it.
    let has_unseen_helpers =
        spec.notation == Notation::Macro && spec.all_effects().any(|it| it.uses_helpers);
    let of_mode = |mode: ModeId| match &modes.ways_in[mode] {
        WayIn::None if spec.modes[mode].is_inherited || has_unseen_helpers => Vec::new(),
        WayIn::None => vec![modes.unused(mode)],
        _ => [modes.endless(mode), modes.unmatched(mode), modes.missing_end(mode)]
            .into_iter()
            .flatten()
            .collect(),
    };
    (0..spec.modes.len()).flat_map(of_mode).collect()
}

impl Modes<'_> {
    fn find_ways_in(&mut self) {
        let Subject { spec, automaton, symbols } = self.subject;
        let outside =
            spec.pre_action.iter().map(|action| &action.effects).chain([&spec.code.effects]);
        let mut entered: Vec<ModeId> =
            [0].into_iter().chain(outside.flat_map(|it| it.mentioned_modes.clone())).collect();
        for &mode in &entered {
            self.ways_in[mode] = WayIn::Elsewhere;
        }
        let mut visited = 0;
        while let Some(&mode) = entered.get(visited) {
            visited += 1;
            let mut enter = |effects: &Effects, way: &dyn Fn() -> WayIn| {
                for &next in &effects.mentioned_modes {
                    if matches!(self.ways_in[next], WayIn::None) {
                        self.ways_in[next] = way();
                        entered.push(next);
                    }
                }
            };
            let paths = Paths::new(&automaton.dfa, symbols, entries([mode]), 1);
            for (path, state) in paths.states() {
                for outcome in automaton.candidates(state) {
                    enter(spec.effects(outcome.rule), &|| {
                        WayIn::Rule(outcome.rule, paths.example(spec, path))
                    });
                }
            }
            let unmatched = spec.modes[mode].unmatched_rule.map(|rule| spec.rules[rule].action);
            for action in spec.modes[mode].end_action.into_iter().chain(unmatched) {
                enter(&spec.actions[action].effects, &|| WayIn::Elsewhere);
            }
        }
    }

    /// A `.l` file does not declare its initial mode.
    fn span(&self, mode: ModeId) -> Span {
        let spec = self.subject.spec;
        let first_rule =
            self.rules[mode].first().filter(|_| spec.modes[mode].span == Span::default());
        first_rule.map_or(spec.modes[mode].span, |&rule| spec.rules[rule].span)
    }

    fn finding(&self, lint: Lint, mode: ModeId, what: &str) -> Diagnostic {
        Diagnostic::lint(
            lint,
            self.span(mode),
            what.replace("MODE", &format!("the mode `{}`", self.subject.spec.modes[mode].name)),
        )
    }

    fn with_way_in(&self, finding: Diagnostic, mode: ModeId) -> Option<Diagnostic> {
        let WayIn::Rule(rule, example) = &self.ways_in[mode] else { return None };
        Some(
            finding
                .label(self.subject.spec.rules[*rule].span, "this rule enters it")
                .example(example.clone()),
        )
    }

    fn unused(&self, mode: ModeId) -> Diagnostic {
        self.finding(Lint::UnusedMode, mode, "no action that can run enters MODE")
            .help("enter it with `begin` or `push`; if only the parser does, allow this lint")
    }

    fn may_leave(&self, mode: ModeId, effects: &Effects) -> bool {
        let stays = |change: &ModeChange| matches!(*change, ModeChange::Begin(next) | ModeChange::Push(next) if next == mode);
        let only_stays = !effects.mode_changes.is_empty()
            && effects.mode_changes.iter().all(stays)
            && effects.mentioned_modes.len() == 1;
        let names_another = effects.mentioned_modes.iter().any(|&other| other != mode);
        let changes = effects.calls(Method::Pop)
            || (effects.calls(Method::Begin) || effects.calls(Method::Push)) && !only_stays;
        changes
            || names_another
            || effects.calls(Method::Terminate)
            || effects.calls_any(MethodKind::RunsActions)
            || effects.uses_helpers && self.helpers_change_mode
    }

    fn endless(&self, mode: ModeId) -> Option<Diagnostic> {
        let spec = self.subject.spec;
        let mut effects = self.rules[mode]
            .iter()
            .map(|&rule| spec.effects(rule))
            .chain(spec.pre_action.iter().map(|it| &it.effects));
        let is_left = match &self.mode_use {
            Some(mode_use) => mode_use.left.contains(&mode),
            None => effects.any(|effects| self.may_leave(mode, effects)),
        };
        if is_left {
            return None;
        }
        let finding = self.finding(Lint::EndlessMode, mode, "no rule leaves MODE");
        self.with_way_in(finding.help("add a rule that calls `pop` or `begin`; if it should last to the end, allow this lint"), mode)
    }

    fn unmatched(&self, mode: ModeId) -> Option<Diagnostic> {
        let Subject { spec, automaton, symbols } = self.subject;
        let is_unmatched = |entry: usize, symbol: &[u8]| {
            automaton.dfa.labels(automaton.dfa.walk(automaton.dfa.starts[entry], symbol)).is_empty()
        };
        let gaps =
            entries([mode]).flat_map(|entry| symbols.iter().map(move |symbol| (entry, symbol)));
        let gaps: Vec<(usize, &Vec<u8>)> =
            gaps.filter(|&(entry, symbol)| is_unmatched(entry, symbol)).collect();
        let &(entry, input) = gaps.first().filter(|_| spec.modes[mode].unmatched_rule.is_none())?;
        let is_only_newline = gaps.iter().all(|gap| gap.1 == b"\n");
        let fate = if spec.is_filter() { "is copied to the output" } else { "gives an error" };
        let help = if is_only_newline {
            "`.` does not match a line break: add a rule for `\\n`"
        } else {
            "add a last rule for any one character"
        };
        let example = Example {
            at_line_start: entry % 2 == 1,
            ..Example::new(&spec.modes[mode].name, input.clone())
        };
        let finding = self.finding(
            Lint::UnmatchedInput,
            mode,
            &format!("in MODE, some input matches no rule and {fate}"),
        );
        let is_promised = spec.notation == Notation::Lex && spec.options.no_default;
        Some(Diagnostic {
            is_likely_mistake: is_promised || is_only_newline && mode > 0 && !spec.is_filter(),
            ..finding.example(example).help(help)
        })
    }

    fn missing_end(&self, mode: ModeId) -> Option<Diagnostic> {
        let Subject { spec, automaton, .. } = self.subject;
        if spec.modes[mode].end_action.is_some() {
            return None;
        }
        // The end of the input ends a line too, and a mode with the main rules needs no closing.
        let on_newline =
            automaton.candidates(automaton.dfa.step(automaton.start(mode, false), b'\n')).next();
        let ends_with_line =
            on_newline.is_some_and(|outcome| self.may_leave(mode, spec.effects(outcome.rule)));
        let has_main_rules = self.rules[0].iter().all(|rule| self.rules[mode].contains(rule));
        let is_closable =
            self.rules[mode].iter().any(|&rule| self.may_leave(mode, spec.effects(rule)));
        let finding = self.finding(
            Lint::MissingEof,
            mode,
            "the input can end in MODE, and nothing reports that",
        );
        let rule = if spec.notation == Notation::Lex {
            format!("<{}><<EOF>> lex.error(\"…\")", spec.modes[mode].name)
        } else {
            "eof => |lex| lex.error(\"…\"),".to_owned()
        };
        let is_likely_mistake =
            is_closable && !ends_with_line && !has_main_rules && spec.c_evidence.is_none();
        self.with_way_in(
            Diagnostic { is_likely_mistake, ..finding.help(format!("add the rule `{rule}`")) },
            mode,
        )
    }
}
