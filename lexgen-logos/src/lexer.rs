//! The iterator over a source's tokens.

use crate::scanning::Scanner;
use crate::{Logos, Source};
use core::fmt::{self, Debug};
use core::ops::{Deref, DerefMut, Range};

/// A range of bytes in the source.
pub type Span = Range<usize>;

/// Yields each token of a source, or an error where there is none.
pub struct Lexer<'source, Token: Logos<'source>> {
    source: &'source Token::Source,
    pub(crate) scanner: Scanner,
    /// The user's state, which callbacks may change.
    pub extras: Token::Extras,
}

impl<'source, Token: Logos<'source>> Lexer<'source, Token> {
    /// Makes a lexer at the start of `source`.
    #[inline]
    pub fn new(source: &'source Token::Source) -> Self
    where
        Token::Extras: Default,
    {
        Self::with_extras(source, Default::default())
    }

    /// Makes a lexer at the start of `source`, with this state.
    #[inline]
    pub fn with_extras(source: &'source Token::Source, extras: Token::Extras) -> Self {
        Lexer { source, scanner: Scanner::new(false), extras }
    }

    /// Makes a lexer for the beginning of a longer input. It stops before a token that more input
    /// could change, and [`span`](Self::span) then says where that token starts.
    #[inline]
    pub fn new_partial(source: &'source Token::Source) -> Self
    where
        Token::Extras: Default,
    {
        Self::partial_with_extras(source, Default::default())
    }

    /// Does what [`new_partial`](Self::new_partial) does, with this state.
    #[inline]
    pub fn partial_with_extras(source: &'source Token::Source, extras: Token::Extras) -> Self {
        Lexer { source, scanner: Scanner::new(true), extras }
    }

    /// Returns the whole source.
    #[inline]
    pub fn source(&self) -> &'source Token::Source {
        self.source
    }

    /// Pairs each item with its span.
    #[inline]
    pub fn spanned(self) -> SpannedIter<'source, Token> {
        SpannedIter { lexer: self }
    }

    /// This is an old name for [`span`](Self::span).
    #[deprecated(note = "use `span`")]
    #[doc(hidden)]
    #[inline]
    pub fn range(&self) -> Span {
        self.span()
    }

    /// Returns where the last item stands.
    #[inline]
    pub fn span(&self) -> Span {
        self.scanner.span()
    }

    /// Returns the last item's text.
    #[inline]
    pub fn slice(&self) -> <Token::Source as Source>::Slice<'source> {
        self.between_boundaries(self.span())
    }

    /// Returns all that follows the last item.
    #[inline]
    pub fn remainder(&self) -> <Token::Source as Source>::Slice<'source> {
        self.between_boundaries(self.span().end..self.source.len())
    }

    /// A derived lexer always stops at boundaries, but the range must be checked all the same. Safe
    /// code can supply its own tables through `__private`, and a source that changes or that lies.
    #[inline(always)]
    fn between_boundaries(&self, range: Span) -> <Token::Source as Source>::Slice<'source> {
        match self.source.slice(range) {
            Some(slice) => slice,
            None => invalid_span(),
        }
    }

    /// Makes the last item `n` bytes longer.
    ///
    /// # Panics
    /// Panics if the item would then end beyond the source, or within a character.
    #[inline]
    #[track_caller]
    pub fn bump(&mut self, n: usize) {
        let span = self.span();
        match span.end.checked_add(n) {
            Some(end) if self.source.is_boundary(end) => self.scanner.set_span(span.start..end),
            _ => invalid_bump(n),
        }
    }

    /// Goes on from the same place with another token type.
    #[inline]
    pub fn morph<Token2>(self) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source>,
        Token::Extras: Into<Token2::Extras>,
    {
        self.morph_map_extras(Into::into)
    }

    /// Does what [`morph`](Self::morph) does, with another state.
    #[inline]
    pub fn morph_with_extras<Token2>(self, extras: Token2::Extras) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source>,
    {
        self.morph_map_extras(|_| extras)
    }

    /// Does what [`morph`](Self::morph) does, with the other type's default state.
    #[inline]
    pub fn morph_default_extras<Token2>(self) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source>,
        Token2::Extras: Default,
    {
        self.morph_map_extras(|_| Default::default())
    }

    /// Does what [`morph`](Self::morph) does, with a state that `convert` makes of this one.
    #[inline]
    pub fn morph_map_extras<Token2, F>(self, convert: F) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source>,
        F: FnOnce(Token::Extras) -> Token2::Extras,
    {
        let scanner = self.scanner.for_another_grammar();
        Lexer { source: self.source, scanner, extras: convert(self.extras) }
    }
}

#[cold]
fn invalid_span() -> ! {
    panic!("the lexer's span does not lie between boundaries of its source")
}

#[cold]
#[track_caller]
fn invalid_bump(n: usize) -> ! {
    panic!("Invalid Lexer bump: {n} bytes on is beyond the source, or within a character")
}

impl<'source, Token: Logos<'source>> Iterator for Lexer<'source, Token> {
    type Item = Result<Token, Token::Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        if !Token::__STARTS_EACH_TOKEN {
            let end = self.span().end;
            self.scanner.set_span(end..end);
        }
        Token::lex(self)
    }
}

impl<'source, Token: Logos<'source, Extras: Clone>> Clone for Lexer<'source, Token> {
    #[inline]
    fn clone(&self) -> Self {
        Lexer { source: self.source, scanner: self.scanner.clone(), extras: self.extras.clone() }
    }
}

impl<'source, Token: Logos<'source, Source: Debug, Extras: Debug>> Debug for Lexer<'source, Token> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut lexer = f.debug_struct("Lexer");
        lexer.field("source", &self.source).field("extras", &self.extras).finish_non_exhaustive()
    }
}

/// Yields each item with its span. It dereferences to its lexer.
pub struct SpannedIter<'source, Token: Logos<'source>> {
    lexer: Lexer<'source, Token>,
}

impl<'source, Token: Logos<'source>> Iterator for SpannedIter<'source, Token> {
    type Item = (Result<Token, Token::Error>, Span);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let item = self.lexer.next()?;
        Some((item, self.lexer.span()))
    }
}

impl<'source, Token: Logos<'source, Extras: Clone>> Clone for SpannedIter<'source, Token> {
    #[inline]
    fn clone(&self) -> Self {
        SpannedIter { lexer: self.lexer.clone() }
    }
}

impl<'source, Token: Logos<'source>> Deref for SpannedIter<'source, Token> {
    type Target = Lexer<'source, Token>;

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.lexer
    }
}

impl<'source, Token: Logos<'source>> DerefMut for SpannedIter<'source, Token> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.lexer
    }
}
