//! The attributes, the callbacks and the lexer's methods. Both libraries must pass each test.

macro_rules! surface_tests {
    ($library:ident) => {
        mod $library {
            use ::$library::{Filter, FilterResult, Lexer, Logos, Skip, Source, Span, SpannedIter};

            #[derive(Clone, Debug, Default, PartialEq)]
            enum Fault {
                #[default]
                Default,
                Unmatched(Span),
                Own(u8),
            }

            impl From<u8> for Fault {
                fn from(code: u8) -> Self {
                    Fault::Own(code)
                }
            }

            fn is_long(lex: &Lexer<Answers>) -> bool {
                lex.slice().len() > 1
            }

            fn checked<T>(lex: &Lexer<Answers>, value: T) -> Result<T, u8> {
                if is_long(lex) { Err(2) } else { Ok(value) }
            }

            fn filtered<T>(lex: &Lexer<Answers>, value: T) -> FilterResult<T, u8> {
                match lex.slice().len() {
                    1 => FilterResult::Emit(value),
                    2 => FilterResult::Skip,
                    _ => FilterResult::Error(3),
                }
            }

            #[derive(Logos, Debug, PartialEq)]
            #[logos(crate = ::$library, extras = usize)]
            #[logos(error(Fault, callback = |lex| Fault::Unmatched(lex.span())))]
            #[logos(skip " ", skip("\n", |lex| lex.extras += 1))]
            #[logos(skip("_+", |lex| checked(lex, Skip)))]
            enum Answers {
                #[token("u", |_| ())]
                #[regex("b+", |lex| is_long(lex))]
                #[regex("r+", |lex| checked(lex, ()))]
                #[regex("s+", |lex| checked(lex, Skip))]
                #[token("#", ::$library::skip)]
                #[token("t", |_| Answers::Field(7))]
                #[regex("v+", |lex| checked(lex, Answers::Field(8)))]
                #[token("w", |_| Filter::Emit(Answers::Field(9)))]
                #[regex("x+", |lex| filtered(lex, Answers::Field(10)))]
                Unit,
                #[token("1", |_| 1)]
                #[regex("2+", |lex| lex.slice().parse().ok())]
                #[regex("3+", callback = |lex| checked(lex, 3))]
                #[regex("4+", |lex| if is_long(lex) { Filter::Skip } else { Filter::Emit(4) })]
                #[regex("5+", |lex| filtered(lex, 5))]
                Field(u8),
            }

            #[test]
            fn every_kind_of_answer() {
                use {Answers::*, Fault::*};
                for (input, expected) in [
                    ("u bb b", vec![Ok(Unit), Ok(Unit), Err(Unmatched(5..6))]),
                    ("r rr s ss # _ __", vec![Ok(Unit), Err(Own(2)), Err(Own(2)), Err(Own(2))]),
                    ("t v vv w", vec![Ok(Field(7)), Ok(Field(8)), Err(Own(2)), Ok(Field(9))]),
                    ("x xx xxx ?", vec![Ok(Field(10)), Err(Own(3)), Err(Unmatched(9..10))]),
                    ("1 222 2222", vec![Ok(Field(1)), Ok(Field(222)), Err(Unmatched(6..10))]),
                    ("3 33 4 44", vec![Ok(Field(3)), Err(Own(2)), Ok(Field(4))]),
                    ("5 55 555", vec![Ok(Field(5)), Err(Own(3))]),
                ] {
                    assert_eq!(Answers::lexer(input).collect::<Vec<_>>(), expected, "{input}");
                }
                let mut lexer = Answers::lexer_with_extras("\n\nu", 1);
                assert_eq!((lexer.next(), lexer.extras), (Some(Ok(Unit)), 3));
            }

            #[derive(Logos, Clone, Debug, PartialEq)]
            #[logos(crate = ::$library, extras = u8, skip " ")]
            enum Outer<'a> {
                #[regex("[a-zé]+")]
                Word(&'a str),
                #[token("<")]
                Open,
                #[cfg(any())]
                #[token("<")]
                ConfiguredOut,
            }

            #[derive(Logos, Debug, PartialEq)]
            #[logos(crate = ::$library, extras = u32, type T = &str)]
            enum Inner<T> {
                #[regex("[^>]+")]
                Text(T),
                #[token(">")]
                Close,
            }

            #[test]
            fn a_lexer_morphs_bumps_and_clones_far_into_its_input() {
                let input = "ab cd ".repeat(3000) + "<a b> xy é";
                let mut outer = Outer::lexer_with_extras(&input, 5);
                assert_eq!(outer.by_ref().position(|it| it == Ok(Outer::Open)), Some(6000));
                let mut inner: Lexer<Inner<&str>> = outer.morph();
                assert_eq!((inner.slice(), inner.extras), ("<", 5));
                assert_eq!(inner.next(), Some(Ok(Inner::Text("a b"))));
                inner.bump(3);
                assert_eq!((inner.slice(), inner.remainder()), ("a b> x", "y é"));
                let mut spanned: SpannedIter<Outer> = inner.morph_with_extras(1).spanned();
                assert_eq!(spanned.clone().next(), Some((Ok(Outer::Word("y")), 18_007..18_008)));
                assert_eq!(spanned.next(), Some((Ok(Outer::Word("y")), 18_007..18_008)));
                assert_eq!((spanned.extras, spanned.source().len()), (1, 18_011));
                for length in [2, 4] {
                    let mut lexer = (*spanned).clone();
                    assert!(std::panic::catch_unwind(move || lexer.bump(length)).is_err());
                }
            }

            #[derive(Logos, Debug, PartialEq)]
            #[logos(crate = ::$library, utf8 = false, lifetime = none, extras = &'t [u8])]
            enum Bytes<'t> {
                #[regex(r"\d", |lex| lex.extras)]
                Digit(&'t [u8]),
                #[token(b"\xFFa", ignore(case))]
                Mark,
            }

            #[test]
            fn classes_on_bytes_are_unicode() {
                let items: Vec<_> = Bytes::lexer_with_extras(b"\xD9\xA1\xFFA", b"x").collect();
                assert_eq!(items, [Ok(Bytes::Digit(b"x")), Ok(Bytes::Mark)]);
            }

            #[test]
            fn next_starts_a_token_for_an_impl_by_hand() {
                struct Byte;
                impl<'s> Logos<'s> for Byte {
                    type Extras = ();
                    type Source = str;
                    type Error = ();

                    fn lex(lexer: &mut Lexer<'s, Self>) -> Option<Result<Self, ()>> {
                        if lexer.remainder().is_empty() {
                            return None;
                        }
                        lexer.bump(1);
                        Some(Ok(Byte))
                    }
                }
                let mut lexer = Byte::lexer("abc").spanned();
                let spans: Vec<Span> = lexer.by_ref().map(|(_, span)| span).collect();
                assert_eq!(spans, [0..1, 1..2, 2..3]);
                assert_eq!(lexer.span(), 3..3);
            }

            #[test]
            fn traits() {
                fn count<'s, T: Logos<'s, Extras: Default>>(
                    source: &'s T::Source,
                ) -> (usize, usize) {
                    (T::lexer(source).count(), source.len())
                }
                fn shared(lexer: impl Send + Sync + Clone + Unpin + std::fmt::Debug) -> String {
                    format!("{lexer:?}")
                }
                assert_eq!(count::<Outer>("a b"), (2, 3));
                assert_eq!(shared(Outer::lexer("a")), r#"Lexer { source: "a", extras: 0, .. }"#);
                assert_eq!(Source::read::<&[u8; 2]>("abc", 1), Some(b"bc"));
                assert_eq!(Source::read::<u8>(&String::from("a"), usize::MAX), None);
                assert_eq!(Source::find_boundary("éa", 1), 2);
            }
        }
    };
}
