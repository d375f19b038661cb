//! What an action can be and do.

use lexgen_macro::lexer;
use std::num::ParseIntError;

/// Each item as its token or its error's kind, with its text.
macro_rules! items {
    ($lexer:expr) => {{
        let lexer = &mut $lexer;
        let describe = |item: Result<_, _>| {
            item.map_or_else(
                |error| format!("{error:?}").split(' ').next().unwrap().to_owned(),
                |token| format!("{token}"),
            )
        };
        std::iter::from_fn(|| Some(format!("{}:{}", describe(lexer.next()?), lexer.text())))
            .collect::<Vec<_>>()
            .join(" ")
    }};
}

#[test]
fn the_value_decides_what_happens() {
    lexer! {
        struct Values<'src>;
        type Token = u8;
        "a" => (),
        "b" => Some(2),
        "c" => None,
        "d" => |lex| lex.error("no"),
        r"[0-9]+" => |it| it.text().parse::<u8>()?,
        r"e+" => |lex| match lex.text().len() {
            1 => 5,
            2 => lex.error("two"),
            3 => {}
            4 => None,
            _ => unreachable!(),
        },
        r"f+" => |lex| {
            for length in [1, 2, 3].map(|it| { return it; }) {
                match lex.text().len() {
                    1 => return 6,
                    2 if length == 2 => return lex.error("two"),
                    3 => return,
                    _ => {}
                }
            }
        }
        "g" => |lex| if lex.rest().is_empty() { 7 } else { std::process::exit(1) },
        " " => skip,
    }
    assert_eq!(
        items!(Values::new("abcd12 300 e ee eee eeee f ff fff ffff g")),
        "2:b Custom:d 12:12 Custom:300 5:e Custom:ee 6:f Custom:ff 7:g"
    );
    assert_eq!(
        Values::new(" 300").next().unwrap().unwrap_err().to_string(),
        "number too large to fit in target type at byte 1"
    );
}

#[test]
fn errors_convert_into_the_users_type() {
    #[derive(Debug, PartialEq)]
    enum Error {
        Lexical(usize),
        Number,
        Reserved,
    }
    impl From<NumbersError> for Error {
        fn from(error: NumbersError) -> Self {
            Error::Lexical(error.span().start)
        }
    }
    impl From<ParseIntError> for Error {
        fn from(_: ParseIntError) -> Self {
            Error::Number
        }
    }
    lexer! {
        struct Numbers<'src>;
        type Token = u8;
        type Error = Error;
        r"[0-9]+" => |lex| lex.text().parse::<u8>()?,
        "@" => Error::Reserved,
        "#" => |lex| lex.error("no"),
        "!" => |lex| Err(lex.error("no")),
        "$" => Err(Error::Reserved),
    }
    let expected = [
        Ok(1),
        Err(Error::Reserved),
        Err(Error::Number),
        Err(Error::Lexical(5)),
        Err(Error::Lexical(6)),
        Err(Error::Reserved),
        Err(Error::Lexical(8)),
    ];
    assert_eq!(Numbers::new("1@999!?$#").collect::<Vec<_>>(), expected);
}

#[test]
fn an_error_or_a_conversion_needs_no_annotation() {
    lexer! {
        struct Inferred<'src>;
        type Token = u8;
        r"[0-9]+" => |lex| lex.text().parse()?,
        r"a+" => |lex| if lex.text().len() == 1 { Ok(1) } else { Err(lex.error("long")) },
        "b" => { return Err("plain"); }
    }
    assert_eq!(items!(Inferred::new("7aba300aa")), "7:7 1:a Custom:b 1:a Custom:300 Custom:aa");
}

#[test]
fn a_closure_may_come_from_another_macro() {
    macro_rules! define {
        ($($pattern:literal $action:expr;)*) => {
            lexer! { struct Passed<'src>; type Token = String; $($pattern => $action,)* }
        };
    }
    define!("a" |it| it.text().into(); "b" move |it| it.text().repeat(2); "c" |mut it| it.text().to_uppercase(););
    assert_eq!(items!(Passed::new("abc")), "a:a bb:b C:c");
}

#[test]
fn an_own_error_passed_on_with_a_question_mark_names_its_place_once() {
    lexer! {
        struct Passing<'src>;
        "a" => |lex| { Err::<(), _>(lex.error("bad"))?; },
    }
    assert_eq!(Passing::new("a").next().unwrap().unwrap_err().to_string(), "bad at byte 0");
}

macro_rules! on_every_engine {
    ($($engine:ident $name:literal)*) => {$(
        mod $engine {
            use lexgen_macro::lexer;

            #[test]
            fn text_is_given_back_kept_and_extended() {
                lexer! {
                    #[lexer(engine = $name)]
                    struct Steer<'src>;
                    type Token = u8;
                    "abc" => |lex| { lex.less(1); 1 },
                    "bc" => 2,
                    "+" => |lex| lex.more(),
                    r"<<[A-Z]+\n" => |lex| {
                        let closer = &lex.text()[2..];
                        lex.advance(lex.rest().find(closer).ok_or("no end")? + closer.len());
                        3
                    },
                    "'" => |lex| { while lex.next_char().is_some_and(|it| it != '\'') {} 4 },
                    "é" => |lex| lex.less(1),
                    ">" => |lex| lex.advance(99),
                    "." => |lex| lex.terminate(),
                    eof => 9,
                }
                let input = "abc++bc<<E\nabc\nE\n'é+'é>.abc";
                assert_eq!(items!(Steer::new(input)), "1:a 2:bc 2:++bc 3:<<E\nabc\nE\n 4:'é+' BadOffset:é BadOffset:>");
                assert_eq!(items!(Steer::new("+")), "9:+");
            }

            /// The order that the flex manual gives for this example.
            #[test]
            fn reject_tries_later_rules_and_then_shorter_texts() {
                lexer! {
                    #[lexer(engine = $name)]
                    struct Rejecting<'src>;
                    type State = Vec<&'src str>;
                    "a" | "ab" | "abc" | "abcd" => |lex| { lex.state.push(lex.text()); lex.reject() },
                    "abc" => |lex| { lex.state.push("later"); lex.reject() },
                    r"[b-d]" => skip,
                }
                let mut lexer = Rejecting::new("abcd");
                assert_eq!(items!(lexer), "Unmatched:a");
                assert_eq!(lexer.state, ["abcd", "abc", "later", "ab", "a"]);
            }

            #[test]
            fn giving_everything_back_never_loops() {
                lexer! {
                    #[lexer(engine = $name)]
                    struct Stuck<'src>;
                    type Token = u8;
                    r"a*" / "b" => 1,
                    "c" => |lex| lex.less(0),
                    "d" => |lex| { lex.less(0); lex.begin(Other) },
                    "e" => |lex| lex.more(),
                    "f" => |lex| lex.less(0),
                    mode Other { r"[dx]" => |lex| { lex.less(0); lex.begin(Initial) }, r"(?s)." => |lex| { lex.begin(Initial); 2 } }
                }
                assert_eq!(items!(Stuck::new("abc")), "1:a NoProgress:b NoProgress:c");
                assert!(items!(Stuck::new("d")).starts_with("NoProgress:d"));
                assert!(items!(Stuck::new("eef")).ends_with("NoProgress:f"));
            }

            #[test]
            fn empty_tokens_may_count_a_state_down() {
                lexer! {
                    #[lexer(engine = $name)]
                    struct Countdown<'src>;
                    type Token = u8;
                    type State = u8;
                    "x" => |lex| { if lex.state > 0 { lex.state -= 1; lex.less(0); } lex.state },
                }
                assert_eq!(Countdown::with_state("x", 200).map(Result::unwrap).count(), 201);
            }

            #[test]
            fn lines_can_be_begun_and_numbered_by_hand() {
                lexer! {
                    #[lexer(engine = $name)]
                    struct Lines<'src>;
                    type Token = usize;
                    r"^x" => |lex| lex.line_column().0,
                    "x" => 0,
                    ";" => |lex| lex.set_line_start(!lex.at_line_start()),
                    "#\n" => |lex| lex.set_line(70),
                    "\n" => skip,
                }
                assert_eq!(items!(Lines::new("xx;x#\nx\nx")), "1:x 0:x 1:x 70:x 71:x");
            }

            #[test]
            fn a_pre_action_sees_every_match_and_echo_writes() {
                lexer! {
                    #[lexer(engine = $name)]
                    struct Shout<'src>;
                    type Token = u8;
                    type State = usize;
                    pre_action => |lex| { lex.state += lex.text().len(); if lex.state > 6 { return lex.error("too long"); } },
                    r"[a-z]+" => |lex| { lex.echo(); lex.emit(1); lex.emit(2); 3 },
                    " " => skip,
                    eof => 4,
                }
                let mut output = Vec::new();
                let mut lexer = Shout::new("ab cd e");
                lexer.set_output(&mut output);
                assert_eq!(items!(lexer), "1:ab 2:ab 3:ab 1:cd 2:cd 3:cd Custom:e 4:");
                drop(lexer);
                assert_eq!(output, b"abcd");

                let mut lexer = Shout::new("ab cd");
                lexer.set_output(&mut [][..]);
                assert_eq!(items!(lexer), "1:ab 2:ab 3:ab Io:ab");
            }
        }
    )*};
}

on_every_engine!(table "table");
#[cfg(feature = "slow")]
on_every_engine!(direct "direct" compact "compact");
