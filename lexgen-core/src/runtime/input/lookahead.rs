//! Keeps an action from taking the end of what has arrived for the end of the stream.
//!
//! An action whose text shows that it reads ahead is held until the stream has ended. One that
//! passes the lexer to a helper is watched as it runs. If the helper needed more than had arrived,
//! the cursor and the state go back to before the action, which runs again later.
//!
//! A helper that calls `rest()` either checks its length and calls `wait_for_input`, or needs the
//! whole stream. To find out which, its first `rest()` is empty.

use super::super::actions::driver::{self, Emitted, Item, Lexer};
use super::super::actions::value::{Policy, Step};
use super::super::error::ErrorKind;
use super::super::grammar::Lookahead;
use super::super::scanner::tracking::{Conduct, Record};

/// A state that owns memory may be costly to clone. It is cloned for this many runs of an action,
/// and after that only if the action has read ahead.
const WATCHED_RUNS: u32 = 256;

/// `driver::run_actions` for a stream. `copy` clones the state, if that is possible.
#[inline(always)]
pub fn run_actions<'src, L: Lexer<'src, S, Q>, S, Q: Emitted<Item<T, P>>, T, P: Policy>(
    lexer: &mut L,
    action: u16,
    mut act: impl FnMut(&mut L, u16) -> Step<T, P>,
    copy: impl FnOnce(&S) -> Option<S>,
) -> Step<T, P> {
    let scanner = lexer.scanner();
    let lookahead = scanner.tables().actions.lookahead(action);
    let is_watched = scanner.is_open() && driver::is_match(scanner, action);
    let mut run = |lexer: &mut L| driver::run_actions(lexer, action, &mut act);
    if lookahead == Lookahead::None {
        return run(lexer);
    }
    let step = if is_watched {
        watch::<L, S, Q, T, P>(lexer, action, lookahead, &mut run, copy)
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

#[inline(never)]
fn watch<'src, L: Lexer<'src, S, Q>, S, Q: Emitted<Item<T, P>>, T, P: Policy>(
    lexer: &mut L,
    action: u16,
    lookahead: Lookahead,
    run: &mut dyn FnMut(&mut L) -> Step<T, P>,
    copy: impl FnOnce(&S) -> Option<S>,
) -> Step<T, P> {
    let record = *lexer.scanner().record(action);
    if lookahead == Lookahead::NeedsAll || record.needs_all {
        lexer.scanner().hold();
        return Ok(None);
    }
    let waits = record.waits || lookahead == Lookahead::Waits;
    let is_worth_a_copy = !core::mem::needs_drop::<S>()
        || record.runs < WATCHED_RUNS
        || record.looks_ahead
        || lookahead == Lookahead::Peeks;
    let state = if is_worth_a_copy { copy(lexer.state()) } else { None };
    let cursor = lexer.scanner().cursor().clone();

    // Another action may be under way, if it has called `peek`.
    let watched = Conduct { is_probed: !waits, ..Conduct::default() };
    let outer = lexer.scanner().replace_conduct(Some(watched));
    let step = run(lexer);
    let conduct = lexer.scanner().replace_conduct(outer).unwrap_or(watched);
    let was_probed = conduct.is_probed && conduct.took_rest;
    let record = Record {
        runs: record.runs.saturating_add(1),
        looks_ahead: record.looks_ahead || conduct.looked_ahead && !waits,
        needs_all: was_probed && !conduct.waited,
        waits: waits || conduct.waited,
    };
    *lexer.scanner().record(action) = record;
    if !conduct.is_void() || conduct.waited && !was_probed {
        return step;
    }

    let state = state.filter(|_| !conduct.wrote_output);
    let is_undone = state.is_some();
    if let Some(state) = state {
        *lexer.state() = state;
        *lexer.emitted() = Q::default();
        lexer.scanner().roll_back(cursor);
        lexer.scanner().hold();
    }
    if conduct.waited {
        // It was shown an empty `rest()`, and what has arrived may be enough.
        lexer.scanner().stop_waiting();
    } else if !is_undone {
        *lexer.emitted() = Q::default();
        lexer.scanner().fail(ErrorKind::InputNotArrived);
    }
    Ok(None)
}
