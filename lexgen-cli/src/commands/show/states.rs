//! Shows the states of the NFA or of a DFA.

use super::{Arguments, Selection, ShowFormat};
use crate::analysis::views::{Picture, Stage};
use crate::drawing::{self, Detail};
use crate::formats;
use crate::terminal::{Failure, Fallible};
use lexgen_core::internal::spec::ModeId;

const MAX_STATES_DRAWN: usize = 150;
const MAX_STATES_LISTED: usize = 2000;

pub fn render(arguments: &Arguments, selection: &Selection, stage: Stage) -> Fallible<String> {
    let loaded = &selection.loaded;
    let spec = &loaded.spec;
    let has_rules = |mode: &ModeId| spec.rules.iter().any(|rule| rule.modes.contains(mode));
    let modes = match selection.mode {
        Some(mode) => vec![mode],
        None => (0..spec.modes.len()).filter(has_rules).collect(),
    };
    let picture = Picture::new(spec, &selection.automaton, stage, &modes);

    let count = picture.states.len();
    let limit = match arguments.format {
        ShowFormat::Dot | ShowFormat::Svg => MAX_STATES_DRAWN,
        ShowFormat::Json => usize::MAX,
        _ => MAX_STATES_LISTED,
    };
    if count > limit && !arguments.force {
        return Err(Failure::usage(format!(
            "this automaton has {count} states, too many to read; narrow it with --mode NAME or \
            --rule LINE, see its sizes with --stats, or print it anyway with --force"
        )));
    }
    let draw = |detail| drawing::of_states(loaded, &picture, detail, 0..count, &|_, _| true);
    Ok(match arguments.format {
        ShowFormat::Dot => draw(Detail::Full).to_dot("lexer"),
        ShowFormat::Svg => draw(Detail::Brief).to_svg_file(),
        ShowFormat::Json => formats::states::json(loaded, &picture),
        _ => formats::states::table(loaded, &picture),
    })
}
