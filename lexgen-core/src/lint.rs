//! The names of the lints, and the level that each one has by default.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Allow,
    Warn,
    Deny,
}

impl Level {
    pub fn named(name: &str) -> Option<Level> {
        match name {
            "allow" => Some(Level::Allow),
            "warn" => Some(Level::Warn),
            "deny" => Some(Level::Deny),
            _ => None,
        }
    }
}

macro_rules! lints {
    ($($variant:ident $name:literal $level:ident,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Lint {
            $($variant,)*
        }

        /// This lists each lint with its name and its default level, in the order of the enum.
        const LINTS: &[(Lint, &str, Level)] = &[$((Lint::$variant, $name, Level::$level),)*];
    };
}

lints! {
    DeadRule "dead-rule" Warn,
    DeadKeyword "dead-keyword" Warn,
    EmptyRule "empty-rule" Warn,
    HeldToken "held-token" Warn,
    EofRunsOnce "eof-runs-once" Warn,
    LogosMethod "logos-method" Warn,
    MissingUnicode "missing-unicode" Warn,
    EmptyHead "empty-head" Warn,
    GreedyDelimiter "greedy-delimiter" Warn,
    IdleLazyRepeat "idle-lazy-repeat" Warn,
    UnusedMode "unused-mode" Warn,
    EndlessMode "endless-mode" Warn,
    EmptyStack "empty-stack" Warn,
    UnusedDefinition "unused-definition" Warn,
    FlexSurprise "flex-surprise" Warn,
    Misquoted "misquoted" Warn,
    StoppedFlag "stopped-flag" Warn,
    DeadAlternative "dead-alternative" Allow,
    Overlap "overlap" Allow,
    UnmatchedInput "unmatched-input" Allow,
    MissingEof "missing-eof" Allow,
    BackingUp "backing-up" Allow,
    UnboundedBackingUp "unbounded-backing-up" Allow,
}

impl Lint {
    pub fn all() -> impl Iterator<Item = Lint> {
        LINTS.iter().map(|&(lint, _, _)| lint)
    }

    pub fn name(self) -> &'static str {
        let (_, name, _) = LINTS[self as usize];
        name
    }

    pub fn default_level(self) -> Level {
        let (_, _, level) = LINTS[self as usize];
        level
    }

    /// Tells whether the lint is in the group `advice`, which is reported only on request.
    pub fn is_advice(self) -> bool {
        self.default_level() == Level::Allow
    }
}
