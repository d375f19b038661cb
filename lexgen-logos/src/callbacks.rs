//! What a callback may return, and what each value means.

use crate::{Lexer, Logos};

/// A callback's answer that its match gives no token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Skip;

/// A callback's choice between a token and none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Filter<T> {
    /// Give a token with this field.
    Emit(T),
    /// Go on to the next match.
    Skip,
}

/// A callback's choice between a token, none, and an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FilterResult<T, E> {
    /// Give a token with this field.
    Emit(T),
    /// Go on to the next match.
    Skip,
    /// Give this error.
    Error(E),
}

/// The callback that skips its match.
#[inline]
pub fn skip<'source, Token: Logos<'source>>(_: &mut Lexer<'source, Token>) -> Skip {
    Skip
}

pub enum Outcome<T, E> {
    Token(T),
    Error(E),
    DefaultError,
    Skip,
}

/// Gives a closure's parameter its type.
#[inline(always)]
pub fn call<'l, 's, T: Logos<'s>, R>(
    lexer: &'l mut Lexer<'s, T>,
    callback: impl FnOnce(&'l mut Lexer<'s, T>) -> R,
) -> R {
    callback(lexer)
}

/// `make` is the variant, as a function of its field or of `()`. It comes first, so that a wrong
/// answer is blamed and not the variant.
#[inline(always)]
pub fn token<'s, T: Logos<'s>, F>(
    make: fn(F) -> T,
    answer: impl Answer<'s, F, T>,
) -> Outcome<T, T::Error> {
    answer.outcome(make)
}

#[inline(always)]
pub fn skipped<T, E>(answer: impl SkipAnswer<E>) -> Outcome<T, E> {
    answer.error().map_or(Outcome::Skip, Outcome::Error)
}

#[diagnostic::on_unimplemented(
    message = "a callback for a variant that holds `{F}` cannot return `{Self}`",
    note = "return the field's type, or an `Option`, `Result`, `Filter` or `FilterResult` of it",
    note = "for a variant with no field, `bool`, `Skip` and a whole token will do too"
)]
pub trait Answer<'s, F, T: Logos<'s>> {
    fn outcome(self, make: fn(F) -> T) -> Outcome<T, T::Error>;
}

macro_rules! answers {
    ($(
        $(<$($parameter:ident $(: $bound:path)?),*>)? for $field:ty, $answer:ty, $make:pat => {
            $($case:pat => $outcome:expr,)*
        }
    )*) => {$(
        impl<'s, T: Logos<'s>, $($($parameter $(: $bound)?),*)?> Answer<'s, $field, T> for $answer {
            #[inline(always)]
            fn outcome(self, $make: fn($field) -> T) -> Outcome<T, T::Error> {
                match self {
                    $($case => $outcome,)*
                }
            }
        }
    )*};
}

answers! {
    <F> for F, F, make => {
        field => Outcome::Token(make(field)),
    }
    <F> for F, Option<F>, make => {
        Some(field) => Outcome::Token(make(field)),
        None => Outcome::DefaultError,
    }
    <F, E: Into<T::Error>> for F, Result<F, E>, make => {
        Ok(field) => Outcome::Token(make(field)),
        Err(error) => Outcome::Error(error.into()),
    }
    <F> for F, Filter<F>, make => {
        Filter::Emit(field) => Outcome::Token(make(field)),
        Filter::Skip => Outcome::Skip,
    }
    <F, E: Into<T::Error>> for F, FilterResult<F, E>, make => {
        FilterResult::Emit(field) => Outcome::Token(make(field)),
        FilterResult::Skip => Outcome::Skip,
        FilterResult::Error(error) => Outcome::Error(error.into()),
    }
    for (), bool, make => {
        true => Outcome::Token(make(())),
        false => Outcome::DefaultError,
    }
    for (), Skip, _ => {
        Skip => Outcome::Skip,
    }
    <E: Into<T::Error>> for (), Result<Skip, E>, _ => {
        Ok(Skip) => Outcome::Skip,
        Err(error) => Outcome::Error(error.into()),
    }
    for (), T, _ => {
        token => Outcome::Token(token),
    }
    <E: Into<T::Error>> for (), Result<T, E>, _ => {
        Ok(token) => Outcome::Token(token),
        Err(error) => Outcome::Error(error.into()),
    }
    for (), Filter<T>, _ => {
        Filter::Emit(token) => Outcome::Token(token),
        Filter::Skip => Outcome::Skip,
    }
    <E: Into<T::Error>> for (), FilterResult<T, E>, _ => {
        FilterResult::Emit(token) => Outcome::Token(token),
        FilterResult::Skip => Outcome::Skip,
        FilterResult::Error(error) => Outcome::Error(error.into()),
    }
}

#[diagnostic::on_unimplemented(
    message = "the callback of a `skip` cannot return `{Self}`",
    note = "return `()` or `Skip`, or a `Result` of either"
)]
pub trait SkipAnswer<E>: Sized {
    #[inline(always)]
    fn error(self) -> Option<E> {
        None
    }
}

impl<E> SkipAnswer<E> for () {}

impl<E> SkipAnswer<E> for Skip {}

impl<E, Own: Into<E>> SkipAnswer<E> for Result<(), Own> {
    #[inline(always)]
    fn error(self) -> Option<E> {
        self.err().map(Into::into)
    }
}

impl<E, Own: Into<E>> SkipAnswer<E> for Result<Skip, Own> {
    #[inline(always)]
    fn error(self) -> Option<E> {
        self.err().map(Into::into)
    }
}
