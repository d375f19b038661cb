//! Keeps an action from taking the end of what has arrived for the end of the stream.
//!
//! An action whose text shows that it reads ahead is held until the stream has ended. One that
//! calls `peek`, or passes the lexer to a helper, is watched as it runs. If it needed more than had
//! arrived, the cursor and the state go back to before the action, which runs again later.
//!
//! # The probe
//!
//! `rest()` gives a plain slice, so we cannot see how much of it a helper reads. A helper that
//! returns without calling `wait_for_input` may have found enough, or may have taken the slice for
//! all that follows. To accept its token would be wrong in the second case, and to hold it until
//! the end would stall a socket in the first. So an action's first `rest()` is empty, which is
//! never enough. If the helper then waits, it is trusted from then on. If not, it needs the whole
//! stream. Either way that run is undone.
//!
//! # The count of runs
//!
//! To undo a run takes a clone of the state from before it. Most helpers never read ahead, and a
//! state may grow with the input, as a symbol table does. A clone for every run would then take
//! quadratic time, while with none no run could be undone. So a state that owns memory is cloned
//! for an action's first `CLONED_RUNS` runs, and after those only if the action has read ahead.

use super::super::actions::driver::{self, Emitted, Item, Lexer, SavedInput};
use super::super::actions::value::{Policy, Step};
use super::super::error::ErrorKind;
use super::super::grammar::Lookahead;
use super::super::scanner::tracking::{ActionProfile, Observations};

const CLONED_RUNS: u32 = 256;

/// Does what `driver::run_actions` does, in a stream. `clone_state` gives `None` if the state is
/// not `Clone`.
#[inline(always)]
pub fn run_actions<'src, L: Lexer<'src, S, Q>, S, Q: Emitted<Item<T, P>>, T, P: Policy>(
    lexer: &mut L,
    action: u16,
    mut act: impl FnMut(&mut L, u16) -> Step<T, P>,
    clone_state: impl FnOnce(&S) -> Option<S>,
) -> Step<T, P> {
    let scanner = lexer.scanner();
    let lookahead = scanner.tables().actions.lookahead(action);
    let is_watched = scanner.is_open() && driver::is_match(scanner, action);
    let mut run = |lexer: &mut L| driver::run_actions(lexer, action, &mut act);
    if lookahead == Lookahead::None {
        return run(lexer);
    }
    let step = if is_watched {
        watch::<L, S, Q, T, P>(lexer, action, lookahead, &mut run, clone_state)
    } else {
        run(lexer)
    };
    if !lexer.scanner().take_lacked_source() {
        return step;
    }
    *lexer.emitted() = Q::default();
    let cause = "a helper asked for `source()`, which a stream keeps only if an action names it";
    lexer.scanner().abort(ErrorKind::InputNotArrived, &cause);
    Ok(None)
}

/// Runs an action while more input may come, and undoes the run if it came too early.
#[inline(never)]
fn watch<'src, L: Lexer<'src, S, Q>, S, Q: Emitted<Item<T, P>>, T, P: Policy>(
    lexer: &mut L,
    action: u16,
    lookahead: Lookahead,
    run: &mut dyn FnMut(&mut L) -> Step<T, P>,
    clone_state: impl FnOnce(&S) -> Option<S>,
) -> Step<T, P> {
    let profile = *lexer.scanner().profile(action);
    if lookahead == Lookahead::NeedsAll || profile.needs_all {
        lexer.scanner().hold();
        return Ok(None);
    }

    // Save what it takes to undo the run.
    let is_worth_a_clone = !core::mem::needs_drop::<S>()
        || profile.runs < CLONED_RUNS
        || profile.looks_ahead
        || lookahead == Lookahead::Peeks;
    let saved_state = if is_worth_a_clone { clone_state(lexer.state()) } else { None };
    let saved_cursor = lexer.scanner().cursor().clone();
    let saved_input = SavedInput::of(lexer);

    // Run the action. Another one is still being watched if that has called `peek`.
    let is_known_to_wait = profile.waits || lookahead == Lookahead::Waits;
    let initial = Observations { hides_rest: !is_known_to_wait, ..Observations::default() };
    let record = lexer.scanner().lend_record();
    let outer = record.replace(Some(initial));
    let step = run(lexer);
    let mut observations = record.replace(outer).unwrap_or(initial);

    // A new lexer stays unless the run came too early. Under another action, which could no longer
    // be watched, it must wait for the end of the stream.
    if lexer.scanner().is_replacement() {
        if outer.is_some() {
            observations.met_end = true;
        }
        if !observations.lacked_input() {
            return step;
        }
        saved_input.restore(lexer);
        lexer.scanner().roll_back(saved_cursor.clone());
    }
    lexer.scanner().return_record(record);

    // Remember what the run has shown.
    let was_probed = observations.saw_empty_rest();
    *lexer.scanner().profile(action) = ActionProfile {
        runs: profile.runs.saturating_add(1),
        looks_ahead: profile.looks_ahead || (observations.looked_ahead && !is_known_to_wait),
        needs_all: was_probed && !observations.waited,
        waits: is_known_to_wait || observations.waited,
    };

    // The run stands if it had its input, or if it saw the true input and undid the match itself.
    if !observations.lacked_input() || (observations.waited && !was_probed) {
        return step;
    }

    let is_undone = match saved_state {
        Some(state) if !observations.wrote_output => {
            *lexer.state() = state;
            *lexer.emitted() = Q::default();
            lexer.scanner().roll_back(saved_cursor);
            lexer.scanner().hold();
            true
        }
        _ => false,
    };
    if observations.waited {
        // The action waited because of the probe, and what has arrived may be enough.
        lexer.scanner().stop_waiting();
    } else if !is_undone {
        *lexer.emitted() = Q::default();
        lexer.scanner().fail(ErrorKind::InputNotArrived);
    }
    Ok(None)
}
