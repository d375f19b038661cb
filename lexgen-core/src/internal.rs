//! What the macro and the command of the same version need. It may change in any release.

pub mod analysis {
    pub use crate::analysis::*;
}

pub mod automata {
    pub use crate::automata::*;
}

pub mod compile {
    pub use crate::compile::*;
}

pub mod diagnostic {
    pub use crate::diagnostic::*;
}

pub mod capture_plan {
    pub use crate::capture_plan::*;
}

pub mod emit {
    pub use crate::emit::*;
}

pub mod escape {
    pub use crate::escape::*;
}

#[cfg(feature = "macro")]
pub mod expand {
    pub use crate::expand::*;
}

pub mod lint {
    pub use crate::lint::*;
}

pub mod lint_levels {
    pub use crate::lint_levels::*;
}

#[cfg(feature = "build")]
pub mod load {
    pub use crate::load::*;
}

#[cfg(feature = "build")]
pub mod output_file {
    pub use crate::output_file::*;
}

pub mod runtime {
    pub use crate::runtime::*;
}

#[cfg(feature = "build")]
pub mod source {
    pub use crate::source::*;
}

pub mod spec {
    pub use crate::spec::*;
}

pub mod syntax {
    pub use crate::syntax::*;
}

pub mod tables {
    pub use crate::tables::*;
}
