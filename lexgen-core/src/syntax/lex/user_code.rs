//! Checks the file's code, reads its effects, and puts both into the spec.

use super::joined::Joined;
use super::{Reading, captures, language, printing};
use crate::diagnostic::{Diagnostic, Span};
use crate::lint::Lint;
use crate::source::Source;
use crate::spec::{Action, Budget, Effects, Spec, Tree};
use crate::syntax::code::rust::text_as_str::TextAsStr;
use crate::syntax::code::{self, Language, ModeNames, Token, c, rust};
use std::collections::HashSet;
use std::mem;
use syn::Stmt;

/// Something for each of the three sections of code outside the actions.
pub(super) struct Sections<T> {
    /// The section before the first `%%`.
    pub before: T,
    /// The section before the first rule.
    pub locals: T,
    /// The section after the second `%%`.
    pub after: T,
}

impl<T> Sections<T> {
    fn all(&self) -> [&T; 3] {
        [&self.before, &self.locals, &self.after]
    }
}

pub(super) fn attach(source: &Source, reading: &mut Reading) {
    let declared = &reading.declared;
    let sections = Sections {
        before: Joined::new(source, &[&declared.top[..], &declared.before].concat()),
        locals: Joined::new(source, &declared.locals),
        after: Joined::new(source, &declared.after),
    };
    let has_locals = !sections.locals.code_tokens(reading.language).is_empty();

    let spec = &mut reading.spec;
    spec.code.top.clone_from(&declared.top);
    spec.code.before.clone_from(&declared.before);
    spec.code.after = declared.after.first().copied().unwrap_or_default();
    if has_locals {
        spec.code.locals.clone_from(&declared.locals);
    }
    for action in spec.actions.iter_mut().chain(&mut spec.pre_action) {
        source.text[action.span.range()].trim_end().clone_into(&mut action.text);
        action.line = source.line_of(action.span.start);
    }

    match reading.language {
        Language::C => read_c(source, spec, &sections),
        Language::Rust => read_rust(source, reading, &sections),
    }

    let spec = &mut reading.spec;
    let functions = &spec.code.functions;
    let budget = Budget::default();
    for action in spec.actions.iter_mut().chain(&mut spec.pre_action) {
        let effects = &mut action.effects;
        effects.helpers_methods = functions.methods_reached_from(&effects.tree);
        // A match without an action is skipped in a built lexer, so nothing may be expected of it.
        if !effects.is_empty() || reading.language == Language::C {
            functions.inline_into(effects, &budget);
        }
    }

    if has_locals {
        // Local variables and macros are state that no mention of `lex` gives away.
        for action in spec.actions.iter_mut().chain(&mut spec.pre_action) {
            action.effects.uses_helpers |= !action.effects.is_empty();
            action.effects.is_simple_value = false;
        }
    }
}

fn read_c(source: &Source, spec: &mut Spec, sections: &Sections<Joined>) {
    let modes = ModeNames::new(&spec.modes);
    let helpers = sections.all().map(|section| section.all_tokens(Language::C)).concat();
    let locals = sections.locals.all_tokens(Language::C);
    let texts: Vec<Joined> = spec
        .actions
        .iter()
        .chain(&spec.pre_action)
        .map(|action| Joined::new(source, &[action.span]))
        .collect();
    let actions: Vec<Vec<Token<'_>>> =
        texts.iter().map(|text| text.all_tokens(Language::C)).collect();
    let file = c::read_file(&helpers, &locals, &actions, &modes);
    spec.code.effects = file.outside;
    spec.code.functions = file.functions;

    let all = spec.actions.iter_mut().chain(&mut spec.pre_action);
    for ((action, effects), mut tokens) in all.zip(file.actions).zip(actions) {
        tokens.retain(Token::is_code);
        action.effects = Effects { canonical: code::canonical(&tokens, "lex", &modes), ..effects };
    }
}

/// The syntax trees of a file in Rust. Code that has a fault has no statements.
pub(super) struct Parsed {
    pub sections: Sections<Vec<Stmt>>,
    /// The actions in the order of the spec, and then the pre-action.
    pub actions: Vec<ParsedAction>,
}

pub(super) struct ParsedAction {
    pub statements: Vec<Stmt>,
    span: Span,
}

impl ParsedAction {
    /// The place in the file of a token among the statements.
    pub fn locate(&self, token: proc_macro2::Span) -> Span {
        place_in_action(token, self.span)
    }
}

fn read_rust(source: &Source, reading: &mut Reading, sections: &Sections<Joined>) {
    let helper_tokens = sections.all().map(|section| section.code_tokens(Language::Rust)).concat();
    let defined = language::defined_names(&helper_tokens);
    let modes = ModeNames::new(&reading.spec.modes);
    let mut reader = RustReader { source, reading, modes, defined: &defined };
    let mut parsed = Parsed { sections: reader.sections(sections), actions: reader.actions() };
    if reading.faulty_code.is_some() {
        return;
    }

    captures::bind(reading, &mut parsed.actions, &defined);
    let spec = &mut reading.spec;
    if spec.options.main {
        spec.code.defeats_buffering = !printing::may_buffer(spec, &mut parsed);
    }
    if !spec.text {
        reading.diagnostics.extend(text_as_str(spec, sections, &mut parsed));
    }
}

struct RustReader<'r> {
    source: &'r Source,
    reading: &'r mut Reading,
    modes: ModeNames,
    /// The names that the code outside the actions declares or imports.
    defined: &'r HashSet<&'r str>,
}

impl RustReader<'_> {
    /// Parses the code outside the actions, and gives the spec its effects and its functions.
    fn sections(&mut self, sections: &Sections<Joined>) -> Sections<Vec<Stmt>> {
        let mut parse = |section: &Joined, help| {
            self.parse(section, &section.code_tokens(Language::Rust), help).unwrap_or_default()
        };
        let mut parsed = Sections {
            before: parse(
                &sections.before,
                "before the `%%` line, `%{ %}` blocks and indented lines are code",
            ),
            locals: parse(
                &sections.locals,
                "indented lines before the first rule are code, so begin that rule in the first column",
            ),
            after: parse(&sections.after, "everything after the second `%%` line is code"),
        };
        let spec = &mut self.reading.spec;
        let items = parsed.before.iter_mut().chain(&mut parsed.after);
        (spec.code.effects, spec.code.functions) =
            rust::read_helpers(items, &mut parsed.locals, &spec.name, &self.modes);
        parsed
    }

    /// Parses each action, and gives it its effects.
    fn actions(&mut self) -> Vec<ParsedAction> {
        let mut actions = mem::take(&mut self.reading.spec.actions);
        let mut pre_action = self.reading.spec.pre_action.take();
        let all = actions.iter_mut().chain(&mut pre_action);
        let parsed = all.map(|action| self.action(action)).collect();
        self.reading.spec.actions = actions;
        self.reading.spec.pre_action = pre_action;
        parsed
    }

    fn action(&mut self, action: &mut Action) -> ParsedAction {
        let joined = Joined::new(self.source, &[action.span]);
        let tokens = joined.code_tokens(Language::Rust);
        let mut statements = self.parse_action(&joined, &tokens);
        action.effects = match &mut statements {
            Some(statements) => {
                self.report_mistakes(statements, action.span);
                rust::read_action(statements, "lex", &self.modes)
            }
            None => Effects::of(Tree::Unknown),
        };
        action.effects.canonical = code::canonical(&tokens, "lex", &self.modes);
        ParsedAction { statements: statements.unwrap_or_default(), span: action.span }
    }

    fn parse_action(&mut self, joined: &Joined, tokens: &[Token<'_>]) -> Option<Vec<Stmt>> {
        if let Some(error) = language::other_syntax(tokens, self.defined, &self.reading.spec) {
            self.reading.report_faulty_code(error);
            return None;
        }
        let help = "an action is Rust, and a pattern ends at its first blank that is not quoted";
        self.parse(joined, tokens, help)
    }

    /// Reports a fault with `help`, unless it has advice of its own.
    fn parse(&mut self, code: &Joined, tokens: &[Token<'_>], help: &str) -> Option<Vec<Stmt>> {
        // One fault settles the language of a file that does not declare it, and C has many. So
        // after the first, long code is not worth the time to parse it.
        const MAX_TOKENS_AFTER_FAULT: usize = 200;
        let is_settled =
            self.reading.faulty_code.is_some() && !self.reading.declared.has_rust_option;
        if is_settled && tokens.len() > MAX_TOKENS_AFTER_FAULT {
            return None;
        }
        match code.parse(self.source, tokens) {
            Ok(statements) => Some(statements),
            Err(error) => {
                let error = if error.help.is_some() { error } else { error.help(help) };
                self.reading.report_faulty_code(error);
                None
            }
        }
    }

    fn report_mistakes(&mut self, statements: &mut [Stmt], action: Span) {
        let spec = &self.reading.spec;
        let context = rust::mistakes::Context {
            lexer: "lex",
            token_type: spec.token_type.as_ref(),
            modes: &spec.modes,
            locate: &|token| place_in_action(token, action),
        };
        for mistake in rust::mistakes::in_action(statements, &context) {
            // The file may give the lexer a method that logos's has too.
            let is_own_method = !mistake.is_error()
                && self.defined.contains(&self.source.text[mistake.span.range()]);
            if !is_own_method {
                self.reading.diagnostics.push(mistake);
            }
        }
    }
}

impl Sections<Vec<Stmt>> {
    fn statements(&mut self) -> impl Iterator<Item = &mut Stmt> {
        self.before.iter_mut().chain(&mut self.locals).chain(&mut self.after)
    }
}

/// The place in the file of a token in the syntax tree of the action at `action`.
fn place_in_action(token: proc_macro2::Span, action: Span) -> Span {
    let range = token.byte_range();
    Span::new(action.start + range.start, action.start + range.end)
}

/// Reports the first code that needs a `str`, in a lexer whose text is bytes.
fn text_as_str(
    spec: &Spec,
    sections: &Sections<Joined>,
    parsed: &mut Parsed,
) -> Option<Diagnostic> {
    let mut search = TextAsStr::new(&spec.name, parsed.sections.statements());
    let in_action = parsed.actions.iter_mut().find_map(|action| {
        let token = search.find(&mut action.statements)?;
        Some(action.locate(token))
    });
    let span = in_action
        .or_else(|| sections.before.locate(search.find(&mut parsed.sections.before)?))
        .or_else(|| sections.locals.locate(search.find(&mut parsed.sections.locals)?))
        .or_else(|| sections.after.locate(search.find(&mut parsed.sections.after)?))?;
    let message =
        "this needs a `str`, but without `%option unicode` the input and `lex.text()` are bytes";
    let finding = Diagnostic::lint(Lint::MissingUnicode, span, message);
    Some(finding.help("add `%option unicode` before the `%%` line"))
}
