//! Stands in for a generated lexer's constants and for the `direct` engine's code.

use crate::runtime::engines::engine::Match;
use crate::runtime::engines::runs_portable;
use crate::runtime::engines::serial::Scan;
use crate::runtime::engines::textbook::textbook;
use crate::runtime::grammar::{BAIL, Grammar, SKIP, Tables};
use crate::runtime::runs;
use crate::tables::direct::{Code, Jump, Place};

#[derive(Clone)]
pub struct InMemory<'p> {
    pub tables: Tables<'p>,
    /// Only for the `direct` engine.
    pub code: Option<&'p Code>,
    pub safe: bool,
}

impl Grammar for InMemory<'_> {
    fn tables(&self) -> &Tables<'_> {
        &self.tables
    }
}

/// How control leaves a piece of the `direct` engine's code.
enum Exit<'c> {
    Jump(&'c Jump),
    Stop(u16),
}

impl InMemory<'_> {
    /// Does what the emitted code for a place does.
    fn run<'c>(&self, place: &'c Place, input: &[u8], at: &mut usize) -> Exit<'c> {
        loop {
            let mut exit = self.choose(place, input, at);
            for join in &place.joins {
                if matches!(exit, Exit::Jump(&Jump::Forward(label)) if label == join.label) {
                    exit = self.run(join, input, at);
                }
            }
            if !matches!(exit, Exit::Jump(&Jump::Back(label)) if place.is_loop && label == place.label)
            {
                return exit;
            }
        }
    }

    fn choose<'c>(&self, place: &'c Place, input: &[u8], at: &mut usize) -> Exit<'c> {
        if input.get(*at).is_some_and(|&byte| place.run.contains(byte)) {
            let skip = if self.safe { runs_portable::skip } else { runs::skip };
            *at = skip(input, *at, &place.run.ranges(), true);
        }
        let Some(&byte) = input.get(*at) else { return Exit::Stop(BAIL) };
        let Some((_, jump)) = place.arms.iter().find(|arm| arm.0.contains(byte)) else {
            return Exit::Stop(place.verdict);
        };
        *at += 1;
        if let Jump::Into(inner) = jump { self.run(inner, input, at) } else { Exit::Jump(jump) }
    }
}

impl Scan for InMemory<'_> {
    fn scan(&self, input: &[u8], mode: u16, mut start: usize) -> Match {
        let Some(code) = self.code else { return textbook(&self.tables, input, mode, start) };
        let entry = |start| code.entries[self.tables.entry(mode, input, start)];
        let (mut at, mut root) = (start, entry(start));
        loop {
            match self.run(&code.roots[root], input, &mut at) {
                Exit::Stop(SKIP) => (start, root) = (at, entry(at)),
                Exit::Stop(action) => return Match { start, end: at, action },
                Exit::Jump(&Jump::Root(next)) => root = next,
                Exit::Jump(Jump::Bail) => return Match::bail(start),
                Exit::Jump(_) => unreachable!("a jump to a label that does not enclose it"),
            }
        }
    }
}
