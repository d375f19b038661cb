//! Lets a test hand `rustc` the lexgen crates that Cargo has already built.
//!
//! A nested Cargo would build them again, and their files cannot be found by name, since the
//! target folder may hold several builds of each. But a macro runs inside the compiler, so it can
//! read their paths off the compiler's command line.

use proc_macro::TokenStream;

/// Expands to an array of the flags with which `rustc` finds the calling crate's lexgen crates.
#[proc_macro]
pub fn extern_flags(_: TokenStream) -> TokenStream {
    let arguments: Vec<String> = std::env::args().collect();
    let is_wanted = |pair: &&[String]| match pair[0].as_str() {
        "-L" => true,
        "--extern" => pair[1].starts_with("lexgen_"),
        _ => false,
    };
    let flags: Vec<&String> = arguments.windows(2).filter(is_wanted).flatten().collect();
    format!("{flags:?}").parse().unwrap()
}
