//! Which lints a spec or a command asks for, and at what level.

use crate::diagnostic::{Diagnostic, Severity, Span};
use crate::lint::{LINTS, Level, Lint};

/// The lints that a name stands for: one, `advice` or `all`. `_` may stand for `-`.
pub fn lints_named(name: &str, span: Span) -> Result<Vec<Lint>, Diagnostic> {
    let name = name.replace('_', "-");
    let is_meant = |own: &str, level: Level| {
        name == own || name == "all" || name == "advice" && level == Level::Allow
    };
    let lints: Vec<Lint> =
        LINTS.iter().filter(|lint| is_meant(lint.1, lint.2)).map(|lint| lint.0).collect();
    if lints.is_empty() {
        let names: Vec<&str> = LINTS.iter().map(|lint| lint.1).collect();
        let list = format!("the lints are: {}", names.join(", "));
        let error = Diagnostic::error(span, format!("no lint is named `{name}`"));
        return Err(error.suggest(&name, names, list));
    }
    Ok(lints)
}

/// Levels set for a whole spec, and for stretches of it. Later settings win.
#[derive(Clone, Debug, Default)]
pub struct Levels {
    everywhere: Vec<(Lint, Level)>,
    local: Vec<(Span, Lint, Level)>,
}

impl Levels {
    pub fn set(&mut self, lints: &[Lint], level: Level) {
        self.everywhere.extend(lints.iter().map(|&lint| (lint, level)));
    }

    pub fn set_within(&mut self, span: Span, lints: &[Lint], level: Level) {
        self.local.extend(lints.iter().map(|&lint| (span, lint, level)));
    }

    pub fn extend(&mut self, later: &Levels) {
        self.everywhere.extend(&later.everywhere);
    }

    fn general(&self, lint: Lint, is_likely_mistake: bool) -> Level {
        let setting = self.everywhere.iter().rfind(|setting| setting.0 == lint);
        setting.map_or(
            if is_likely_mistake { Level::Warn } else { LINTS[lint as usize].2 },
            |setting| setting.1,
        )
    }

    /// Whether the lint could be reported anywhere, and so is worth computing.
    pub fn is_enabled(&self, lint: Lint) -> bool {
        self.general(lint, false) != Level::Allow
            || self.local.iter().any(|setting| setting.1 == lint && setting.2 != Level::Allow)
    }

    /// Drops allowed findings, makes denied ones errors, and puts all in source order.
    pub fn apply(&self, diagnostics: &mut Vec<Diagnostic>) {
        diagnostics.retain_mut(|diagnostic| {
            let Some(lint) = diagnostic.lint else { return true };
            let applies = |setting: &&(Span, Lint, Level)| {
                setting.1 == lint && setting.0.range().contains(&diagnostic.span.start)
            };
            let level = self
                .local
                .iter()
                .rfind(applies)
                .map_or(self.general(lint, diagnostic.is_likely_mistake), |it| it.2);
            if level == Level::Deny {
                diagnostic.severity = Severity::Error;
            }
            level != Level::Allow
        });
        diagnostics.sort_by_key(|diagnostic| diagnostic.span);
        // A faulty definition is met again by each rule that uses it.
        diagnostics.dedup_by(|a, b| a.span == b.span && a.message == b.message);
    }
}
