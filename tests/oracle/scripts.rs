//! Actions as lists of steps: their spelling as Rust, and a model that runs them on a whole text.

use super::model::{Lexer, MODES, Regex, Rule};
use fastrand::Rng;
use std::collections::{BTreeSet, VecDeque};
use std::fmt::Write;

/// One use of a lexer's methods. Each adds what it sees to the sum `n`, which becomes the token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Step {
    Begin,
    Push,
    Pop,
    Modes,
    Less,
    Switch,
    More,
    Advance,
    NextChar,
    Rest,
    CarefulRest,
    Peek,
    CloneNext,
    Backtrack,
    Reject,
    Emit,
    Count,
    LineStart,
    SetLine,
    Place,
    Mark,
    Error,
    Terminate,
}

/// How an action reaches the lexer. The generator can see only a direct call for what it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Call {
    Direct,
    Alias,
    Helper,
}

impl Call {
    pub const ALL: [Call; 3] = [Call::Direct, Call::Alias, Call::Helper];
}

impl Step {
    #[rustfmt::skip]
    #[allow(clippy::enum_glob_use)]
    pub const ALL: [Step; 23] = {
        use Step::*;
        [
            Begin, Push, Pop, Modes, Less, Switch, More, Advance, NextChar, Rest, CarefulRest, Peek, CloneNext,
            Backtrack, Reject, Emit, Count, LineStart, SetLine, Place, Mark, Error, Terminate,
        ]
    };

    fn reads_ahead(self) -> bool {
        (Step::Advance..=Step::Backtrack).contains(&self)
    }

    fn gives_up_the_match(self) -> bool {
        matches!(self, Step::Switch | Step::Reject)
    }

    /// Spells the step as statements on the lexer `L`. Their value tells whether the action returns.
    fn code(self) -> &'static str {
        match self {
            Step::Begin => "L.begin(LexerMode::B); false",
            Step::Push => "L.push(LexerMode::C); false",
            Step::Pop => "L.pop(); false",
            Step::Modes => "n += L.mode() as u32 + L.top().map_or(7, |it| it as u32); false",
            Step::Less => {
                "if L.text().len() > 3 && L.text().ends_with(['a', 'b']) { L.less(L.text().len() - 1) } false"
            }
            Step::Switch => {
                "if L.mode() != LexerMode::C && L.text() == \"a\" { L.less(0); L.begin(LexerMode::C); true } else { false }"
            }
            Step::More => "L.more(); false",
            Step::Advance => "L.advance(1); false",
            Step::NextChar => "n += L.next_char().map_or(0, u32::from); false",
            Step::Rest => "n += L.rest().find('(').map_or(0, |at| at as u32 % 3); false",
            Step::CarefulRest => {
                "n += u32::from(L.rest().starts_with(\"ab\")); L.rest().len() < 2 && L.wait_for_input()"
            }
            Step::Peek => {
                "if L.state.1 == 0 { L.state.1 = 1; n += L.peek().map_or(1, |it| it.unwrap_or(2)); L.state.1 = 0; } false"
            }
            Step::CloneNext => {
                "if L.state.1 == 0 { let mut c = L.clone(); c.state.1 = 1; n += c.next().map_or(1, |it| it.unwrap_or(2)); } false"
            }
            Step::Backtrack => {
                "if L.state.1 == 0 { let c = L.checkpoint(); L.state.1 = 1; n += L.nth(1).map_or(1, |it| it.unwrap_or(2)); L.restore(&c); } false"
            }
            Step::Reject => {
                "if (n as usize + L.text().len()) % 2 == 1 { L.reject(); true } else { false }"
            }
            Step::Emit => "L.emit(n); false",
            Step::Count => "L.state.0 = (L.state.0 + 1) % 3; n += L.state.0; false",
            Step::LineStart => {
                "n += u32::from(L.at_line_start()); L.set_line_start(n % 2 == 0); false"
            }
            Step::SetLine => "L.set_line(50); false",
            Step::Place => "n += (L.line_column().0 * 7 + L.line_column().1) as u32; false",
            Step::Mark => {
                "match L.take_mark() { Some(at) => n += (L.span().end - at) as u32, None => L.mark() } false"
            }
            Step::Error => "if L.text().len() == 2 { n = u32::MAX / 2; } false",
            Step::Terminate => {
                "if L.text().len() > 2 && L.span().len() + n as usize == 9 { L.terminate() } false"
            }
        }
    }
}

type Script = Vec<(Step, Call)>;

pub struct Spec {
    lexer: Lexer,
    /// A rule without one is skipped.
    scripts: Vec<Option<Script>>,
    pre_action: Option<Script>,
    end_action: Script,
}

fn random_script(rng: &mut Rng, most: usize, allows: impl Fn(Step) -> bool) -> Script {
    let steps =
        std::iter::repeat_with(|| (rng.choice(Step::ALL).unwrap(), rng.choice(Call::ALL).unwrap()));
    let mut script: Script = steps.filter(|&(step, _)| allows(step)).take(most).collect();
    script.truncate(rng.usize(1..=most));
    // An action that waits by itself does so first, and answers for all that it reads.
    if let Some(&careful) = script.iter().find(|(step, _)| *step == Step::CarefulRest) {
        script.retain(|(step, _)| !step.reads_ahead());
        script.insert(0, careful);
    }
    // Only the match as it was found is given back or rejected.
    if let Some(at) = script.iter().position(|(step, _)| step.gives_up_the_match()) {
        let harmless = [
            Step::Peek,
            Step::CloneNext,
            Step::Backtrack,
            Step::Rest,
            Step::CarefulRest,
            Step::Count,
        ];
        let later = script.split_off(at);
        script.retain(|(step, _)| harmless.contains(step));
        script.push(later[0]);
        script.extend(later.iter().filter(|(step, _)| !step.gives_up_the_match()));
    }
    script
}

impl Spec {
    pub fn random(rng: &mut Rng) -> Spec {
        let [a, b, blank, open] = ['a', 'b', ' ', '('].map(Regex::character);
        let word = Regex::Class(vec!['a', 'b', 'é'], false).repeat(1, None);
        let any = Regex::Class(vec!['?'], true);
        let rules = vec![
            Rule { at_line_start: true, ..Rule::token(a.clone()) },
            Rule::token(Regex::Concat(vec![a.clone(), b.clone().repeat(0, None)])),
            Rule { context: Some(open.clone()), ..Rule::token(word.clone()) },
            Rule::token(Regex::Concat(vec![b, blank.clone(), a])),
            Rule::token(word),
            Rule::token(open),
            Rule::token(blank.repeat(1, None)),
            Rule::token(any),
        ];
        // One rule in eight is left out of the first mode.
        let in_modes = |rule| {
            let modes = if rng.usize(..8) == 7 { vec![1, 2] } else { vec![0, 1, 2] };
            Rule { modes, ..rule }
        };
        let lexer = Lexer { text: true, rules: rules.into_iter().map(in_modes).collect() };
        // What a pre-action has done stays done when the rule's action waits or rejects.
        let has_pre_action = rng.u8(..3) == 0;
        let repeatable = [
            Step::Peek,
            Step::CloneNext,
            Step::Backtrack,
            Step::Rest,
            Step::Reject,
            Step::Count,
            Step::Less,
            Step::Place,
        ];
        let pre_action =
            has_pre_action.then(|| random_script(rng, 2, |step| repeatable.contains(&step)));
        let allows = |step| !has_pre_action || !matches!(step, Step::CarefulRest | Step::Switch);
        let scripts =
            (0..8).map(|_| (rng.u8(..6) > 0).then(|| random_script(rng, 3, allows))).collect();
        let end_action =
            random_script(rng, 2, |step| ![Step::Reject, Step::Switch, Step::Less].contains(&step));
        Spec { lexer, scripts, pre_action, end_action }
    }

    pub fn input(rng: &mut Rng, length: usize) -> String {
        let pieces = ["a", "a", "b", "ab", "abb", "é", " ", " ", "b a", "(", "\n", "?"];
        (0..length).map(|_| rng.choice(pieces).unwrap()).collect()
    }

    pub fn to_lex(&self, engine: &str) -> String {
        let statements = |script: &Script| {
            let statement = |&(step, call): &(Step, Call)| match call {
                Call::Direct => {
                    format!("if {{ {} }} {{ return; }} ", step.code().replace("L.", "lex."))
                }
                Call::Alias => format!(
                    "if {{ let [it] = [&mut *lex]; {} }} {{ return; }} ",
                    step.code().replace("L.", "it.")
                ),
                Call::Helper => format!("if step{step:?}(lex, &mut n) {{ return; }} "),
            };
            script.iter().map(statement).collect::<String>()
        };
        let action = |number: usize, script: &Script| {
            format!(
                "let mut n = {number}_u32; {}if n >= u32::MAX / 2 {{ return lex.error(0); }} n % 1000",
                statements(script)
            )
        };
        let options =
            "unicode token=u32 state=\"(u32, u8)\" stream incremental emit reject parallel";
        let mut text = format!("%option {options} {engine}\n%x B C\n");
        if let Some(script) = &self.pre_action {
            writeln!(text, "%option pre-action=\"let mut n = 0_u32; {}\"", statements(script))
                .unwrap();
        }
        text += "%%\n";
        for (number, (rule, script)) in self.lexer.rules.iter().zip(&self.scripts).enumerate() {
            let action = script.as_ref().map_or(";".to_owned(), |script| action(number, script));
            writeln!(text, "{} {action}", rule.pattern()).unwrap();
        }
        text + &format!("<{}><<EOF>> {}\n", MODES[1..].join(","), action(99, &self.end_action))
    }

    /// Spells the functions that actions call, which stand outside the spec.
    pub fn helpers() -> String {
        let helper = |step: Step| {
            let code = step.code().replace("L.", "lex.");
            format!(
                "fn step{step:?}(lex: &mut Lexer, sum: &mut u32) -> bool {{ let mut n = *sum; let stop = {{ {code} }}; *sum = n; stop }}\n"
            )
        };
        Step::ALL.map(helper).concat()
    }

    /// Gives each item as its token or its error's kind, with its span, and notes which steps ran.
    pub fn lex(&self, input: &str, steps_run: &mut BTreeSet<(Step, Call)>) -> Vec<String> {
        let characters: Vec<char> = input.chars().collect();
        let mut model =
            Model { spec: self, input, characters: &characters, now: State::default(), steps_run };
        let show = |model: &mut Model<'_>| {
            let item = model.next()?.map_or_else(str::to_owned, |token| token.to_string());
            Some(format!("{item}@{:?}", model.now.start..model.now.end))
        };
        std::iter::from_fn(|| show(&mut model)).collect()
    }
}

type Item = Result<u32, &'static str>;

/// Everything that a checkpoint saves.
#[derive(Clone, Default)]
struct State {
    start: usize,
    end: usize,
    mode: usize,
    stack: Vec<usize>,
    keeps_text: bool,
    line_start: Option<bool>,
    line_shift: usize,
    marks: Vec<usize>,
    fault: Option<&'static str>,
    is_finished: bool,
    emitted: VecDeque<Item>,
    count: u32,
    is_looking_ahead: bool,
    /// The current match starts here. After `more`, the token starts earlier.
    from: usize,
    /// A rejection takes the next of these. Each is a match's end and its rule.
    matches: VecDeque<(usize, usize)>,
    is_rejected: bool,
}

struct Model<'m> {
    spec: &'m Spec,
    input: &'m str,
    characters: &'m [char],
    now: State,
    steps_run: &'m mut BTreeSet<(Step, Call)>,
}

impl Model<'_> {
    fn next(&mut self) -> Option<Item> {
        loop {
            if let Some(item) = self.now.emitted.pop_front() {
                return Some(item);
            }
            if let Some(fault) = self.now.fault.take() {
                return Some(Err(fault));
            }
            if self.now.is_finished {
                return None;
            }
            if let Some(item) = self.scan() {
                self.now.emitted.push_back(item);
            }
        }
    }

    fn at_line_start(&self) -> bool {
        self.now
            .line_start
            .unwrap_or(self.now.end == 0 || self.input[..self.now.end].ends_with('\n'))
    }

    /// Takes one match and runs its actions, which may or may not give an item.
    fn scan(&mut self) -> Option<Item> {
        let spec = self.spec;
        if !std::mem::take(&mut self.now.is_rejected) {
            self.now.from = self.now.end;
            if !self.now.keeps_text {
                self.now.start = self.now.end;
            }
            if self.now.end == self.input.len() {
                self.now.is_finished = true;
                // The first mode has no end action.
                return if self.now.mode == 0 { None } else { self.act(99, &spec.end_action) };
            }
            let at = self.input[..self.now.end].chars().count();
            let offset = |end: usize| {
                self.characters[at..end].iter().copied().map(char::len_utf8).sum::<usize>()
            };
            let found =
                spec.lexer.candidates(self.now.mode, self.at_line_start(), self.characters, at);
            self.now.matches =
                found.iter().map(|it| (self.now.from + offset(it.head_end), it.rule)).collect();
        }
        self.now.keeps_text = false;
        self.now.line_start = None;
        let Some((end, rule)) = self.now.matches.pop_front() else {
            self.now.end = self.now.from + self.input[self.now.from..].chars().next()?.len_utf8();
            return Some(Err("Unmatched"));
        };
        self.now.end = end;
        if let Some(script) = &spec.pre_action {
            self.run(0, script);
        }
        if self.now.is_rejected {
            return None;
        }
        self.act(rule as u32, spec.scripts[rule].as_ref()?)
    }

    fn act(&mut self, number: u32, script: &Script) -> Option<Item> {
        self.run(number, script)
            .map(|n| if n >= u32::MAX / 2 { Err("Custom") } else { Ok(n % 1000) })
    }

    fn run(&mut self, mut n: u32, script: &Script) -> Option<u32> {
        for &(step, call) in script {
            self.steps_run.insert((step, call));
            n = self.step(step, n)?;
        }
        Some(n)
    }

    /// Gives, as a number, the item that comes after `skipped` others.
    fn look_ahead(&mut self, skipped: usize) -> u32 {
        if self.now.is_looking_ahead {
            return 0;
        }
        let saved = self.now.clone();
        self.now.is_looking_ahead = true;
        let item = std::iter::from_fn(|| self.next()).nth(skipped);
        self.now = saved;
        item.map_or(1, |item| item.unwrap_or(2))
    }

    /// Runs one step. Gives the new sum, unless the action returns.
    fn step(&mut self, step: Step, n: u32) -> Option<u32> {
        let input = self.input;
        let at_line_start = self.at_line_start();
        let text = &input[self.now.start..self.now.end];
        let rest = &input[self.now.end..];
        let line_at = |at: usize| input[..at].matches('\n').count() + 1;
        let now = &mut self.now;
        match step {
            Step::Begin => now.mode = 1,
            Step::Push => now.stack.push(std::mem::replace(&mut now.mode, 2)),
            Step::Pop if now.stack.is_empty() => now.fault = Some("EmptyStack"),
            Step::Pop => now.mode = now.stack.pop()?,
            Step::Modes => return Some(n + (now.mode + now.stack.last().unwrap_or(&7)) as u32),
            Step::Less if text.len() > 3 && text.ends_with(['a', 'b']) => now.end -= 1,
            Step::Switch if now.mode != 2 && text == "a" => {
                now.end = now.start;
                now.mode = 2;
                return None;
            }
            Step::More => now.keeps_text = true,
            Step::Advance if !rest.is_empty() && rest.is_char_boundary(1) => now.end += 1,
            Step::Advance => now.fault = Some("BadOffset"),
            Step::NextChar => {
                now.end += rest.chars().next().map_or(0, char::len_utf8);
                return Some(n + rest.chars().next().map_or(0, u32::from));
            }
            Step::Rest => return Some(n + rest.find('(').map_or(0, |at| at as u32 % 3)),
            Step::CarefulRest => return Some(n + u32::from(rest.starts_with("ab"))),
            Step::Peek | Step::CloneNext => return Some(n + self.look_ahead(0)),
            Step::Backtrack => return Some(n + self.look_ahead(1)),
            Step::Reject if (n as usize + text.len()) % 2 == 1 => {
                now.end = now.from;
                now.is_rejected = true;
                return None;
            }
            Step::Emit => now.emitted.push_back(Ok(n)),
            Step::Count => {
                now.count = (now.count + 1) % 3;
                return Some(n + now.count);
            }
            Step::LineStart => {
                let n = n + u32::from(at_line_start);
                now.line_start = Some(n.is_multiple_of(2));
                return Some(n);
            }
            Step::SetLine => now.line_shift = 50_usize.wrapping_sub(line_at(now.end)),
            Step::Place => {
                let column = input[..now.start].rsplit('\n').next()?.chars().count() + 1;
                return Some(
                    n + (line_at(now.start).wrapping_add(now.line_shift) * 7 + column) as u32,
                );
            }
            Step::Mark => match now.marks.pop() {
                Some(at) => return Some(n + (now.end - at) as u32),
                None => now.marks.push(now.start),
            },
            Step::Error if text.len() == 2 => return Some(u32::MAX / 2),
            Step::Terminate => now.is_finished |= text.len() > 2 && text.len() + n as usize == 9,
            Step::Less | Step::Switch | Step::Reject | Step::Error => {}
        }
        Some(n)
    }
}
