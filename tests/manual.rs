//! Makes the Rust in the manual into doctests.

macro_rules! pages {
    ($($name:ident $path:literal,)*) => {$(
        #[cfg(doctest)]
        #[doc = include_str!($path)]
        mod $name {}
    )*};
}

pages! {
    readme "../README.md",
    api "../docs/api.md",
    build_scripts "../docs/build-scripts.md",
    bulk "../docs/bulk.md",
    from_logos "../docs/from-logos.md",
    lexer_macro "../docs/macro.md",
    parsers "../docs/parsers.md",
    streams "../docs/streams.md",
    tutorial "../docs/tutorial.md",
}
