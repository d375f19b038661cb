//! A stream gives the tokens of its whole, however it is cut.

use crate::support::random::{Features, Generator};
use crate::support::{Built, assert_same, seeds};
use lexgen_cli::interpret::Modes;
use lexgen_macro::lexer;
use std::io::{self, Read};

#[test]
fn any_chunking_gives_the_oracles_tokens_and_lines() {
    for (seed, mut rng) in seeds(150) {
        let mut generator = Generator::new(
            &mut rng,
            Features { modes: true, context: true, endings: true, ..Features::default() },
        );
        let lexer = generator.lexer();
        let input = generator.input(&lexer, 2500);
        let (expected, bytes) = (lexer.lex(&input, false), lexer.encode(&input));
        let largest = rng.choice([1, 5, 2000]).unwrap();
        Built::new(&lexer.to_lex("")).on_every_engine(|built, engine| {
            let interpreter = built.interpreter(Modes::Follow, true);
            let (mut session, mut items, mut rest) =
                (interpreter.session(), Vec::new(), &bytes[..]);
            while !rest.is_empty() {
                session.feed(rest.split_off(..rng.usize(1..=largest).min(rest.len())).unwrap());
                // Feeding may also come before the last items were taken.
                items.extend(
                    std::iter::from_fn(|| session.next())
                        .take(rng.choice([2, usize::MAX]).unwrap()),
                );
            }
            session.finish();
            while let Some(item) = session.next() {
                let lines: Vec<&[u8]> =
                    bytes[..item.span.start].split(|&byte| byte == b'\n').collect();
                let column =
                    lines[lines.len() - 1].iter().filter(|&&byte| byte & 0xC0 != 0x80).count();
                assert_eq!(
                    (session.line_column(), session.text()),
                    ((lines.len(), column + 1), &bytes[item.span.clone()])
                );
                items.push(item);
            }
            assert_same(&built.matches(&items), &expected, &|| {
                format!("seed {seed}, {engine:?}\n{}", lexer.to_lex(""))
            });
        });
    }
}

lexer! {
    #[lexer(stream, skip_bom)]
    struct Shell<'src>;
    type Token = &'src str;

    " " => skip,
    r"\w+" | ";" | "\n" | r#""[^"]*""# => |lex| lex.text(),
    r"[0-9]:" => |lex| {
        let length = usize::from(lex.text().as_bytes()[0] - b'0');
        if lex.rest().len() < length && lex.wait_for_input() {
            return;
        }
        lex.advance(length);
        lex.text()
    },
    "#" => |lex| eat_one(lex),
    eof => "end",
}

fn eat_one(lex: &mut Shell<'_>) {
    lex.next_char();
}

fn drain(feed: &mut ShellFeed) -> Vec<String> {
    std::iter::from_fn(|| {
        feed.next().map(|item| {
            item.map_or_else(
                |error| format!("{:?} {:?}", error.kind(), error.span()),
                str::to_owned,
            )
        })
    })
    .collect()
}

#[test]
fn a_certain_token_does_not_wait() {
    let mut feed = ShellFeed::new();
    for (chunk, expected) in [
        (&b"\xEF\xBB"[..], &[][..]),
        (b"\xBFls", &[]),
        (b";", &["ls", ";"]),
        (b"\xC3", &[]),
        (b"\xA9\n", &["é", "\n"]),
        (b"3:a", &[]),
        (b" c", &["3:a c"]),
    ] {
        feed.feed(chunk);
        assert_eq!(drain(&mut feed), expected);
    }
    assert_eq!((feed.line_column(), feed.is_finished()), ((2, 6), false));
    feed.finish();
    assert_eq!(
        (drain(&mut feed), feed.span(), feed.is_finished()),
        (vec!["end".to_owned()], 14..14, true)
    );
}

#[test]
fn a_helper_that_reads_past_what_has_arrived_runs_again_later() {
    let mut feed = ShellFeed::new();
    feed.feed("#");
    assert_eq!(drain(&mut feed), [""; 0]);
    feed.feed("ab;");
    assert_eq!(drain(&mut feed), ["b", ";"]);
}

#[test]
fn reading_past_what_has_arrived_is_an_error_and_not_a_wrong_token() {
    struct Unique;
    lexer! {
        #[lexer(feed)]
        struct Once<'src>;
        type Token = Option<char>;
        type State = Unique;
        "#" => |lex| Some(take(lex)),
    }
    fn take(lex: &mut Once<'_>) -> Option<char> {
        lex.next_char()
    }
    // The state is not `Clone`, so the action cannot be undone.
    let mut feed = OnceFeed::with_state(Unique);
    feed.feed("#");
    let error = feed.next().unwrap().unwrap_err();
    assert_eq!((error.kind(), error.span()), (OnceErrorKind::InputNotArrived, 0..1));
}

#[test]
fn bad_utf8_is_an_error_item_wherever_the_chunks_end() {
    let input = b"ab\xFFc \"d\xE8\xAA\" \xF0\x9F";
    for size in 1..input.len() {
        let (mut feed, mut items) = (ShellFeed::new(), Vec::new());
        for chunk in input.chunks(size) {
            feed.feed(chunk);
            items.extend(drain(&mut feed));
        }
        feed.finish();
        items.extend(drain(&mut feed));
        let expected = [
            "ab",
            "InvalidUtf8 2..3",
            "c",
            "Unmatched 5..6",
            "d",
            "InvalidUtf8 7..9",
            "Unmatched 9..10",
            "InvalidUtf8 11..13",
            "end",
        ];
        assert_eq!(items, expected, "{size}");
    }
}

/// Gives each of its results in turn.
struct Script(Vec<io::Result<&'static str>>);

impl Read for Script {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.remove(0)?.as_bytes().read(buffer)
    }
}

fn read_all(mut reader: ShellReader<impl Read>) -> Vec<String> {
    std::iter::from_fn(|| {
        reader.next_with(|item| item.map_or_else(|error| error.to_string(), str::to_owned))
    })
    .collect()
}

#[test]
fn an_interruption_is_retried_and_another_error_ends_the_stream() {
    let script = Script(vec![
        Ok("a"),
        Err(io::ErrorKind::Interrupted.into()),
        Ok("b c"),
        Err(io::Error::other("cable cut")),
    ]);
    assert_eq!(
        read_all(ShellReader::new(script)),
        ["ab", "cannot read the input: cable cut at byte 3"]
    );
}

#[test]
fn a_token_over_the_limit_ends_the_stream() {
    let mut reader = ShellReader::new("four words fit, excessive ones".as_bytes());
    reader.set_token_limit(5);
    let expected = [
        "four",
        "words",
        "fit",
        "unexpected character ',' at byte 14",
        "a token is over the limit of 5 bytes at byte 16",
    ];
    assert_eq!(read_all(reader), expected);
}

#[test]
fn a_run_that_failed_at_bad_utf8_says_nothing_about_what_follows() {
    lexer! {
        #[lexer(feed)]
        struct Tags<'src>;
        type Token = usize;
        r"<[^>]*>" => |lex| lex.text().len(),
        "a" => skip,
    }
    let mut feed = TagsFeed::new();
    feed.feed([b"<", &[b'a'; 300][..], b"\xFF<aa>"].concat());
    let items: Vec<_> =
        std::iter::from_fn(|| feed.next().map(|item| item.map_err(|error| error.kind()))).collect();
    assert_eq!(items, [Err(TagsErrorKind::Unmatched), Err(TagsErrorKind::InvalidUtf8), Ok(4)]);
}
