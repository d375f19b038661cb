//! `lexgen diff`.

use crate::analysis::comparison::{Correspondence, Difference, Side};
use crate::arguments::{By, Diff};
use crate::interpret::Interpreter;
use crate::specs;
use crate::terminal::{self, Failure, Fallible, Status};
use lexgen_core::internal::compile::Automaton;
use lexgen_core::internal::diagnostic::Example;
use lexgen_core::internal::escape::quoted;
use lexgen_core::internal::load::Loaded;
use lexgen_core::internal::runtime::grammar::Before;
use lexgen_core::internal::spec::{Action, ModeId};
use std::fmt::Write;

const UNMATCHED: &str = "no rule matches";

pub fn diff(arguments: &Diff) -> Fallible {
    let reading = &arguments.reading;
    let both = reading.lexer.as_deref();
    let (old_name, new_name) = both.and_then(|names| names.split_once(',')).unzip();
    let mut lexers = [
        reading.load_named(&arguments.old, old_name.or(both))?,
        reading.load_named(&arguments.new, new_name.or(both))?,
    ];
    let [old, new] = lexers.each_mut().map(specs::compile);
    let automata = [old?, new?];
    let sides = [0, 1].map(|side| Side { spec: &lexers[side].spec, automaton: &automata[side] });
    let by = match arguments.by {
        By::Action => Correspondence::Action,
        By::Order => Correspondence::Order,
    };
    let mut differences = crate::analysis::comparison::diff(sides, by);
    add_whole_inputs(sides, &mut differences);
    let (mut text, mut undecided) = (String::new(), None);
    for difference in &differences {
        match difference {
            &Difference::OnlyIn { side, mode } => {
                _ = writeln!(
                    text,
                    "only {} has the mode {}",
                    lexers[side].source.name, lexers[side].spec.modes[mode].name
                );
            }
            Difference::PreAction => text.push_str("the pre-actions differ\n"),
            Difference::Undecided { modes } => {
                undecided = Some(&lexers[0].spec.modes[modes[0]].name);
            }
            Difference::Input { modes, before, example } => {
                let place = match before {
                    Before::LineFeed => ", after a line feed",
                    Before::Return => ", after a carriage return",
                    Before::Nothing | Before::Text => "",
                };
                _ = writeln!(text, "they differ on {example}{place}");
                let verdicts = [0, 1].map(|side| {
                    verdict(&lexers[side], &automata[side], modes[side], *before, example)
                });
                for (lexer, verdict) in lexers.iter().zip(&verdicts) {
                    _ = writeln!(text, "  {}: {verdict}", lexer.source.name);
                }
                text.extend(example.whole_input_note().map(|note| format!("  {note}\n")));
                if lexers[0].spec.has_long_errors != lexers[1].spec.has_long_errors
                    && verdicts.iter().all(|verdict| verdict.starts_with(UNMATCHED))
                {
                    text.push_str(
                        "only the length of errors differs: on input with none, they agree\n",
                    );
                }
            }
        }
    }
    if differences.is_empty() {
        _ = writeln!(
            text,
            "{} and {} give the same matches on every input, in every mode",
            lexers[0].source.name, lexers[1].source.name
        );
    }
    if lexers[0].spec.derive.is_some() != lexers[1].spec.derive.is_some()
        && by == Correspondence::Action
    {
        text.push_str(
            "note: callbacks and actions are compared only by the variant that they name\n",
        );
    }
    terminal::print(&text)?;
    match undecided {
        Some(mode) => Err(Failure::usage(format!(
            "the mode {mode} is too large to compare; raise the limit with --max-states"
        ))),
        None => Ok(Status::finding_if(!differences.is_empty())),
    }
}

fn add_whole_inputs(sides: [Side<'_>; 2], differences: &mut [Difference]) {
    let inputs = differences.iter_mut().filter_map(|difference| match difference {
        Difference::Input { modes, before, example } => {
            Some(((*modes, *before, &example.input[..]), &mut example.prefix))
        }
        _ => None,
    });
    let (inputs, prefixes): (Vec<_>, Vec<_>) = inputs.unzip();
    let found = crate::analysis::inputs::common_prefix(
        sides.map(|side| (side.spec, side.automaton)),
        &inputs,
    );
    prefixes.into_iter().zip(found).for_each(|(prefix, found)| *prefix = found);
}

fn verdict(
    loaded: &Loaded,
    automaton: &Automaton,
    mode: ModeId,
    before: Before,
    example: &Example,
) -> String {
    let spec = &loaded.spec;
    let action = |action: usize| match &spec.actions[action] {
        action if action.effects.is_empty() => "which skips it".to_owned(),
        Action { variant: Some(variant), .. } => format!("which gives `{}`", variant.name),
        action => format!("which runs `{}`", specs::excerpt(loaded, action.span)),
    };
    let Some(item) =
        Interpreter::for_examples(spec, automaton).first_item_after(mode, before, &example.input)
    else {
        return spec.modes[mode].end_action.map_or(
            "the input ends, and no rule acts".to_owned(),
            |end| {
                format!(
                    "the end of the input goes to line {}, {}",
                    spec.actions[end].line,
                    action(end)
                )
            },
        );
    };
    let text = quoted(&example.input[item.span]);
    match item.rule {
        Some(rule) if spec.rules[rule].branches.is_empty() => {
            let rule = &spec.rules[rule];
            format!("{text} is unmatched, and goes to line {}, {}", rule.line, action(rule.action))
        }
        Some(winner) => {
            let describe = |rule| {
                format!(
                    "{}, {}",
                    specs::describe_rule(loaded, rule),
                    action(spec.rules[rule].action)
                )
            };
            let start = automaton.start_after(mode, before);
            let state = automaton.dfa.walk(start, &example.input[..item.matched]);
            let mut verdict = format!("{text} goes to {}", describe(winner));
            let mut chain =
                automaton.candidates(state).skip_while(|it| it.rule != winner).peekable();
            while chain.next().is_some_and(|it| it.may_reject) {
                let next = chain
                    .peek()
                    .map_or("no other rule of this length".to_owned(), |it| describe(it.rule));
                _ = write!(verdict, "; if rejected, to {next}");
            }
            verdict
        }
        None if spec.is_filter() => format!("{UNMATCHED}, so {text} is copied"),
        None => format!("{UNMATCHED}, so {text} is an error"),
    }
}
