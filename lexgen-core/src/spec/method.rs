//! The generated lexer's methods, and what each may do.

/// What a call may do to the scan.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum MethodKind {
    /// It does nothing that changes what matches next.
    Observes,
    /// It looks at input beyond the match, and changes nothing.
    LooksAhead,
    /// It takes input beyond the match into the token.
    Extends,
    /// It moves the cursor back, or the next token's start.
    Rewinds,
    ChangesMode,
    /// It runs other actions, or takes up what they did.
    RunsActions,
    /// It may change what comes next in some other way.
    Other,
}

macro_rules! methods {
    ($($variant:ident $name:literal $kind:ident,)*) => {
        /// A method of the lexer. The field `state` counts as one.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Method {
            $($variant,)*
        }

        impl Method {
            pub fn named(name: &str) -> Option<Method> {
                match name {
                    $($name => Some(Method::$variant),)*
                    _ => None,
                }
            }

            pub fn name(self) -> &'static str {
                match self {
                    $(Method::$variant => $name,)*
                }
            }

            pub fn kind(self) -> MethodKind {
                match self {
                    $(Method::$variant => MethodKind::$kind,)*
                }
            }
        }
    };
}

methods! {
    Advance "advance" Extends,
    AtLineStart "at_line_start" Observes,
    Begin "begin" ChangesMode,
    Checkpoint "checkpoint" Observes,
    Clone "clone" LooksAhead,
    Echo "echo" Observes,
    Emit "emit" Observes,
    Error "error" Observes,
    ErrorAt "error_at" Observes,
    Less "less" Rewinds,
    LineColumn "line_column" Observes,
    LineColumnUtf16 "line_column_utf16" Observes,
    Mark "mark" Other,
    Mode "mode" Observes,
    More "more" Rewinds,
    Next "next" RunsActions,
    NextChar "next_char" Extends,
    Peek "peek" RunsActions,
    Pop "pop" ChangesMode,
    Push "push" ChangesMode,
    Reject "reject" Rewinds,
    Rest "rest" LooksAhead,
    Restore "restore" RunsActions,
    SetLine "set_line" Other,
    SetLineStart "set_line_start" Other,
    SetOutput "set_output" Other,
    Source "source" LooksAhead,
    Span "span" Observes,
    State "state" Other,
    TakeMark "take_mark" Other,
    Terminate "terminate" Other,
    Text "text" Observes,
    Top "top" Observes,
    WaitForInput "wait_for_input" Other,
}
