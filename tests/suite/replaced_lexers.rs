//! An action may put another lexer in its own one's place. Every way in must then give the items
//! that `next` gives.

use crate::support::pieces::in_pieces;
use crate::support::ways_in::on_every_way_in;
use lexgen_macro::lexer;

const OTHER: &str = "é other\nwords";

lexer! {
    #[lexer(feed, incremental, parallel)]
    struct Words<'src>;
    type Token = &'src str;

    r"[ \n]" => skip,
    r"\w+" => |lex| lex.text(),
    "#" => |lex| *lex = Words::new(OTHER),
    "%" => |lex| { std::mem::swap(lex, &mut Words::new(OTHER)); "swapped" },
    "&" => |lex| std::mem::replace(lex, Words::new("")).text(),
    #[allow(held_token)]
    ">" => |lex| *lex = Words::new(lex.rest()),
    "<" => |lex| go_on_with_rest(lex),
    #[allow(held_token)]
    "=" => |lex| { let mut ahead = lex.clone(); ahead.next(); *lex = ahead; },
    "?" => |lex| lex.peek().and_then(Result::ok),
}

/// A stream cannot see that this reads ahead.
fn go_on_with_rest(lex: &mut Words<'_>) {
    *lex = Words::new(lex.rest());
}

const CASES: [(&str, &str); 9] = [
    ("one two # lost", "one two é other words"),
    ("a first input that is longer%", "a first input that is longer swapped é other words"),
    ("#", "é other words"),
    ("one & lost", "one &"),
    ("one > two three > four", "one two three four"),
    ("one < two three < four", "one two three four"),
    ("one = lost two", "one two"),
    ("one ? # lost", "one é é other words"),
    ("one ?< two", "one two two"),
];

#[test]
fn every_way_in_follows_the_new_lexer() {
    for (input, expected) in CASES {
        let items =
            on_every_way_in!(__lexgen_words Words WordsFeed WordsHistory, input, str::to_owned);
        let expected: Vec<_> = expected.split(' ').map(|word| Some(word.to_owned())).collect();
        assert_eq!(items, expected, "{input}");
    }
}

#[test]
fn peek_stays_on_the_old_input() {
    for (input, expected) in CASES {
        let mut lexer = Words::new(input);
        for word in expected.split(' ') {
            let before = (lexer.text(), lexer.rest(), lexer.line_column());
            assert_eq!(lexer.peek(), Some(Ok(word)), "{input}");
            assert_eq!((lexer.text(), lexer.rest(), lexer.line_column()), before, "{input}");
            assert_eq!(lexer.next(), Some(Ok(word)), "{input}");
        }
        assert_eq!(lexer.peek(), None);
    }
}

#[test]
fn a_feed_gives_the_new_inputs_text_and_places_at_once() {
    let mut feed = WordsFeed::new();
    feed.feed("#");
    for (word, span, place) in
        [("é", 0..2, (1, 1)), ("other", 3..8, (1, 3)), ("words", 9..14, (2, 1))]
    {
        assert_eq!(feed.next(), Some(Ok(word)));
        assert_eq!((feed.text(), feed.span(), feed.line_column()), (word, span, place));
        feed.feed("ignored");
    }
    assert_eq!(feed.next(), None);
    assert!(feed.is_finished());
}

#[test]
fn an_edit_does_not_move_the_spans_of_another_input() {
    let mut history = WordsHistory::new();
    history.edit("a b c d #", 0..0);
    history.edit("longer b c d #", 0..1);
    let spans: Vec<_> = (0..).map_while(|index| history.span(index)).collect();
    assert_eq!(spans, [0..6, 7..8, 9..10, 11..12, 0..2, 3..8, 9..14]);
}

/// Both inputs have a word at every fourth byte, so runs on the two agree in all but the text.
#[test]
fn runs_on_two_inputs_are_never_joined() {
    let old = "old ".repeat(9000);
    let new = "new ".repeat(30_000);
    for input in [format!("{old}   >{new}"), format!("{new}   >{old}#{old}")] {
        let expected: Vec<_> = Words::new(&input).collect();
        assert!(Words::tokenize(&input).into_iter().eq(expected.clone()));
        assert!(in_pieces!(__lexgen_words Words, &input, 11).into_iter().eq(expected));
    }
}

#[test]
fn no_thread_is_joined_after_a_replacement_among_the_first_items() {
    // The input is over the mebibyte at which threads are started.
    let input = format!("#{}", "old ".repeat(300_000));
    assert!(Words::tokenize_parallel(&input, 2).into_iter().eq(["é", "other", "words"].map(Ok)));
}
