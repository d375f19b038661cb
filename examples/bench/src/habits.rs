//! The ways in which parsers drive a lexer, for the generated modules.

/// Passes the next token to the sink, or returns if there is none.
macro_rules! take {
    ($lexer:ident, $sink:ident, $input:expr) => {
        let Some(Ok(token)) = $lexer.next() else { return };
        $sink.token(token as u16, $lexer.span(), $input);
    };
}

/// `peek` looks at each token before it takes it. `backtrack` reads three tokens, goes back, and
/// reads eight.
macro_rules! habits {
    ($lexer:ident, $new:path, $peek:expr, $saved:ident = $save:expr, $restore:expr) => {
        pub fn peek<'s>(input: &'s str, sink: &mut impl crate::sink::Sink<'s>) {
            let mut $lexer = $new(input);
            while let Some(Ok(token)) = $peek {
                sink.token(token as u16, 0..0, input);
                take!($lexer, sink, input);
            }
        }

        pub fn backtrack<'s>(input: &'s str, sink: &mut impl crate::sink::Sink<'s>) {
            let mut $lexer = $new(input);
            loop {
                let $saved = $save;
                for _ in 0..3 {
                    take!($lexer, sink, input);
                }
                $restore;
                for _ in 0..8 {
                    take!($lexer, sink, input);
                }
            }
        }
    };
}
