//! Reads spec files, and shows their diagnostics.

use crate::arguments::{EngineName, Lints, Reading};
pub use crate::files::*;
use crate::load::SpecFile;
use crate::terminal::{self, Failure, Fallible, Progress};
use lexgen_core::Engine;
use lexgen_core::internal::compile::Automaton;
use lexgen_core::internal::diagnostic::Span;
use lexgen_core::internal::escape::one_line;
use lexgen_core::internal::lint::Level;
use lexgen_core::internal::lint_levels::lints_named;
use lexgen_core::internal::load::Loaded;
use lexgen_core::internal::spec::{ModeId, RuleId};
use lexgen_core::internal::syntax::lex::Overrides;
use std::path::Path;

const MACRO_HELP: &str = "`-D` denies a lint here; in place of flex's C macro, declare a constant \
    in the spec, or use `#[cfg]` with rustc's `--cfg`";

impl Reading {
    pub fn overrides(&self) -> Overrides {
        Overrides {
            engine: self.engine.map(|engine| match engine {
                EngineName::Table => Engine::Table,
                EngineName::Direct => Engine::Direct,
                EngineName::Compact => Engine::Compact,
            }),
            max_states: self.max_states.map(|count| count as usize),
            case_insensitive: self.case_insensitive,
            no_default: self.nodefault,
            lex_compat: self.lex_compat,
            posix_compat: self.posix_compat,
            cfg: self.cfg.clone(),
            ..Overrides::default()
        }
    }

    /// Every lexer in the file, or the one that `--lexer` names.
    pub fn load_all(&self, path: &Path, overrides: &Overrides) -> Fallible<Vec<Loaded>> {
        let file = SpecFile::parse(path, &read(path)?, overrides);
        report_assumptions(&file);
        file.into_lexers(self.lexer.as_deref()).map_err(Failure::usage)
    }

    /// The file's one lexer.
    pub fn load(&self, path: &Path) -> Fallible<Loaded> {
        self.load_named(path, self.lexer.as_deref())
    }

    /// The same, from contents that have been read.
    pub fn load_saved(&self, path: &Path, saved: &[u8]) -> Fallible<Loaded> {
        self.choose(path, saved, self.lexer.as_deref())
    }

    pub fn load_named(&self, path: &Path, name: Option<&str>) -> Fallible<Loaded> {
        self.choose(path, &read(path)?, name)
    }

    fn choose(&self, path: &Path, saved: &[u8], name: Option<&str>) -> Fallible<Loaded> {
        let file = SpecFile::parse(path, saved, &self.overrides());
        report_assumptions(&file);
        file.into_lexer(name).map_err(Failure::usage)
    }
}

/// Says how the `cfg`s of a Rust file were answered.
fn report_assumptions(file: &SpecFile) {
    if file.assumptions.is_empty() {
        return;
    }
    let mut answers = Vec::new();
    for assumption in &file.assumptions {
        let answer = if assumption.is_set { "set" } else { "unset" };
        answers.push(format!("`{}` is {answer}", one_line(&assumption.option)));
    }
    terminal::say(&format!(
        "note: for {}, assumed that {}; --cfg sets an option\n",
        file.name,
        answers.join(", ")
    ));
}

impl Lints {
    /// Groups are set first, so that a single lint can be an exception to one.
    pub fn apply(&self, overrides: &mut Overrides) -> Fallible<()> {
        let everything = Vec::from_iter(self.nowarn.then(|| "all".to_owned()));
        let mut settings = Vec::new();
        for (names, level) in [
            (&everything, Level::Allow),
            (&self.allow, Level::Allow),
            (&self.warn, Level::Warn),
            (&self.deny, Level::Deny),
        ] {
            for name in names {
                let lints = lints_named(name, Span::default()).map_err(|error| {
                    let is_macro = level == Level::Deny
                        && name.contains(|it: char| it.is_uppercase() || it == '=');
                    let help = if is_macro { MACRO_HELP } else { &error.help.unwrap_or_default() };
                    Failure::usage(format!("{}; {help}", error.message))
                })?;
                settings.push((lints, level));
            }
        }
        settings.sort_by_key(|(lints, _)| std::cmp::Reverse(lints.len()));
        for (lints, level) in settings {
            overrides.lints.set(&lints, level);
        }
        Ok(())
    }

    pub fn fail(&self, loaded: &Loaded) -> bool {
        loaded.has_errors() || self.deny_warnings && !loaded.diagnostics.is_empty()
    }
}

pub fn show_diagnostics(loaded: &Loaded) {
    terminal::say(&loaded.source.render(&loaded.diagnostics, terminal::wants_colour()));
}

/// For commands that need the automaton and leave warnings to `check`.
pub fn compile(loaded: &mut Loaded) -> Fallible<Automaton> {
    let progress = Progress::start();
    let automaton = loaded.compile(&|states| progress.tick(states));
    drop(progress);
    automaton.ok_or_else(|| {
        show_diagnostics(loaded);
        Failure::Reported
    })
}

/// The first mode answers to the name that either front end gives it.
pub fn find_mode(loaded: &Loaded, name: &str) -> Fallible<ModeId> {
    let spec = &loaded.spec;
    spec.mode_named(name).or(name.eq_ignore_ascii_case("initial").then_some(0)).ok_or_else(|| {
        let names: Vec<&str> = spec.modes.iter().map(|mode| mode.name.as_str()).collect();
        Failure::usage(format!(
            "{} has no mode `{name}`; its modes are {}",
            loaded.source.name,
            names.join(", ")
        ))
    })
}

/// The text at `span`, on one line and not too long.
pub fn excerpt(loaded: &Loaded, span: Span) -> String {
    shortened(loaded, span, 40)
}

fn shortened(loaded: &Loaded, span: Span, longest: usize) -> String {
    let text =
        one_line(&loaded.source.quote(span).split_whitespace().collect::<Vec<_>>().join(" "));
    if text.chars().count() <= longest {
        text
    } else {
        text.chars().take(longest - 1).chain(['…']).collect()
    }
}

/// As in `line 12 [a-z]+`.
pub fn describe_rule(loaded: &Loaded, rule: RuleId) -> String {
    let rule = &loaded.spec.rules[rule];
    format!("line {} {}", rule.line, excerpt(loaded, rule.span))
}

/// As in `12: [a-z]+`, for a drawing.
pub fn describe_rule_briefly(loaded: &Loaded, rule: RuleId) -> String {
    let rule = &loaded.spec.rules[rule];
    format!("{}: {}", rule.line, shortened(loaded, rule.span, 16))
}
