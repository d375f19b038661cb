//! Runs a lexer that was written for [logos](https://docs.rs/logos) on lexgen. Depend on this
//! crate under the name `logos`, and change nothing else. It is not affiliated with logos.
//!
//! ```
//! # extern crate lexgen_logos as logos;
//! use logos::Logos;
//!
//! #[derive(Logos, Debug, PartialEq)]
//! # #[logos(crate = logos)]
//! #[logos(skip " +")]
//! enum Token {
//!     #[token("+")]
//!     Plus,
//!     #[regex("[0-9]+", |lex| lex.slice().parse().ok())]
//!     Number(u8),
//! }
//!
//! let items: Vec<_> = Token::lexer("7 + 700").collect();
//! assert_eq!(items, [Ok(Token::Number(7)), Ok(Token::Plus), Err(())]);
//! ```
//!
//! `docs/from-logos.md` in the repository lists the attributes, and where the two differ.

#![no_std]
#![warn(missing_docs)]
#![cfg_attr(feature = "forbid_unsafe", forbid(unsafe_code))]

#[allow(missing_docs)] // What `__private` exports from here is hidden from the documentation.
mod callbacks;
mod driver;
mod lexer;
mod rules;
#[allow(missing_docs)] // The same holds for this.
mod scanning;
pub mod source;

pub use callbacks::{Filter, FilterResult, Skip, skip};
pub use lexer::{Lexer, Span, SpannedIter};
#[cfg(feature = "export_derive")]
pub use lexgen_macro::Logos;
pub use source::Source;

use core::fmt::Debug;

/// A token type that has a lexer. The derive of this name implements it.
pub trait Logos<'source>: Sized {
    /// The state that callbacks find in [`Lexer::extras`], set with `#[logos(extras = …)]`.
    type Extras;
    /// The input's type, which is `str` unless `#[logos(utf8 = false)]` makes it `[u8]`.
    type Source: Source + ?Sized + 'source;
    /// The error's type, set with `#[logos(error = …)]`. Unmatched input gives its default.
    type Error: Default + Clone + PartialEq + Debug + 'source;

    /// The derive's `lex` sets both ends of the span, and so spares the lexer's `next` a store.
    #[doc(hidden)]
    const __STARTS_EACH_TOKEN: bool = false;

    /// Reads the next item. The lexer's `next` calls this, after it has begun an empty token where
    /// the last one ended.
    fn lex(lexer: &mut Lexer<'source, Self>) -> Option<Result<Self, Self::Error>>;

    /// Makes a lexer at the start of `source`.
    #[inline]
    fn lexer(source: &'source Self::Source) -> Lexer<'source, Self>
    where
        Self::Extras: Default,
    {
        Lexer::new(source)
    }

    /// Makes a lexer at the start of `source`, with this state.
    #[inline]
    fn lexer_with_extras(
        source: &'source Self::Source,
        extras: Self::Extras,
    ) -> Lexer<'source, Self> {
        Lexer::with_extras(source, extras)
    }
}

/// What the derive of the same version needs. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::__lexgen_rules as rules;
    pub use crate::callbacks::{IntoError, Outcome, call, skipped, token, unit_token};
    pub use crate::driver::{end_at_boundary, next};

    pub mod scanning {
        pub use crate::scanning::scanner::plain::StaticGrammar;
        pub use crate::scanning::{engines, grammar, keyword_table, prelude, runs};
    }
}
