//! Which lints a spec or a command asks for, and at what level.

use crate::diagnostic::{Diagnostic, Severity, Span};
use crate::lint::{Level, Lint};

/// Returns the lints that a name stands for: one lint, the group `advice`, or `all`. An underscore
/// may stand for a hyphen.
pub fn lints_named(name: &str, span: Span) -> Result<Vec<Lint>, Diagnostic> {
    let name = name.replace('_', "-");
    let lints: Vec<Lint> = match name.as_str() {
        "all" => Lint::all().collect(),
        "advice" => Lint::all().filter(|lint| lint.is_advice()).collect(),
        _ => Lint::all().filter(|lint| lint.name() == name).collect(),
    };
    if lints.is_empty() {
        let names: Vec<&str> = Lint::all().map(Lint::name).collect();
        let list = format!("the lints are: {}", names.join(", "));
        let error = Diagnostic::error(span, format!("no lint is named `{name}`"));
        return Err(error.suggest(&name, names, list));
    }
    Ok(lints)
}

#[derive(Clone, Copy, Debug)]
struct Setting {
    lint: Lint,
    level: Level,
}

/// The levels that are set for a whole spec, and for stretches of it. A setting for a stretch wins
/// over one for the whole, and otherwise the later setting wins.
#[derive(Clone, Debug, Default)]
pub struct Levels {
    everywhere: Vec<Setting>,
    local: Vec<(Span, Setting)>,
}

impl Levels {
    pub fn set(&mut self, lints: &[Lint], level: Level) {
        for &lint in lints {
            self.everywhere.push(Setting { lint, level });
        }
    }

    pub fn set_within(&mut self, span: Span, lints: &[Lint], level: Level) {
        for &lint in lints {
            self.local.push((span, Setting { lint, level }));
        }
    }

    /// Adds the levels that `later` sets for the whole spec.
    pub fn extend(&mut self, later: &Levels) {
        self.everywhere.extend(&later.everywhere);
    }

    /// Tells whether the lint could be reported anywhere, and so is worth computing.
    pub fn is_enabled(&self, lint: Lint) -> bool {
        let general_level = self.level_everywhere(lint).unwrap_or(lint.default_level());
        let enables = |setting: &Setting| setting.lint == lint && setting.level != Level::Allow;
        general_level != Level::Allow || self.local.iter().any(|(_, setting)| enables(setting))
    }

    /// Drops allowed findings, makes denied ones errors, and puts all in source order.
    pub fn apply(&self, diagnostics: &mut Vec<Diagnostic>) {
        diagnostics.retain_mut(|diagnostic| {
            let Some(lint) = diagnostic.lint else { return true };
            let level = self.level_of_finding(lint, diagnostic);
            if level == Level::Deny {
                diagnostic.severity = Severity::Error;
            }
            level != Level::Allow
        });
        diagnostics.sort_by_key(|diagnostic| diagnostic.span);
        // A faulty definition is met again by each rule that uses it.
        diagnostics.dedup_by(|a, b| a.span == b.span && a.message == b.message);
    }

    fn level_of_finding(&self, lint: Lint, finding: &Diagnostic) -> Level {
        for (span, setting) in self.local.iter().rev() {
            if setting.lint == lint && span.range().contains(&finding.span.start) {
                return setting.level;
            }
        }
        match self.level_everywhere(lint) {
            Some(level) => level,
            None if finding.is_likely_mistake => Level::Warn,
            None => lint.default_level(),
        }
    }

    fn level_everywhere(&self, lint: Lint) -> Option<Level> {
        let setting = self.everywhere.iter().rfind(|setting| setting.lint == lint)?;
        Some(setting.level)
    }
}
