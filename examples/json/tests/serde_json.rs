//! Values built from our tokens are the ones that `serde_json` reads.

use example_json::{Json, Token};
use serde_json::Value;
use std::process::Command;

fn next<'s>(lexer: &mut Json<'s>) -> Option<Token<'s>> {
    lexer.next()?.ok()
}

fn list(
    lexer: &mut Json,
    close: &Token,
    mut item: impl FnMut(&mut Json) -> Option<()>,
) -> Option<()> {
    if lexer.peek()?.ok()? == *close {
        return next(lexer).map(drop);
    }
    loop {
        item(lexer)?;
        match next(lexer)? {
            Token::Comma => {}
            token => return (token == *close).then_some(()),
        }
    }
}

fn value(lexer: &mut Json) -> Option<Value> {
    Some(match next(lexer)? {
        Token::Null => Value::Null,
        Token::True => true.into(),
        Token::False => false.into(),
        Token::Number(text) => Value::Number(text.parse().ok()?),
        Token::String(text) => text.into(),
        Token::OpenBracket => {
            let mut items = Vec::new();
            list(lexer, &Token::CloseBracket, |lexer| value(lexer).map(|item| items.push(item)))?;
            items.into()
        }
        Token::OpenBrace => {
            let mut members = serde_json::Map::new();
            list(lexer, &Token::CloseBrace, |lexer| {
                let (Token::String(key), Token::Colon) = (next(lexer)?, next(lexer)?) else {
                    return None;
                };
                members.insert(key.into_owned(), value(lexer)?);
                Some(())
            })?;
            members.into()
        }
        _ => return None,
    })
}

fn assert_agrees(text: &str) {
    let mut lexer = Json::new(text);
    let ours = value(&mut lexer).filter(|_| lexer.next().is_none());
    assert!(ours == serde_json::from_str(text).ok(), "{text:.200}");
}

/// `JSON_FILES` may name more files, separated as in `PATH`.
#[test]
fn real_documents() {
    let metadata = Command::new(env!("CARGO"))
        .args(["metadata", "--format-version=1", "--no-deps"])
        .output()
        .unwrap();
    let metadata = String::from_utf8(metadata.stdout).unwrap();
    assert_agrees(&metadata);
    assert_agrees(&format!("{:#}", metadata.parse::<Value>().unwrap()));
    assert_agrees(include_str!("../../../tests/cases/flex-dialect.json"));
    for path in std::env::var_os("JSON_FILES").iter().flat_map(std::env::split_paths) {
        assert_agrees(&std::fs::read_to_string(path).unwrap());
    }
}

#[test]
fn edge_cases_valid_and_not() {
    let strings = [
        r#""\ud83e\udd80 \u00e9\"\\\/\b\f\n\r\t""#,
        r#""\ud83e""#,
        r#""\x""#,
        "\"a\tb\"",
        "\"open",
        r#""\u12""#,
        "\"語\"",
    ];
    let others = [
        "-0.5e+10",
        "01",
        "1.",
        "-",
        ".5",
        "1e",
        "+1",
        "[1,]",
        "nul",
        "truex",
        "{\"a\":[]}",
        "\u{A0}1",
    ];
    strings.into_iter().chain(others).for_each(assert_agrees);
}
