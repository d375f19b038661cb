//! The [`lexer!`] macro, which turns patterns into a fast lexer that depends on no crate.

#![warn(missing_docs)]

/// Defines a lexer: an iterator over the tokens of a `&str` or a `&[u8]`.
///
/// A plain string is literal text and a raw string is a regex. The longest match wins, and then
/// the earliest rule. `docs/macro.md` in the repository has the whole syntax.
///
/// ```
/// #[derive(Debug, PartialEq)]
/// pub enum Token<'src> {
///     Plus,
///     Name(&'src str),
///     Number(u64),
/// }
///
/// lexgen_macro::lexer! {
///     pub struct Sum<'src>;
///     type Token = Token<'src>;
///
///     r"\s+" => skip,
///     "+" => Token::Plus,
///     r"[a-z]+" => |lex| Token::Name(lex.text()),
///     r"[0-9]+" => |lex| Token::Number(lex.text().parse()?),
/// }
///
/// let tokens: Result<Vec<_>, _> = Sum::new("x + 12").collect();
/// assert_eq!(tokens, Ok(vec![Token::Name("x"), Token::Plus, Token::Number(12)]));
/// ```
#[proc_macro]
pub fn lexer(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    lexgen_core::internal::expand::expand(input.into()).into()
}

/// Implements the trait `Logos` for an enum whose variants have `#[token]` and `#[regex]` attributes.
#[cfg(feature = "logos")]
#[proc_macro_derive(Logos, attributes(logos, token, regex, error, end, extras))]
pub fn logos(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    lexgen_core::internal::expand::derive(input.into()).into()
}

/// The scanning code for `lexgen-logos`, which may allocate if `heap` is among the words, and
/// use vectors if `simd` is.
#[cfg(feature = "logos")]
#[doc(hidden)]
#[proc_macro]
pub fn scanning_code(words: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let words = words.to_string();
    let code =
        lexgen_core::internal::emit::shared_copy(words.contains("heap"), words.contains("simd"));
    code.parse().expect("the scanning code is Rust")
}
