//! Stands in for a generated lexer's constants and for its direct code.

use lexgen_core::internal::runtime::engines::engine::{Match, Scan};
use lexgen_core::internal::runtime::engines::textbook::textbook;
use lexgen_core::internal::runtime::engines::{keywords, runs_portable};
use lexgen_core::internal::runtime::grammar::{Grammar, SKIP, Tables, UNMATCHED};
use lexgen_core::internal::runtime::simd::runs;
use lexgen_core::internal::tables::direct::{Code, Jump, StateCode, Verdict};
use lexgen_core::internal::tables::keywords::KeywordTable;

#[derive(Clone)]
pub struct InMemory<'p> {
    pub tables: Tables<'p>,
    pub code: Option<&'p Code>,
    pub words: &'p [KeywordTable],
    pub safe: bool,
}

impl Grammar for InMemory<'_> {
    fn tables(&self) -> &Tables<'_> {
        &self.tables
    }
}

/// How control leaves a piece of direct code.
enum Exit<'c> {
    Jump(&'c Jump),
    Stop(Match),
}

/// The variables of direct code, within one token.
struct Run<'r> {
    grammar: &'r InMemory<'r>,
    code: &'r Code,
    input: &'r [u8],
    start: usize,
    at: usize,
    /// The end and the action of the last match, to back up to.
    last: (usize, u16),
}

impl<'r> Run<'r> {
    /// Does what the emitted code for a place does.
    fn place(&mut self, place: &'r StateCode) -> Exit<'r> {
        loop {
            let mut exit = self.choose(place);
            for join in &place.joins {
                if matches!(exit, Exit::Jump(&Jump::Forward(label)) if label == join.label) {
                    exit = self.place(join);
                }
            }
            if !matches!(exit, Exit::Jump(&Jump::Back(label)) if place.is_loop && label == place.label)
            {
                return exit;
            }
        }
    }

    /// Skips the place's run of bytes, and then takes the arm for the next byte or ends the match.
    fn choose(&mut self, place: &'r StateCode) -> Exit<'r> {
        let Run { input, start, .. } = *self;
        let skip = if self.grammar.safe { runs_portable::skip } else { runs::skip };
        if let Some(stops) = place.stops.map(|stops| stops.ranges()) {
            let to_stop = |at| skip(input, at, &stops, false);
            self.at =
                runs_portable::skip_quiet(input, self.at, to_stop, |byte| place.run.contains(byte));
        } else if input.get(self.at).is_some_and(|&byte| place.run.contains(byte)) {
            self.at = skip(input, self.at, &place.run.ranges(), true);
        }
        let Some(&byte) = input.get(self.at) else { return Exit::Stop(Match::bail(start)) };
        let action = match place.verdict {
            Verdict::Unfinished => None,
            Verdict::Action(action) => Some(action),
            Verdict::Word(table) => {
                Some(keywords::action(&self.code.keywords[table].view(), input, start, self.at))
            }
        };
        let Some((_, jump)) = place.arms.iter().find(|(bytes, _)| bytes.contains(byte)) else {
            return Exit::Stop(match action {
                Some(action) => Match { start, end: self.at, action },
                None => Match::backed_up(&self.grammar.tables, start, self.at, self.last),
            });
        };
        match action {
            Some(action) if place.may_back_up => self.last = (self.at, action),
            _ => {}
        }
        self.at += 1;
        if let Jump::Into(inner) = jump { self.place(inner) } else { Exit::Jump(jump) }
    }
}

impl Scan for InMemory<'_> {
    fn word_action(&self, table: u16, bytes: u128, length: usize) -> u16 {
        keywords::look_up(&self.words[usize::from(table)].view(), bytes, length)
    }

    fn scan(&self, input: &[u8], mode: u16, start: usize) -> Match {
        let Some(code) = self.code else { return textbook(&self.tables, input, mode, start) };
        let entry = |start| code.entries[self.tables.entry(mode, input, start)];
        let begin =
            |start| Run { grammar: self, code, input, start, at: start, last: (start, UNMATCHED) };
        let mut run = begin(start);
        let mut root = entry(start);
        loop {
            match run.place(&code.roots[root]) {
                Exit::Stop(Match { end, action: SKIP, .. }) => {
                    run = begin(end);
                    root = entry(end);
                }
                Exit::Stop(found) => return found,
                Exit::Jump(&Jump::Root(next)) => root = next,
                Exit::Jump(Jump::Bail) => return Match::unfinished(run.start),
                Exit::Jump(_) => unreachable!("a jump to a label that does not enclose it"),
            }
        }
    }
}
