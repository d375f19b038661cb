//! `lexgen show`.

use crate::analysis::views::{Picture, Sizes, Stage, TextsWon, regex_of};
use crate::arguments::{Show, ShowFormat, ShowStage, StageName};
use crate::terminal::{self, Failure, Fallible, Status};
use crate::{draw, drawing, modes, specs};
use lexgen_core::internal::compile::Automaton;
use lexgen_core::internal::load::Loaded;
use lexgen_core::internal::spec::{Anchor, ModeId, RuleId};
use serde_json::json;
use std::fmt::Write;

const MAX_STATES_DRAWN: usize = 150;
const MAX_STATES_LISTED: usize = 2000;
const COSTLIEST_RULES: usize = 10;

impl From<StageName> for Stage {
    fn from(name: StageName) -> Stage {
        match name {
            StageName::Nfa => Stage::Nfa,
            StageName::Dfa => Stage::Dfa,
            StageName::Min => Stage::Minimal,
        }
    }
}

pub fn show(arguments: &Show) -> Fallible {
    let is_pda = arguments.stage == ShowStage::Pda;
    if arguments.normal_form.is_some() && !(is_pda && arguments.format == ShowFormat::Grammar) {
        return Err(Failure::usage("--normal-form needs `--stage pda --format grammar`"));
    }
    let mut loaded = match (&arguments.spec, &arguments.pattern) {
        (Some(path), _) => arguments.reading.load(path)?,
        (None, pattern) => crate::load::from_regex(
            pattern.as_deref().unwrap_or_default(),
            &arguments.reading.overrides(),
        ),
    };
    let is_per_rule =
        matches!(arguments.format, ShowFormat::Regex | ShowFormat::Grammar) && !arguments.stats;
    let mut automaton = specs::compile(&mut loaded)?;
    let mode = arguments.mode.as_deref().map(|name| specs::find_mode(&loaded, name)).transpose()?;
    let rules = choose_rules(&loaded, arguments.rule, mode)?;
    if is_pda && !arguments.stats {
        let text = modes::show(arguments, &loaded, &automaton, &rules, mode)?;
        return terminal::print(&text).map(|()| Status::Fine);
    }
    if is_per_rule {
        return show_texts_won(arguments, &loaded, &automaton, &rules, mode);
    }
    if rules.len() < loaded.spec.rules.len() {
        let all = std::mem::take(&mut loaded.spec.rules).into_iter().enumerate();
        loaded.spec.rules =
            all.filter(|(number, _)| rules.contains(number)).map(|(_, rule)| rule).collect();
        automaton = specs::compile(&mut loaded)?;
    }
    let text = if arguments.stats {
        let sizes = Sizes::of(&loaded.spec, &automaton);
        if arguments.format == ShowFormat::Json {
            sizes_as_json(&loaded, &sizes)
        } else {
            sizes_as_text(&loaded, &sizes)
        }
    } else {
        let has_rules =
            |mode: &ModeId| loaded.spec.rules.iter().any(|rule| rule.modes.contains(mode));
        let modes: Vec<ModeId> = mode.map_or_else(
            || (0..loaded.spec.modes.len()).filter(has_rules).collect(),
            |mode| vec![mode],
        );
        let stage = match arguments.stage {
            ShowStage::Nfa => Stage::Nfa,
            ShowStage::Dfa => Stage::Dfa,
            ShowStage::Min | ShowStage::Pda => Stage::Minimal,
        };
        render(arguments, &loaded, &Picture::new(&loaded.spec, &automaton, stage, &modes))?
    };
    terminal::print(&text).map(|()| Status::Fine)
}

fn choose_rules(
    loaded: &Loaded,
    line: Option<usize>,
    mode: Option<ModeId>,
) -> Fallible<Vec<RuleId>> {
    let rules = &loaded.spec.rules;
    let in_mode =
        (0..rules.len()).filter(|&rule| mode.is_none_or(|mode| rules[rule].modes.contains(&mode)));
    let Some(line) = line else { return Ok(in_mode.collect()) };
    match in_mode.min_by_key(|&rule| rules[rule].line.abs_diff(line)) {
        Some(rule) if rules[rule].line == line => Ok(vec![rule]),
        nearest => {
            let hint = nearest
                .map(|rule| format!("; the nearest is {}", specs::describe_rule(loaded, rule)))
                .unwrap_or_default();
            let scope = if mode.is_some() { " of that mode" } else { "" };
            Err(Failure::usage(format!(
                "--rule takes a line of the spec, and no rule{scope} begins on line {line}{hint}"
            )))
        }
    }
}

fn svg(loaded: &Loaded, picture: &Picture) -> String {
    drawing::of_states(loaded, picture, 0..picture.states.len(), &|_, _| true).file()
}

fn render(arguments: &Show, loaded: &Loaded, picture: &Picture) -> Fallible<String> {
    let (render, limit): (fn(&Loaded, &Picture) -> String, usize) = match arguments.format {
        ShowFormat::Dot => (draw::dot, MAX_STATES_DRAWN),
        ShowFormat::Svg => (svg, MAX_STATES_DRAWN),
        ShowFormat::Json => (draw::json, usize::MAX),
        _ => (draw::table, MAX_STATES_LISTED),
    };
    if picture.states.len() > limit && !arguments.force {
        return Err(Failure::usage(format!(
            "this automaton has {} states, too many to read; narrow it with --mode NAME or --rule LINE, \
             see its sizes with --stats, or print it anyway with --force",
            picture.states.len()
        )));
    }
    Ok(render(loaded, picture))
}

fn show_texts_won(
    arguments: &Show,
    loaded: &Loaded,
    automaton: &Automaton,
    rules: &[RuleId],
    mode: Option<ModeId>,
) -> Fallible {
    let (texts_won, mut verdict) = (TextsWon::new(&loaded.spec, automaton), Status::Fine);
    for &number in rules {
        let rule = &loaded.spec.rules[number];
        let picture = texts_won.picture(number, mode.or(rule.modes.first().copied()).unwrap_or(0));
        let anchor = match rule.branches.iter().map(|branch| branch.anchor).min() {
            None | Some(Anchor::None) => "",
            Some(Anchor::AnyLine) => "(?R:^)",
            Some(Anchor::Line) => "^",
            Some(Anchor::Input) => "(?-m:^)",
        };
        let text = match arguments.format {
            ShowFormat::Grammar => {
                format!("# {}\n{}", specs::describe_rule(loaded, number), draw::grammar(&picture))
            }
            _ => match regex_of(&picture) {
                Some(regex) if rules.len() == 1 => format!("{anchor}{regex}\n"),
                Some(regex) => format!("{}\t{anchor}{regex}\n", rule.line),
                None => {
                    terminal::say(&format!(
                        "the regex for line {} is too large to read; try --format grammar\n",
                        rule.line
                    ));
                    verdict = Status::Finding;
                    continue;
                }
            },
        };
        terminal::print(&text)?;
    }
    Ok(verdict)
}

pub fn sizes_as_text(loaded: &Loaded, sizes: &Sizes) -> String {
    let mut text = String::new();
    let counts = [
        ("rules", loaded.spec.rules.len()),
        ("modes", loaded.spec.modes.len()),
        ("NFA states", sizes.nfa_states),
        ("DFA states", sizes.dfa_states),
        ("minimal DFA states", sizes.minimal_states),
        ("byte classes", sizes.byte_classes),
    ];
    for (name, count) in &counts {
        _ = writeln!(text, "{count:>9}  {name}");
    }
    sizes.table_bytes.iter().for_each(|(engine, bytes)| {
        _ = writeln!(text, "{bytes:>9}  bytes of tables with `{engine}`");
    });
    text.push_str("DFA states that the costliest rules would need alone:\n");
    for &(rule, states) in sizes.costs.iter().take(COSTLIEST_RULES) {
        _ = writeln!(text, "{states:>9}  {}", specs::describe_rule(loaded, rule));
    }
    text
}

fn sizes_as_json(loaded: &Loaded, sizes: &Sizes) -> String {
    let cost = |&(rule, states): &(RuleId, usize)| json!({ "rule_line": loaded.spec.rules[rule].line, "states": states });
    let object = json!({
        "nfa_states": sizes.nfa_states,
        "dfa_states": sizes.dfa_states,
        "min_states": sizes.minimal_states,
        "byte_classes": sizes.byte_classes,
        "table_bytes": sizes.table_bytes.iter().map(|&(engine, bytes)| (engine, bytes)).collect::<serde_json::Value>(),
        "rules": sizes.costs.iter().map(cost).collect::<Vec<_>>(),
    });
    terminal::json_line(&object) + "\n"
}
