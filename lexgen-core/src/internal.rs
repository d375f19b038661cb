//! Exports what the macro, the command and the tests of the same version use, and no more, so that
//! the compiler can tell what is dead. It may change in any release.

/// Generated lexers use all of the scanning code.
pub mod runtime {
    pub use crate::runtime::*;
}

pub mod analysis {

    pub mod alphabet {
        pub use crate::analysis::alphabet::{Symbol, symbols};
    }

    pub mod lints {
        pub use crate::analysis::lints::{build_findings, held_tokens};
    }

    pub mod search {
        pub use crate::analysis::search::ShortestPaths;
    }

    pub mod winner {
        pub use crate::analysis::winner::{
            Lookaround, NeedsMoreInput, Neighbour, NeighbourSet, Start, acting, always_holds,
            rules_that_always_match, winner,
        };
    }

    pub mod witness {
        pub use crate::analysis::witness::{Witness, Witnesses, example_at, example_entries};
    }
}

pub mod automata {

    pub mod byte_set {
        pub use crate::automata::byte_set::{ByteClasses, ByteSet};
    }

    pub mod dfa {
        pub use crate::automata::dfa::{DEAD, Dfa, Numbering, State};
    }

    pub mod graph {
        pub use crate::automata::graph::{
            breadth_first, components, endless, postorder, predecessors,
        };
    }

    pub mod hopcroft {
        pub use crate::automata::hopcroft::minimize;
    }

    pub mod limits {
        pub use crate::automata::limits::Budget;
    }

    pub mod nfa {
        pub use crate::automata::nfa::{Label, Node};
    }

    pub mod subset {
        pub use crate::automata::subset::determinize;
    }

    pub mod thompson {
        pub use crate::automata::thompson::Builder;
    }
}

pub mod compile {
    pub use crate::compile::{Automaton, BEFORES, Entry, Outcome, compile};
}

pub mod diagnostic {
    pub use crate::diagnostic::{Diagnostic, Example, Severity, Span};
}

pub mod emit {
    #[cfg(feature = "logos")]
    pub use crate::emit::shared_copy;
    pub use crate::emit::wire;

    #[cfg(feature = "build")]
    pub mod file {
        pub use crate::emit::file::MARK;
    }
}

pub mod escape {
    pub use crate::escape::{is_hidden, one_line, quoted, reversible};
}

#[cfg(feature = "macro")]
pub mod expand {
    pub use crate::expand::expand;
    #[cfg(feature = "logos")]
    pub use crate::expand::{derive, derive_for};
}

pub mod lint {
    pub use crate::lint::{Level, Lint};
}

pub mod lint_levels {
    pub use crate::lint_levels::lints_named;
}

pub mod load {
    #[cfg(feature = "build")]
    pub use crate::load::{Loaded, with_deep_stack};
}

#[cfg(feature = "build")]
pub mod output_file {
    pub use crate::output_file::write_whole;
}

#[cfg(feature = "build")]
pub mod source {
    pub use crate::source::{Encoding, Source};
}

pub mod spec {
    pub use crate::spec::{
        Action, ActionId, Anchor, Branch, Budget, Effects, Engine, Fact, Kind, Method, MethodKind,
        Mode, ModeChange, ModeId, Notation, OutsideUse, Pattern, Rule, RuleId, Spec, Tree,
        ValueKind, Word, branches,
    };
}

pub mod syntax {

    pub mod code {
        pub use crate::syntax::code::{Kind, Language, Token, closing, tokens};

        #[cfg(feature = "build")]
        pub mod c {
            pub use crate::syntax::code::c::FlexName;

            #[cfg(feature = "macro")]
            pub mod macros {
                pub use crate::syntax::code::c::macros::Macros;
            }

            pub mod preprocessor {
                pub use crate::syntax::code::c::preprocessor::Preprocessed;
            }

            pub mod statements {
                pub use crate::syntax::code::c::statements::{Statement, StatementKind, parse};
            }
        }

        pub mod rust {
            #[cfg(feature = "build")]
            pub use crate::syntax::code::rust::follow_helpers_in;
        }
    }

    #[cfg(feature = "build")]
    pub mod lex {
        pub use crate::syntax::lex::{FlexFile, OutputOptions, Overrides};
    }

    #[cfg(feature = "logos")]
    pub mod logos {
        pub use crate::syntax::logos::{Version, parse};
    }

    #[cfg(feature = "macro")]
    pub mod macros {
        pub use crate::syntax::macros::parse;
    }

    pub mod regex {
        pub use crate::syntax::regex::{Flags, Host, parse};
    }

    #[cfg(feature = "macro")]
    pub mod rust {

        pub mod conditions {
            pub use crate::syntax::rust::conditions::{CfgOptions, without_blanks};
        }

        pub mod places {
            pub use crate::syntax::rust::places::Places;
        }
    }
}

pub mod tables {
    pub use crate::tables::{Program, Wiring};

    pub mod captures {
        pub use crate::tables::captures::OwnedCaptureTable;
    }

    pub mod direct {
        pub use crate::tables::direct::{Code, Jump, StateCode, Verdict};
    }

    pub mod keywords {
        pub use crate::tables::keywords::KeywordTable;
    }
}
