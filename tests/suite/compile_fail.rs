//! The compiler's messages for mistakes in a `lexer!`. `TRYBUILD=overwrite` rewrites the
//! `.stderr` files, which must then be read.

#[test]
fn mistakes_are_shown_on_the_users_own_tokens() {
    trybuild::TestCases::new().compile_fail("ui/*.rs");
}
