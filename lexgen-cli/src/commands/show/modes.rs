//! Shows the modes and their stack, for `--stage pda`.

use super::{Arguments, NormalForm, Selection, ShowFormat};
use crate::analysis::modes::ModeGraph;
use crate::drawing::{self, Drawing};
use crate::terminal::{Failure, Fallible};
use crate::{formats, pushdown};
use lexgen_core::internal::load::Loaded;
use lexgen_core::internal::spec::ModeId;
use std::collections::BTreeSet;

const MAX_ARROWS_DRAWN: usize = 200;

pub fn render(arguments: &Arguments, selection: &Selection) -> Fallible<String> {
    let loaded = &selection.loaded;
    let graph = ModeGraph::new(&loaded.spec, &selection.automaton);

    // Keep the transitions of the selected rule, and those into or out of the selected mode.
    let mut transitions = graph.transitions();
    let mut modes: BTreeSet<ModeId> = BTreeSet::new();
    if arguments.rule.is_some() {
        transitions.retain(|transition| selection.rules.contains(&transition.rule));
    }
    if let Some(mode) = selection.mode {
        transitions.retain(|transition| transition.from == mode || transition.to.contains(&mode));
        modes.insert(mode);
    }
    let is_narrowed = selection.mode.is_some() || arguments.rule.is_some();
    if is_narrowed {
        for transition in &transitions {
            modes.insert(transition.from);
            modes.extend(&transition.to);
        }
    } else {
        modes.extend(0..loaded.spec.modes.len());
    }

    let draw = || check_size(drawing::of_modes(loaded, &modes, &transitions), arguments.force);
    match arguments.format {
        ShowFormat::Table => Ok(formats::modes::table(loaded, &modes, &transitions)),
        ShowFormat::Json => Ok(formats::modes::json(&loaded.spec, &graph, &modes, &transitions)),
        ShowFormat::Dot => Ok(draw()?.to_dot("modes")),
        ShowFormat::Svg => Ok(draw()?.to_svg_file()),
        ShowFormat::Regex => {
            Err(Failure::usage("a regex cannot describe a stack; use --format grammar"))
        }
        ShowFormat::Grammar if is_narrowed => Err(Failure::usage(
            "the grammar is of the whole lexer, so it takes no --mode or --rule",
        )),
        ShowFormat::Grammar => grammar(loaded, &graph, arguments.normal_form),
    }
}

fn check_size(drawing: Drawing, is_forced: bool) -> Fallible<Drawing> {
    let count = drawing.arrow_count();
    if count > MAX_ARROWS_DRAWN && !is_forced {
        return Err(Failure::usage(format!(
            "this picture has {count} arrows, too many to read; \
            narrow it with --mode NAME, or print it anyway with --force"
        )));
    }
    Ok(drawing)
}

fn grammar(loaded: &Loaded, graph: &ModeGraph<'_>, form: Option<NormalForm>) -> Fallible<String> {
    let grammar = graph.grammar().and_then(|plain| match form {
        None => Ok(plain),
        Some(NormalForm::Chomsky) => pushdown::chomsky_form(&plain),
        Some(NormalForm::Greibach) => pushdown::greibach_form(&plain),
    });
    let grammar = grammar.map_err(|_| Failure::usage(formats::grammar::too_large()))?;
    Ok(formats::grammar::context_free(loaded, graph, &grammar))
}
