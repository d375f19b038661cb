//! What the value of an action means.

use super::super::core::fmt::Display;
use super::super::core::marker::PhantomData;
use super::super::core::ops::Range;
use super::super::error::{self, Error, ErrorKind};
use super::super::store::Message;

/// How a lexer's actions fail.
pub trait Policy {
    /// What `?` converts into.
    type Raised;
    /// The error type of the lexer's items.
    type Error;
    fn finish(failure: Self::Raised, span: Range<usize>) -> Self::Error;
}

/// The policy of a lexer with no error type of the user's: `?` takes anything that displays.
pub struct Plain;

/// How an action fails under `Plain`: with the lexer's own error, or with another one's text.
pub enum Displayed {
    Own(Error),
    Foreign(Message),
}

impl<D: Display> From<D> for Displayed {
    #[cold]
    fn from(error: D) -> Self {
        Displayed::Foreign(error::message(&error))
    }
}

impl Policy for Plain {
    type Raised = Displayed;
    type Error = Error;

    fn finish(failure: Displayed, span: Range<usize>) -> Error {
        match failure {
            Displayed::Own(error) => error,
            Displayed::Foreign(text) => error::with_message(ErrorKind::Custom, span, text),
        }
    }
}

/// The policy of a lexer with the user's error type `E`.
pub struct Custom<E>(PhantomData<E>);

impl<E> Policy for Custom<E> {
    type Raised = E;
    type Error = E;

    #[inline]
    fn finish(failure: E, _: Range<usize>) -> E {
        failure
    }
}

/// What an action comes to: a token, nothing, or a failure.
pub type Step<T, P> = Result<Option<T>, <P as Policy>::Raised>;

hinted! {
    #[diagnostic::on_unimplemented(
        message = "an action cannot have a value of type `{Self}`",
        label = "expected a `{T}`, an `Option` of one, an error, or `()`",
        note = "add `?` to a `Result`, make an error with `lex.error(…)`, and call a function with `lex`",
        note = "if the value is not wanted, a `;` after it drops it"
    )]
    /// A value that an action may have. `Kind` keeps the implementations from overlapping.
    pub trait ActionValue<T, P: Policy, Kind> {
        fn step(self) -> Step<T, P>;
    }
}

pub struct Kind<const N: u8>;

hinted! {
    #[diagnostic::on_unimplemented(
        message = "an action cannot fail with `{Self}`",
        note = "the error must implement `Display`, or convert into the lexer's own error type"
    )]
    /// An error that `?` and `Err` can raise. `From` cannot take both `()` and whatever displays.
    pub trait Raise<P: Policy, Kind> {
        fn raise(self) -> P::Raised;
    }
}

impl<P: Policy, E: Into<P::Raised>> Raise<P, Kind<0>> for E {
    #[inline]
    fn raise(self) -> P::Raised {
        self.into()
    }
}

impl Raise<Plain, Kind<1>> for () {
    fn raise(self) -> Displayed {
        "invalid token".into()
    }
}

/// Names the type `!`, which an action has when it ends in a call that never returns.
pub trait Returns {
    type Output;
}

impl<T> Returns for fn() -> T {
    type Output = T;
}

macro_rules! values {
    ($($kind:literal [$($generics:tt)*] $policy:ty, $value:ident: $type:ty => $step:expr;)*) => {$(hinted! {
        #[diagnostic::do_not_recommend]
        impl<T, $($generics)*> ActionValue<T, $policy, Kind<$kind>> for $type {
            #[inline(always)]
            fn step(self) -> Step<T, $policy> {
                let $value = self;
                $step
            }
        }
    })*};
}

// Each row has a kind, generic parameters, a policy, a value with its type, and the step for it.
values! {
    0 [P: Policy] P, token: T => Ok(Some(token));
    1 [P: Policy] P, _nothing: () => Ok(None);
    2 [P: Policy] P, maybe: Option<T> => Ok(maybe);
    3 [] Plain, error: Error => Err(Displayed::Own(error));
    3 [E] Custom<E>, error: E => Err(error);
    4 [E: From<Error>] Custom<E>, error: Error => Err(error.into());
    5 [] Plain, result: Result<T, Error> => result.map(Some).map_err(Displayed::Own);
    5 [E] Custom<E>, result: Result<T, E> => result.map(Some);
    6 [] Plain, result: Result<Option<T>, Error> => result.map_err(Displayed::Own);
    6 [E] Custom<E>, result: Result<Option<T>, E> => result;
    7 [] Plain, result: Result<(), Error> => result.map(|()| None).map_err(Displayed::Own);
    7 [E] Custom<E>, result: Result<(), E> => result.map(|()| None);
}

hinted! {
    #[diagnostic::do_not_recommend]
    impl<T, P: Policy> ActionValue<T, P, Kind<8>> for <fn() -> ! as Returns>::Output {
        fn step(self) -> Step<T, P> {
            self
        }
    }
}

/// Calls an action, which is a closure so that `return` and `?` leave only it.
#[inline(always)]
pub fn act<L, R>(lexer: &mut L, action: impl FnOnce(&mut L) -> R) -> R {
    action(lexer)
}
