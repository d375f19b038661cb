//! The generated lexer, as a parser sees it.

use lexgen_macro::lexer;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Token<'src> {
    Word(&'src str),
    Text(&'src str),
    Quote,
}

lexer! {
    #[lexer(skip_bom)]
    struct Words<'src>;
    type Token = Token<'src>;
    type State = usize;

    r"\s+" => skip,
    r"\p{L}+" => |lex| { lex.state += 1; Token::Word(lex.text()) },
    "\"" => |lex| { lex.push(Quoted); Token::Quote },

    mode Quoted {
        r#"[^"]+"# => |lex| Token::Text(lex.text()),
        "\"" => |lex| { lex.pop(); Token::Quote },
        eof => |lex| lex.error("unclosed"),
    }
}

#[test]
fn span_text_and_rest_describe_the_last_token() {
    let mut lexer = Words::with_state(" größe b ", 10);
    assert_eq!(lexer.next(), Some(Ok(Token::Word("größe"))));
    assert_eq!((lexer.span(), lexer.text(), lexer.rest(), lexer.state), (1..8, "größe", " b ", 11));
    assert_eq!(lexer.clone().spanned().collect::<Vec<_>>(), [Ok((9, Token::Word("b"), 10))]);
    assert_eq!((lexer.nth(1), lexer.next(), lexer.span()), (None, None, 11..11));
}

#[test]
fn unmatched_input_gives_one_error_per_character() {
    let errors: Vec<WordsError> = Words::new("€?a").filter_map(Result::err).collect();
    assert_eq!(
        errors.iter().map(|it| (it.kind(), it.span())).collect::<Vec<_>>(),
        [(WordsErrorKind::Unmatched, 0..3), (WordsErrorKind::Unmatched, 3..4)]
    );
    let error: &dyn std::error::Error = &errors[1];
    assert_eq!(error.to_string(), "unexpected character '?' at byte 3");
}

#[test]
fn the_end_action_runs_once() {
    let mut lexer = Words::new("\"a");
    let error = lexer.nth(2).unwrap().unwrap_err();
    assert_eq!(
        (error.kind(), error.span(), error.message().to_string()),
        (WordsErrorKind::Custom, 2..2, "unclosed".to_owned())
    );
    assert_eq!((lexer.next(), lexer.next()), (None, None));
}

#[test]
fn lines_and_columns_count_characters_from_one() {
    let mut lexer = Words::new("\u{FEFF}é ü\r\n\n  語 x");
    let places: Vec<_> = std::iter::from_fn(|| lexer.next().map(|_| lexer.line_column())).collect();
    assert_eq!(places, [(1, 1), (1, 3), (3, 3), (3, 5)]);
    let mut resumed = Words::resume("\u{FEFF}é ü", 5, &Words::new("").checkpoint());
    assert_eq!(resumed.next().map(|_| resumed.line_column()), Some((1, 3)));
}

#[test]
fn a_parser_may_change_the_mode_anywhere_in_a_long_input() {
    let input = "ab cd\"".repeat(5000);
    let mut lexer = Words::new(&input);
    for round in 0..5000 {
        assert_eq!(lexer.next(), Some(Ok(Token::Word("ab"))));
        if round % 97 < 3 {
            lexer.push(WordsMode::Quoted);
            assert_eq!(
                (lexer.top(), lexer.next()),
                (Some(WordsMode::Initial), Some(Ok(Token::Text(" cd"))))
            );
        } else {
            assert_eq!(lexer.next(), Some(Ok(Token::Word("cd"))));
        }
        assert_eq!(lexer.next(), Some(Ok(Token::Quote)));
        lexer.begin(WordsMode::Initial);
    }
}

#[test]
fn popping_an_empty_stack_is_an_error_item() {
    let mut lexer = Words::new("a b");
    lexer.next();
    lexer.pop();
    assert_eq!(
        lexer.next().unwrap().map_err(|error| (error.kind(), error.span())),
        Err((WordsErrorKind::EmptyStack, 0..1))
    );
    assert_eq!(lexer.next(), Some(Ok(Token::Word("b"))));
}

#[test]
fn peeking_keeps_the_span_the_state_and_the_mode() {
    let mut lexer = Words::new("a \"b");
    assert_eq!((lexer.peek(), lexer.state, lexer.span()), (Some(Ok(Token::Word("a"))), 0, 0..0));
    lexer.next();
    assert_eq!(
        (lexer.peek(), lexer.mode(), lexer.text()),
        (Some(Ok(Token::Quote)), WordsMode::Initial, "a")
    );
}

#[test]
fn a_checkpoint_leads_to_the_same_items_from_anywhere() {
    let input = "one \"two\nthree\" é\n".repeat(3000);
    let step = |lexer: &mut Words| {
        (
            lexer.next().map(|item| format!("{item:?}")),
            lexer.span(),
            lexer.line_column(),
            lexer.state,
            lexer.mode(),
        )
    };
    let mut lexer = Words::new(&input);
    let steps: Vec<_> = (0..15_000).map(|_| (lexer.checkpoint(), step(&mut lexer))).collect();
    let (mut rng, mut at) = (fastrand::Rng::with_seed(0), 0_usize);
    for _ in 0..300 {
        at =
            if rng.bool() { rng.usize(..steps.len()) } else { at.saturating_sub(rng.usize(..100)) };
        lexer.restore(&steps[at].0);
        for (_, expected) in steps[at..].iter().take(rng.usize(..200)) {
            assert_eq!(step(&mut lexer), *expected);
        }
    }
}

#[test]
fn a_checkpoint_can_be_resumed_at_an_offset_of_another_text() {
    let checkpoint = {
        let text = String::from("a \"");
        let mut lexer = Words::new(&text);
        lexer.nth(1);
        lexer.checkpoint()
    };
    let mut lexer = Words::resume("é x\"y", 2, &checkpoint);
    assert_eq!(
        lexer.by_ref().flatten().collect::<Vec<_>>(),
        [Token::Text(" x"), Token::Quote, Token::Word("y")]
    );
    assert_eq!((checkpoint.offset(), lexer.state), (3, 2));
    for offset in [1, 99] {
        let kinds: Vec<_> =
            Words::resume("é", offset, &checkpoint).map(|item| item.unwrap_err().kind()).collect();
        assert_eq!(kinds, [WordsErrorKind::BadOffset]);
    }
}

#[test]
fn a_state_need_not_be_clone_or_default_and_may_borrow() {
    struct Names<'a>(&'a mut Vec<String>);
    lexer! {
        struct Collect<'src>;
        type State = Names<'src>;
        r"[a-z]+" => |lex| { let name = lex.text().to_owned(); lex.state.0.push(name) },
    }
    let mut names = Vec::new();
    assert_eq!(Collect::with_state("ab c", Names(&mut names)).count(), 1);
    assert_eq!(names, ["ab", "c"]);
}

#[test]
fn without_an_allocator_the_stack_and_messages_are_bounded() {
    lexer! {
        #[lexer(no_alloc)]
        struct Small<'src>;
        "(" => |lex| lex.push(Inner),
        mode Inner: Initial { "!" => |lex| lex.error("é".repeat(40)), }
    }
    let errors: Vec<_> = Small::new(&format!("{}!", "(".repeat(65)))
        .map(|item| item.map(|_| ()).unwrap_err())
        .collect();
    assert_eq!((errors[0].kind(), errors[0].span()), (SmallErrorKind::FullStack, 64..65));
    assert_eq!(errors[1].message().to_string(), "é".repeat(32));
}
