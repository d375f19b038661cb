//! `lexgen diff`.

use super::flags::SpecFlags;
use super::loading;
use crate::analysis::comparison::{self, Correspondence, Difference, Side};
use crate::analysis::inputs::common_prefix;
use crate::formats::rules::{describe_rule, excerpt};
use crate::interpret::Interpreter;
use crate::terminal::{self, Failure, Fallible, Status};
use clap::{Args, ValueEnum};
use lexgen_core::internal::compile::{Automaton, Entry};
use lexgen_core::internal::diagnostic::Example;
use lexgen_core::internal::escape::quoted;
use lexgen_core::internal::load::Loaded;
use lexgen_core::internal::runtime::grammar::Before;
use lexgen_core::internal::spec::{ActionId, Effects, ModeId, RuleId, Spec, ValueKind};
use std::fmt::Write;
use std::path::{Path, PathBuf};

const UNMATCHED: &str = "no rule matches";

#[derive(Args)]
pub struct Arguments {
    old: PathBuf,
    new: PathBuf,
    /// Which rules correspond
    #[arg(long, value_enum, default_value = "action")]
    by: By,
    #[command(flatten)]
    spec_flags: SpecFlags,
}

#[derive(Clone, Copy, ValueEnum)]
enum By {
    /// Rules with the same action text
    Action,
    /// Rules at the same position
    Order,
}

/// One of the two lexers that are compared.
struct Compared {
    loaded: Loaded,
    automaton: Automaton,
}

pub fn diff(arguments: &Arguments) -> Fallible {
    let lexers = load_both(arguments)?;
    let [old, new] = lexers.each_ref().map(|lexer| &lexer.loaded);
    let sides = lexers
        .each_ref()
        .map(|lexer| Side { spec: &lexer.loaded.spec, automaton: &lexer.automaton });
    let correspondence = match arguments.by {
        By::Action => Correspondence::Action,
        By::Order => Correspondence::Order,
    };
    let mut differences = comparison::diff(sides, correspondence);
    add_whole_inputs(sides, &mut differences);

    let mut text = String::new();
    let mut undecided_mode = None;
    for difference in &differences {
        match difference {
            &Difference::OnlyIn { side, mode } => {
                let loaded = &lexers[side].loaded;
                let mode = &loaded.spec.modes[mode].name;
                _ = writeln!(text, "only {} has the mode {mode}", loaded.source.name);
            }
            Difference::PreAction => text.push_str("the pre-actions differ\n"),
            Difference::Undecided { modes } => {
                undecided_mode = Some(&old.spec.modes[modes[0]].name);
            }
            Difference::Input { modes, before, example } => {
                text += &describe_difference(&lexers, *modes, *before, example);
            }
        }
    }
    if differences.is_empty() {
        _ = writeln!(
            text,
            "{} and {} give the same matches on every input, in every mode",
            old.source.name, new.source.name
        );
    }
    let is_one_an_enum = old.spec.derive.is_some() != new.spec.derive.is_some();
    if is_one_an_enum && correspondence == Correspondence::Action {
        text.push_str(
            "note: callbacks and actions are compared only by the variant that they name\n",
        );
    }
    let is_one_in_c = is_in_c(&old.spec) != is_in_c(&new.spec);
    if is_one_in_c && correspondence == Correspondence::Action && !differences.is_empty() {
        text.push_str(
            "note: an action in C never has the text of one in Rust; \
            pass `--by order` to compare the rules by position\n",
        );
    }
    terminal::print(&text)?;
    match undecided_mode {
        Some(mode) => Err(Failure::usage(format!(
            "the mode {mode} is too large to compare; raise the limit with --max-states"
        ))),
        None => Ok(Status::finding_if(!differences.is_empty())),
    }
}

/// `return NUMBER;` is valid Rust too, but not in a lexer that has no token type.
fn is_in_c(spec: &Spec) -> bool {
    let returns_token = |effects: &Effects| effects.tree.returns().any(|it| it == ValueKind::Token);
    let lacks_token_type = spec.token_type.is_none() && spec.derive.is_none();
    spec.c_evidence.is_some()
        || lacks_token_type && spec.actions.iter().any(|action| returns_token(&action.effects))
}

/// Returns the old lexer and the new one.
fn load_both(arguments: &Arguments) -> Fallible<[Compared; 2]> {
    // `--lexer` gives either one name for both files, or `OLD,NEW`.
    let names = arguments.spec_flags.lexer.as_deref();
    let (old_name, new_name) = match names.and_then(|names| names.split_once(',')) {
        Some((old_name, new_name)) => (Some(old_name), Some(new_name)),
        None => (names, names),
    };
    let load = |path: &Path, name| {
        let file = loading::load_file(path, &arguments.spec_flags.overrides())?;
        file.into_lexer(name).map_err(Failure::usage)
    };
    let old = load(&arguments.old, old_name)?;
    let new = load(&arguments.new, new_name)?;
    // Both are compiled before either fails, so that the errors of both are shown.
    let [old, new] = [old, new].map(|mut loaded| {
        loading::compile(&mut loaded).map(|automaton| Compared { loaded, automaton })
    });
    Ok([old?, new?])
}

/// Gives each example a prefix that leads both lexers to its modes, where one can be found.
fn add_whole_inputs(sides: [Side<'_>; 2], differences: &mut [Difference]) {
    let mut inputs = Vec::new();
    let mut prefixes = Vec::new();
    for difference in differences {
        if let Difference::Input { modes, before, example } = difference {
            inputs.push((*modes, *before, &example.input[..]));
            prefixes.push(&mut example.prefix);
        }
    }
    let found = common_prefix(sides.map(|side| (side.spec, side.automaton)), &inputs);
    for (prefix, found) in prefixes.into_iter().zip(found) {
        *prefix = found;
    }
}

/// Shows an input on which the lexers differ, and what each does with it.
fn describe_difference(
    lexers: &[Compared; 2],
    modes: [ModeId; 2],
    before: Before,
    example: &Example,
) -> String {
    let place = match before {
        Before::LineFeed => ", after a line feed",
        Before::Return => ", after a carriage return",
        Before::Nothing | Before::Text => "",
    };
    let mut text = format!("they differ on {example}{place}\n");
    let mut are_both_unmatched = true;
    for (lexer, mode) in lexers.iter().zip(modes) {
        let first_item = lexer.describe_first_item(Entry { mode, before }, &example.input);
        are_both_unmatched &= first_item.starts_with(UNMATCHED);
        _ = writeln!(text, "  {}: {first_item}", lexer.loaded.source.name);
    }
    if let Some(note) = example.whole_input_note() {
        _ = writeln!(text, "  {note}");
    }
    let [old, new] = lexers;
    if are_both_unmatched && old.loaded.spec.has_long_errors != new.loaded.spec.has_long_errors {
        text.push_str("only the length of errors differs: on input with none, they agree\n");
    }
    text
}

impl Compared {
    /// Says what this lexer does at the start of the input.
    fn describe_first_item(&self, entry: Entry, input: &[u8]) -> String {
        let spec = &self.loaded.spec;
        let mut interpreter = Interpreter::for_examples(spec, &self.automaton);
        let Some(item) = interpreter.first_item_after(entry.mode, entry.before, input) else {
            return self.describe_end(entry.mode);
        };
        let text = quoted(&input[item.span]);
        match item.rule.map(|number| (number, &spec.rules[number])) {
            // A rule without branches is the one for unmatched input.
            Some((_, rule)) if rule.branches.is_empty() => {
                let action = self.describe_action(rule.action);
                format!("{text} is unmatched, and goes to line {}, {action}", rule.line)
            }
            Some((winner, _)) => {
                let rejections = self.describe_rejections(entry, &input[..item.matched], winner);
                format!("{text} goes to {}{rejections}", self.describe_rule_and_action(winner))
            }
            None if spec.is_filter() => format!("{UNMATCHED}, so {text} is copied"),
            None => format!("{UNMATCHED}, so {text} is an error"),
        }
    }

    fn describe_end(&self, mode: ModeId) -> String {
        let spec = &self.loaded.spec;
        let Some(action) = spec.modes[mode].end_action else {
            return "the input ends, and no rule acts".to_owned();
        };
        let line = spec.actions[action].line;
        format!("the end of the input goes to line {line}, {}", self.describe_action(action))
    }

    /// Says which rules get the match in turn, for as long as each one may reject it.
    fn describe_rejections(&self, entry: Entry, matched: &[u8], winner: RuleId) -> String {
        let state = self.automaton.dfa.walk(self.automaton.start_of(entry), matched);
        let candidates = self.automaton.candidates(state);
        let mut candidates = candidates.skip_while(|outcome| outcome.rule != winner).peekable();
        let mut text = String::new();
        while candidates.next().is_some_and(|outcome| outcome.may_reject) {
            let next = match candidates.peek() {
                Some(outcome) => self.describe_rule_and_action(outcome.rule),
                None => "no other rule of this length".to_owned(),
            };
            _ = write!(text, "; if rejected, to {next}");
        }
        text
    }

    fn describe_rule_and_action(&self, rule: RuleId) -> String {
        let action = self.describe_action(self.loaded.spec.rules[rule].action);
        format!("{}, {action}", describe_rule(&self.loaded, rule))
    }

    fn describe_action(&self, action: ActionId) -> String {
        let action = &self.loaded.spec.actions[action];
        if action.effects.is_empty() {
            return "which skips it".to_owned();
        }
        match &action.variant {
            Some(variant) => format!("which gives `{}`", variant.name),
            None => format!("which runs `{}`", excerpt(&self.loaded, action.span)),
        }
    }
}
