//! A feed gives each token as soon as no further input could change it, and no sooner.

use lexgen_macro::lexer;

lexer! {
    #[lexer(feed, skip_bom)]
    struct Early<'src>;
    type Token = String;

    r"\s+" => skip,
    r"[a-c]+" | ";" | "..." | "." | r"^!" => |lex| lex.text().to_owned(),
    r"d$" => "last d".to_owned(),
    "d" => "d".to_owned(),
    r"e\b" => "e".to_owned(),
    "f" / r"\(" => "call".to_owned(),
    "g" / r"[0-9]+" => "g".to_owned(),
    r"(?<key>[h-j]+)=(?<value>[0-9]+);" => |_lex, key, value| format!("{value}{key}"),
    r"(?<last>t)$|(?<other>[tu])" => |_lex, last, other| format!("{last:?} {other:?}"),
    r"(?<first>v)|(?<never>v)\b" => |_lex, first, never| format!("{first:?} {never:?}"),
    "k" => |lex| lex.more(),
    "lm" => |lex| { lex.less(1); lex.text().to_owned() },
    "m" => "m".to_owned(),
    "n" => |lex| { lex.emit("first".to_owned()); "second".to_owned() },
    "op" => |lex| lex.reject(),
    "o" => "o".to_owned(),
    "q" => |lex| format!("{:?}", lex.line_column()),
    "r" => |lex| lex.peek().and_then(Result::ok),
    "s" => |lex| take_one(lex),
    "[" => |lex| lex.push(Inner),
    unmatched => |lex| format!("<{}>", lex.text()),
    eof => "end".to_owned(),

    mode Inner {
        "]" => |lex| { lex.pop(); "]".to_owned() },
    }
}

fn take_one(lex: &mut Early<'_>) -> Option<String> {
    lex.next_char().map(String::from)
}

/// Each step is a chunk, and the items that it makes certain. An error is written as `error`.
#[track_caller]
fn assert_steps(steps: &[(&str, &[&str])]) {
    let mut feed = EarlyFeed::new();
    for &(chunk, expected) in steps {
        // Nothing may come before the chunk's last byte.
        for byte in chunk.bytes() {
            assert_eq!(feed.next(), None, "within {chunk:?}");
            feed.feed([byte]);
        }
        let items = std::iter::from_fn(|| feed.next());
        let items: Vec<_> = items.map(|item| item.unwrap_or("error".to_owned())).collect();
        assert_eq!(items, expected, "after {chunk:?}");
    }
}

#[test]
fn a_match_comes_once_it_cannot_grow() {
    assert_steps(&[("\u{FEFF};", &[";"]), ("ab;", &["ab", ";"]), ("ab ", &["ab"])]);
    assert_steps(&[("...", &["..."]), ("..;", &[".", ".", ";"])]);
    assert_steps(&[("[?", &["error"]), ("]", &["]"])]);
}

#[test]
fn a_condition_waits_for_one_character() {
    assert_steps(&[("!", &["!"]), ("d\n", &["last d"]), ("!", &["!"]), ("d\r\n", &["last d"])]);
    assert_steps(&[("d;", &["d", ";"]), ("e ", &["e"])]);
}

#[test]
fn trailing_context_waits_until_it_cannot_grow() {
    assert_steps(&[("f(", &["call"])]);
    assert_steps(&[("g12;", &["g", "<12>", ";"])]);
}

#[test]
fn captures_add_no_wait() {
    assert_steps(&[("hi=12;", &["12hi"])]);
    assert_steps(&[("u", &[r#"None Some("u")"#]), ("v", &[r#"Some("v") None"#])]);
}

#[test]
fn captures_wait_for_an_assertion_that_chooses_between_them() {
    assert_steps(&[("t\n", &[r#"Some("t") None"#]), ("t ", &[r#"None Some("t")"#])]);
}

#[test]
fn actions_wait_only_for_what_they_read() {
    assert_steps(&[("k;", &["k;"]), ("lm", &["l", "m"]), ("n", &["first", "second"])]);
    assert_steps(&[("\n q", &["(2, 2)"]), ("r;", &[";", ";"]), ("sé", &["é"]), ("op", &["o"])]);
}

#[test]
fn unmatched_input_ends_once_any_match_is_sure() {
    assert_steps(&[("??\n", &["<??>"]), ("?a", &["<?>"]), ("b;", &["ab", ";"])]);
    // The next match may yet back up, or depend on a condition, but there will be one.
    assert_steps(&[("?.", &["<?>"]), ("..", &["..."]), ("?d", &["<?>"]), ("\n", &["last d"])]);
    // These may yet turn out to be unmatched too.
    assert_steps(&[("?e ", &["<?>", "e"]), ("?ex ", &["<?ex>"]), ("?h=1 ", &["<?h=1>"])]);
}
