//! Lexes an input in pieces. `random_actions` copies this file into its programs.

/// Gives the tokens of `$input` on up to `$count` threads. Only a long input is cut.
macro_rules! in_pieces {
    ($module:ident $lexer:ident, $input:expr, $count:expr) => {
        $lexer::tokenize_parallel($input, $count)
    };
}

pub(crate) use in_pieces;
