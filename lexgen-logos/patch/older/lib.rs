//! Derives `Logos` with the meaning that an enum had before logos 0.16. An application that patches
//! logos cannot edit the enums of its dependencies, so advice would be of no use to it.

use lexgen_core::internal::expand::derive_for;
use lexgen_core::internal::syntax::logos::Version;
use proc_macro::TokenStream;

/// Implements `Logos` for an enum that was written for logos 0.13.
#[proc_macro_derive(Logos13, attributes(logos, token, regex, error, end, extras))]
pub fn logos_13(input: TokenStream) -> TokenStream {
    derive_for(Version::V0_13, input.into()).into()
}

/// Implements `Logos` for an enum that was written for logos 0.14 or 0.15.
#[proc_macro_derive(Logos14Or15, attributes(logos, token, regex, error, end, extras))]
pub fn logos_14_or_15(input: TokenStream) -> TokenStream {
    derive_for(Version::V0_14Or0_15, input.into()).into()
}
