//! `lexgen show --stage pda`: the modes and their stack in each format.

use crate::analysis::modes::{ModeGraph, Transition};
use crate::arguments::{NormalForm, Show, ShowFormat};
use crate::drawing::{self, Drawing, Shape};
use crate::pushdown::{self, Grammar, MAX_SYMBOLS, Symbol};
use crate::terminal::{self, Failure, Fallible};
use crate::{draw, specs};
use lexgen_core::internal::compile::Automaton;
use lexgen_core::internal::load::Loaded;
use lexgen_core::internal::spec::{ModeChange, ModeId, RuleId};
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

const MAX_ARROWS_DRAWN: usize = 200;

pub fn too_large(advice: &str) -> Failure {
    Failure::usage(format!(
        "the grammar is too large: it would pass the limit of {MAX_SYMBOLS} symbols{advice}"
    ))
}

/// As in `pop, begin STR`.
pub fn describe_changes(loaded: &Loaded, changes: Option<&[ModeChange]>) -> String {
    let describe = |change: &ModeChange| match *change {
        ModeChange::Begin(mode) => format!("begin {}", loaded.spec.modes[mode].name),
        ModeChange::Push(mode) => format!("push {}", loaded.spec.modes[mode].name),
        ModeChange::Pop => "pop".to_owned(),
    };
    changes.map_or("unknown".to_owned(), |list| {
        list.iter().map(describe).collect::<Vec<_>>().join(", ")
    })
}

/// `rules` and `mode` narrow all formats but the grammar.
pub fn show(
    arguments: &Show,
    loaded: &Loaded,
    automaton: &Automaton,
    rules: &[RuleId],
    mode: Option<ModeId>,
) -> Fallible<String> {
    let graph = ModeGraph::new(&loaded.spec, automaton);
    let mut transitions = graph.transitions();
    transitions.retain(|it| arguments.rule.is_none() || rules.contains(&it.rule));
    transitions.retain(|it| mode.is_none_or(|mode| it.from == mode || it.to.contains(&mode)));
    let is_narrowed = mode.is_some() || arguments.rule.is_some();
    let modes: BTreeSet<ModeId> = if is_narrowed {
        transitions
            .iter()
            .flat_map(|it| it.to.iter().chain([&it.from]))
            .copied()
            .chain(mode)
            .collect()
    } else {
        (0..loaded.spec.modes.len()).collect()
    };
    match arguments.format {
        ShowFormat::Table => Ok(table(loaded, &modes, &transitions)),
        ShowFormat::Json => Ok(as_json(loaded, &graph, &modes, &transitions)),
        ShowFormat::Regex => {
            Err(Failure::usage("a regex cannot describe a stack; use --format grammar"))
        }
        ShowFormat::Grammar if is_narrowed => Err(Failure::usage(
            "the grammar is of the whole lexer, so it takes no --mode or --rule",
        )),
        ShowFormat::Grammar => grammar(loaded, &graph, arguments.normal_form),
        ShowFormat::Dot | ShowFormat::Svg => {
            let drawing = drawing::of_modes(loaded, &modes, &transitions);
            if drawing.edges.len() > MAX_ARROWS_DRAWN && !arguments.force {
                return Err(Failure::usage(format!(
                    "this picture has {} arrows, too many to read; narrow it with --mode NAME, or print it anyway with --force",
                    drawing.edges.len()
                )));
            }
            Ok(if arguments.format == ShowFormat::Svg { drawing.file() } else { dot(&drawing) })
        }
    }
}

fn table(loaded: &Loaded, modes: &BTreeSet<ModeId>, transitions: &[Transition<'_>]) -> String {
    let name = |mode: &ModeId| loaded.spec.modes[*mode].name.as_str();
    let mut text = format!("{} modes\n", modes.len());
    for mode in modes {
        _ = writeln!(text, "mode {}", name(mode));
        let own = &transitions[transitions.partition_point(|it| it.from < *mode)..];
        for transition in own.iter().take_while(|it| it.from == *mode) {
            let mut what = describe_changes(loaded, transition.changes);
            if transition.changes.and_then(<[_]>::last) == Some(&ModeChange::Pop)
                && !transition.to.is_empty()
            {
                _ = write!(
                    what,
                    " -> {}",
                    transition.to.iter().map(name).collect::<Vec<_>>().join(" or ")
                );
            }
            let sometimes = if transition.is_choice { " (sometimes)" } else { "" };
            _ = writeln!(
                text,
                "    {:<30} {what}{sometimes}",
                specs::describe_rule(loaded, transition.rule)
            );
        }
    }
    text
}

fn as_json(
    loaded: &Loaded,
    graph: &ModeGraph<'_>,
    modes: &BTreeSet<ModeId>,
    transitions: &[Transition<'_>],
) -> String {
    let (spec, name) = (&loaded.spec, |mode: &ModeId| loaded.spec.modes[*mode].name.as_str());
    let change = |change: &ModeChange| match change {
        ModeChange::Begin(mode) => json!({ "kind": "begin", "mode": name(mode) }),
        ModeChange::Push(mode) => json!({ "kind": "push", "mode": name(mode) }),
        ModeChange::Pop => json!({ "kind": "pop" }),
    };
    let transition = |it: &Transition<'_>| {
        json!({
            "from": name(&it.from),
            "rule_line": spec.rules[it.rule].line,
            "changes": it.changes.unwrap_or_default().iter().map(change).collect::<Value>(),
            "to": it.to.iter().map(name).collect::<Value>(),
            "sometimes": it.is_choice,
            "unknown": it.changes.is_none(),
        })
    };
    let mode = |mode: &ModeId| json!({ "name": name(mode), "rule_lines": graph.winners[*mode].iter().map(|&it| spec.rules[it].line).collect::<Value>() });
    terminal::json_line(&json!({
        "start": name(&0),
        "modes": modes.iter().map(mode).collect::<Value>(),
        "transitions": transitions.iter().map(transition).collect::<Value>(),
    })) + "\n"
}

fn dot(drawing: &Drawing) -> String {
    let mut text = String::from(
        "digraph modes {\n  rankdir=LR;\n  node [fontname=\"Helvetica\", fontsize=11];\n  edge [fontname=\"Courier\", fontsize=11];\n",
    );
    for (index, node) in drawing.nodes.iter().enumerate() {
        let shape = if node.shape == Shape::Caption { "plaintext" } else { "box, style=rounded" };
        _ = writeln!(
            text,
            "  {index} [label={}, shape={shape}];",
            draw::dot_string(&node.lines.join("\n"))
        );
    }
    for edge in &drawing.edges {
        let style = if edge.is_dashed { ", style=dashed" } else { "" };
        _ = writeln!(
            text,
            "  {} -> {} [label={}{style}];",
            edge.from,
            edge.to,
            draw::dot_string(&edge.lines.join("\n"))
        );
    }
    text + "}\n"
}

/// Each rule is named for its line, and numbered if it shares that with an earlier one.
fn terminal_names(loaded: &Loaded) -> Vec<String> {
    let mut counts = BTreeMap::new();
    let name = |line: usize| match *counts.entry(line).and_modify(|it| *it += 1).or_insert(1) {
        1 => format!("line{line}"),
        count => format!("line{line}_{count}"),
    };
    loaded.spec.rules.iter().map(|rule| rule.line).map(name).collect()
}

fn grammar(loaded: &Loaded, graph: &ModeGraph<'_>, form: Option<NormalForm>) -> Fallible<String> {
    let grammar = graph.grammar().and_then(|plain| match form {
        None => Ok(plain),
        Some(NormalForm::Chomsky) => pushdown::chomsky_form(&plain),
        Some(NormalForm::Greibach) => pushdown::greibach_form(&plain),
    });
    let Grammar { names, productions, .. } = grammar.map_err(|_| too_large(""))?;
    let (terminals, mut text) = (terminal_names(loaded), String::new());
    for rule in graph.live_rules() {
        let unknown = if graph.behaviour(rule).is_unknown {
            "  (it may also make unknown changes, which this grammar lacks)"
        } else {
            ""
        };
        _ = writeln!(
            text,
            "# {} is {}{unknown}",
            terminals[rule],
            specs::excerpt(loaded, loaded.spec.rules[rule].span)
        );
    }
    let spell = |symbol: &Symbol| match *symbol {
        Symbol::Terminal(rule) => terminals[rule as usize].as_str(),
        Symbol::Variable(variable) => &names[variable],
    };
    let body = |body: &Vec<Symbol>| {
        if body.is_empty() {
            "ε".to_owned()
        } else {
            body.iter().map(spell).collect::<Vec<_>>().join(" ")
        }
    };
    for (name, bodies) in names.iter().zip(&productions) {
        _ = writeln!(text, "{name} -> {}", bodies.iter().map(body).collect::<Vec<_>>().join(" | "));
    }
    Ok(text)
}
