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

/// Does the same for a variant with no field.
#[inline(always)]
pub fn unit_token<'s, T: Logos<'s>>(
    make: fn(()) -> T,
    answer: impl UnitAnswer<'s, T>,
) -> Outcome<T, T::Error> {
    answer.unit_outcome(make)
}

#[inline(always)]
pub fn skipped<T, E>(answer: impl SkipAnswer<E>) -> Outcome<T, E> {
    answer.error().map_or(Outcome::Skip, Outcome::Error)
}

#[diagnostic::on_unimplemented(
    message = "a callback for a variant that holds `{F}` cannot return `{Self}`",
    label = "this returns `{Self}`",
    note = "return the field's type, or an `Option`, `Result`, `Filter` or `FilterResult` of it"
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
    <F, E: IntoError<T::Error>> for F, Result<F, E>, make => {
        Ok(field) => Outcome::Token(make(field)),
        Err(error) => Outcome::Error(error.into_error()),
    }
    <F> for F, Filter<F>, make => {
        Filter::Emit(field) => Outcome::Token(make(field)),
        Filter::Skip => Outcome::Skip,
    }
    <F, E: IntoError<T::Error>> for F, FilterResult<F, E>, make => {
        FilterResult::Emit(field) => Outcome::Token(make(field)),
        FilterResult::Skip => Outcome::Skip,
        FilterResult::Error(error) => Outcome::Error(error.into_error()),
    }
    for (), bool, make => {
        true => Outcome::Token(make(())),
        false => Outcome::DefaultError,
    }
    for (), Skip, _ => {
        Skip => Outcome::Skip,
    }
    <E: IntoError<T::Error>> for (), Result<Skip, E>, _ => {
        Ok(Skip) => Outcome::Skip,
        Err(error) => Outcome::Error(error.into_error()),
    }
    for (), T, _ => {
        token => Outcome::Token(token),
    }
    <E: IntoError<T::Error>> for (), Result<T, E>, _ => {
        Ok(token) => Outcome::Token(token),
        Err(error) => Outcome::Error(error.into_error()),
    }
    for (), Filter<T>, _ => {
        Filter::Emit(token) => Outcome::Token(token),
        Filter::Skip => Outcome::Skip,
    }
    <E: IntoError<T::Error>> for (), FilterResult<T, E>, _ => {
        FilterResult::Emit(token) => Outcome::Token(token),
        FilterResult::Skip => Outcome::Skip,
        FilterResult::Error(error) => Outcome::Error(error.into_error()),
    }
}

/// This trait only gives a variant with no field a message of its own.
#[diagnostic::on_unimplemented(
    message = "this variant has no field for the `{Self}` that its callback returns",
    label = "this returns `{Self}`",
    note = "give the variant a field, or return `()`, `bool`, `Skip` or a whole token",
    note = "a `Result` or a `Filter` of `()` or of a token will do too, if its error converts into the lexer's"
)]
pub trait UnitAnswer<'s, T: Logos<'s>> {
    fn unit_outcome(self, make: fn(()) -> T) -> Outcome<T, T::Error>;
}

#[diagnostic::do_not_recommend]
impl<'s, T: Logos<'s>, A: Answer<'s, (), T>> UnitAnswer<'s, T> for A {
    #[inline(always)]
    fn unit_outcome(self, make: fn(()) -> T) -> Outcome<T, T::Error> {
        self.outcome(make)
    }
}

/// This is `Into`, with a message that speaks of callbacks.
#[diagnostic::on_unimplemented(
    message = "this callback's error, `{Self}`, does not convert into the lexer's error, `{E}`",
    label = "this can fail with `{Self}`",
    note = "end a `Result` with `.ok()` to give the default error, as logos 0.12 did",
    note = "or name a type that implements `From<{Self}>` in `#[logos(error = …)]`"
)]
pub trait IntoError<E> {
    fn into_error(self) -> E;
}

#[diagnostic::do_not_recommend]
impl<E, Own: Into<E>> IntoError<E> for Own {
    #[inline(always)]
    fn into_error(self) -> E {
        self.into()
    }
}

#[diagnostic::on_unimplemented(
    message = "the callback of a `skip` cannot return `{Self}`",
    label = "this returns `{Self}`",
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

impl<E, Own: IntoError<E>> SkipAnswer<E> for Result<(), Own> {
    #[inline(always)]
    fn error(self) -> Option<E> {
        self.err().map(Own::into_error)
    }
}

impl<E, Own: IntoError<E>> SkipAnswer<E> for Result<Skip, Own> {
    #[inline(always)]
    fn error(self) -> Option<E> {
        self.err().map(Own::into_error)
    }
}
