//! Runs a spec on the real scanning code, with no compiler and without its actions.

mod grammar;

use grammar::InMemory;
use lexgen_core::internal::compile::Automaton;
use lexgen_core::internal::runtime::error::{Error, ErrorKind};
use lexgen_core::internal::runtime::grammar::{Before, FAULT, SKIP, STOP, UNMATCHED};
use lexgen_core::internal::runtime::input::buffer::Buffer;
use lexgen_core::internal::runtime::input::window::{Arrived, Window};
use lexgen_core::internal::runtime::matcher::captures;
use lexgen_core::internal::runtime::scanner::next::NextMatch;
use lexgen_core::internal::runtime::scanner::scan::Scanner;
use lexgen_core::internal::spec::{Engine, ModeChange, ModeId, RuleId, Spec};
use lexgen_core::internal::tables::{Program, Wiring, captures::OwnedCaptureTable};
use std::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Modes {
    /// Begin in the initial mode, and make the changes that actions make unconditionally.
    Follow,
    /// Stay in this mode.
    Fixed(ModeId),
    /// Find only the first item in this mode, which may then be an empty one.
    First(ModeId),
}

pub struct Interpreter<'s> {
    spec: &'s Spec,
    modes: Modes,
    program: Program,
}

/// A match, or a character without one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    pub rule: Option<RuleId>,
    pub span: Range<usize>,
    /// The match's length with its trailing context.
    pub matched: usize,
    /// The mode in which it was sought.
    pub mode: ModeId,
    /// Why there is no rule, if not simply because none matches.
    pub fault: Option<ErrorKind>,
}

/// One scan of one stream.
pub trait Session {
    fn feed(&mut self, chunk: &[u8]);
    fn finish(&mut self);
    /// Returns the next item that is certain.
    fn next(&mut self) -> Option<Item>;
    /// Begins after this many of the bytes that were fed.
    fn pass_over(&mut self, length: usize);
    fn text(&self) -> &[u8];
    fn line_column(&self) -> (usize, usize);
}

impl<'s> Interpreter<'s> {
    /// With `skips`, matches whose action is empty are passed over, as a generated lexer does.
    pub fn new(spec: &'s Spec, automaton: &Automaton, modes: Modes, skips: bool) -> Self {
        Interpreter::on(spec.options.engine, spec, automaton, modes, skips)
    }

    /// Makes an interpreter that is quick to build and slower to run.
    pub fn for_short_inputs(spec: &'s Spec, automaton: &Automaton, modes: Modes) -> Self {
        Interpreter::on(Engine::Compact, spec, automaton, modes, false)
    }

    fn on(
        engine: Engine,
        spec: &'s Spec,
        automaton: &Automaton,
        modes: Modes,
        skips: bool,
    ) -> Self {
        let rules = 0..spec.rules.len();
        let is_inert = |rule| match modes {
            Modes::Follow => spec.effects(rule).mode_changes.is_empty(),
            Modes::Fixed(_) => true,
            Modes::First(_) => false,
        };
        let wiring = Wiring {
            engine,
            streams: true,
            rule_actions: rules
                .clone()
                .map(|rule| if skips && spec.effects(rule).is_empty() { SKIP } else { rule as u16 })
                .collect(),
            inert_rules: rules.map(is_inert).collect(),
            end_actions: vec![STOP; spec.modes.len()],
            max_empty_matches: 2 * spec.modes.len(),
            simple_count: 0,
            constant_count: 0,
            lookahead: Vec::new(),
        };
        Interpreter { spec, modes, program: Program::new(spec, automaton, wiring) }
    }

    /// Makes an interpreter for `first_item`.
    pub fn for_examples(spec: &'s Spec, automaton: &Automaton) -> Self {
        Interpreter::for_short_inputs(spec, automaton, Modes::First(0))
    }

    /// Finds the spans of an item's captures. Each assertion is taken to hold.
    pub fn captures(
        &self,
        automaton: &Automaton,
        input: &[u8],
        item: &Item,
    ) -> Vec<Option<Range<usize>>> {
        let action = item.rule.map(|rule| self.spec.rules[rule].action);
        let Some((action, plan)) =
            automaton.capture_plans.iter().find(|(id, _)| Some(*id) == action)
        else {
            return Vec::new();
        };
        let table = OwnedCaptureTable::new(plan);
        let assertions = (1 << table.view().assertions.len()) - 1;
        let mut matched =
            captures::Matched { start: item.span.start, end: item.span.end, assertions };
        let mut registers = vec![captures::UNSET; table.register_count];
        let mut spare = registers.clone();
        for &step in &table.steps {
            captures::take_step(step, input, &mut matched, &mut registers);
        }
        if !table.has_only_steps {
            captures::find_captures(&table.view(), input, matched, &mut registers, &mut spare);
        }
        let count =
            self.spec.actions[*action].captures.as_ref().map_or(0, |captures| captures.list.len());
        (0..count).map(|number| captures::span(&registers, number)).collect()
    }

    /// Tells whether the lexer guesses tokens from boundaries.
    pub fn makes_guesses(&self) -> bool {
        self.program.pieces.is_some()
    }

    pub fn session(&self) -> Box<dyn Session + '_> {
        self.session_in(match self.modes {
            Modes::Follow => 0,
            Modes::Fixed(mode) | Modes::First(mode) => mode,
        })
    }

    /// Returns all the items of one input.
    pub fn scan(&self, input: &[u8]) -> Vec<Item> {
        let mut session = self.session();
        session.feed(input);
        session.finish();
        std::iter::from_fn(|| session.next()).collect()
    }

    pub fn first_item(&mut self, mode: ModeId, at_line_start: bool, input: &[u8]) -> Option<Item> {
        let before = if at_line_start { Before::Nothing } else { Before::Text };
        self.first_item_after(mode, before, input)
    }

    pub fn first_item_after(&mut self, mode: ModeId, before: Before, input: &[u8]) -> Option<Item> {
        self.modes = Modes::First(mode);
        self.items_after(mode, before, input).next()
    }

    /// Returns all the items of an input that begins in this mode.
    pub fn scan_from(&self, mode: ModeId, at_line_start: bool, input: &[u8]) -> Vec<Item> {
        let before = if at_line_start { Before::Nothing } else { Before::Text };
        self.items_after(mode, before, input).collect()
    }

    fn items_after(
        &self,
        mode: ModeId,
        before: Before,
        input: &[u8],
    ) -> impl Iterator<Item = Item> {
        // A byte that is fed and passed over makes `^` see what `before` says.
        let prefix: &[u8] = match before {
            Before::Nothing => b"",
            Before::Text => b" ",
            Before::LineFeed => b"\n",
            Before::Return => b"\r",
        };
        let mut session = self.session_in(mode);
        session.feed(&[prefix, input].concat());
        session.finish();
        if !prefix.is_empty() || self.modes != Modes::Follow {
            session.pass_over(prefix.len());
        }
        std::iter::from_fn(move || session.next()).map(|item| Item {
            span: item.span.start - prefix.len()..item.span.end - prefix.len(),
            ..item
        })
    }

    fn session_in(&self, mode: ModeId) -> Box<dyn Session + '_> {
        let grammar = InMemory {
            tables: self.program.tables(),
            code: self.program.code.as_ref(),
            words: self.program.pieces.as_ref().map_or(&[], |pieces| &pieces.words),
            safe: !self.spec.options.uses_vectors(),
        };
        let mut scanner = Scanner::new(grammar);
        scanner.begin(mode as u16);
        let mut window = Window::open(&mut scanner);
        window.set_token_limit(usize::MAX);
        if self.spec.text {
            Box::new(Scan {
                interpreter: self,
                scanner,
                arrived: Arrived::<String>::default(),
                window,
            })
        } else {
            Box::new(Scan {
                interpreter: self,
                scanner,
                arrived: Arrived::<Vec<u8>>::default(),
                window,
            })
        }
    }
}

struct Scan<'i, B> {
    interpreter: &'i Interpreter<'i>,
    scanner: Scanner<InMemory<'i>>,
    arrived: Arrived<B>,
    window: Window,
}

impl<B: Buffer> Scan<'_, B> {
    fn follow(&mut self, rule: RuleId) {
        if self.interpreter.modes != Modes::Follow {
            return;
        }
        for change in &self.interpreter.spec.effects(rule).mode_changes {
            match *change {
                ModeChange::Begin(mode) => self.scanner.begin(mode as u16),
                ModeChange::Push(mode) => self.scanner.push(mode as u16),
                // The push may have been a conditional one, which is not followed.
                ModeChange::Pop if self.scanner.top().is_none() => {}
                ModeChange::Pop => self.scanner.pop(),
            }
        }
    }
}

impl<B: Buffer> Session for Scan<'_, B> {
    fn feed(&mut self, chunk: &[u8]) {
        self.window.feed(&mut self.arrived, &mut self.scanner, chunk);
    }

    fn finish(&mut self) {
        self.window.close(&mut self.arrived);
    }

    fn next(&mut self) -> Option<Item> {
        let mode = usize::from(self.scanner.cursor().mode());
        let failed = |error: Error| Item {
            rule: None,
            span: error.span(),
            matched: 0,
            mode,
            fault: Some(error.kind()),
        };
        loop {
            let input = self.window.view(&self.arrived).as_ref();
            let rule = match self.scanner.next(input) {
                SKIP => continue,
                STOP => match self.window.widen(&self.arrived, &mut self.scanner) {
                    Ok(true) => continue,
                    outcome => return outcome.err().map(failed),
                },
                FAULT => return Some(failed(self.scanner.take_error(FAULT, input))),
                UNMATCHED => None,
                rule => Some(usize::from(rule)),
            };
            let span = self.scanner.span();
            let has_context = |&rule: &RuleId| {
                self.interpreter.spec.rules[rule]
                    .branches
                    .iter()
                    .any(|branch| branch.context.is_some())
            };
            let rank = rule.filter(has_context).and_then(|_| self.scanner.rank(input));
            let matched = rank.map_or(span.len(), |rank| rank.length);
            if let Some(rule) = rule {
                self.follow(rule);
            }
            return Some(Item { rule, span, matched, mode, fault: None });
        }
    }

    fn pass_over(&mut self, length: usize) {
        if self.window.widen(&self.arrived, &mut self.scanner).is_ok() {
            self.scanner.pass_over(0..length);
        }
    }

    fn text(&self) -> &[u8] {
        &self.arrived.input().as_ref()[self.scanner.cursor().span()]
    }

    fn line_column(&self) -> (usize, usize) {
        self.scanner.line_column(self.arrived.input().as_ref())
    }
}
