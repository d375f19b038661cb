//! `lexgen show`. It has four subjects: the sizes, the modes, the texts that each rule wins, and
//! the states of an automaton.

mod modes;
mod states;
mod texts_won;

use super::flags::SpecFlags;
use super::loading;
use crate::analysis::views::{Sizes, Stage};
use crate::formats::rules::describe_rule;
use crate::terminal::{self, Failure, Fallible, Status};
use crate::{formats, load};
use clap::{Args, ValueEnum};
use lexgen_core::internal::compile::Automaton;
use lexgen_core::internal::load::Loaded;
use lexgen_core::internal::spec::{ModeId, RuleId};
use std::path::PathBuf;

#[derive(Args)]
pub struct Arguments {
    /// A .l file, or a .rs file with a `lexer!` or a `Logos` enum
    #[arg(required_unless_present = "pattern", conflicts_with = "pattern")]
    spec: Option<PathBuf>,
    /// A regex in the `regex` crate's syntax, in place of a spec
    #[arg(short = 'e', long, value_name = "REGEX", allow_hyphen_values = true)]
    pattern: Option<String>,
    #[arg(long, value_enum, default_value = "min")]
    stage: ShowStage,
    #[arg(long, value_enum, default_value = "table")]
    format: ShowFormat,
    /// For the grammar of `--stage pda`
    #[arg(long, value_enum, value_name = "FORM")]
    normal_form: Option<NormalForm>,
    /// Only this mode
    #[arg(long, value_name = "NAME")]
    mode: Option<String>,
    /// Only the rule that begins on this line
    #[arg(long, value_name = "LINE")]
    rule: Option<usize>,
    /// Print the size of each stage and the costliest rules instead
    #[arg(long)]
    stats: bool,
    /// Print a table or a drawing however large it is
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    spec_flags: SpecFlags,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum ShowFormat {
    Table,
    /// A drawing for Graphviz
    Dot,
    /// A picture that needs no other tool
    Svg,
    Json,
    /// What each rule matches once earlier rules have taken their share
    Regex,
    /// The same as a right-linear grammar; for `pda`, a context-free one
    Grammar,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum ShowStage {
    /// The Thompson NFA
    Nfa,
    /// The subset DFA
    Dfa,
    /// The minimal DFA
    Min,
    /// The modes and their stack
    Pda,
}

#[derive(Clone, Copy, ValueEnum)]
enum NormalForm {
    Chomsky,
    Greibach,
}

/// A lexer, and the part of it that `--mode` and `--rule` select.
struct Selection {
    loaded: Loaded,
    automaton: Automaton,
    mode: Option<ModeId>,
    /// These are in rising order.
    rules: Vec<RuleId>,
}

pub fn show(arguments: &Arguments) -> Fallible {
    let stage = match arguments.stage {
        ShowStage::Nfa => Some(Stage::Nfa),
        ShowStage::Dfa => Some(Stage::Dfa),
        ShowStage::Min => Some(Stage::Minimal),
        ShowStage::Pda => None,
    };
    let is_modes_grammar = stage.is_none() && arguments.format == ShowFormat::Grammar;
    if arguments.normal_form.is_some() && !is_modes_grammar {
        return Err(Failure::usage("--normal-form needs `--stage pda --format grammar`"));
    }
    let selection = Selection::new(arguments)?;
    let text = match (stage, arguments.format) {
        _ if arguments.stats => sizes(&selection.without_other_rules()?, arguments.format),
        (None, _) => modes::render(arguments, &selection)?,
        (Some(_), ShowFormat::Regex) => return texts_won::print_regexes(&selection),
        (Some(_), ShowFormat::Grammar) => return texts_won::print_grammars(&selection),
        (Some(stage), _) => states::render(arguments, &selection.without_other_rules()?, stage)?,
    };
    terminal::print(&text)?;
    Ok(Status::Fine)
}

fn sizes(selection: &Selection, format: ShowFormat) -> String {
    let sizes = Sizes::of(&selection.loaded.spec, &selection.automaton);
    if format == ShowFormat::Json {
        formats::sizes::json(&selection.loaded, &sizes)
    } else {
        formats::sizes::table(&selection.loaded, &sizes)
    }
}

impl Selection {
    fn new(arguments: &Arguments) -> Fallible<Selection> {
        let mut loaded = if let Some(path) = &arguments.spec {
            loading::load(path, &arguments.spec_flags)?
        } else {
            let regex = arguments.pattern.as_deref().unwrap_or_default();
            load::from_regex(regex, &arguments.spec_flags.overrides())
        };
        let automaton = loading::compile(&mut loaded)?;
        let mode = loading::find_mode(&loaded, arguments.mode.as_deref())?;
        let mut rules: Vec<RuleId> = (0..loaded.spec.rules.len()).collect();
        if let Some(mode) = mode {
            rules.retain(|&rule| loaded.spec.rules[rule].modes.contains(&mode));
        }
        if let Some(line) = arguments.rule {
            rules = vec![rule_on_line(&loaded, &rules, line, mode.is_some())?];
        }
        Ok(Selection { loaded, automaton, mode, rules })
    }

    /// Compiles the selected rules as a lexer of their own.
    fn without_other_rules(mut self) -> Fallible<Selection> {
        if self.rules.len() == self.loaded.spec.rules.len() {
            return Ok(self);
        }
        let all_rules = std::mem::take(&mut self.loaded.spec.rules);
        for (number, rule) in all_rules.into_iter().enumerate() {
            if self.rules.binary_search(&number).is_ok() {
                self.loaded.spec.rules.push(rule);
            }
        }
        self.rules = (0..self.rules.len()).collect();
        self.automaton = loading::compile(&mut self.loaded)?;
        Ok(self)
    }
}

/// Returns the first of `rules` that begins on this line.
fn rule_on_line(
    loaded: &Loaded,
    rules: &[RuleId],
    line: usize,
    are_of_one_mode: bool,
) -> Fallible<RuleId> {
    let distance = |rule: RuleId| loaded.spec.rules[rule].line.abs_diff(line);
    let hint = match rules.iter().copied().min_by_key(|&rule| distance(rule)) {
        Some(rule) if distance(rule) == 0 => return Ok(rule),
        Some(rule) => format!("; the nearest is {}", describe_rule(loaded, rule)),
        None => String::new(),
    };
    let scope = if are_of_one_mode { " of that mode" } else { "" };
    Err(Failure::usage(format!(
        "--rule takes a line of the spec, and no rule{scope} begins on line {line}{hint}"
    )))
}
