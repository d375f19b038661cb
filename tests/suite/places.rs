//! Lines and columns for editors, an error's own span, and the whole input.

use crate::support::seeds;
use crate::support::ways_in::on_every_way_in;
use lexgen_macro::lexer;

lexer! {
    #[lexer(line_ends = "any", feed, incremental, parallel)]
    struct Editor<'src>;
    type Token = [(usize, usize); 2];
    r"(?s)." => |lex| [lex.line_column(), lex.line_column_utf16()],
}

lexer! {
    struct Plain<'src>;
    type Token = [(usize, usize); 2];
    r"(?s)." => |lex| [lex.line_column(), lex.line_column_utf16()],
}

fn expected(input: &str, lone_return_ends: bool) -> Vec<Option<[(usize, usize); 2]>> {
    let (mut line, mut column, mut units) = (1, 1, 1);
    let place = |(at, character): (usize, char)| {
        let place = [(line, column), (line, units)];
        let is_lone = character == '\r' && !input[at..].starts_with("\r\n");
        (column, units) = (column + 1, units + character.len_utf16());
        if character == '\n' || is_lone && lone_return_ends {
            (line, column, units) = (line + 1, 1, 1);
        }
        Some(place)
    };
    input.char_indices().map(place).collect()
}

#[test]
fn lines_and_columns_forwards_and_backwards() {
    for (_, mut rng) in seeds(20) {
        let input: String =
            (0..50).map(|_| rng.choice(['a', 'é', '🦀', '語', '\r', '\n']).unwrap()).collect();
        let places =
            on_every_way_in!(__lexgen_editor Editor EditorFeed EditorHistory, &input, |it| it);
        assert_eq!(places, expected(&input, true), "{input:?}");
        assert_eq!(Plain::new(&input).map(Result::ok).collect::<Vec<_>>(), expected(&input, false));
        let mut lexer = Editor::new(&input);
        let saved: Vec<_> = (0..50).map(|_| (lexer.checkpoint(), lexer.next()).0).collect();
        for index in (0..50).map(|_| rng.usize(..50)) {
            lexer.restore(&saved[index]);
            assert_eq!(lexer.next().unwrap().ok(), places[index], "{input:?}");
        }
    }
}

#[test]
fn threads_can_share_a_lexer() {
    let input = "ab\n".repeat(1000);
    let mut lexer = Editor::new(&input);
    lexer.nth(2500);
    std::thread::scope(|scope| {
        for _ in 0..3 {
            scope.spawn(|| assert!((0..10_000).all(|_| lexer.line_column() == (834, 2))));
        }
    });
}

lexer! {
    #[lexer(feed, incremental, parallel, allow(held_token))]
    struct Whole<'src>;
    type Token = String;
    "?" => |lex| lex.source().to_owned(),
    r#""(?<before>[^"\\]*)\\.[^"]*""# => |lex, before| {
        let at = lex.span().start + 1 + before.len();
        lex.error_at(at..at + 2, "unknown escape")
    },
    "!" => |lex| { Err::<(), ()>(())?; lex.text().to_owned() },
    r"[a-z]" => skip,
}

#[test]
fn an_action_sees_the_whole_input_on_every_way_in() {
    let input = "abcdefghijklmnop?qrstuvwxyz";
    assert_eq!(
        on_every_way_in!(__lexgen_whole Whole WholeFeed WholeHistory, input, |it| it),
        [Some(input.to_owned())]
    );
}

#[test]
fn an_error_can_have_a_span_of_its_own_or_no_message() {
    let errors: Vec<_> = Whole::new(r#"x"ab\qc"!"#).map(|it| it.unwrap_err().to_string()).collect();
    assert_eq!(errors, ["unknown escape at byte 4", "invalid token at byte 8"]);
}

fn first_byte(lex: &mut Hidden<'_>) -> u8 {
    lex.source().bytes().next().unwrap_or(0)
}

lexer! {
    #[lexer(feed)]
    struct Hidden<'src>;
    type Token = u8;
    "?" => |lex| first_byte(lex),
    r"[a-z]" => skip,
}

#[test]
fn a_stream_that_has_dropped_its_start_gives_an_error_and_no_wrong_token() {
    let mut feed = HiddenFeed::new();
    for chunk in ["abcdefghij", "klmnopqrst", "?"] {
        assert!(feed.next().is_none());
        feed.feed(chunk);
    }
    feed.finish();
    assert_eq!(
        feed.next().map(|it| it.map_err(|it| it.kind())),
        Some(Err(HiddenErrorKind::InputNotArrived))
    );
}
