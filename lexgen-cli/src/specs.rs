//! Reads spec files, and shows their diagnostics.

use crate::arguments::{EngineName, Lints, Reading};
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
use std::io::Read;
use std::path::Path;

const MACRO_HELP: &str = "`-D` denies a lint here; in place of flex's C macro, declare a constant \
    in the spec, or use `#[cfg]` with rustc's `--cfg`";

pub fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn display_name(path: &Path) -> String {
    if is_standard_stream(path) { "<stdin>".to_owned() } else { one_line(&path.to_string_lossy()) }
}

pub fn open(path: &Path) -> Fallible<Box<dyn Read>> {
    if is_standard_stream(path) {
        return Ok(Box::new(std::io::stdin()));
    }
    Ok(Box::new(std::fs::File::open(path).map_err(|error| Failure::file("read", path, &error))?))
}

pub fn read(path: &Path) -> Fallible<Vec<u8>> {
    let mut bytes = Vec::new();
    open(path)?.read_to_end(&mut bytes).map_err(|error| Failure::file("read", path, &error))?;
    Ok(bytes)
}

pub fn is_rust(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "rs")
}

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
        Self::load_matching(path, &read(path)?, overrides, self.lexer.as_deref())
    }

    fn load_matching(
        path: &Path,
        saved: &[u8],
        overrides: &Overrides,
        wanted: Option<&str>,
    ) -> Fallible<Vec<Loaded>> {
        let name = display_name(path);
        if !is_rust(path) {
            return Ok(vec![Loaded::from_lex(&name, saved, overrides)]);
        }
        let mut lexers = crate::load::from_rust(&name, saved, overrides);
        report_assumptions(&lexers[0]);
        let names = list(&lexers);
        lexers.retain(|it| {
            it.spec.name.is_empty() || wanted.is_none_or(|wanted| wanted == it.spec.name)
        });
        if lexers.is_empty() {
            return Err(Failure::usage(format!(
                "{name} has no lexer of that name; it has {names}"
            )));
        }
        Ok(lexers)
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

    /// Without a name, a file's one `lexer!` is taken over any enums beside it.
    fn choose(&self, path: &Path, saved: &[u8], name: Option<&str>) -> Fallible<Loaded> {
        let mut lexers = Self::load_matching(path, saved, &self.overrides(), name)?;
        if lexers.iter().filter(|it| it.spec.derive.is_none()).count() == 1 {
            lexers.retain(|it| it.spec.derive.is_none());
        }
        match <[Loaded; 1]>::try_from(lexers) {
            Ok([loaded]) => Ok(loaded),
            Err(lexers) => Err(Failure::usage(format!(
                "{} has the lexers {}; choose one with --lexer",
                display_name(path),
                list(&lexers)
            ))),
        }
    }
}

fn report_assumptions(loaded: &Loaded) {
    let describe = |(option, is_set): &(String, bool)| {
        format!("`{}` is {}", one_line(option), if *is_set { "set" } else { "unset" })
    };
    if !loaded.assumed.is_empty() {
        let list = loaded.assumed.iter().map(describe).collect::<Vec<_>>().join(", ");
        terminal::say(&format!(
            "note: for {}, assumed that {list}; --cfg sets an option\n",
            loaded.source.name
        ));
    }
}

fn list(lexers: &[Loaded]) -> String {
    lexers.iter().map(|loaded| loaded.spec.name.as_str()).collect::<Vec<_>>().join(", ")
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
