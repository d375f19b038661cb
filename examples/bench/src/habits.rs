//! The ways in which parsers drive a lexer, for the generated modules.

/// Passes the next token to the sink, or returns if there is none.
macro_rules! take {
    ($lexer:ident, $sink:ident, $input:expr) => {
        let Some(Ok(token)) = $lexer.next() else { return };
        $sink.token(token as u16, $lexer.span(), $input);
    };
}

/// `peek` looks at each token before it takes it, and `clone_to_peek` does so on a clone.
/// `backtrack` reads three tokens, goes back, and reads eight. `parse` gets each token from a
/// function that is not inlined.
macro_rules! habits {
    ($lexer:ident: $type:ty, $peek:expr, $saved:ident = $save:expr, $restore:expr) => {
        pub fn peek<'s>(input: &'s str, sink: &mut impl crate::sink::Sink<'s>) {
            let mut $lexer = <$type>::new(input);
            while let Some(Ok(token)) = $peek {
                sink.token(token as u16, 0..0, input);
                take!($lexer, sink, input);
            }
        }

        pub fn clone_to_peek<'s>(input: &'s str, sink: &mut impl crate::sink::Sink<'s>) {
            let mut $lexer = <$type>::new(input);
            while let Some(Ok(token)) = $lexer.clone().next() {
                sink.token(token as u16, 0..0, input);
                take!($lexer, sink, input);
            }
        }

        pub fn backtrack<'s>(input: &'s str, sink: &mut impl crate::sink::Sink<'s>) {
            let mut $lexer = <$type>::new(input);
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

        #[inline(never)]
        fn next_token<'s>(lexer: &mut $type) -> Option<(u16, std::ops::Range<usize>)> {
            let token = lexer.next()?.ok()?;
            Some((token as u16, lexer.span()))
        }

        pub fn parse<'s>(input: &'s str, sink: &mut impl crate::sink::Sink<'s>) {
            let mut lexer = <$type>::new(input);
            while let Some((kind, span)) = next_token(&mut lexer) {
                sink.token(kind, span, input);
            }
        }
    };
}

/// `with_errors` passes errors to the sink too, as a kind of their own.
macro_rules! error_habit {
    ($type:ty) => {
        pub fn with_errors<'s>(input: &'s str, sink: &mut impl crate::sink::Sink<'s>) {
            let mut lexer = <$type>::new(input);
            while let Some(item) = lexer.next() {
                sink.token(item.map_or(99, |token| token as u16), lexer.span(), input);
            }
        }
    };
}

/// `listed` makes the list of all tokens, and then passes over it once.
macro_rules! bulk_habit {
    () => {
        pub fn listed<'s>(input: &'s str, sink: &mut impl crate::sink::Sink<'s>) {
            let tokens = Lexer::tokenize(input);
            for (item, span) in tokens.iter().zip(tokens.spans()) {
                let Ok(&token) = item else { return };
                sink.token(token as u16, span, input);
            }
        }
    };
}
